using ModCsa.Kernel;

namespace ModCsa.Operators;

/// <summary>
/// Brings the previous partition of a large graph up to date, for far less than a quench. One sweep finds the nodes that gain by moving,
/// and only what their moves disturb is visited again. Then most communities are contracted whole, so that they can still merge. The
/// others are left open, as single nodes, so that they can also split. That small level gets a multilevel quench.
/// </summary>
internal sealed class Update<TObjective>(Workbench<TObjective> bench, Level level)
    where TObjective : struct, IObjective
{
    // A community can be ready to split although none of its nodes gains by moving. So any is opened with this chance, and in a series
    // of updates each has its turn.
    private const double LeastChance = 1.0 / 16;

    // The chance grows with the share of its nodes that came or went, and at this share it is certain.
    private const double CertainShare = 1.0 / 16;

    /// <param name="labels">The previous partition, which the mover holds. It gets the new one.</param>
    /// <param name="random">Must differ from one update of a series to the next.</param>
    public void Run(int[] labels, RandomStream random)
    {
        var mover = bench.Mover;
        var before = labels.AsSpan(0, level.Count).ToArray();
        mover.SettleAll();

        var (holders, count) = Holders(before, labels, random);
        var coarse = new Level();
        bench.Contraction.Contract(level, holders, count, coarse);
        var coarseLabels = new int[count];
        for (var node = 0; node < level.Count; node++)
        {
            coarseLabels[holders[node]] = labels[node];
        }

        bench.Numbering.Compact(coarseLabels, level.Count);
        var moved = new bool[count];
        bench.Quench.Cycle(coarse, coarseLabels, moved, depth: 0, heat: 0, Polish.Usual);

        var changed = new bool[level.Count];
        for (var node = 0; node < level.Count; node++)
        {
            labels[node] = coarseLabels[holders[node]];
            changed[node] = moved[holders[node]];
        }

        mover.Load(level, labels);
        mover.SettleBorders(changed);
    }

    /// <summary>For each node, its node on the small level, and how many that has.</summary>
    private (int[] Holders, int Count) Holders(int[] before, int[] labels, RandomStream random)
    {
        var (sizes, changes) = (new int[level.Count], new int[level.Count]);
        for (var node = 0; node < level.Count; node++)
        {
            sizes[labels[node]]++;
            if (labels[node] != before[node])
            {
                changes[labels[node]]++;
                changes[before[node]]++;
            }
        }

        // Each community's node, or -1 if it is open.
        var (wholes, count) = (new int[level.Count], 0);
        for (var community = 0; community < level.Count; community++)
        {
            if (sizes[community] > 0)
            {
                var isOpen = random.Chance(LeastChance + changes[community] / (CertainShare * sizes[community]));
                wholes[community] = isOpen ? -1 : count++;
            }
        }

        var holders = new int[level.Count];
        for (var node = 0; node < level.Count; node++)
        {
            holders[node] = wholes[labels[node]] is >= 0 and var whole ? whole : count++;
        }

        return (holders, count);
    }
}
