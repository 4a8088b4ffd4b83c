using ModCsa.Actors;
using ModCsa.Analysis;
using ModCsa.Bounds;
using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;

namespace ModCsa.Host.Searching;

/// <summary>How a search ended.</summary>
/// <param name="Result">Null when no trial ran, in which case nothing may be written.</param>
/// <param name="Error">Why it failed. A result beside it is the best until then.</param>
internal sealed record SearchEnd(RunResult? Result, StopReason StopReason, string? Error)
{
    /// <summary>The search had ended, and its proof was interrupted with the gap still open.</summary>
    public bool IsProofCutShort { get; init; }

    /// <summary>It was interrupted or failed, so a series of searches ends with it.</summary>
    public bool IsCutShort => Error is not null || StopReason == StopReason.Cancelled || IsProofCutShort;
}

/// <summary>
/// The one way from a graph and its options to a result, for <c>run</c>, <c>sweep</c>, <c>study</c> and a service's jobs alike.
/// It knows no terminal, flag or path. It runs once.
/// </summary>
internal sealed class PreparedSearch
{
    public static readonly TimeSpan DefaultSaveEvery = ResumableSearch.DefaultSaveEvery;

    private readonly ResumableSearch _search;
    private readonly GraphAttributes _attributes;
    private volatile SearchRun? _run;
    private volatile SearchResult? _concluded;
    private volatile IReadOnlyList<MachineTrials> _machines = [];

    private PreparedSearch(ResumableSearch search, GraphAttributes attributes) => (_search, _attributes) = (search, attributes);

    /// <summary>As the search uses them: a checkpoint keeps the defaults that it began with.</summary>
    public SearchOptions Options => _search.Problem.Options;

    /// <summary>Where the checkpoint stood, or null for a new search.</summary>
    public SearchProgress? ResumedAt => _search.ResumedAt;

    public IReadOnlyList<SearchProgress> History => _search.History.Points;

    /// <summary>The lowest bound that any run of this search has proven.</summary>
    public double? UpperBound => _search.UpperBound;

    /// <summary>The memory that a proof is held to, where it shares the machine.</summary>
    public long? ProofBytes { get; set; }

    /// <summary>Starts afresh, or carries on from the store's checkpoint. Refuses what the graph or the checkpoint does not allow.</summary>
    /// <param name="attributes">The input's, for the result to carry. The checkpoint holds neither them nor the graph.</param>
    public static PreparedSearch Open(Graph graph, SearchOptions options, CheckpointStore? store = null, GraphAttributes? attributes = null) =>
        new(ResumableSearch.Open(graph, options, store), attributes ?? GraphAttributes.None);

    /// <summary>The same, with a checkpoint that holds its graph.</summary>
    public static PreparedSearch Open(Graph graph, SearchOptions options, CheckpointStore? store, GraphOrigin origin) =>
        new(ResumableSearch.Open(graph, options, store, origin), origin.Attributes);

    /// <summary>The result and proof that a checkpoint holds, without running. Null if that search was cut short before it had a result.</summary>
    /// <param name="certificate">As for <see cref="KeepCertificate"/>.</param>
    public static RunResult? Stored(Graph graph, SearchOptions options, Checkpoint saved, StopReason stopReason, byte[]? certificate = null)
    {
        var search = ResumableSearch.Resume(graph, options, saved);
        if (certificate is not null)
        {
            search.KeepCertificate(certificate);
        }

        return search.HasResult || stopReason is not (StopReason.Cancelled or StopReason.Failed)
            ? new RunResult(search.WithStoredProof(search.Result(stopReason))) { History = saved.History }
            : null;
    }

    /// <inheritdoc cref="ResumableSearch.KeepCertificate"/>
    public void KeepCertificate(byte[] certificate) => _search.KeepCertificate(certificate);

    /// <summary>Tells of the best so far, if there is one, and then of each new best. Call it before running, and do not block.</summary>
    public void OnImprovement(Action<Improvement> tell) => _search.OnImprovement(tell);

    /// <param name="onProgress">Must not block.</param>
    /// <param name="owner">That of a service's job, which shares the workers by owner, and waits for one however long.</param>
    /// <param name="beforeProof">Gets the ended search's result, after its checkpoint is saved, if a proof is to follow. It may block.</param>
    public async Task<SearchEnd> RunAsync(
        Engine engine, TimeSpan saveEvery, Action<RunProgress>? onProgress, CancellationToken stop, string? owner = null, Action<RunResult>? beforeProof = null)
    {
        _run = _search.Start(engine, saveEvery, progress =>
        {
            _machines = progress.Machines;
            onProgress?.Invoke(progress);
        }, stop, owner);
        var outcome = await _run.Outcome;
        if (!outcome.HasResult)
        {
            return new SearchEnd(null, outcome.Result.StopReason, outcome.Error);
        }

        var hasProof = Options.Prove is not null || UpperBound is not null;
        var result = _concluded = hasProof ? await OnOwnThread(() => Conclude(engine, outcome, onProgress, owner, beforeProof, stop)) : outcome.Result;
        return new SearchEnd(ResultOf(result, outcome.Machines), outcome.Result.StopReason, outcome.Error)
        {
            IsProofCutShort = Options.Prove is not null && stop.IsCancellationRequested && result.Proof is { IsOptimal: false },
        };
    }

    /// <summary>Null before the first partition. Safe from any thread.</summary>
    public async Task<RunResult?> BestSoFarAsync() =>
        _run is { } run && (_concluded ?? await run.BestSoFarAsync()) is { } best ? ResultOf(best, _machines) with { IsRunning = true } : null;

    /// <summary>Tries the last checkpoint again, after a failure such as a full disk. Returns whether it is on the disk now.</summary>
    public bool SaveAgain() => _search.SaveAgain();

    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private SearchResult Conclude(
        Engine engine, RunOutcome outcome, Action<RunProgress>? onProgress, string? owner, Action<RunResult>? beforeProof, CancellationToken stop)
    {
        if (outcome.Error is not null)
        {
            return _search.WithStoredProof(outcome.Result);
        }

        using var branches = engine.OpenBranches(outcome.Result.Problem, owner ?? "");
        return _search.Conclude(outcome.Result, BeginProof, stop);

        ProofMeans BeginProof(SearchResult searched)
        {
            beforeProof?.Invoke(ResultOf(searched, outcome.Machines));
            var machines = engine.MachinesAsync().GetAwaiter().GetResult();
            return new ProofMeans(machines.Where(machine => machine.Address == Engine.LocalAddress).Sum(machine => machine.Workers), Report, branches, ProofBytes);
        }

        void Report(SearchProgress point) =>
            onProgress?.Invoke(new RunProgress(point, outcome.Machines, WaitingForWorkers: false, WantsWidth: false));
    }

    private RunResult ResultOf(SearchResult found, IReadOnlyList<MachineTrials> machines) =>
        new(found) { Machines = [.. machines.Select(machine => (machine.Address, machine.Trials))], History = History, Attributes = _attributes };
}
