using ModCsa.Options;

namespace ModCsa.Formats.Partitions;

/// <summary>Lays an earlier result, or anyone's partition, over a graph whose nodes may have come and gone since.</summary>
internal static class PreviousFit
{
    /// <param name="say">Takes a line on the partition, and warnings that begin with "warning: ".</param>
    public static PreviousPartition Of(StoredPartition partition, Graph graph, Action<string> say)
    {
        var (communities, unknown) = partition.Over(graph);
        var items = ItemsOf(partition, communities, unknown, graph);
        var numbers = new CommunityNumbers(partition, items.OfType<string>()).WithLabelsOf(partition);
        var ofItems = Array.ConvertAll(items, community => numbers[community]);
        var top = LevelOf(ofItems, graph);
        Describe(partition, top, unknown, graph, say);
        if (partition.Sublevels.Count == 0)
        {
            return new PreviousPartition([top], numbers.Labels, numbers.NextNumber);
        }

        // The tree is that of the items which have a community, departed or not.
        int[] listed = [.. Enumerable.Range(0, items.Length).Where(item => ofItems[item] >= 0)];
        var sublevels = partition.Sublevels.ConvertAll(level => Pick(ItemsOf(level, level.Over(graph).Communities, unknown, graph)));
        var tree = new PreviousTree(partition, Pick(ofItems), sublevels);
        var levels = tree.Sublevels.Select(level => LevelOf(Spread(level.Numbers), graph) with { Paths = level.Paths });
        return new PreviousPartition([top, .. levels], numbers.Labels, Math.Max(numbers.NextNumber, tree.HighestNumber + 1));

        T[] Pick<T>(T[] byItem) => Array.ConvertAll(listed, item => byItem[item]);

        int[] Spread(int[] picked)
        {
            var byItem = Array.ConvertAll(ofItems, _ => -1);
            foreach (var (item, number) in listed.Zip(picked))
            {
                byItem[item] = number;
            }

            return byItem;
        }
    }

    /// <summary>Says what was read, or refuses it as another network's.</summary>
    private static void Describe(StoredPartition partition, PreviousLevel top, List<string> unknown, Graph graph, Action<string> say)
    {
        var (name, noun) = (Printable.Of(partition.Name), StateNames.Noun(graph));
        var shared = top.Numbers.Count(number => number >= 0);
        var left = top.Departed.Values.Sum();
        if (partition.Positions.Count > 0 ? shared == 0 : PreviousPartition.HardlyMatches(shared, shared + left, graph.NodeCount))
        {
            var example = unknown.Count == 0 ? ""
                : $" It has {Printable.Quote(unknown[0])}, where the graph has names such as {Printable.Quote(AnyArrival(graph, top))}.";
            throw partition.Error($"it has {(shared == 0 ? "none" : $"only {Printable.Number(shared)}")} of the graph's "
                + $"{Printable.Count(graph.NodeCount, noun)}, so it is probably the wrong file for {Mention.Of("previous")}.{example}");
        }

        var count = top.Numbers.Where(number => number >= 0).Union(top.Departed.Keys).Count();
        say($"Read {name}: {Printable.Count(shared + left, $"previous {noun}")} in {Printable.Count(count, "group")}.");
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

    private static PreviousLevel LevelOf(int[] ofItems, Graph graph) => new(
        ofItems[..graph.NodeCount],
        ofItems.Skip(graph.NodeCount).Where(number => number >= 0).CountBy(number => number).ToDictionary());

    private static string AnyArrival(Graph graph, PreviousLevel level) =>
        graph.NodeCount == 0 ? "" : StateNames.IdOf(graph, Math.Max(0, Array.IndexOf(level.Numbers, -1)));
}
