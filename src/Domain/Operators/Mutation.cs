using ModCsa.Kernel;
using ModCsa.Objectives;

namespace ModCsa.Operators;

/// <summary>The paper's mutations of the partition that the mover holds, whose communities are given.</summary>
internal static class Mutation
{
    /// <summary>Combines a random community with an adjacent one, if it has any.</summary>
    public static void RandomMerge<TObjective>(Workbench<TObjective> bench, Groups communities)
        where TObjective : struct, IObjective
    {
        var mover = bench.Mover;
        var community = bench.Random.Below(communities.Count);
        var (adjacent, seen) = (community, 0);
        foreach (var node in communities[community])
        {
            foreach (var arc in mover.Level.ArcsOf(node))
            {
                if (mover.Labels[arc.Target] != community && bench.Random.Below(++seen) == 0)
                {
                    adjacent = mover.Labels[arc.Target];
                }
            }
        }

        Copy.MoveAll(mover, communities[community], adjacent);
    }

    /// <summary>Divides a random community into two random groups.</summary>
    public static void RandomSplit<TObjective>(Workbench<TObjective> bench, Groups communities)
        where TObjective : struct, IObjective
    {
        var other = bench.Mover.EmptyCommunity;
        foreach (var node in communities[bench.Random.Below(communities.Count)])
        {
            if (other >= 0 && bench.Random.Chance(0.5))
            {
                bench.Mover.Move(node, other);
            }
        }
    }
}
