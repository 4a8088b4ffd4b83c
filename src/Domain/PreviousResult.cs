using ModCsa.Options;

namespace ModCsa;

/// <summary>Lays a result that is still in memory over a later graph, as reading its JSON would.</summary>
internal static class PreviousResult
{
    public static PreviousPartition Over(SearchResult earlier, Graph graph, bool withLevels)
    {
        if (earlier.Options.Definition.GroupsEdges)
        {
            throw new InputException("A partition of edges cannot be a previous partition.");
        }

        var places = Enumerable.Range(0, earlier.Graph.NodeCount).ToDictionary(node => KeyOf(earlier.Graph, node));

        // Each node that is found is taken out, which leaves those that have departed.
        int[] earlierNodes = [.. Enumerable.Range(0, graph.NodeCount).Select(node => places.Remove(KeyOf(graph, node), out var place) ? place : -1)];
        PreviousPartition.RefuseStrangers(earlier.Graph.NodeCount - places.Count, earlier.Graph.NodeCount, graph);
        var levels = withLevels && earlier.Tree is { } tree ? tree.Levels : [earlier.Numbers];
        var nextNumber = earlier.Changes?.NextNumber ?? levels[^1].Max() + 1;
        return new PreviousPartition([.. levels.Select(LevelOf)], earlier.CommunityLabels.ToDictionary(), nextNumber);

        PreviousLevel LevelOf(int[] numbers, int index) => new(
            Array.ConvertAll(earlierNodes, node => node < 0 ? -1 : numbers[node]),
            places.Values.CountBy(node => numbers[node]).ToDictionary())
        {
            Paths = numbers.Index().Where(_ => index > 0).DistinctBy(node => node.Item)
                .ToDictionary(node => node.Item, node => earlier.Tree!.PathOf(node.Index).Take(index + 1).ToArray()),
        };
    }

    private static (string? Part, string Name) KeyOf(Graph graph, int node) => (graph.Parts?.NameOf(node), graph.NameOf(node));
}
