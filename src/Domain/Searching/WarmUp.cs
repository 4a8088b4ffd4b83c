using ModCsa.Kernel;

namespace ModCsa.Searching;

/// <summary>
/// Runs a few trials on a small ring while the process has time to spare. Loading the search's code takes as long as
/// several real trials.
/// </summary>
internal static class WarmUp
{
    private const int Nodes = 64;
    private const int Trials = 10;

    /// <summary>Loads the code that a search of this graph with these options will run.</summary>
    public static void Run(Graph graph, SearchOptions like)
    {
        var (offsets, targets) = (new int[Nodes + 1], new int[Nodes]);
        for (var node = 0; node < Nodes; node++)
        {
            // The first node holds both of its edges, and the last none.
            (offsets[node + 1], targets[node]) = (Math.Min(node + 2, Nodes), node);
        }

        (targets[0], targets[1]) = (1, Nodes - 1);
        var options = new SearchOptions
        {
            Objective = like.Objective,
            Resolution = like.Resolution,
            PreviousLabels = like.HasPrevious ? [.. Enumerable.Range(0, Nodes).Select(node => node / 8)] : null,
            Inertia = like.HasPrevious ? like.Inertia : null,
            MaxTrials = like.Effort == SearchEffort.Quick ? 1 : Trials,
        };
        options = options with { Tuning = options.Tuning with { Thresholds = ForPathsOf(graph, like.Tuning.Thresholds) } };
        var search = Search.Start(Problem.Create(new Graph(null, offsets, targets, null, directed: false), options));
        var runner = search.Problem.CreateRunner();
        while (search.Finished is null)
        {
            foreach (var trial in search.TakeTrials())
            {
                search.Absorb(runner.Run(trial, CancellationToken.None));
            }
        }
    }

    /// <summary>Thresholds that the ring passes if the graph passes the real ones.</summary>
    private static Thresholds ForPathsOf(Graph graph, Thresholds real) => real with
    {
        LargeArcs = 2L * graph.EdgeCount > real.LargeArcs ? 0 : real.LargeArcs,
        SharedArcs = Nodes / 2,
    };
}
