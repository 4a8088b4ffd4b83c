namespace ModCsa.Tests;

/// <summary>Networks with weak planted communities, on which the best partition keeps changing, so two searches seldom agree by chance.</summary>
internal static class Planted
{
    public static IEnumerable<(string, string)> Edges(int nodes, int seed = 1)
    {
        const int Size = 25;
        var random = new Random(seed);
        for (var end = 0; end < 3 * nodes; end++)
        {
            var node = end / 3;
            var other = random.Next(2) == 0 ? random.Next(nodes) : Math.Min(nodes - 1, (node / Size * Size) + random.Next(Size));
            yield return ($"n{node}", $"n{other}");
        }
    }

    public static Graph Graph(int nodes, int seed = 1) =>
        Edges(nodes, seed).Aggregate(new GraphBuilder(), (builder, edge) => builder.AddEdge(edge.Item1, edge.Item2)).Build();

    public static string EdgeList(int nodes, int seed = 1) => string.Concat(Edges(nodes, seed).Select(edge => $"{edge.Item1} {edge.Item2}\n"));
}
