using System.Runtime.InteropServices;
using ModCsa.Graphs;

namespace ModCsa.Pictures.Web;

/// <summary>The tree that a report holds: its largest communities. The fields are described in report/types.d.ts.</summary>
internal sealed record NestingDigest(
    int[] Parent, string[] Step, int[] Top, int[] Size, int[] ChildCount, int[][] Main, int[] Home, Tie[] Ties)
{
    private const int Root = CommunityTree.Root, TiesPerCommunity = 3;

    /// <returns>The tree, and what continues its <see cref="Home"/> for the nodes that are not drawn.</returns>
    public static (NestingDigest? Nesting, int[] UndrawnHomes) Of(Picture picture, PageNodes nodes, DigestLimits limits)
    {
        if (picture.Network.Nesting is not { Tree: var tree } nesting)
        {
            return (null, []);
        }

        // A parent is no smaller than its child and comes before it, so it is held whenever the child is.
        int[] held = [.. Enumerable.Range(0, tree.Parents.Length)
            .Where(community => nesting.Tops[community] < limits.Communities)
            .OrderByDescending(community => tree.Sizes[community])
            .Take(limits.NestedCommunities)];
        var places = held.Index().ToDictionary(community => community.Item, community => community.Index);
        places[Root] = Root;
        var digest = new NestingDigest(
            Array.ConvertAll(held, community => places[tree.Parents[community]]),
            Array.ConvertAll(held, picture.Partition.StepNameOf),
            Array.ConvertAll(held, community => nesting.Tops[community]),
            Array.ConvertAll(held, community => tree.Sizes[community]),
            Array.ConvertAll(held, community => nesting.Children[community].Count()),
            MainNodes(picture.Graph, tree, held, nodes),
            Homes(nodes.Drawn),
            TiesOf(picture.Graph, tree, places));
        return (digest, Homes(nodes.Undrawn));

        int[] Homes(int[] some) => Array.ConvertAll(some, node => SmallestHeld(tree.Leaves[node]));

        int SmallestHeld(int community) => places.TryGetValue(community, out var place) ? place : SmallestHeld(tree.Parents[community]);
    }

    /// <summary>Each level is a partition, so its main nodes are chosen as those of the top level are.</summary>
    private static int[][] MainNodes(Graph graph, CommunityTree tree, int[] held, PageNodes nodes)
    {
        var main = new int[held.Length][];
        foreach (var level in held.Index().GroupBy(community => tree.Depths[community.Item]))
        {
            var members = new PartitionedNetwork(graph, tree.CommunitiesAt(level.Key), groupsEdges: false).Members;
            foreach (var (place, community) in level)
            {
                main[place] = nodes.MainOf(members[community]);
            }
        }

        return main;
    }

    /// <summary>Each community's strongest positive ties to its siblings, strongest first.</summary>
    private static Tie[] TiesOf(Graph graph, CommunityTree tree, Dictionary<int, int> places)
    {
        Dictionary<(int Low, int High), double> weights = [];
        var heaviest = graph.Heaviest();
        foreach (var (edge, source, target) in graph.Edges().Where(edge => graph.Weight(edge.Index) > 0))
        {
            var (_, first, second) = tree.Fork(source, target);
            if (first != Root && second != Root && places.TryGetValue(first, out var from) && places.TryGetValue(second, out var to))
            {
                var pair = (Math.Min(from, to), Math.Max(from, to));
                CollectionsMarshal.GetValueRefOrAddDefault(weights, pair, out _) += graph.Weight(edge) / heaviest;
            }
        }

        var taken = new int[places.Count];
        List<Tie> ties = [];
        foreach (var ((low, high), weight) in weights.OrderByDescending(tie => tie.Value))
        {
            if (Math.Min(taken[low]++, taken[high]++) < TiesPerCommunity)
            {
                ties.Add(new Tie(low, high, Math.Max(1e-6, Math.Round(weight, 6))));
            }
        }

        return [.. ties];
    }
}
