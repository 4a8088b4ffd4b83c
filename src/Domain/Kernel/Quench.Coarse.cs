namespace ModCsa.Kernel;

internal sealed partial class Quench<TObjective>
{
    /// <summary>
    /// A good partition of a large level soon, from every node alone. The first cycle only climbs, cold, to the small levels: those
    /// are nearly free and decide the large communities, so they are annealed. A second cycle mends the rest.
    /// </summary>
    public void Coarse(Level level, int[] labels, double heat)
    {
        if (penalty is not null)
        {
            Multilevel(level, labels, 2, heat);
            return;
        }

        mover.Load(level, labels);
        mover.IsBrief = true;
        mover.FormClusters();
        Climb(hierarchy.ContractCommunities(0), labels, 0, level.ArcCount / Heuristics.SmallLevel, heat * Heuristics.SmallLevelHeat);
        mover.Load(level, labels);
        mover.SettleAll();
        if (level.ArcCount < Heuristics.DenseDegree * level.Count || mover.Gained > Heuristics.SettledShare * level.MeanWeight() * level.ArcCount / 2)
        {
            MoveClusters(level, labels, null, 0, 0, Polish.Usual);
        }

        mover.IsBrief = false;
    }

    private void Climb(CoarseLevel? above, int[] labels, int depth, int smallArcs, double heat)
    {
        if (above is null)
        {
            return;
        }

        if (above.Level.ArcCount < smallArcs && !above.IsPassedOver)
        {
            Cycles(above.Level, above.Labels, Heuristics.SmallLevelCycles, heat, Polish.Usual, depth + 1);
        }
        else
        {
            mover.Load(above.Level, above.Labels);
            mover.SettleAll();
            Climb(hierarchy.Refine(depth + 1), above.Labels, depth + 1, smallArcs, heat);
        }

        hierarchy.Project(above, labels, null);
    }
}
