using System.Globalization;

namespace ModCsa.Tests;

/// <summary>A network without real communities. Its best partition is hard to find, so two searches agree only if they take the same course.</summary>
internal sealed record RandomNetwork(IReadOnlyList<(string Source, string Target, double Weight)> Edges)
{
    /// <summary>Distinct pairs, a few of them loops, with weights from 0.1 to 10.</summary>
    public static RandomNetwork Of(int nodes, int edges, int seed = 1)
    {
        var random = new Random(seed);
        var pairs = new HashSet<(int, int)>();
        while (pairs.Count < edges)
        {
            var (first, second) = (random.Next(nodes), random.Next(nodes));
            pairs.Add((Math.Min(first, second), Math.Max(first, second)));
        }

        return new([.. pairs.Order().Select(pair => ($"n{pair.Item1}", $"n{pair.Item2}", 0.1 + 9.9 * random.NextDouble()))]);
    }

    /// <summary>The same network with its rows in another order and some of them turned round.</summary>
    public RandomNetwork Shuffled()
    {
        var random = new Random(2);
        return new([.. Edges.Select(edge => random.Next(2) == 0 ? edge : (edge.Target, edge.Source, edge.Weight)).OrderBy(_ => random.Next())]);
    }

    public string ToText(double scale = 1) =>
        string.Concat(Edges.Select(edge => string.Create(CultureInfo.InvariantCulture, $"{edge.Source} {edge.Target} {edge.Weight * scale}\n")));

    public Graph ToGraph() => Edges.Aggregate(new GraphBuilder(), (builder, edge) => builder.AddEdge(edge.Source, edge.Target, edge.Weight)).Build();
}
