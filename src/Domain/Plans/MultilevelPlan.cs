using ModCsa.Kernel;
using ModCsa.Nesting;
using ModCsa.Objectives;
using ModCsa.Searching;

namespace ModCsa.Plans;

/// <summary>
/// Nests the map equation. It starts from the search's two-level code, and shortens the best tree in rounds of two
/// kinds, by turns. In one, a few searches each vary the whole tree, and their trees are combined. In the other, the top
/// modules are searched side by side, since none affects another's length. The first two rounds add supermodules and
/// submodules, and a quick search ends there.
/// </summary>
internal sealed class MultilevelPlan : NestedPlan
{
    private const int FirstRounds = 2;

    // Small top modules share a search, so that a round has about this many for each search of the whole tree.
    private const int BatchesPerWholeSearch = 8;

    // A round has this share of the work so far, so that a long run's journal stays short, and a time limit still wastes little.
    private const int WorkPerRound = 16;

    // Less would take no longer than handing it out.
    private const long LeastRoundWork = 2_000_000;

    private readonly FlowNetwork _network;
    private readonly SavedTree _saved;
    private readonly int[] _nodes;
    private readonly long _workLimit;
    private readonly int _wholeSearches;
    private readonly Queue<ModuleSearch> _waiting = new();
    private readonly List<Subtree> _foundChildren = [];
    private ModuleTree _best;
    private double _length;
    private int _rounds;
    private int _open;
    private long _issued;
    private long _work;
    private long _workToBest;

    public MultilevelPlan(SearchResult top, IPlanJournal? journal)
        : base(top)
    {
        var model = (MapModel)top.Problem.Model;
        ModuleSearch.Share(top.Graph, model);
        _network = FlowNetwork.Whole(model);
        _nodes = new int[_network.Count];
        Numbering.Singletons(_nodes);
        _workLimit = WorkLimitAfter(top);
        _wholeSearches = Math.Max(2, top.Options.Tuning.Width / Heuristics.WidthPerMember);
        _best = ModuleTree.OfPartition(top.Labels);
        if (top.Problem.PreviousLabels is { } previous)
        {
            Combine(ModuleTree.Of(CommunityTree.Of([Numbering.FirstMembers(previous), .. top.Options.PreviousSublevels])));
        }

        // A run that its trials or its effort ended must take an undisturbed run's course, so it does not start from the saved tree.
        _saved = new SavedTree(top, journal);
        if (_saved.Tree is { } saved && top.StopReason == StopReason.TimeLimit)
        {
            Combine(saved);
        }

        _length = LengthOf(_best);
    }

    public override double? Score => _network.Model.Score(-_length);

    protected override TimeSpan EarlierTime => _saved.Elapsed;

    private bool IsTargetReached => Score <= Top.Options.Target;

    // A driver's timer would let a few searches through, even with no time.
    private bool IsTimeUsedUp => _saved.Tree is not null && TimeLimit == TimeSpan.Zero;

    private bool IsOver =>
        Top.Graph.EdgeCount == 0 || IsTargetReached || IsTimeUsedUp || (_rounds >= FirstRounds && _work >= _workLimit);

    public override PlannedSearch? Next()
    {
        // A flat tree has no top modules, so its round for those is empty.
        while (_open == 0 && !IsOver)
        {
            BeginRound();
        }

        if (!_waiting.TryDequeue(out var search))
        {
            return null;
        }

        var seed = (long)(new RandomStream(Top.Options.Seed, _issued++).Next() >> 1);
        return new PlannedSearch(search, SubsearchOptions with { Seed = seed });
    }

    public override void Absorb(PlannedSearch search, PlannedResult result)
    {
        if (result.IsCutShort)
        {
            return;
        }

        _work += result.Evaluations;
        var found = ModuleSearch.ModulesIn(result.Labels);
        if (found[0].Members.Length == _nodes.Length)
        {
            Combine(found[0].Tree);
        }
        else
        {
            _foundChildren.AddRange(found);
        }

        if (--_open == 0)
        {
            EndRound();
        }
    }

    public override SearchResult Conclude()
    {
        EndRound();
        if (Top.Graph.EdgeCount == 0)
        {
            return new SearchResult(Top) { Tree = _best.ToCommunities() };
        }

        var savedLength = _saved.Tree is null ? double.PositiveInfinity : LengthOf(_saved.Tree);
        var hasImproved = _length < savedLength - Top.Problem.Tolerance;
        if (savedLength < _length - Top.Problem.Tolerance || (IsTimeUsedUp && !hasImproved))
        {
            _best = _saved.Tree!;
            _length = savedLength;
        }

        var elapsedToBest = hasImproved ? ElapsedToBest() : _saved.ElapsedToBest!.Value;
        var hasUsedTime = TimeLimit > TimeSpan.Zero && End is { IsComplete: false };
        if (hasImproved || hasUsedTime)
        {
            _saved.Replace(new Subtree(_nodes, _best), Elapsed - Top.Elapsed, elapsedToBest);
        }

        var tree = _best.ToCommunities();
        var topLevel = Top.Problem.CreateRunner().Rescore(tree.GetLevel(1));
        var found = new Found(Top.Problem, topLevel, [topLevel], stillImproving: 2 * _workToBest > _work);
        return new SearchResult(Top, found)
        {
            Tree = tree,
            StopReason = IsTargetReached ? StopReason.Target : IsTimeUsedUp ? StopReason.TimeLimit : StopReason,
            Elapsed = Elapsed,
            ElapsedToBest = elapsedToBest,
        };
    }

    /// <summary>
    /// The tree gets as much work as the two-level search did, so whatever ended that one ends this. If the clock ended
    /// that one, it had only a part of the time, so the tree goes on to its own limit.
    /// </summary>
    private static long WorkLimitAfter(SearchResult top) => top switch
    {
        { Options.Effort: SearchEffort.Quick } => 0,
        { StopReason: not StopReason.TimeLimit } => top.Tally.Work,
        { Options: { Effort: null, MaxTrials: null } or { Tuning.WorkLimit: 0 } } => long.MaxValue,
        { Options.Effort: SearchEffort.Thorough } => long.CreateSaturating((double)top.Options.Tuning.WorkLimit * Heuristics.ThoroughFactor),
        _ => top.Options.Tuning.WorkLimit,
    };

    /// <summary>A plan reads no clock, so this run's time is shared out by work.</summary>
    private TimeSpan ElapsedToBest()
    {
        var began = Top.Elapsed + EarlierTime;
        return _workToBest == 0 ? Top.ElapsedToBest : began + (Elapsed - began) * ((double)_workToBest / _work);
    }

    private double LengthOf(ModuleTree tree) => Codebooks.Length(_network, tree, new Effort());

    private void BeginRound()
    {
        var isFirst = _rounds < FirstRounds;
        var work = isFirst ? 0 : Math.Max(LeastRoundWork, _work / WorkPerRound);
        if (_rounds++ % 2 == 0)
        {
            var step = isFirst ? ModuleStep.AddSupermodules : ModuleStep.Vary;
            for (var search = 0; search < _wholeSearches; search++)
            {
                _waiting.Enqueue(new ModuleSearch(Top.Graph, [new Subtree(_nodes, _best)], step, work / _wholeSearches));
            }
        }
        else
        {
            PlanTopModules(isFirst ? ModuleStep.AddSubmodules : ModuleStep.Improve, work);
        }

        _open = _waiting.Count;
    }

    private void PlanTopModules(ModuleStep step, long work)
    {
        // The largest go first, so that the round does not end by waiting for one of them.
        List<Subtree> modules = [.. _best.Children().OrderByDescending(module => module.Members.Length)];
        var batchSize = _nodes.Length / (BatchesPerWholeSearch * _wholeSearches);
        for (int first = 0, end = 1, size = 0; end <= modules.Count; end++)
        {
            size += modules[end - 1].Members.Length;
            if (size >= batchSize || end == modules.Count)
            {
                _waiting.Enqueue(new ModuleSearch(Top.Graph, modules[first..end], step, (long)((double)work * size / _nodes.Length)));
                (first, size) = (end, 0);
            }
        }
    }

    private void Combine(ModuleTree other) =>
        _best = SharedModules.Combine(_network, _best, other, Top.Problem.Tolerance, new Effort());

    private void EndRound()
    {
        _best = _foundChildren.Count > 0 ? _best.WithChildren(_foundChildren) : _best;
        _foundChildren.Clear();
        var length = LengthOf(_best);
        _workToBest = length < _length - Top.Problem.Tolerance ? _work : _workToBest;
        _length = length;
    }
}
