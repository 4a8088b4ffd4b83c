namespace ModCsa.Actors;

/// <summary>Where a run's clock starts, and who hears of its progress.</summary>
internal sealed record RunOptions
{
    /// <summary>The workers' time is shared equally between owners, and each owner's between their runs.</summary>
    public string Owner { get; init; } = "";

    /// <summary>Whether to wait however long for a worker. Otherwise a run that cannot start ends once it has waited for its time limit.</summary>
    public bool WaitsForWorkers { get; init; }

    /// <summary>Time spent before this run, which counts towards the time limit.</summary>
    public TimeSpan Elapsed { get; init; }

    public TimeSpan ElapsedToBest { get; init; }

    /// <summary>Called four times a second, and at the end, on the <c>BankActor</c>'s thread, so it must not block.</summary>
    public Action<RunProgress>? OnProgress { get; init; }

    /// <summary>Called at each new best on the <c>BankActor</c>'s thread, so it must not block.</summary>
    public Action<SearchProgress>? OnBest { get; init; }

    /// <summary>Called periodically and once at the end if there is a result, off the actor and never twice at once. It may block.</summary>
    public Action<RunState>? OnCheckpoint { get; init; }

    /// <summary>For the partitions that stability and alternatives need after the search. They are made in this process.</summary>
    public int AnalysisThreads { get; init; } = 1;

    public TimeSpan CheckpointEvery { get; init; } = TimeSpan.FromSeconds(60);
}

/// <param name="WantsWidth">Workers sit idle because the search keeps too few trials in flight for them.</param>
internal sealed record RunProgress(SearchProgress Search, IReadOnlyList<MachineTrials> Machines, bool WaitingForWorkers, bool WantsWidth)
{
    /// <summary>While it is waiting for workers, the reason, in sentences that may mention options.</summary>
    public string? Waiting { get; init; }
}

/// <summary>How many of one run's trials a machine did.</summary>
internal sealed record MachineTrials(string Address, long Trials);

/// <summary>All that is needed to carry a run on: the saved search and its clock.</summary>
/// <param name="Ending">Why the run ended, if this is its last state.</param>
internal sealed record RunState(byte[] Search, TimeSpan Elapsed, TimeSpan ElapsedToBest, StopReason? Ending = null);

/// <param name="Error">Why the run failed, in which case the result is the best so far.</param>
internal sealed record RunOutcome(SearchResult Result, IReadOnlyList<MachineTrials> Machines, string? Error)
{
    /// <summary>False if no trial ran, which makes <see cref="Result"/> a placeholder that must not be written. The run was then cancelled, or has an error.</summary>
    public bool HasResult { get; init; } = true;
}
