namespace ModCsa.Kernel;

/// <summary>How much a multilevel quench spends on its heated cycles and after them.</summary>
internal enum Polish
{
    Usual,

    /// <summary>Leaves out the last of several cycles, and settles only the coarse levels instead.</summary>
    Rough,

    /// <summary>Follows each heated sweep with one at half the heat, which gains as much as another cycle for less work.</summary>
    Tempered,

    /// <summary>Goes through the coarse levels twice, which gains much of what another cycle would.</summary>
    CoarseTwice,
}

/// <summary>
/// Climbs to a local maximum, by the paper's single-node quench or by the multilevel one.
/// <para>
/// A multilevel cycle has four steps. It moves single nodes, refines each community into clusters, repeats the cycle on
/// the level whose nodes are those clusters, and then moves the nodes on the changed borders. With heat, the first step
/// is a random sweep, which lets the partition leave a plateau.
/// </para>
/// </summary>
/// <remarks>Under size limits, the price of breaking them starts low, and rises until they hold.</remarks>
internal sealed class Quench<TObjective>(Mover<TObjective> mover, Hierarchy<TObjective> hierarchy, Effort effort, RandomStream random, LimitPenalty? penalty)
    where TObjective : struct, IObjective
{
    /// <summary>Single-node moves on the loaded labels until none improves.</summary>
    public void SingleNode()
    {
        for (Soften(); penalty?.Price < penalty?.Hard && !effort.Cancelled; Tighten())
        {
            mover.SettleAll();
        }

        penalty?.Price = penalty.Hard;

        // The nodes that an operator has disturbed go first, which usually leaves one sweep to find nothing.
        mover.Settle();
        double before;
        do
        {
            before = mover.Gained;
            mover.SettleAll();
        }
        while (mover.Gained > before && !effort.Cancelled);
    }

    /// <summary>
    /// Multilevel cycles, the first at <paramref name="heat"/> and each cooler, down to a last one that takes
    /// only improving moves. Returns the quality gained.
    /// </summary>
    public double Multilevel(Level level, int[] labels, int cycles = 1, double heat = 0, Polish polish = Polish.Usual, int depth = 0)
    {
        if (penalty is null)
        {
            return Cycles(level, labels, cycles, heat, polish, depth);
        }

        // Gains that were counted at a lower price do not add up to the change in quality, so the quality is computed
        // before and after.
        var before = mover.Quality(level, labels);
        if (heat > 0 || penalty.Excess > 0)
        {
            Soften();
            Cycles(level, labels, cycles, heat, Polish.Rough, depth);
            for (; penalty.Price < penalty.Hard && !effort.Cancelled; Tighten())
            {
                Cycle(level, labels, null, depth, 0, polish);
                mover.Load(level, labels);
            }

            (penalty.Price, cycles) = (penalty.Hard, 1);
        }

        Cycles(level, labels, cycles, 0, polish, depth);
        return mover.Quality(level, labels) - before;
    }

    /// <summary>The cycles of <see cref="Multilevel"/>, for a level at any depth of the hierarchy, at the limits' present price.</summary>
    public double Cycles(Level level, int[] labels, int cycles, double heat, Polish polish, int depth = 0)
    {
        var gained = 0.0;
        for (var left = cycles - 1; left >= Unchecked.Bit(polish == Polish.Rough && cycles > 1) && !effort.Cancelled; left--)
        {
            gained += Cycle(level, labels, null, depth, left == 0 ? 0 : heat * left / (cycles - 1), polish);
        }

        return gained;
    }

    /// <summary>The rest of a cycle, once the loaded level's nodes have moved.</summary>
    public double MoveClusters(Level level, int[] labels, bool[]? moved, int depth, double heat, Polish polish)
    {
        if (hierarchy.Refine(depth) is not { } above)
        {
            return 0;
        }

        if (above.Level == level)
        {
            return Cycle(level, above.Labels, above.Moved, depth, heat, polish);
        }

        var gained = Cycle(above.Level, above.Labels, above.Moved, depth + 1, heat, polish);
        if (polish == Polish.CoarseTwice && depth + 1 == Heuristics.CoarseDepth)
        {
            gained += Cycle(above.Level, above.Labels, above.Moved, depth + 1, heat, polish);
        }

        if (gained == 0)
        {
            return 0;
        }

        var changed = hierarchy.Project(above, labels, above.Moved, moved);
        mover.Load(level, labels);
        mover.Moved = moved;
        mover.SettleBorders(changed);
        return gained + mover.Gained;
    }

    private void Soften() => penalty?.Price = random.Chance(Heuristics.HardLimitShare) ? penalty.Hard
        : Heuristics.SoftLimit * penalty.MeanLink * PortableMath.Exp(random.Fraction() * PortableMath.Log(Heuristics.SoftLimitRange));

    private void Tighten() => penalty!.Price = penalty.Excess == 0 ? penalty.Hard : penalty.Price * (hierarchy.Coarsening is null ? Heuristics.LimitGrowth : Heuristics.FastLimitGrowth);

    /// <summary>Moves nodes, refines each community into clusters, contracts those and recurses, then moves nodes again on the way back.</summary>
    public double Cycle(Level level, int[] labels, bool[]? moved, int depth, double heat, Polish polish)
    {
        mover.Load(level, labels);
        mover.Moved = moved;
        if (depth > 0 && hierarchy[depth].IsLast)
        {
            mover.SettleAll();
            return mover.Gained;
        }

        if (heat > 0)
        {
            mover.Heat(heat);
            if (polish == Polish.Tempered)
            {
                mover.Heat(heat / 2);
            }
        }

        if (heat == 0 || (polish == Polish.Rough && depth >= Heuristics.CoarseDepth) || (level.IsLarge && mover.Communities > level.Count / Heuristics.FragmentSize))
        {
            mover.SettleAll();
        }

        return mover.Gained + MoveClusters(level, labels, moved, depth, heat, polish);
    }
}
