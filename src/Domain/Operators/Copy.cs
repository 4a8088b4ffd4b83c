using ModCsa.Kernel;
using ModCsa.Objectives;

namespace ModCsa.Operators;

/// <summary>The paper's crossover (its Figure 1): a community of a donor is copied into the partition that the mover holds.</summary>
internal static class Copy
{
    /// <summary>The nodes take one of the indices that they have in the target, each as likely as it is common among them.</summary>
    public static void Convergent<TObjective>(Workbench<TObjective> bench, ReadOnlySpan<int> community)
        where TObjective : struct, IObjective =>
        MoveAll(bench.Mover, community, bench.Mover.Labels[community[bench.Random.Below(community.Length)]]);

    /// <summary>The nodes take an index that the target does not use.</summary>
    public static void Divisive<TObjective>(Workbench<TObjective> bench, ReadOnlySpan<int> community)
        where TObjective : struct, IObjective =>
        MoveAll(bench.Mover, community, bench.Mover.EmptyCommunity >= 0 ? bench.Mover.EmptyCommunity : bench.Mover.Labels[community[0]]);

    /// <summary>Copies random communities of the donor, all in one of the two ways, until a random share of the nodes is exceeded.</summary>
    public static void Crossover<TObjective>(Workbench<TObjective> bench, Groups donor, int[] scratch, double leastShare, double mostShare)
        where TObjective : struct, IObjective
    {
        var random = bench.Random;
        var wanted = bench.Mover.Level.Count * (leastShare + random.Fraction() * (mostShare - leastShare));
        var convergent = random.Chance(0.5);
        var order = scratch.AsSpan(0, donor.Count);
        Numbering.Singletons(order);
        random.Shuffle(order);
        for (int next = 0, copied = 0; next < order.Length && copied <= wanted; next++)
        {
            var community = donor[order[next]];
            copied += community.Length;
            if (convergent)
            {
                Convergent(bench, community);
            }
            else
            {
                Divisive(bench, community);
            }
        }
    }

    public static void MoveAll<TObjective>(Mover<TObjective> mover, ReadOnlySpan<int> nodes, int to)
        where TObjective : struct, IObjective
    {
        foreach (var node in nodes)
        {
            mover.Move(node, to);
        }
    }
}
