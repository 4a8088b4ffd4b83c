using ModCsa.Actors;
using ModCsa.Formats.Checkpoints;
using ModCsa.Host.Searching;
using ModCsa.Plans;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Running;

/// <summary>Runs a search or a plan on the engine, with its progress on display.</summary>
internal sealed class DisplayedRunner(Engine engine, TimeSpan? saveEvery = null) : ISearchRunner
{
    public int Workers => engine.Workers;

    public bool IsAlone => engine.Listener is null;

    private TimeSpan SaveEvery => saveEvery ?? ResumableSearch.DefaultSaveEvery;

    public async Task<SearchOutcome> RunAsync(ResumableSearch search, Action<SearchOutcome>? beforeProof, CancellationToken stop)
    {
        using var display = new ProgressDisplay(search.Problem.Options);
        return await new EngineRunner(engine, SaveEvery, display.Report).RunAsync(search, beforeProof, stop);
    }

    public async Task<PlanEnd> RunAsync(Plan plan, PlanJournal? journal, CancellationToken stop)
    {
        using var display = new ProgressDisplay(new SearchOptions());
        return await new EngineRunner(engine, SaveEvery, onProgress: null) { OnPlanProgress = display.Report }.RunAsync(plan, journal, stop);
    }

    public SearchResult Prove(SearchResult searched, CancellationToken stop) =>
        new EngineRunner(engine, SaveEvery, onProgress: null).Prove(searched, stop);
}
