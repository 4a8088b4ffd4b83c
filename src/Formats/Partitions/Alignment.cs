using ModCsa.Formats.Text;
using ModCsa.Graphs;
using ModCsa.Kernel;

namespace ModCsa.Formats.Partitions;

/// <summary>A file's partition laid over a graph: every node, or every edge, exactly once.</summary>
/// <param name="Labels">Each node's or edge's community, from 0.</param>
/// <param name="Communities">What the file calls each community.</param>
internal sealed record Alignment(int[] Labels, IReadOnlyList<string> Communities)
{
    public static Alignment Of(IEnumerable<string> communities)
    {
        var numbers = new Dictionary<string, int>(StringComparer.Ordinal);
        List<string> names = [];
        int[] labels = [.. communities.Select(community =>
        {
            if (!numbers.TryGetValue(community, out var number))
            {
                numbers[community] = number = names.Count;
                names.Add(community);
            }

            return number;
        })];
        return new Alignment(labels, names);
    }

    /// <summary>Numbers communities by the first of their items' names, so that the order of rows cannot change a sum's rounding.</summary>
    public static Alignment Of(List<string> communities, List<string> items)
    {
        var (labels, names) = Of(communities);
        var firsts = new string?[names.Count];
        for (var item = 0; item < labels.Length; item++)
        {
            ref var first = ref firsts[labels[item]];
            first = first is null || string.CompareOrdinal(items[item], first) < 0 ? items[item] : first;
        }

        int[] order = [.. Enumerable.Range(0, names.Count).OrderBy(label => firsts[label], StringComparer.Ordinal)];
        var ranks = NaturalOrder.Ranks(order);
        return new Alignment(Array.ConvertAll(labels, label => ranks[label]), Array.ConvertAll(order, label => names[label]));
    }

    public static Alignment OfNodes(StoredPartition partition, Graph graph)
    {
        var (communities, unknown) = partition.Over(graph);
        Require(
            partition, graph.NodeNoun, [.. Enumerable.Range(0, graph.NodeCount).Where(node => communities[node] is null).Select(node => StateNames.IdOf(graph, node))], unknown);
        return Of(communities!);
    }

    /// <summary>A tree, and what its file calls each community, by the community's index in the tree.</summary>
    public static (CommunityTree Tree, string[] Communities) OfTree(StoredPartition partition, Graph graph)
    {
        var (top, topNames) = OfNodes(partition, graph);
        var sublevels = partition.Sublevels.ConvertAll(level => level.Over(graph).Communities);
        int[][] levels = [top, .. sublevels.Select(level => Numbering.FromZero(level.Select(label => (label is not null, label ?? ""))))];
        var given = CommunityTree.Of(levels, keepsOnlyChildren: true);
        var tree = partition.LevelsCarryOn ? CommunityTree.Of(levels) : given;
        var names = new string[tree.Parents.Length];
        foreach (var (node, leaf) in given.Leaves.Index().DistinctBy(member => member.Item))
        {
            string[] path = [topNames[top[node]], .. sublevels.Select(level => level[node]).OfType<string>()];
            var own = tree.Leaves[node];
            for (var step = leaf; step != CommunityTree.Root; step = given.Parents[step])
            {
                // A community that carries on through several levels ends up with its name in the highest of them.
                own = !partition.LevelsCarryOn ? step : tree.Sizes[own] < given.Sizes[step] ? tree.Parents[own] : own;
                names[own] = path[given.Depths[step] - 1];
            }
        }

        return (tree, names);
    }

    public static Alignment OfEdges(StoredPartition partition, Graph graph)
    {
        if (partition.IsInGraphOrder)
        {
            return partition.Positions.Count == graph.EdgeCount && !partition.Positions.Contains("")
                ? Of(partition.Positions)
                : throw partition.Error($"partition density needs a community for each of the graph's {Printable.Count(graph.EdgeCount, "edge")}.");
        }

        if (partition.Edges.Count == 0)
        {
            throw partition.Error(
                "this is a partition of nodes. Partition density needs one of edges, with the columns source, target and community.");
        }

        var index = graph.IndexByName();
        var communities = new string?[graph.EdgeCount];
        List<string> unknown = [];
        foreach (var (source, target, community) in partition.Edges)
        {
            var edge = index.TryGetValue(source, out var from) && index.TryGetValue(target, out var to) ? graph.FindEdge(from, to) : -1;
            if (edge < 0)
            {
                unknown.Add(NameOf(source, target));
            }
            else if ((communities[edge] ??= community) != community)
            {
                throw partition.Error(
                    $"the edge {Printable.Quote(NameOf(source, target))} is in both {Printable.Quote(communities[edge]!)} and {Printable.Quote(community)}.");
            }
        }

        Require(
            partition, "edge", [.. graph.Edges().Where(edge => communities[edge.Index] is null).Select(edge => NameOf(graph.Names[edge.Source], graph.Names[edge.Target]))], unknown);
        return Of(communities!);
    }

    public static string NameOf(string source, string target) => $"{Cells.Csv(source)}, {Cells.Csv(target)}";

    private static void Require(StoredPartition partition, string noun, List<string> missing, List<string> unknown)
    {
        if (missing.Count + unknown.Count > 0)
        {
            throw partition.Error("the partition does not fit the graph."
                + (missing.Count == 0 ? "" : $" Missing, {Printable.Count(missing.Count, noun)}: {Printable.List(missing)}.")
                + (missing.Count == 0 || partition.Labels.Missing.Count == 0 ? ""
                    : $" No community is meant by {Printable.List(partition.Labels.Missing)}.")
                + (unknown.Count == 0 ? "" : $" Unknown to the graph, {Printable.Count(unknown.Count, noun)}: {Printable.List(unknown)}."));
        }
    }
}
