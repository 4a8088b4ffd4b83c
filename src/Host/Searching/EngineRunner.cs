using ModCsa.Actors;
using ModCsa.Actors.Planning;
using ModCsa.Actors.Takeovers;
using ModCsa.Bounds;
using ModCsa.Formats.Checkpoints;
using ModCsa.Plans;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Searching;

/// <summary>Runs searches on the actors, and on their cluster if they have one.</summary>
/// <param name="onProgress">Must not block.</param>
/// <param name="owner">That of a service's job, which shares the workers by owner, and waits for one however long.</param>
internal sealed class EngineRunner(Engine engine, TimeSpan saveEvery, Action<RunProgress>? onProgress, string? owner = null) : ISearchRunner
{
    private volatile SearchRun? _run;
    private volatile SearchResult? _concluded;
    private volatile IReadOnlyList<MachineTrials> _machines = [];

    /// <summary>The memory that a proof may take, or null for the usual share of this machine's.</summary>
    public long? ProofBytes { get; init; }

    public int Workers => engine.Workers;

    public bool IsAlone => engine.Listener is null;

    public async Task<SearchOutcome> RunAsync(ResumableSearch search, Action<SearchOutcome>? beforeProof, CancellationToken stop)
    {
        var run = _run = search.Start(engine, saveEvery, Report, stop, owner);
        var outcome = await run.Outcome;
        _machines = outcome.Machines;
        if (!outcome.HasResult)
        {
            return new SearchOutcome(null, outcome.Result.StopReason, [], outcome.Error);
        }

        var hasProof = search.Problem.Options.Prove is not null || search.UpperBound is not null;
        _concluded = !hasProof ? outcome.Result : await Task.Factory.StartNew(
            () => Conclude(search, outcome, beforeProof, stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return OutcomeOf(_concluded) with { Error = outcome.Error };
    }

    /// <summary>Told a few times a second where a plan stands. Must not block.</summary>
    public Action<PlanProgress>? OnPlanProgress { get; init; }

    public async Task<PlanEnd> RunAsync(Plan plan, PlanJournal? journal, CancellationToken stop)
    {
        try
        {
            return await plan.Start(engine, new PlanOptions { Owner = owner, Journal = journal, OnProgress = OnPlanProgress }, stop);
        }
        finally
        {
            var flushed = engine.Takeover?.FlushAsync() ?? Task.CompletedTask;
            await flushed.WaitAsync(Takeover.LongestFlush, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public SearchResult Prove(SearchResult searched, CancellationToken stop)
    {
        using var branches = engine.OpenBranches(searched.Problem, owner ?? "");
        return searched.Proven(new ProofMeans(Workers, Progress: null, branches, ProofBytes), stop);
    }

    /// <summary>That of the latest search, or null before its first partition. Safe from any thread.</summary>
    public async Task<SearchOutcome?> BestSoFarAsync() =>
        _run is { } run && (_concluded ?? await run.BestSoFarAsync()) is { } best ? OutcomeOf(best) : null;

    private void Report(RunProgress progress)
    {
        _machines = progress.Machines;
        onProgress?.Invoke(progress);
    }

    private SearchOutcome OutcomeOf(SearchResult result) =>
        new(result, result.StopReason, [.. _machines.Select(machine => (machine.Address, machine.Trials))]);

    private SearchResult Conclude(ResumableSearch search, RunOutcome outcome, Action<SearchOutcome>? beforeProof, CancellationToken stop)
    {
        if (outcome.Error is not null)
        {
            return search.WithStoredProof(outcome.Result);
        }

        using var branches = engine.OpenBranches(outcome.Result.Problem, owner ?? "");
        return search.Conclude(outcome.Result, BeginProof, saveEvery, stop);

        ProofMeans BeginProof(SearchResult searched)
        {
            beforeProof?.Invoke(OutcomeOf(searched));
            return new ProofMeans(Workers, ReportBound, branches, ProofBytes);
        }

        void ReportBound(SearchProgress point) => Report(new RunProgress(point, outcome.Machines, WaitingForWorkers: false, WantsWidth: false));
    }
}
