using ModCsa.Kernel;

namespace ModCsa.Options;

/// <summary>The initial, fixed and previous partitions as a label for each of the graph's nodes, negative for none, however they were given. A name stands for all its states.</summary>
internal static class GivenPartitions
{
    public static List<int[]> InitialOf(this SearchOptions options, Graph graph) =>
    [
        .. options.Initial.Select(membership => membership.Count > 0 && !graph.Names.Any(membership.ContainsKey)
            ? throw new InputException($"An initial partition names no node of the graph; it has {Printable.Quote(membership.Keys.First())}, for example.")
            : ByName(graph, membership)),
        .. options.InitialLabels.Select(labels => Checked(graph, labels, "An initial")),
    ];

    public static int[]? FixedOf(this SearchOptions options, Graph graph)
    {
        if (options.Fixed is not { } groups)
        {
            return options.FixedLabels is null ? null : Checked(graph, options.FixedLabels, "The fixed");
        }

        // A node that the previous partition has too is no mistake: it has left.
        List<string> unknown = [.. groups.Keys.Except(graph.Names).Except(options.Previous?.Keys ?? []).Order(StringComparer.Ordinal)];
        return unknown.Count == 0 ? ByName(graph, groups)
            : throw new InputException($"The fixed partition names {unknown.Count} node(s) that the graph lacks: {Printable.Of(string.Join(", ", unknown.Take(5)))}.");
    }

    public static int[]? PreviousOf(this SearchOptions options, Graph graph) =>
        options.Previous is { } membership ? Array.ConvertAll(graph.Names, name => membership.GetValueOrDefault(name, -1))
        : options.PreviousLabels is { } labels ? Checked(graph, labels, "The previous")
        : null;

    private static int[] ByName(Graph graph, IReadOnlyDictionary<string, int> membership) =>
        Numbering.FromZero(graph.Names.Select(name => (membership.TryGetValue(name, out var label), label)));

    private static int[] Checked(Graph graph, int[] labels, string which) => labels.Length == graph.NodeCount
        ? labels
        : throw new InputException($"{which} partition has {Printable.Count(labels.Length, "label")}, and the graph {Printable.Count(graph.NodeCount, graph.NodeNoun)}.");
}
