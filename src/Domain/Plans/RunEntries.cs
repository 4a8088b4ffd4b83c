namespace ModCsa.Plans;

/// <summary>What each run of a plan leaves in the journal for the next run, beside its searches' results.</summary>
/// <remarks>A journal only grows, so each run adds a new entry, numbered from 0. The last one counts.</remarks>
internal sealed class RunEntries
{
    private readonly IPlanJournal? _journal;
    private readonly ResultKey _nextKey;

    /// <param name="journal">Null to keep nothing.</param>
    /// <param name="graph">The run's.</param>
    /// <param name="objective">The run's.</param>
    /// <param name="name">Tells these entries from others of the same graph and objective.</param>
    public RunEntries(IPlanJournal? journal, Graph graph, Objective objective, string name)
    {
        _journal = journal;
        if (journal is null)
        {
            return;
        }

        // The key leaves out the limits, since those are what an extension changes.
        var search = new PlannedSearch(new StoredGraph(graph), new SearchOptions { Objective = objective });
        _nextKey = new ResultKey($"{journal.KeyOf(search).Search} {name}", Seed: 0);
        while (journal.Find(_nextKey) is { } entry)
        {
            Last = entry;
            _nextKey = _nextKey with { Seed = _nextKey.Seed + 1 };
        }
    }

    /// <summary>Null if no earlier run has left one.</summary>
    public PlannedResult? Last { get; }

    /// <summary>Saves this run's entry.</summary>
    public void Add(PlannedResult entry)
    {
        _journal?.Add(_nextKey, entry with { StopReason = StopReason.Converged });
        _journal?.Flush();
    }
}
