using ModCsa.Nesting;

namespace ModCsa.Plans;

/// <summary>
/// The shortest multilevel code that earlier runs of a checkpoint have reported, and the time that their trees took.
/// A run that is extended starts its tree from another two-level code, so it cannot replay their searches, and may end
/// with a longer code than they did.
/// </summary>
internal sealed class SavedTree(SearchResult top, IPlanJournal? journal)
{
    private readonly RunEntries _entries = new(journal, top.Graph, Objective.Map, $"tree of seed {top.Options.Seed}");

    /// <summary>Null if no run has reported one.</summary>
    public ModuleTree? Tree => field ??= _entries.Last is { } last ? ModuleSearch.ModulesIn(last.Labels)[0].Tree : null;

    /// <summary>The time of those runs, without their first search's.</summary>
    public TimeSpan Elapsed => _entries.Last?.Elapsed ?? TimeSpan.Zero;

    /// <summary>As <see cref="SearchResult.ElapsedToBest"/>.</summary>
    public TimeSpan? ElapsedToBest => _entries.Last?.ElapsedToBest;

    /// <summary>Saves this run's tree for the next.</summary>
    public void Replace(Subtree whole, TimeSpan elapsed, TimeSpan elapsedToBest) => _entries.Add(new PlannedResult
    {
        Labels = ModuleSearch.NumbersOf([whole]),
        Elapsed = elapsed,
        ElapsedToBest = elapsedToBest,
    });
}
