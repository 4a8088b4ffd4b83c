using ModCsa.Formats.Text;

namespace ModCsa.Formats.Partitions;

/// <summary>
/// Infomap's .clu has no names. Its ids are the vertex numbers of a Pajek file, whatever their labels, and the nodes' own
/// numbers in an edge list or in Python.
/// </summary>
internal static class InfomapIds
{
    /// <summary>Gives the partition the graph's names, where its ids are vertex numbers.</summary>
    public static void Resolve(StoredPartition partition, Graph graph, KnownNames known, ReadOptions options, List<string> notes)
    {
        var (ids, first) = (partition.Nodes.Keys, partition.Nodes.ContainsKey("0") ? 0 : 1);
        if (options.InfomapIdsAreNumbers == false || graph.FileOrder is not { } order
            || !ids.All(id => Numbers.Whole(id) - first is >= 0 and var position && position < graph.NodeCount))
        {
            return;
        }

        var named = partition.Nodes
            .Select(node => (Name: graph.Names[order[(int)Numbers.Whole(node.Key) - first]], Community: node.Value)).ToList();
        if (named.TrueForAll(node => partition.Nodes.GetValueOrDefault(node.Name) == node.Community))
        {
            return;
        }

        if (options.InfomapIdsAreNumbers is null && ids.Any(known.Contains))
        {
            throw Question.Ask(
                partition.Error("Infomap's ids may be the graph's vertex numbers or its labels, which are numbers in another order."),
                [new("vertex numbers, if Infomap read the Pajek file", ("infomap-ids", "numbers")), new("labels", ("infomap-ids", "labels"))]);
        }

        partition.Nodes.Clear();
        named.ForEach(node => partition.AddNode(node.Name, node.Community));
        notes.Add("Infomap's ids were read as the vertex numbers of the graph's file.");
    }
}
