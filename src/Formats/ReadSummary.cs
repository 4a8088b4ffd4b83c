namespace ModCsa.Formats;

/// <summary>How a file was read, so that its owner can see a wrong guess.</summary>
internal sealed record ReadSummary
{
    public required string Name { get; init; }

    /// <summary>The format, as <c>--format</c> spells it.</summary>
    public required string Format { get; init; }

    public required bool Directed { get; init; }

    /// <summary>The column or attribute that gave the weights, or null when none did.</summary>
    public required string? WeightColumn { get; init; }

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

    public required int Duplicates { get; init; }

    public required bool DuplicatesSummed { get; init; }

    public required long ZeroWeights { get; init; }

    public required int IsolatedNodes { get; init; }

    /// <summary>Whatever else was guessed or left out, a sentence each.</summary>
    public required IReadOnlyList<string> Notes { get; init; }

    public IReadOnlyList<string> Lines()
    {
        var origin = CountsRepeats ? "counting repeats" : Printable.Quote(WeightColumn ?? "");
        var weights = CountsRepeats || WeightColumn is not null ? $"weights from {origin}" : "unweighted";
        var repeats = Duplicates == 0 ? "" : DuplicatesSummed ? " (summed)" : " (counted once)";
        var zeros = ZeroWeights == 0 ? "" : $", {Printable.Count(ZeroWeights, "zero-weight edge")} (ignored)";
        var negative = NegativeEdges is { } count ? $" ({Printable.Number(count)} negative)" : "";
        var nodes = Printable.Count(DistinctNodes, "node") + Kind switch
        {
            GraphKind.TwoMode => $" ({Printable.Number(Parts[0].Nodes)} left, {Printable.Number(Parts[1].Nodes)} right)",
            GraphKind.Layered => $" in {Printable.Count(Parts.Count, "layer")} ({Printable.Count(Nodes, "state")})",
            _ => "",
        };
        List<string> lines =
        [
            $"Read {Printable.Of(Name)} as {Format}: {nodes}, {Printable.Count(Edges, "edge")}{negative}, "
                + $"{(Directed ? "directed" : Kind == GraphKind.TwoMode ? "two-mode" : "undirected")}, {weights}.",
            $"  {Printable.Count(SelfLoops, "self-loop")}, {Printable.Count(Duplicates, "duplicate")}{repeats}, "
                + $"{Printable.Count(IsolatedNodes, "isolated node")}{zeros}.",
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

    internal sealed record Part(string Name, int Nodes, int Edges);
}
