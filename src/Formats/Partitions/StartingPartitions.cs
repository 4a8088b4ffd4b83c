using ModCsa.Kernel;

namespace ModCsa.Formats.Partitions;

/// <summary>A search's initial and fixed partitions, fitted to its graph: a label for each node, or -1 where a file has none.</summary>
internal sealed record StartingPartitions(IReadOnlyList<int[]> Initial, int[]? Fixed)
{
    /// <param name="say">Takes a line on each partition, and warnings that begin with "warning: ".</param>
    public static StartingPartitions Of(Graph graph, IReadOnlyList<StoredPartition> initial, StoredPartition? fixedNodes, Action<string> say)
    {
        StoredPartition.Report(fixedNodes is null ? initial : [.. initial, fixedNodes], say);
        return new([.. initial.Select(partition => Fit(partition, graph, isFixed: false, say))], fixedNodes is null ? null : Fit(fixedNodes, graph, isFixed: true, say));
    }

    public SearchOptions AddTo(SearchOptions options) => options with { InitialLabels = Initial, FixedLabels = Fixed };

    private static int[] Fit(StoredPartition partition, Graph graph, bool isFixed, Action<string> say)
    {
        var (communities, unknown) = partition.Over(graph);
        var labels = Numbering.FromZero(communities.Select(community => (community is not null, community ?? "")));
        var (known, name, noun) = (labels.Count(label => label >= 0), Printable.Of(partition.Name), StateNames.Noun(graph));

        // Yesterday's result may hold nodes that have gone since, but a constraint on an unknown node is a mistake.
        var strangers = $"{Printable.Count(unknown.Count, noun)} that the graph lacks: {Printable.List(unknown)}";
        if (unknown.Count > 0 && (isFixed || known == 0))
        {
            throw new InputException($"{name} lists {(known == 0 ? "only " : "")}{strangers}.");
        }

        say($"Read {name}: {Printable.Count(known, isFixed ? $"fixed {noun}" : noun)} in {Printable.Count(labels.Append(-1).Max() + 1, "group")}."
            + (isFixed || known == graph.NodeCount ? "" : $" The other {Printable.Number(graph.NodeCount - known)} start alone."));
        if (unknown.Count > 0)
        {
            say($"warning: {name} also lists {strangers}.");
        }

        return labels;
    }
}
