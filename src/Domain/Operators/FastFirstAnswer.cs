using ModCsa.Kernel;

namespace ModCsa.Operators;

/// <summary>
/// A good partition soon, from every node alone. A usual quench spends most of its time on the large levels, although the small ones
/// are nearly free and decide the large communities. So this climbs to a small level with one pass over each, anneals that level, and on
/// the way back settles only the borders between communities. Whole cycles follow where they are cheap, or where much is left to mend.
/// </summary>
internal sealed class FastFirstAnswer<TObjective>(Workbench<TObjective> bench, Level finest, double heat, LimitPenalty? penalty)
    where TObjective : struct, IObjective
{
    // A level with this many times less work than the graph is small.
    private const int SmallLevelRatio = 8;

    // Clusters need this much more heat than single nodes.
    private const double SmallLevelHeat = 1.36;

    // Contraction pays only if over one node in this many has found a partner.
    private const int NodesPerMerge = 5;

    // First partners that hold under this share of the weight were little better than guesses, so every node then chooses again.
    private const double GuessedShare = 0.25;

    // A third cycle follows if the second made up this share of all that has been gained.
    private const double ThirdCycleShare = 0.025;

    // Keeping every level that is nearly as large as the one below would take several times the graph's memory,
    // which matters most on a graph of more arcs than this.
    private const int HugeArcs = 1 << 24;

    // Settling gets few sweeps, since each leaves little for the next. Where threads cannot share them, it gets one.
    private static readonly int FewSweeps = TObjective.CanDraft ? 2 : 1, MoreSweeps = TObjective.CanDraft ? 3 : 1;

    private readonly SizeLimits? _limits = penalty?.Limits;
    private double _gained;
    private bool _wasGuessing;

    /// <summary>The map equation and a largest size make communities of only a few clusters each, and a second cycle then mends much.</summary>
    private bool AlwaysCyclesAgain => !finest.IsLarge || !TObjective.IsLinear || _limits?.MaxSize < finest.Count;

    /// <param name="labels">Gets the partition.</param>
    public void Run(int[] labels)
    {
        var (mover, hierarchy) = (bench.Mover, bench.Hierarchy);
        hierarchy.Coarsening = new Coarsening(NodesPerMerge, PassOverAbove: finest.ArcCount > HugeArcs ? 0.7 : 0.9, LastAbove: 0.85);

        // Clusters are only parts of communities, so of all the limits only the largest size says anything about them.
        penalty?.Limits = _limits!.OnlyMaxSize();
        Climb(finest, labels, depth: 0);
        if ((AlwaysCyclesAgain || mover.RanOutOfSweeps) && Cycle(labels) > ThirdCycleShare * _gained && finest.IsLarge && TObjective.IsLinear)
        {
            Cycle(labels);
        }

        mover.SweepLimit = null;
        hierarchy.Coarsening = null;
    }

    /// <summary>Partitions a level. Returns the nodes that may be on a border, or null for all.</summary>
    private bool[]? Climb(Level level, int[] labels, int depth)
    {
        var (mover, hierarchy) = (bench.Mover, bench.Hierarchy);
        var isSmall = level.Sweep < finest.Sweep / SmallLevelRatio && !hierarchy.IsPassedOver(depth);
        if (isSmall || !FormClusters(level, labels) || hierarchy.ContractCommunities(depth) is not { } above)
        {
            QuenchTop(level, labels, depth, cycles: isSmall && !AlwaysCyclesAgain ? 2 : 1);
            return null;
        }

        var marks = hierarchy.Project(above, labels, Climb(above.Level, above.Labels, depth + 1));
        if (hierarchy.IsPassedOver(depth))
        {
            return marks;
        }

        mover.Load(level, labels);
        mover.SweepLimit = level == finest ? MoreSweeps : FewSweeps;
        mover.SettleMarked(marks);
        _gained += mover.Gained;
        return mover.MayBeOnBorder;
    }

    /// <summary>Returns whether enough nodes have found a partner.</summary>
    private bool FormClusters(Level level, int[] labels)
    {
        var mover = bench.Mover;
        mover.LoadSingletons(level, labels);
        var joined = TObjective.IsLinear && !_wasGuessing ? JoinStrictly(level) : mover.JoinLoneNodes(within: null);
        if (TObjective.IsLinear && mover.Gained < GuessedShare * level.MeanWeight() * level.ArcCount / 2)
        {
            _wasGuessing = true;
            mover.SweepLimit = level == finest ? 1 : MoreSweeps;
            mover.SettleAll();
        }

        _gained += mover.Gained;
        return joined > level.Count / NodesPerMerge;
    }

    /// <summary>It is not for a graph whose nodes have had to guess: a higher resolution would only sort those by their degree.</summary>
    private int JoinStrictly(Level level)
    {
        ref var objective = ref bench.Mover.Objective;
        objective.SetStrictness(Strictness.For(level, ref objective, bench.Random));
        var joined = bench.Mover.JoinLoneNodes(within: null);
        objective.SetStrictness(1);
        return joined;
    }

    private void QuenchTop(Level level, int[] labels, int depth, int cycles)
    {
        bench.Mover.SweepLimit = FewSweeps;
        penalty?.Limits = _limits!;
        _gained += _limits is { ForceMerges: true }
            ? bench.Quench.Multilevel(level, labels, cycles, heat * SmallLevelHeat, Polish.Usual, depth)
            : bench.Quench.Cycles(level, labels, cycles, heat * SmallLevelHeat, Polish.Usual, depth);
    }

    /// <summary>Returns what it gained. The nodes have just been settled, so it begins with their clusters.</summary>
    private double Cycle(int[] labels)
    {
        bench.Mover.Load(finest, labels);
        var gained = bench.Quench.MoveClusters(finest, labels, moved: null, depth: 0, heat: 0, Polish.Usual);
        return gained;
    }
}
