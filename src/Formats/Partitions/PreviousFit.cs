using ModCsa.Options;

namespace ModCsa.Formats.Partitions;

/// <summary>Lays an earlier result, or anyone's partition, over a graph whose nodes may have come and gone since.</summary>
internal static class PreviousFit
{
    /// <param name="say">Takes a line on the partition, and warnings that begin with "warning: ".</param>
    public static PreviousPartition Of(StoredPartition partition, Graph graph, Action<string> say)
    {
        var (communities, unknown) = partition.Over(graph);
        var sublevels = partition.Sublevels.Select(level => ItemsOf(level, level.Over(graph).Communities, unknown, graph));
        var numbered = new NumberedPartition(partition, [ItemsOf(partition, communities, unknown, graph), .. sublevels]);
        var previous = numbered.AsPrevious([.. communities.Select(_ => true), .. unknown.Select(_ => false)]);
        Describe(partition, previous.Top, unknown, graph, say);
        return previous;
    }

    /// <summary>Says what was read, or refuses it as another network's.</summary>
    private static void Describe(StoredPartition partition, PreviousLevel top, List<string> unknown, Graph graph, Action<string> say)
    {
        var (name, noun) = (Printable.Of(partition.Name), graph.NodeNoun);
        var shared = top.Numbers.Count(number => number >= 0);
        var left = top.Departed.Values.Sum();
        if (partition.Positions.Count > 0 ? shared == 0 : PreviousPartition.HardlyMatches(shared, shared + left, graph.NodeCount))
        {
            var example = unknown.Count == 0 ? ""
                : $" It has {Printable.Quote(unknown[0])}, where the graph has names such as {Printable.Quote(AnyArrival(graph, top))}.";
            var count = shared == 0 ? "none" : $"only {Printable.Number(shared)}";
            var overlap = shared < graph.NodeCount && left <= graph.NodeCount
                ? $"it has {count} of the graph's {Printable.Count(graph.NodeCount, noun)}"
                : $"the graph has {count} of its {Printable.Count(shared + left, noun)}";
            throw partition.Error($"{overlap}, so it is probably the wrong file for {Mention.Of("previous")}.{example}");
        }

        var groups = top.Numbers.Where(number => number >= 0).Union(top.Departed.Keys).Count();
        say($"Read {name}: {Printable.Count(shared + left, $"previous {noun}")} in {Printable.Count(groups, "group")}.");
        if (partition is { Positions.Count: > 0, IsInGraphOrder: false })
        {
            say($"warning: {name} has no names, so it is matched by position. That is right only if the graph's file lists its nodes in the same order as before.");
        }
    }

    /// <summary>The communities of the graph's nodes, and after them those of the nodes or states that it lacks.</summary>
    private static string?[] ItemsOf(StoredPartition level, string?[] ofNodes, List<string> unknown, Graph graph)
    {
        if (unknown.Count == 0)
        {
            return ofNodes;
        }

        var hasStates = level.PartColumn is not null && level.PartColumn == StateNames.ColumnOf(graph);
        var byName = hasStates ? level.Nodes : level.ByName();
        var byId = level.States.Where(_ => hasStates).ToDictionary(state => StateNames.IdOf(state.Key.Part, state.Key.Node), state => state.Value);
        return [.. ofNodes, .. unknown.Select(id => byId.GetValueOrDefault(id) ?? byName.GetValueOrDefault(id))];
    }

    private static string AnyArrival(Graph graph, PreviousLevel level) =>
        graph.NodeCount == 0 ? "" : StateNames.IdOf(graph, Math.Max(0, Array.IndexOf(level.Numbers, -1)));
}
