using ModCsa.Formats.Checkpoints;
using ModCsa.Plans;

namespace ModCsa.Requests.Searching;

/// <summary>Runs no search. A plan gets the results that its journal has, so that a stored plan's reply can be made again.</summary>
internal sealed class ReplayRunner : ISearchRunner
{
    private const int Window = 64;

    public int Workers => 1;

    public bool IsAlone => false;

    public Task<SearchOutcome> RunAsync(ResumableSearch search, Action<SearchOutcome>? beforeProof, CancellationToken stop) =>
        throw new NotSupportedException($"Only plans are replayed. A search has {nameof(PreparedSearch.Stored)}.");

    public SearchResult? Prove(SearchResult searched, CancellationToken stop) => null;

    public Task<PlanEnd> RunAsync(Plan plan, PlanJournal? journal, CancellationToken stop)
    {
        var window = new PlanWindow(plan, journal);
        var reason = StopReason.Converged;
        while (!window.IsComplete)
        {
            stop.ThrowIfCancellationRequested();
            foreach (var missing in window.Advance(Window, workers: 1, mostLarge: 1))
            {
                window.Finish(missing, PlannedResult.NotRun);
                reason = plan is FollowUp { TimeLimit: not null } ? StopReason.TimeLimit : StopReason.Cancelled;
            }
        }

        return Task.FromResult(new PlanEnd(reason, window.Progress(TimeSpan.Zero)));
    }
}
