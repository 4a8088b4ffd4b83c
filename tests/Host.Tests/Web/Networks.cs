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

    /// <summary>The triangles a, b, knot and knot, x, y.</summary>
    public static GraphBuilder BowTie() => new GraphBuilder()
        .AddEdge("a", "b").AddEdge("a", "knot").AddEdge("b", "knot").AddEdge("knot", "x").AddEdge("knot", "y").AddEdge("x", "y");
}
