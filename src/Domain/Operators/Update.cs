using ModCsa.Kernel;

namespace ModCsa.Operators;

/// <summary>
/// Brings the previous partition of a large graph up to date, for far less than a quench.
/// <para>
/// One sweep finds the nodes that gain by moving, and only what their moves disturb is visited again. But a community can be ready to
/// split or merge although none of its nodes gains alone. So a sample of the communities is opened: their nodes stay single on a small
/// level, on which every other community is one node, and that level is quenched. The sample favours communities that have changed, and
/// in a series of updates each has its turn. If it shows that the partition is far from a good one, the whole graph is quenched.
/// </para>
/// </summary>
internal sealed class Update<TObjective>(Workbench<TObjective> bench, Level level)
    where TObjective : struct, IObjective
{
    // Every community is opened with at least this chance.
    private const double LeastChance = 1.0 / 16;

    // It is certain for one that holds this share of the graph, and once this share of its nodes have come or gone.
    private const double CertainSize = 0.5, CertainChange = 1.0 / 8;

    // Under inertia, a community of more nodes seldom gains by joining another. Unless it is open it stays, and its arcs are not read.
    private const int MovableSize = 256;

    // The whole graph is quenched if the sample suggests that this share of the total weight is to be gained.
    private const double StaleShare = 0.005;

    /// <param name="labels">The previous partition, which the mover holds. It gets the new one.</param>
    /// <param name="seed">The search's.</param>
    /// <param name="cycles">Of a quench of the whole graph.</param>
    public void Run(int[] labels, long seed, int cycles)
    {
        var mover = bench.Mover;
        var before = labels[..level.Count];
        mover.SettleAll();

        var sample = Draw(before, labels, new RandomStream(seed, Fingerprint(mover.Gained)));
        var gained = QuenchSample(sample, labels);
        if (gained * level.Count > sample.OpenNodes * StaleShare * level.MeanWeight() * level.ArcCount / 2)
        {
            bench.Quench.Multilevel(level, labels, cycles);
        }
    }

    /// <summary>Differs from one graph of a series to the next, so that the same seed draws other samples.</summary>
    private long Fingerprint(double gained)
    {
        var sum = BitConverter.DoubleToInt64Bits(gained + level.MeanWeight());
        foreach (var offset in level.Offsets.AsSpan(0, level.Count))
        {
            sum += offset;
        }

        return sum;
    }

    private Sample Draw(int[] before, int[] labels, RandomStream random)
    {
        // Step 1: count each community's nodes, and those that came or went.
        var (sizes, changes) = (new int[level.Count], new Dictionary<int, int>());
        for (var node = 0; node < level.Count; node++)
        {
            sizes[labels[node]]++;
            if (labels[node] != before[node])
            {
                changes[labels[node]] = changes.GetValueOrDefault(labels[node]) + 1;
                changes[before[node]] = changes.GetValueOrDefault(before[node]) + 1;
            }
        }

        // Step 2: open a community whenever the chances have added up to 1, which keeps the sample's size even.
        // Each size gives way to the community's node on the small level, or to -1 if it is open.
        var (wholes, staying, due) = (sizes, new List<bool>(), random.Fraction());
        for (var community = 0; community < level.Count; community++)
        {
            var size = sizes[community];
            if (size > 0)
            {
                due += ChanceOf(size, changes.GetValueOrDefault(community));
                wholes[community] = due >= 1 ? -1 : staying.Count;
                if (due >= 1)
                {
                    due--;
                }
                else
                {
                    staying.Add(TObjective.HasAnchors && size > MovableSize);
                }
            }
        }

        // Step 3: number the nodes of the open communities after the whole ones.
        var (holders, count) = (before, staying.Count);
        for (var node = 0; node < level.Count; node++)
        {
            holders[node] = wholes[labels[node]] is >= 0 and var whole ? whole : count++;
        }

        return new Sample(holders, count, [.. staying]);
    }

    private double ChanceOf(int size, int changes)
    {
        var change = changes / (CertainChange * size);
        return Math.Min(1, Math.Max(LeastChance, size / (CertainSize * level.Count)) + change * change);
    }

    /// <summary>Returns the quality gained.</summary>
    private double QuenchSample(Sample sample, int[] labels)
    {
        var (holders, small, smallLabels) = (sample.Holders, new Level(), new int[sample.Count]);
        bench.Contraction.Contract(level, holders, sample.Count, small, sample.Staying);
        for (var node = 0; node < level.Count; node++)
        {
            smallLabels[holders[node]] = labels[node];
        }

        bench.Numbering.Compact(smallLabels, level.Count);
        var gained = bench.Quench.Cycle(small, smallLabels, moved: null, depth: 0, heat: 0, Polish.Usual);
        for (var node = 0; node < level.Count; node++)
        {
            labels[node] = smallLabels[holders[node]];
        }

        return gained;
    }

    /// <param name="Holders">For each node, its node on the small level. The whole communities come first.</param>
    /// <param name="Count">The nodes of that level.</param>
    /// <param name="Staying">For each whole community, whether it stays as it is but for the nodes that join it.</param>
    private sealed record Sample(int[] Holders, int Count, bool[] Staying)
    {
        public int OpenNodes => Count - Staying.Length;
    }
}
