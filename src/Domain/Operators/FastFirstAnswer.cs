using ModCsa.Kernel;

namespace ModCsa.Operators;

/// <summary>
/// A good partition of a large graph soon, from every node alone. A usual quench spends most of its time on the large levels, although the
/// small ones are nearly free and decide the large communities. So this climbs to a small level with one pass over each, quenches that level
/// twice, and on the way back settles only the borders between communities. Whole cycles follow where much is left to mend.
/// </summary>
internal sealed class FastFirstAnswer<TObjective>(Workbench<TObjective> bench, Level finest, LimitPenalty? penalty)
    where TObjective : struct, IObjective
{
    // A level with this many times less work than the graph is small. One that is nearly so can still afford a second cycle.
    private const int SmallLevelRatio = 8, TwoCyclesRatio = 4;

    // Contraction pays only if over one node in this many has found a partner.
    private const int NodesPerMerge = 5;

    // First partners that hold under this share of the weight were little better than guesses, so the nodes then choose again.
    private const double GuessedShare = 0.2;

    // Many nodes had strayed if settling the finest level makes up this share of all that has been gained.
    private const double StrayShare = 0.03;

    // A third cycle follows if the second made up this share of all that has been gained.
    private const double ThirdCycleShare = 0.025;

    // Keeping every level that is nearly as large as the one below would take several times the graph's memory,
    // which matters most on a graph of more arcs than this.
    private const int HugeArcs = 1 << 24;

    private readonly SizeLimits? _limits = penalty?.Limits;
    private int _topDepth;
    private double _gained;
    private bool _wasGuessing;

    // Settling gets few sweeps, since each leaves little for the next. Where threads cannot share them, it gets one.
    private static int FewSweeps => TObjective.CanDraft ? 2 : 1;

    private static int MoreSweeps => TObjective.CanDraft ? 3 : 1;

    // Every node that stays astray misleads the merges above it, so the finest level's guesses get more. But a label spreads along
    // couplings unchecked, and sweeps under signs or limits are dear, so those get one.
    private static int GuessingSweeps => TObjective.HasAdditiveTotals ? 6 : 1;

    /// <summary>The map equation and a largest size make communities of only a few clusters each, and a second cycle then mends much.</summary>
    private bool AlwaysCyclesAgain => !TObjective.IsLinear || _limits?.MaxSize < finest.Count;

    /// <param name="labels">Gets the partition.</param>
    /// <param name="heat">For the cycles that follow where cold ones would end far short.</param>
    /// <param name="infersResolution">Whether the clusters' resolution must be found. See <see cref="FirstClusters{TObjective}"/>.</param>
    public void Run(int[] labels, double heat, bool infersResolution)
    {
        var (mover, hierarchy) = (bench.Mover, bench.Hierarchy);
        hierarchy.Coarsening = new Coarsening(NodesPerMerge, ProvisionalAbove: finest.ArcCount > HugeArcs ? 0.7 : 0.9, LastAbove: 0.85);
        if (infersResolution)
        {
            new FirstClusters<TObjective>(bench, finest).FormAtBestResolution(labels, isVaried: false, clusters => Climb(finest, clusters, depth: 0));
            Temper(labels, cycles: 2, heat);
        }
        else
        {
            mover.Objective.WeighsClusters = true;
            Climb(finest, labels, depth: 0);
            Mend(labels, heat);
            mover.Objective.WeighsClusters = false;
        }

        if (penalty is not null)
        {
            MeetLimits(labels, penalty);
        }

        mover.SweepLimit = null;
        hierarchy.Coarsening = null;
    }

    /// <summary>Follows the climb with as much as its last sweeps show to be left.</summary>
    private void Mend(int[] labels, double heat)
    {
        var mover = bench.Mover;
        if (penalty is not null && TObjective.IsLinear && mover.RanOutOfSweeps)
        {
            // Under limits the next trial is several times as far off, so weak communities get their heat now.
            Temper(labels, cycles: 3, heat);
        }
        else if (AlwaysCyclesAgain || mover.RanOutOfSweeps)
        {
            var gained = Cycle(labels);
            if (TObjective.IsLinear && gained > ThirdCycleShare * _gained)
            {
                Cycle(labels);
            }
        }
        else if (mover.Gained > StrayShare * _gained && _topDepth > 0)
        {
            RebuildTop(labels);
        }
    }

    private void Temper(int[] labels, int cycles, double heat)
    {
        bench.Mover.SweepLimit = FewSweeps;
        bench.Quench.Cycles(finest, labels, cycles, heat, Polish.Tempered);
    }

    /// <summary>Partitions a level. Returns the nodes that may be on a border, or null for all.</summary>
    private bool[]? Climb(Level level, int[] labels, int depth)
    {
        var (mover, hierarchy) = (bench.Mover, bench.Hierarchy);
        var isSmall = level.Sweep < finest.Sweep / SmallLevelRatio;
        if (isSmall || !FormClusters(level, labels) || hierarchy.ContractCommunities(depth) is not { } above)
        {
            QuenchTop(level, labels, depth);
            return null;
        }

        if (above.Level == level)
        {
            return Climb(level, above.Labels, depth);
        }

        var marks = Climb(above.Level, above.Labels, depth + 1);
        Settle(level, labels, hierarchy.Project(above, labels, marks));
        return mover.MayBeOnBorder;
    }

    private void Settle(Level level, int[] labels, bool[] marks)
    {
        var mover = bench.Mover;
        mover.Load(level, labels);
        mover.SweepLimit = level == finest ? MoreSweeps : FewSweeps;
        mover.SettleMarked(marks);
        _gained += mover.Gained;
    }

    /// <summary>Returns false if this level's clusters would not be worth contracting, or must be formed with more care.</summary>
    private bool FormClusters(Level level, int[] labels)
    {
        var mover = bench.Mover;
        mover.LoadSingletons(level, labels);

        // A higher resolution would only sort nodes that have had to guess by their degree.
        var strictness = TObjective.IsLinear && !_wasGuessing ? Strictness.For(level, ref mover.Objective, bench.Random) : 1;

        // Where the penalty has begun to decide merges, nodes are nearly communities, and one careless merge would tie two of those together.
        if (TObjective.IsLinear && strictness == 1 && level != finest && !_wasGuessing)
        {
            return false;
        }

        var joined = JoinLoneNodes(strictness);
        _wasGuessing = TObjective.IsLinear && mover.Gained < GuessedShare * level.MeanWeight() * level.ArcCount / 2;
        if (_wasGuessing)
        {
            mover.SweepLimit = level == finest ? GuessingSweeps : MoreSweeps;
            mover.SettleAll();
        }

        _gained += mover.Gained;
        return joined > level.Count / NodesPerMerge;
    }

    private int JoinLoneNodes(double strictness)
    {
        if (!TObjective.IsLinear)
        {
            return bench.Mover.JoinLoneNodes(within: null);
        }

        bench.Mover.Objective.SetStrictness(strictness);
        var joined = bench.Mover.JoinLoneNodes(within: null);
        bench.Mover.Objective.SetStrictness(1);
        return joined;
    }

    private void QuenchTop(Level level, int[] labels, int depth)
    {
        var cycles = level.Sweep < finest.Sweep / TwoCyclesRatio && !AlwaysCyclesAgain ? 2 : 1;
        _topDepth = depth;
        bench.Mover.SweepLimit = FewSweeps;

        // The top level is loaded again and again, so it must stay.
        if (depth > 0)
        {
            bench.Hierarchy[depth].IsProvisional = false;
        }

        _gained += bench.Quench.Cycles(level, labels, cycles, heat: 0, Polish.Usual, depth);
        if (_limits is not { ForceMerges: true } limits)
        {
            return;
        }

        // Too few communities are mended at the end, since parting single nodes from theirs loses less than parting clusters.
        bench.Mover.Load(level, labels);
        if (limits.MinSize > 1 || bench.Mover.Communities >= limits.MinCount)
        {
            bench.Mover.Objective.WeighsClusters = false;
            _gained += bench.Quench.Multilevel(level, labels, cycles: 1, heat: 0, Polish.Usual, depth);
        }
    }

    /// <summary>Settles the nodes at a rising price until the limits hold, so that the cheapest go first.</summary>
    private void MeetLimits(int[] labels, LimitPenalty price)
    {
        bench.Mover.Load(finest, labels);
        bench.Mover.SweepLimit = 1;
        price.Price = Heuristics.SoftLimit * price.MeanLink;
        while (price.Excess > 0 && price.Price < price.Hard && !bench.Effort.Cancelled)
        {
            bench.Mover.SettleAll();
            price.Price *= Heuristics.LimitGrowth;
        }

        price.Price = price.Hard;
    }

    /// <summary>
    /// Nodes that had strayed into the wrong clusters made links between communities that have next to none, and those may have been merged
    /// for it. So the nodes are settled among the top level's clusters, and that level is contracted and quenched anew.
    /// </summary>
    private void RebuildTop(int[] labels)
    {
        var hierarchy = bench.Hierarchy;
        Numbering.Singletons(hierarchy[_topDepth].Labels.AsSpan(0, hierarchy[_topDepth].Level.Count));
        for (var depth = _topDepth; depth > 1; depth--)
        {
            hierarchy.Project(hierarchy[depth], hierarchy[depth - 1].Labels, marks: null);
        }

        Settle(finest, labels, hierarchy.Project(hierarchy[1], labels, marks: null));
        if (hierarchy.ContractCommunities(0) is { } top)
        {
            QuenchTop(top.Level, top.Labels, depth: 1);
            Settle(finest, labels, hierarchy.Project(top, labels, marks: null));
        }
    }

    /// <summary>Returns what it gained. The nodes have just been settled, so it begins with their clusters.</summary>
    private double Cycle(int[] labels)
    {
        bench.Mover.Load(finest, labels);
        return bench.Quench.MoveClusters(finest, labels, moved: null, depth: 0, heat: 0, Polish.Usual);
    }
}
