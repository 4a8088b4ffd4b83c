using ModCsa.Options;

namespace ModCsa.Plans;

/// <summary>A search that a plan has issued, with its result once that has come.</summary>
internal sealed class IssuedSearch(PlannedSearch search, long edges)
{
    public PlannedSearch Search => search;

    /// <summary>Those of its stored graph, or none if it shares that with the search before it.</summary>
    public long Edges => edges;

    /// <summary>What the journal calls it.</summary>
    public ResultKey Key { get; set; }

    /// <summary>Where an earlier run left it unfinished.</summary>
    public PlannedResult? Earlier { get; set; }

    public PlannedResult? Result { get; set; }
}

/// <summary>
/// The searches of a plan that are issued and not yet absorbed. Every driver uses it: it takes results in any order, hands them to
/// the plan in the order of issue, and answers from the journal where it can. Its size is bounded, so a long plan's memory stays flat.
/// </summary>
internal sealed class PlanWindow(Plan plan, IPlanJournal? journal)
{
    /// <summary>The outstanding searches' graphs come to this many edges and <see cref="EdgesPerWorker"/>, and then one graph more.</summary>
    public const long MostEdges = 4_000_000;

    public const long EdgesPerWorker = 100_000;

    // A plan may read a file for each search, and the workers should not wait for a whole window of that.
    private const int MostPerStep = 16;

    private readonly Queue<IssuedSearch> _outstanding = new();
    private Graph? _lastSource;
    private SearchOptions? _validSettings;
    private bool _hasRoom;
    private long _edges;
    private int _runningLarge;
    private bool _hasOneAlone;
    private long _finished;
    private long _trials;

    /// <summary>The searches that are handed out and have no result yet.</summary>
    public int Running { get; private set; }

    /// <summary>Whether the plan had nothing more to issue when it was last asked.</summary>
    public bool IsDry { get; private set; }

    public bool IsComplete => IsDry && _outstanding.Count == 0;

    /// <summary>Whether <see cref="Advance"/> has more to do without a new result.</summary>
    public bool CanAdvance => _hasRoom || CanAbsorb;

    private bool CanAbsorb => _outstanding.TryPeek(out var first) && first.Result is not null;

    public PlanProgress Progress(TimeSpan elapsed) => new(_finished, plan.Total, elapsed) { Trials = _trials, Score = plan.Score };

    /// <summary>Whether a search that was just issued should have all the workers: it is large, or there is nothing else for them to do.</summary>
    public bool Spreads(IssuedSearch issued) => !issued.Search.IsSmall || (Running == 1 && IsDry && issued.Search.Recipe is not ICompoundRecipe);

    /// <summary>Lets the plan absorb what has come, and returns the searches to run next. It does a bounded amount of work.</summary>
    /// <param name="size">The most searches that may be outstanding.</param>
    /// <param name="workers">How many there are to keep busy.</param>
    /// <param name="mostLarge">The most running searches that are not small.</param>
    public List<IssuedSearch> Advance(int size, int workers, int mostLarge)
    {
        // A result is saved before the plan can tell anyone of it.
        journal?.Flush();
        while (CanAbsorb)
        {
            AbsorbFirst();
        }

        var issued = new List<IssuedSearch>();
        var count = 0;
        for (; count < MostPerStep && HasRoom(); count++)
        {
            var search = plan.Next();
            IsDry = search is null;
            if (search is null)
            {
                break;
            }

            if (Issue(search) is { Result: null } next)
            {
                issued.Add(next);
            }
        }

        _hasRoom = count == MostPerStep;
        return issued;

        bool HasRoom() => _outstanding.Count < size && _runningLarge < mostLarge && !_hasOneAlone && _edges < MostEdges + (workers * EdgesPerWorker);
    }

    /// <summary>Takes a result in any order. A second one for the same search is harmless.</summary>
    public void Finish(IssuedSearch issued, PlannedResult result)
    {
        if (issued.Result is null)
        {
            Settle(issued, result);
            Save(issued, result);
        }
    }

    /// <summary>Keeps a search's result in the journal, or the state of one that is unfinished.</summary>
    public void Save(IssuedSearch issued, PlannedResult result)
    {
        if (!result.IsCutShort || result is { State: not null, Trials: > 0 })
        {
            journal?.Add(issued.Key, result);
        }

        if (result.IsCutShort)
        {
            journal?.Flush();
        }
    }

    /// <summary>Asks the journal about the running searches again, since another coordinator has added to it.</summary>
    public void LookAgain()
    {
        foreach (var issued in _outstanding.Where(issued => issued.Result is null))
        {
            LookUp(issued);
        }
    }

    /// <summary>Ends the plan. If it is cut short, it absorbs the results that there are, and the other searches are passed over.</summary>
    public void Close()
    {
        journal?.Flush();
        while (_outstanding.Count > 0)
        {
            AbsorbFirst();
        }
    }

    private IssuedSearch Issue(PlannedSearch search)
    {
        var source = search.Recipe.Source;
        var issued = new IssuedSearch(search, source == _lastSource ? 0 : source.EdgeCount);
        _lastSource = source;
        _edges += issued.Edges;
        _outstanding.Enqueue(issued);
        CountRunning(search, +1);
        try
        {
            // Options that are not valid, and partitions that do not fit the graph, could be neither saved nor sent.
            if (search.Settings() is var settings && settings != _validSettings)
            {
                OptionCatalog.Validate(search.Options);
                FollowUps.RefuseWithinPlan(settings);
                _validSettings = settings;
            }

            _ = search.GivenLabels();
            _ = search.PreviousLabels();
        }
        catch (InputException refusal)
        {
            Settle(issued, new PlannedResult { Refusal = refusal });
            return issued;
        }

        issued.Key = journal?.KeyOf(search) ?? default;
        LookUp(issued);
        return issued;
    }

    private void LookUp(IssuedSearch issued)
    {
        var kept = journal?.Find(issued.Key);
        if (kept is { IsCutShort: true })
        {
            issued.Earlier = kept;
        }
        else if (kept is not null && kept.Answers(issued.Search))
        {
            Settle(issued, kept);
        }
    }

    private void Settle(IssuedSearch issued, PlannedResult result)
    {
        issued.Result = result;
        CountRunning(issued.Search, -1);
        _finished += result.IsCutShort ? 0 : 1;
        _trials += result.Trials;
    }

    private void CountRunning(PlannedSearch search, int change)
    {
        Running += change;
        if (!search.IsSmall)
        {
            _runningLarge += change;
            _hasOneAlone = search.RunsAlone ? change > 0 : _hasOneAlone;
        }
    }

    private void AbsorbFirst()
    {
        var first = _outstanding.Dequeue();
        _edges -= first.Edges;
        IsDry = false;
        if (first.Result?.Refusal is { } refusal)
        {
            plan.AbsorbRefusal(first.Search, refusal);
        }
        else if (first.Result is { } result && !(result.IsCutShort && result.Trials == 0))
        {
            plan.Absorb(first.Search, result);
        }
    }
}
