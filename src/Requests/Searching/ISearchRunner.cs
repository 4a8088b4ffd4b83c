using ModCsa.Bounds;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Writers;
using ModCsa.Plans;

namespace ModCsa.Requests.Searching;

/// <summary>Runs the searches that requests issue: in this process, or on actors and their cluster. The answer is the same.</summary>
internal interface ISearchRunner
{
    /// <summary>How many threads of this process run trials.</summary>
    int Workers { get; }

    /// <summary>Whether no other machine takes part, so that this process's processor time is that of the search.</summary>
    bool IsAlone { get; }

    /// <summary>Runs the search to its end, saving it as it goes, and then proves it if its options say so.</summary>
    /// <param name="beforeProof">Gets the ended search, after its checkpoint is saved, if a proof is to follow. It may block.</param>
    Task<SearchOutcome> RunAsync(ResumableSearch search, Action<SearchOutcome>? beforeProof, CancellationToken stop);

    /// <summary>Runs the plan to its end. What it found is in the plan afterwards, and what the plan throws is thrown here.</summary>
    /// <param name="journal">Supplies the results that it has, and keeps the new ones.</param>
    Task<PlanEnd> RunAsync(Plan plan, PlanJournal? journal, CancellationToken stop);

    /// <summary>Proves the result of one of a plan's searches, and blocks meanwhile. Null from a runner that only replays.</summary>
    SearchResult? Prove(SearchResult searched, CancellationToken stop);
}

/// <param name="Result">Null if no trial ran.</param>
/// <param name="Machines">How many trials each machine ran.</param>
/// <param name="Error">Why it failed. A result beside it is the best until then.</param>
internal sealed record SearchOutcome(
    SearchResult? Result, StopReason StopReason, IReadOnlyList<(string Address, long Trials)> Machines, string? Error = null);

/// <summary>Runs each search with a plain loop, on the caller's thread.</summary>
/// <param name="workers">Null for every core.</param>
internal sealed class LocalRunner(int? workers, IProgress<SearchProgress>? progress) : ISearchRunner
{
    private SearchResult? _latest;

    public int Workers { get; } = workers ?? Environment.ProcessorCount;

    public bool IsAlone => true;

    public ProofMeans Means => new(Workers, point => progress?.Report(point));

    /// <summary>Told a few times a second, on the caller's thread, where a plan stands.</summary>
    public Action<PlanProgress>? OnPlanProgress { get; init; }

    public Task<PlanEnd> RunAsync(Plan plan, PlanJournal? journal, CancellationToken stop) =>
        Task.FromResult(PlanLoop.Run(plan, Workers, journal, plan is FollowUp ? ReportFollowUp : Report, stop));

    public Task<SearchOutcome> RunAsync(ResumableSearch search, Action<SearchOutcome>? beforeProof, CancellationToken stop)
    {
        var before = search.Trials;
        var searched = search.Run(Workers, ResumableSearch.DefaultSaveEvery, progress, stop);
        var result = _latest = search.Conclude(searched, BeginProof, ResumableSearch.DefaultSaveEvery, stop);
        return Task.FromResult(OutcomeOf(result));

        ProofMeans BeginProof(SearchResult stored)
        {
            beforeProof?.Invoke(OutcomeOf(stored));
            return Means;
        }

        SearchOutcome OutcomeOf(SearchResult found) => new(found, found.StopReason, [(RunResult.LocalAddress, found.Trials - before)]);
    }

    public SearchResult Prove(SearchResult searched, CancellationToken stop) => searched.Proven(new ProofMeans(Workers), stop);

    private void ReportFollowUp(PlanProgress point) => progress?.Report(point.After(_latest!));

    private void Report(PlanProgress point)
    {
        OnPlanProgress?.Invoke(point);
        if (point.Search is { } search)
        {
            progress?.Report(search);
        }
    }
}
