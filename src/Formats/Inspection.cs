using ModCsa.Graphs;

namespace ModCsa.Formats;

/// <summary>How a file was read, and the outline of its graph: enough to see, before any search, whether it is the one meant.</summary>
/// <param name="Summary">Its notes hold mentions.</param>
/// <param name="Components">Ignoring direction.</param>
/// <param name="LargestComponent">Its number of nodes.</param>
/// <param name="Degrees">A node's degree counts its edges, in and out, and a loop twice.</param>
/// <param name="Weights">Null without weights.</param>
/// <param name="Hubs">The nodes of highest degree. A header, a relation or a missing value that became a node shows here.</param>
/// <param name="FirstEdges">In the order of the nodes' names.</param>
internal sealed record Inspection(
    ReadSummary Summary, int Components, int LargestComponent, Inspection.Spread Degrees, Inspection.Spread? Weights,
    IReadOnlyList<Inspection.Hub> Hubs, IReadOnlyList<Inspection.Edge> FirstEdges)
{
    private const int Shown = 5;
    private const int MostParts = 20;

    /// <summary>The names of the nodes' attributes, from the file and from a node table.</summary>
    public IReadOnlyList<string> NodeAttributes { get; init; } = [];

    public static Inspection Of(LoadedGraph loaded)
    {
        var graph = loaded.Graph;
        var degrees = new double[graph.NodeCount];

        // A root holds its component's size, negated.
        var parents = new int[graph.NodeCount];
        Array.Fill(parents, -1);
        foreach (var (_, source, target) in graph.Edges())
        {
            degrees[source]++;
            degrees[target]++;
            if ((Root(source), Root(target)) is var (one, other) && one != other)
            {
                (one, other) = parents[one] <= parents[other] ? (one, other) : (other, one);
                (parents[one], parents[other]) = (parents[one] + parents[other], one);
            }
        }

        return new Inspection(
            loaded.Summary, parents.Count(parent => parent < 0), -parents.DefaultIfEmpty().Min(), Spread.Of(degrees), graph.Weights is { } weights ? Spread.Of(weights) : null,
            [.. Enumerable.Range(0, graph.NodeCount).OrderByDescending(node => degrees[node]).Take(Shown).Select(node => new Hub(graph.NameOf(node), (int)degrees[node],
                graph.Parts?.NameOf(node)))],
            [.. graph.Edges().Take(Shown).Select(edge => new Edge(
                graph.NameOf(edge.Source), graph.NameOf(edge.Target), graph.Weight(edge.Index), graph.Kind == GraphKind.Layered ? graph.Parts!.NameOf(edge.Source) : null))])
        {
            NodeAttributes = [.. loaded.Attributes.OfNodes.Select(column => column.Name)],
        };

        int Root(int node) => parents[node] < 0 ? node : Root(parents[node]);
    }

    public IReadOnlyList<string> Lines() =>
    [
        .. Summary.Lines(),
        "",
        $"Components   {Printable.Number(Components)}; the largest has {Printable.Count(LargestComponent, Summary.Noun)}",
        $"Degrees      {Degrees.Text()}",
        $"Weights      {Weights?.Text() ?? "none"}",
        .. NodeAttributes.Count == 0 ? [] : new[] { $"Attributes   {Printable.List([.. NodeAttributes])}" },
        $"Hubs         {string.Join(", ", Hubs.Select(hub => $"{Printable.Quote(hub.Node)} ({Printable.Number(hub.Degree)}{In(hub.Part)})"))}",
        .. FirstEdges.Select((edge,
            at) => $"{(at == 0 ? "First edges" : ""),-13}{Printable.Quote(edge.Source)} {(Summary.Directed ? "->" : "--")} {Printable.Quote(edge.Target)}"
            + (Weights is null ? "" : $"  {edge.Weight:G6}") + In(edge.Layer)),
        .. Summary.Parts.Take(MostParts).Select((part, at) => $"{(at > 0 ? "" : Summary.Kind == GraphKind.Layered ? "Layers" : "Sides"),-13}"
            + $"{Printable.Quote(part.Name)}: {Printable.Count(part.Nodes, "node")}, {Printable.Count(part.Edges, "edge")}"
            + (at == MostParts - 1 && Summary.Parts.Count > MostParts ? $", and {Printable.Number(Summary.Parts.Count - MostParts)} more layers" : "")),
    ];

    private static string In(string? part) => part is null ? "" : $" in {Printable.Quote(part)}";

    internal sealed record Spread(double Min, double Median, double Mean, double Max)
    {
        public static Spread Of(double[] values)
        {
            double[] sorted = values.Length == 0 ? [0] : [.. values];
            Array.Sort(sorted);
            return new Spread(sorted[0], (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2, sorted.Average(), sorted[^1]);
        }

        public string Text() => $"{Min:G6} to {Max:G6}, median {Median:G6}, mean {Mean:G4}";
    }

    internal sealed record Hub(string Node, int Degree, string? Part);

    internal sealed record Edge(string Source, string Target, double Weight, string? Layer);
}
