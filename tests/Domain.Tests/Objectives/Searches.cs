using ModCsa.Searching;

namespace ModCsa.Domain.Tests.Objectives;

internal static class Searches
{
    /// <summary>Options under which the kernel sees every node, for tests that label the nodes of cliques one by one.</summary>
    public static SearchOptions Unreduced { get; } = new() { Tuning = new() { MergeLeaves = false } };

    /// <summary>A whole search on the calling thread, which for tiny graphs is far quicker than starting workers.</summary>
    public static SearchResult Run(Graph graph, SearchOptions options) => Finish(Search.Start(Problem.Create(graph, options)));

    public static SearchResult Finish(Search search)
    {
        var runner = search.Problem.CreateRunner();
        while (search.Finished is null)
        {
            foreach (var trial in search.TakeTrials())
            {
                search.Absorb(runner.Run(trial, CancellationToken.None));
            }
        }

        return search.Result(search.Finished.Value, default, default);
    }

    /// <summary>The answer before any trial: the best that the search was given, or singletons.</summary>
    public static SearchResult Unstarted(Graph graph, SearchOptions options) =>
        Search.Start(Problem.Create(graph, options)).Result(StopReason.Cancelled, default, default);

    /// <summary>Zachary's karate club with one weight on every edge, and further edges.</summary>
    public static Graph Karate(double weight = 1, params (string Source, string Target, double Weight)[] further) => File
        .ReadLines(Path.Combine(Repository.Root, "examples", "karate.edges")).Where(line => !line.StartsWith('#')).Select(line => line.Split(' ', '\t'))
        .Select(ends => (Source: ends[0], Target: ends[1], Weight: weight)).Concat(further)
        .Aggregate(new GraphBuilder(), (builder, edge) => builder.AddEdge(edge.Source, edge.Target, edge.Weight)).Build();

    /// <summary>A graph from edges such as "a b, b c 2.5".</summary>
    public static Graph Parse(string edges, bool directed = false) => edges.Split(", ").Select(edge => edge.Split(' '))
        .Aggregate(new GraphBuilder(directed), (builder, edge) => edge.Length == 2
            ? builder.AddEdge(edge[0], edge[1])
            : builder.AddEdge(edge[0], edge[1], double.Parse(edge[2], System.Globalization.CultureInfo.InvariantCulture)))
        .Build();
}
