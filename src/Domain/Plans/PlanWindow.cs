namespace ModCsa.Plans;

/// <summary>A search that a plan has issued, with its result once that has come.</summary>
internal sealed class IssuedSearch(PlannedSearch search)
{
    public PlannedSearch Search => search;

    public PlannedResult? Result { get; set; }
}

/// <summary>
/// The searches of a plan that are issued and not yet absorbed. Every driver uses it: it takes results in any order, hands them to
/// the plan in the order of issue, and answers from the journal where it can. Its size is bounded, so a long plan's memory stays flat.
/// </summary>
internal sealed class PlanWindow(Plan plan, IPlanJournal? journal)
{
    // What the outstanding searches' own graphs may come to, beyond one for each worker.
    private const long MostEdges = 4_000_000;

    private readonly Queue<IssuedSearch> _outstanding = new();
    private long _edges;
    private int _runningLarge;
    private long _finished;

    /// <summary>The searches that are handed out and have no result yet.</summary>
    public int Running { get; private set; }

    /// <summary>Whether the plan had nothing more to issue when it was last asked.</summary>
    public bool IsDry { get; private set; }

    public bool IsComplete => IsDry && _outstanding.Count == 0;

    public PlanProgress Progress(TimeSpan elapsed, SearchProgress? search = null) => new(_finished, plan.Total, elapsed, search);

    /// <summary>Lets the plan absorb what has come, and returns the searches to run next. It does a bounded amount of work.</summary>
    /// <param name="size">The most searches that may be outstanding.</param>
    /// <param name="workers">So many may be outstanding however large their graphs are.</param>
    /// <param name="mostLarge">The most running searches that are not small.</param>
    public List<IssuedSearch> Advance(int size, int workers, int mostLarge)
    {
        while (_outstanding.TryPeek(out var first) && first.Result is not null)
        {
            AbsorbFirst();
        }

        var issued = new List<IssuedSearch>();
        while (_outstanding.Count < size && _runningLarge < mostLarge && (_edges < MostEdges || _outstanding.Count < workers))
        {
            var search = plan.Next();
            IsDry = search is null;
            if (search is null)
            {
                break;
            }

            var next = new IssuedSearch(search) { Result = journal?.Find(search) };
            _outstanding.Enqueue(next);
            _edges += search.Recipe.Edges;
            if (next.Result is null)
            {
                CountRunning(search, +1);
                issued.Add(next);
            }
            else
            {
                _finished++;
            }
        }

        journal?.Flush();
        return issued;
    }

    /// <summary>Whether <see cref="Advance"/> has something to absorb.</summary>
    public bool CanAdvance => _outstanding.TryPeek(out var first) && first.Result is not null;

    /// <summary>Takes a result in any order. A second one for the same search is harmless.</summary>
    public void Finish(IssuedSearch issued, PlannedResult result)
    {
        if (issued.Result is not null)
        {
            return;
        }

        issued.Result = result;
        CountRunning(issued.Search, -1);
        _finished += result.IsCutShort ? 0 : 1;
        if (result is { IsCutShort: false, Refusal: null })
        {
            journal?.Add(issued.Search, result);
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

    private void CountRunning(PlannedSearch search, int change)
    {
        Running += change;
        _runningLarge += search.IsSmall ? 0 : change;
    }

    private void AbsorbFirst()
    {
        var first = _outstanding.Dequeue();
        _edges -= first.Search.Recipe.Edges;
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
