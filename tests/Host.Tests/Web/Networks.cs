using ModCsa.Formats;
using ModCsa.Pictures;

namespace ModCsa.Host.Tests.Web;

internal static class Networks
{
    /// <summary>Cliques of the nodes "clique.member", each joined to the next by an edge between their members 1.</summary>
    public static GraphBuilder Cliques(int count, int size)
    {
        var builder = new GraphBuilder();
        for (var clique = 0; clique < count; clique++)
        {
            builder.AddEdge($"{clique}.1", $"{(clique + 1) % count}.1");
            for (var pair = 0; pair < size * size; pair++)
            {
                if (Math.DivRem(pair, size) is var (low, high) && low < high)
                {
                    builder.AddEdge($"{clique}.{low}", $"{clique}.{high}");
                }
            }
        }

        return builder;
    }

    public static Picture PictureOfCliques(int count, int size) => PictureOf(Cliques(count, size).Build(), [.. Enumerable.Range(0, count * size).Select(node => node / size)]);

    public static Picture PictureOf(Graph graph, int[] labels, Objective objective = Objective.Modularity)
    {
        var options = new SearchOptions { Objective = objective };
        return Picture.Of(Labelling.Of(graph, options, labels), [.. labels.Select((_, label) => $"{label}")], options, proof: null, new PictureOptions());
    }

    /// <summary>The triangles a, b, knot and knot, x, y.</summary>
    public static GraphBuilder BowTie() => new GraphBuilder()
        .AddEdge("a", "b").AddEdge("a", "knot").AddEdge("b", "knot").AddEdge("knot", "x").AddEdge("knot", "y").AddEdge("x", "y");
}
