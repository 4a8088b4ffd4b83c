using ModCsa.Kernel;
using ModCsa.Options;

namespace ModCsa.Formats.Partitions;

/// <summary>A search's initial, fixed and previous partitions, fitted to its graph: a label for each node, or -1 where a file has none.</summary>
internal sealed record StartingPartitions(IReadOnlyList<int[]> Initial, int[]? Fixed, PreviousPartition? Previous)
{
    /// <param name="say">Takes a line on each partition, and warnings that begin with "warning: ".</param>
    public static StartingPartitions Of(
        Graph graph, IReadOnlyList<StoredPartition> initial, StoredPartition? fixedNodes, StoredPartition? previous, Action<string> say)
    {
        StoredPartition.Report([.. initial, .. new[] { fixedNodes, previous }.OfType<StoredPartition>()], say);
        var earlier = previous is null ? null : PreviousFit.Of(previous, graph, say);
        return new(
            [.. initial.Select(partition => Fit(partition, graph, isFixed: false, departed: [], say))],
            fixedNodes is null ? null : Fit(fixedNodes, graph, isFixed: true, previous?.Over(graph).Unknown ?? [], say),
            earlier);
    }

    public SearchOptions AddTo(SearchOptions options) => (Previous?.AddTo(options) ?? options) with { InitialLabels = Initial, FixedLabels = Fixed };

    /// <param name="departed">Nodes that are known to have left the graph.</param>
    private static int[] Fit(StoredPartition partition, Graph graph, bool isFixed, List<string> departed, Action<string> say)
    {
        var (communities, unknown) = partition.Over(graph);
        unknown = [.. unknown.Except(departed)];
        var labels = Numbering.FromZero(communities.Select(community => (community is not null, community ?? "")));
        var (known, name, noun) = (labels.Count(label => label >= 0), Printable.Of(partition.Name), graph.NodeNoun);

        // Yesterday's result may hold nodes that have gone since, but a constraint on an unknown node is a mistake.
        var strangers = $"{Printable.Count(unknown.Count, noun)} that the graph lacks: {Printable.List(unknown)}";
        if (unknown.Count > 0 && (isFixed || known == 0))
        {
            throw new InputException($"{name} lists {(known == 0 ? "only " : "")}{strangers}."
                + (known == 0 ? "" : $" Nodes may leave if the partition of {Mention.Of("previous")} has them too."));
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
