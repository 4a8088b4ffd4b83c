using ModCsa.Kernel;

namespace ModCsa.Operators;

/// <summary>
/// A good partition of a large graph soon, from every node alone. A usual quench spends most of its time on the large levels,
/// although the small ones are nearly free and decide the large communities. So this climbs cold and in few sweeps to the small levels,
/// anneals those, and settles the nodes once. A second cycle mends the rest, where there is much to mend.
/// </summary>
internal sealed class FastFirstAnswer<TObjective>(Workbench<TObjective> bench, Level level, double heat)
    where TObjective : struct, IObjective
{
    // A large level gets this many sweeps, since the levels above mend what is left for less.
    private const int Sweeps = 4;

    // A level with this many times fewer arcs than the graph is small, and gets so many heated cycles.
    private const int SmallLevelRatio = 8, SmallLevelCycles = 3;

    // Clusters need this much more heat than single nodes.
    private const double SmallLevelHeat = 1.36;

    // The second cycle is left out if nodes have this many arcs on average, and single moves gain under this share of the weight.
    // So many links leave a node few ties, and ties are what only the move of a cluster can break.
    private const double DenseDegree = 16, SettledShare = 0.015;

    // A refinement must merge over one node in five, or whole communities are contracted instead. A level that keeps over 70% of
    // the arcs below is passed over on the way back, since keeping every such level would take several times the graph's memory.
    private static readonly Coarsening Steep = new(NodesPerMerge: 5, PassOverAbove: 0.7);

    /// <param name="labels">Singletons.</param>
    public void Run(int[] labels)
    {
        var (mover, hierarchy) = (bench.Mover, bench.Hierarchy);
        mover.SweepLimit = Sweeps;
        hierarchy.Coarsening = Steep;

        mover.Load(level, labels);
        mover.FormClusters();
        Climb(hierarchy.ContractCommunities(0), labels, depth: 1);

        mover.Load(level, labels);
        mover.SettleAll();
        var isSparse = level.ArcCount < DenseDegree * level.Count;
        if (isSparse || mover.Gained > SettledShare * level.MeanWeight() * level.ArcCount / 2)
        {
            bench.Quench.MoveClusters(level, labels, moved: null, depth: 0, heat: 0, Polish.Usual);
        }

        mover.SweepLimit = null;
        hierarchy.Coarsening = null;
    }

    /// <summary>Partitions the level above, and gives its communities to the labels below.</summary>
    private void Climb(CoarseLevel? above, int[] labels, int depth)
    {
        if (above is null)
        {
            return;
        }

        if (above.Level.ArcCount < level.ArcCount / SmallLevelRatio && !above.IsPassedOver)
        {
            bench.Quench.Cycles(above.Level, above.Labels, SmallLevelCycles, heat * SmallLevelHeat, Polish.Usual, depth);
        }
        else
        {
            bench.Mover.Load(above.Level, above.Labels);
            bench.Mover.SettleAll();
            Climb(bench.Hierarchy.Refine(depth), above.Labels, depth + 1);
        }

        above.Project(labels);
    }
}
