using ModCsa.Graphs;
using ModCsa.Nesting;

namespace ModCsa.Plans;

/// <summary>
/// Nests modularity or CPM: it gives each community of the search's result its <see cref="Division"/>. The levels under the top
/// share as much work as the search did, so whatever limited that search limits the tree.
/// </summary>
/// <remarks>
/// Under a time limit it first makes the whole tree from first answers, and then replaces one branch after another.
/// </remarks>
internal sealed class DivisionPlan : NestedPlan
{
    // A community with more edges is a search of its own, which all the workers share. A smaller one goes to one worker
    // with all its parts.
    private const int BranchEdges = 250_000;

    private readonly SearchOptions _options;
    private readonly int[][] _communities;
    private readonly PreviousTree _previous;
    private readonly Queue<Part> _waiting = new();
    private readonly RunEntries _runs;

    private readonly List<Pass> _passes = [];
    private long _total;
    private bool _isMeetingMaxSize;

    public DivisionPlan(SearchResult top, IPlanJournal? journal)
        : base(top)
    {
        _options = SubsearchOptions with { MaxSize = top.Options.MaxSize, Inertia = top.Options.Inertia };
        var isQuick = top.Options.Effort == SearchEffort.Quick;
        _communities = Division.PartsOf(top.Labels);
        _previous = PreviousTree.Of(top.Problem.PreviousLabels, top.Options.PreviousSublevels);
        if (isQuick || top.Options.TimeLimit is not null)
        {
            AddPass(work: 0);
        }

        if (!isQuick)
        {
            AddPass(top.Tally.Work);
        }

        // A top level that was searched further needs new levels under it, so the time spent on the old ones does not count.
        var name = $"levels of seed {top.Options.Seed} after {top.Trials} trials";
        _runs = new RunEntries(top.Options.TimeLimit is null ? null : journal, top.Graph, top.Options.Objective, name);
        if (_runs.Last is not null)
        {
            AbsorbSaved(journal!);
        }
    }

    public override long? Total => _total;

    public override TimeSpan? TimeLimit => _isMeetingMaxSize ? null : base.TimeLimit;

    protected override TimeSpan EarlierTime => _runs.Last?.Elapsed ?? TimeSpan.Zero;

    // A driver's timer would let a few searches through, even with no time.
    private bool IsTimeUsedUp => TimeLimit == TimeSpan.Zero;

    public override PlannedSearch? Next() => !IsTimeUsedUp && _waiting.TryDequeue(out var part) ? SearchOf(part) : null;

    public override void Absorb(PlannedSearch search, PlannedResult result)
    {
        if (result.IsCutShort)
        {
            return;
        }

        var part = ((PartSearch)search).Part;
        if (search.Recipe is Branch)
        {
            for (var level = 0; level < result.Labels.Length / part.Members.Length; level++)
            {
                Store(part, level, result.Labels.AsSpan(level * part.Members.Length), firstLabel: 1);
            }
        }
        else if (result.Communities > 1)
        {
            Store(part, level: 0, result.Labels, firstLabel: 0);
            foreach (var child in Division.PartsOf(result.Labels))
            {
                var members = Array.ConvertAll(child, member => part.Members[member]);
                var work = (long)(part.Work / 2.0 * Top.Graph.EdgesAt(members) / search.Recipe.Edges);
                Add(new Part(members, part.Previous.Within(child), part.Pass, part.Depth + 1, work));
            }
        }
        else if (part.Members.Length > _options.MaxSize)
        {
            Add(part with { MustDivide = true });
        }

        _passes[part.Pass].Open[Top.Labels[part.Members[0]]]--;
    }

    public override void AbsorbRefusal(PlannedSearch search, InputException refusal)
    {
        // The refusal that ended the plan has been reported already.
        if (!_isMeetingMaxSize)
        {
            throw refusal;
        }
    }

    public override SearchResult Conclude()
    {
        if (End is not null && !IsTimeUsedUp && _total > 0)
        {
            _runs.Add(new PlannedResult { Elapsed = Elapsed - Top.Elapsed });
        }

        var hasRunOutOfTime = IsTimeUsedUp && _waiting.Count > 0;
        if (_options.MaxSize is not null && (hasRunOutOfTime || End is not { IsComplete: true }))
        {
            MeetMaxSize();
        }

        var top = Top.Labels;
        List<int[]> levels = [top];
        for (var depth = 0; _passes.Exists(pass => depth < pass.Levels.Count); depth++)
        {
            var labels = new int[top.Length];
            for (var node = 0; node < labels.Length; node++)
            {
                // A branch comes from the last pass only if that has finished it.
                var isFinished = _passes[^1].Open[top[node]] == 0;
                var found = (isFinished ? _passes[^1] : _passes[0]).Levels;
                labels[node] = depth < found.Count ? found[depth][node] - 1 : -1;
            }

            levels.Add(labels);
        }

        return new SearchResult(Top)
        {
            Tree = CommunityTree.Of(levels),
            StopReason = hasRunOutOfTime ? StopReason.TimeLimit : StopReason,
            Elapsed = Elapsed,
        };
    }

    private PartSearch SearchOf(Part part)
    {
        var graph = Top.Graph;
        if (graph.EdgesAt(part.Members) <= BranchEdges)
        {
            return new PartSearch(new Branch(graph, part.Members, part.Work, Top.Options.AppliedLeafSize, part.Previous), _options, part);
        }

        // A work limit alone would still allow a whole first bank, which the first search may not have had.
        var options = Division.OptionsOf(part.Previous.AddTo(_options), part.Work, part.MustDivide);
        return new PartSearch(new CommunityGraph(graph, part.Members), options with { MaxTrials = Math.Max(1, Top.Trials) }, part);
    }

    /// <summary>
    /// Takes in the searches that earlier runs have finished. A driver would do that too, but its timer could cut it short
    /// when little time is left. Each part is divided by itself, so the order does not matter.
    /// </summary>
    private void AbsorbSaved(IPlanJournal journal)
    {
        List<Part> unfinished = [];
        while (_waiting.TryDequeue(out var part))
        {
            var search = SearchOf(part);
            if (journal.Find(journal.KeyOf(search)) is { IsCutShort: false, Refusal: null } saved)
            {
                Absorb(search, saved);
            }
            else
            {
                unfinished.Add(part);
            }
        }

        unfinished.ForEach(_waiting.Enqueue);
        _total = unfinished.Count;
    }

    /// <summary>
    /// The limit on the leaves holds even if the plan was cut short, so each unfinished branch is made again from first
    /// answers.
    /// </summary>
    private void MeetMaxSize()
    {
        _isMeetingMaxSize = true;
        _waiting.Clear();
        var (levels, open) = _passes[0];
        foreach (var (community, members) in _communities.Index())
        {
            if (_passes.TrueForAll(pass => pass.Open[community] > 0))
            {
                open[community] = 0;
                levels.ForEach(level => Array.ForEach(members, member => level[member] = 0));
                Add(new Part(members, _previous.Within(members), Pass: 0, Depth: 0, Work: 0));
            }
        }

        PlanLoop.Run(this, Top.Options.Workers ?? Environment.ProcessorCount, journal: null, progress: null, CancellationToken.None);
    }

    private void AddPass(long work)
    {
        _passes.Add(new Pass([], new int[_communities.Length]));
        foreach (var members in _communities)
        {
            Add(new Part(members, _previous.Within(members), _passes.Count - 1, Depth: 0, Division.WorkOf(Top.Graph, members, work)));
        }
    }

    private void Add(Part part)
    {
        if (Division.IsSearched(part.Members.Length, Top.Options))
        {
            _waiting.Enqueue(part);
            _passes[part.Pass].Open[Top.Labels[part.Members[0]]]++;
            _total++;
        }
    }

    /// <summary>Stored labels count from 1, so that 0 is a branch that has ended.</summary>
    private void Store(Part part, int level, ReadOnlySpan<int> labels, int firstLabel)
    {
        var levels = _passes[part.Pass].Levels;
        if (part.Depth + level == levels.Count)
        {
            levels.Add(new int[Top.Graph.NodeCount]);
        }

        var stored = levels[part.Depth + level];
        for (var member = 0; member < part.Members.Length; member++)
        {
            stored[part.Members[member]] = labels[member] - firstLabel + 1;
        }
    }

    /// <summary>One making of the whole tree, from first answers or from longer searches.</summary>
    /// <param name="Levels">Those under the top, as <see cref="Store"/> fills them.</param>
    /// <param name="Open">How many searches each top-level community still needs.</param>
    private sealed record Pass(List<int[]> Levels, int[] Open);

    /// <summary>A community that is to be divided. A top-level one has depth 0.</summary>
    private sealed record Part(int[] Members, PreviousTree Previous, int Pass, int Depth, long Work, bool MustDivide = false);

    private sealed record PartSearch(GraphRecipe Recipe, SearchOptions Options, Part Part) : PlannedSearch(Recipe, Options);
}
