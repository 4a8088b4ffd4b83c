using ModCsa.Graphs;

namespace ModCsa.Formats;

/// <summary>How a file was read, so that its owner can see a wrong guess.</summary>
internal sealed record ReadSummary
{
    public required string Name { get; init; }

    /// <summary>The format, as <c>--format</c> spells it.</summary>
    public required string Format { get; init; }

    public bool Directed { get; init; }

    /// <summary>The column or attribute that gave the weights, or null when none did.</summary>
    public string? WeightColumn { get; init; }

    /// <summary>Whether the file has no weights, and an edge weighs as much as it has rows.</summary>
    public bool CountsRepeats { get; init; }

    public GraphKind Kind { get; init; }

    /// <summary>The two sides or the layers, in their order.</summary>
    public IReadOnlyList<Part> Parts { get; init; } = [];

    /// <summary>In a layered graph, the states: each node counts in every layer where it has an edge.</summary>
    public required int Nodes { get; init; }

    /// <summary>The nodes, each counted once however many layers it is in.</summary>
    public int DistinctNodes { get; init; }

    /// <summary>Null unless the graph is signed.</summary>
    public int? NegativeEdges { get; init; }

    /// <summary>Distinct pairs, loops included.</summary>
    public required int Edges { get; init; }

    public required int SelfLoops { get; init; }

    public int Duplicates { get; init; }

    public bool DuplicatesSummed { get; init; }

    public long ZeroWeights { get; init; }

    public required int IsolatedNodes { get; init; }

    /// <summary>Whatever else was guessed or left out, a sentence each.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What <see cref="Nodes"/> counts.</summary>
    public string Noun => Kind == GraphKind.Layered ? "state" : "node";

    /// <summary>Such as "6 nodes, 7 edges, undirected, unweighted".</summary>
    public string Outline
    {
        get
        {
            var origin = CountsRepeats ? "counting repeats" : Printable.Quote(WeightColumn ?? "");
            var weights = CountsRepeats || WeightColumn is not null ? $"weights from {origin}" : "unweighted";
            var negative = NegativeEdges is { } count ? $" ({Printable.Number(count)} negative)" : "";
            var direction = Directed ? "directed" : Kind == GraphKind.TwoMode ? "two-mode" : "undirected";
            var nodes = Printable.Count(DistinctNodes, "node") + Kind switch
            {
                GraphKind.TwoMode => $" ({Printable.Number(Parts[0].Nodes)} left, {Printable.Number(Parts[1].Nodes)} right)",
                GraphKind.Layered => $" in {Printable.Count(Parts.Count, "layer")} ({Printable.Count(Nodes, "state")})",
                _ => "",
            };
            return $"{nodes}, {Printable.Count(Edges, "edge")}{negative}, {direction}, {weights}";
        }
    }

    /// <summary>What the graph itself shows.</summary>
    public static ReadSummary Of(Graph graph, string name, string format) => new()
    {
        Name = name,
        Format = format,
        Directed = graph.IsDirected,
        WeightColumn = graph.IsWeighted ? "weight" : null,
        Nodes = graph.NodeCount,
        Edges = graph.EdgeCount,
        Kind = graph.Kind,
        Parts = graph.Parts is { } parts ? [.. parts.Names.Select((_, part) => PartOf(graph, parts, part))] : [],
        DistinctNodes = StateNames.DistinctNodes(graph),
        NegativeEdges = graph.IsSigned ? graph.Weights?.Count(weight => weight < 0) ?? 0 : null,
        SelfLoops = graph.SelfLoops(),
        IsolatedNodes = graph.IsolatedNodes(),
    };

    public IReadOnlyList<string> Lines()
    {
        var repeats = Duplicates == 0 ? "" : DuplicatesSummed ? " (summed)" : " (counted once)";
        var zeros = ZeroWeights == 0 ? "" : $", {Printable.Count(ZeroWeights, "zero-weight edge")} (ignored)";
        List<string> lines =
        [
            $"Read {Printable.Of(Name)} as {Format}: {Outline}.",
            $"  {Printable.Count(SelfLoops, "self-loop")}, {Printable.Count(Duplicates, "duplicate")}{repeats}, "
                + $"{Printable.Count(IsolatedNodes, $"isolated {Noun}")}{zeros}.",
        ];
        if (Kind == GraphKind.Layered)
        {
            lines.Add($"  The layers, in order: {Printable.List([.. Parts.Select(part => part.Name)])}.");
        }

        foreach (var note in Notes)
        {
            lines.Add($"  {note}");
        }

        return lines;
    }

    private static Part PartOf(Graph graph, GraphParts parts, int part)
    {
        var (first, end) = (parts.Starts[part], parts.Starts[part + 1]);
        return new Part(parts.Names[part], end - first, graph.Kind == GraphKind.TwoMode ? graph.EdgeCount : graph.Offsets[end] - graph.Offsets[first]);
    }

    internal sealed record Part(string Name, int Nodes, int Edges);
}
