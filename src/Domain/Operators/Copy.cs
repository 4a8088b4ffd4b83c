using ModCsa.Kernel;

namespace ModCsa.Operators;

/// <summary>The paper's crossover (its Figure 1): a community of a donor is copied into the partition that the mover holds.</summary>
/// <remarks>
/// The paper leaves these choices open. The seed is always the parent that receives the copy. The community is that of a random
/// node, so large ones are copied more often. The alternatives reach the optimum less often.
/// </remarks>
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

    /// <summary>As <see cref="Convergent"/>, but the index is that of a random neighbour of one of the nodes, so the copy can also merge.</summary>
    public static void ConvergentOnNeighbour<TObjective>(Workbench<TObjective> bench, ReadOnlySpan<int> community)
        where TObjective : struct, IObjective
    {
        var node = community[bench.Random.Below(community.Length)];
        var arcs = bench.Mover.Level.ArcsOf(node);
        MoveAll(bench.Mover, community, bench.Mover.Labels[arcs.IsEmpty ? node : arcs[bench.Random.Below(arcs.Length)].Target]);
    }

    /// <summary>
    /// Copies the communities of random nodes of the donor, all in one of the two ways, until a random share of the nodes
    /// is exceeded. <paramref name="donorLabels"/> are used up.
    /// </summary>
    public static void Crossover<TObjective>(Workbench<TObjective> bench, Groups donor, int[] donorLabels, double leastShare, double mostShare)
        where TObjective : struct, IObjective
    {
        var (random, count) = (bench.Random, bench.Mover.Level.Count);

        // The share is uniform in its logarithm, since small copies are what polishes a good partition.
        var (least, most) = (Math.Max(1, count * leastShare), Math.Max(1, count * mostShare));
        var wanted = least * PortableMath.Exp(random.Fraction() * PortableMath.Log(most / least));
        var convergent = random.Chance(0.5);
        for (var copied = 0; copied < count && copied <= wanted;)
        {
            if (donorLabels[random.Below(count)] is not (>= 0 and var label))
            {
                continue;
            }

            foreach (var node in donor[label])
            {
                donorLabels[node] = -1;
            }

            copied += donor[label].Length;
            if (convergent)
            {
                ConvergentOnNeighbour(bench, donor[label]);
            }
            else
            {
                Divisive(bench, donor[label]);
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
