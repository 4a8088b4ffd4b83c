using ModCsa.Kernel;

namespace ModCsa.Operators;

/// <summary>
/// Simulated annealing on a core, in which a step copies one community of a parent and quenches what that disturbs. Heat moves
/// single cells, so it cannot exchange hubs with all that follows them, and at the heat that would, it loses the seed's basin.
/// </summary>
internal sealed class CopyAnnealing<TObjective>(Workbench<TObjective> bench, Core core, double heatUnit)
    where TObjective : struct, IObjective
{
    private int[] _current = [];

    /// <summary>Changes the cells' <paramref name="labels"/> to the best found, and returns the quality gained.</summary>
    /// <param name="labels">The seed's.</param>
    public double Run(int[] labels)
    {
        var (mover, level, effort) = (bench.Mover, core.Level, bench.Effort);
        labels.AsSpan(0, level.Count).CopyTo(Scratch.Reserve(ref _current, level.Count));
        double gained = 0, best = 0;
        for (var left = Heuristics.CopyStages; left > 0 && level.ArcCount > 0 && !effort.Cancelled; left--)
        {
            mover.Load(level, _current);
            mover.SettleAll();
            gained += mover.Gained;
            for (var end = effort.Work + Heuristics.SweepsPerCopyStage * level.Sweep; effort.Work < end && !effort.Cancelled; effort.Work += Heuristics.CopyStepCost)
            {
                gained += Step(heatUnit * heatUnit * Heuristics.CopyTemperature * left / Heuristics.CopyStages);
            }

            gained += bench.Quench.Multilevel(level, _current, 2, Heuristics.CopyStageHeat * heatUnit);
            if (gained >= best)
            {
                best = gained;
                _current.AsSpan(0, level.Count).CopyTo(labels);
            }
        }

        return best;
    }

    private double Step(double temperature)
    {
        var (mover, random) = (bench.Mover, bench.Random);
        var (cell, index) = (WellLinkedCell(), random.Below(core.Parents));
        var donor = core.Parent(index);
        var community = donor.Communities[donor.Labels[cell]];
        mover.Begin();
        if (community.Length > core.Level.Count / Heuristics.LargestCopy)
        {
            mover.Move(cell, AdjacentTo(cell));
        }
        else if (index > 0 && random.Chance(0.5))
        {
            Copy.Divisive(bench, community);
        }
        else
        {
            Copy.MoveAll(mover, community, AdjacentTo(cell));
        }

        mover.Settle();
        if (!Metropolis.Accepts(mover.Gained, 1 / temperature, random.Fraction()))
        {
            mover.Undo();
        }

        return mover.Gained;
    }

    /// <summary>The end of a random arc, or of another if that has more.</summary>
    private int WellLinkedCell()
    {
        var level = core.Level;
        var (first, second) = (level.Arcs[bench.Random.Below(level.ArcCount)].Target, level.Arcs[bench.Random.Below(level.ArcCount)].Target);
        return level.ArcsOf(second).Length > level.ArcsOf(first).Length ? second : first;
    }

    /// <summary>The community of a random neighbour, and another than the cell's own if a few draws find one.</summary>
    private int AdjacentTo(int cell)
    {
        var arcs = core.Level.ArcsOf(cell);
        var label = _current[cell];
        for (var draw = 0; draw < Heuristics.BorderDraws && label == _current[cell]; draw++)
        {
            label = _current[arcs[bench.Random.Below(arcs.Length)].Target];
        }

        return label;
    }
}
