using ModCsa.Actors;
using ModCsa.Formats.Checkpoints;
using ModCsa.Host.Searching;
using ModCsa.Plans;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Running;

/// <summary>Runs searches on the engine with their progress on display. Of several that run side by side, one is shown.</summary>
internal sealed class DisplayedRunner(Engine engine, TimeSpan? saveEvery = null) : ISearchRunner
{
    private int _running;

    public int Workers => engine.Workers;

    public bool IsAlone => engine.Listener is null;

    public Task<PlanEnd> RunAsync(Plan plan, PlanJournal? journal, CancellationToken stop) =>
        new EngineRunner(engine, ResumableSearch.DefaultSaveEvery, null).RunAsync(plan, journal, stop);

    public async Task<SearchOutcome> RunAsync(ResumableSearch search, Action<SearchOutcome>? beforeProof, CancellationToken stop)
    {
        var display = Interlocked.CompareExchange(ref _running, 1, 0) == 0 ? new ProgressDisplay(search.Problem.Options) : null;
        try
        {
            var runner = new EngineRunner(engine, saveEvery ?? ResumableSearch.DefaultSaveEvery, display is null ? null : display.Report);
            return await runner.RunAsync(search, beforeProof, stop);
        }
        finally
        {
            if (display is not null)
            {
                display.Dispose();
                Volatile.Write(ref _running, 0);
            }
        }
    }
}
