using ModCsa.Nesting;

namespace ModCsa.Plans;

/// <summary>
/// The shortest multilevel code that earlier runs of a checkpoint have reported, and the time that their trees took.
/// A run that is extended starts its tree from another two-level code, so it cannot replay their searches, and may end
/// with a longer code than they did.
/// </summary>
/// <remarks>A journal only grows, so each run's tree is a new entry, numbered from 0. The last one counts.</remarks>
internal sealed class SavedTree
{
    private readonly IPlanJournal? _journal;
    private readonly PlannedResult? _last;
    private readonly ResultKey _nextKey;

    public SavedTree(SearchResult top, IPlanJournal? journal)
    {
        _journal = journal;
        if (journal is null)
        {
            return;
        }

        // The key leaves out the limits, since those are what an extension changes.
        var search = new PlannedSearch(new StoredGraph(top.Graph), new SearchOptions { Objective = Objective.Map });
        _nextKey = new ResultKey($"{journal.KeyOf(search).Search} tree of seed {top.Options.Seed}", Seed: 0);
        while (journal.Find(_nextKey) is { } entry)
        {
            _last = entry;
            _nextKey = _nextKey with { Seed = _nextKey.Seed + 1 };
        }

        Tree = _last is null ? null : ModuleSearch.ModulesIn(_last.Labels)[0].Tree;
    }

    /// <summary>Null if no run has reported one.</summary>
    public ModuleTree? Tree { get; }

    /// <summary>The time of those runs, without their first search's.</summary>
    public TimeSpan Elapsed => _last?.Elapsed ?? TimeSpan.Zero;

    /// <summary>As <see cref="SearchResult.ElapsedToBest"/>.</summary>
    public TimeSpan? ElapsedToBest => _last?.ElapsedToBest;

    /// <summary>Saves this run's tree for the next.</summary>
    public void Replace(Subtree whole, TimeSpan elapsed, TimeSpan elapsedToBest)
    {
        _journal?.Add(_nextKey, new PlannedResult
        {
            Labels = ModuleSearch.NumbersOf([whole]),
            StopReason = StopReason.Converged,
            Elapsed = elapsed,
            ElapsedToBest = elapsedToBest,
        });
        _journal?.Flush();
    }
}
