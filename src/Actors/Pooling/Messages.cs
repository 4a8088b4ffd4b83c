using ModCsa.Plans;
using ModCsa.Searching;

namespace ModCsa.Actors.Pooling;

/// <summary>One piece of work on its way to a worker. The pool calls them all trials.</summary>
/// <param name="Order">Counts a run's items from 0 without gaps, so that the pool can hand them out in that order.</param>
internal abstract record WorkItem(Workload Workload, long Order)
{
    /// <summary>What a worker's answer calls it.</summary>
    public virtual long Number => Order;
}

internal sealed record Assignment(Workload Workload, Trial Trial, long Order) : WorkItem(Workload, Order)
{
    public override long Number => Trial.Number;

    /// <summary>The worker interrupts the trial after this long. Only the worker knows when a trial begins, since it may have to queue.</summary>
    public TimeSpan? Allowance { get; init; }
}

/// <summary>A branch of a proof. Only the prover reads its bytes, and it checks the answer itself.</summary>
internal sealed record BranchAssignment(Workload Workload, byte[] Request, long Order) : WorkItem(Workload, Order);

/// <summary>Small searches of a plan, which one worker runs whole, one after the other.</summary>
internal sealed record SearchesAssignment(Workload Workload, IEnumerable<PlannedSearch> Searches, long Order) : WorkItem(Workload, Order);

// From a run to the pool. The sender gets the answers.

internal sealed record OpenRun(Workload Workload, string Owner = "");

internal sealed record OfferWork(IReadOnlyList<WorkItem> Items);

internal sealed record CloseRun(Workload Workload);

// From the pool to a run, beside WorkDone and WorkFailed.

/// <param name="Waiting">Why no worker can run the trials, or null if one can.</param>
/// <param name="Workers">Those that are ready for this run.</param>
internal sealed record PoolReport(string? Waiting, bool WantsWidth, int Workers = 0);

/// <summary>The run's first trial has gone to a machine.</summary>
internal sealed record Started;

/// <summary>No machine holds a trial of the closed run any more.</summary>
internal sealed record Drained;

// From the pool to a machine, beside WorkItem. A machine answers every item, even after Retire.

internal sealed record Prepare(Workload Workload);

internal sealed record Retire(Workload Workload);

// From a machine, as the sender, to the pool.

/// <param name="Cover">How much waiting work each worker needs so as never to wait for the pool.</param>
internal sealed record MachineUp(string Address, int Workers, TimeSpan Cover);

internal sealed record MachineDown;

internal sealed record Prepared(Workload Workload);

internal sealed record Declined(Workload Workload, string Reason);

internal abstract record WorkDone(WorkItem Item, TimeSpan Duration, bool IsInterrupted)
{
    /// <summary>The machine's address, which the pool fills in.</summary>
    public string Machine { get; init; } = "";
}

/// <summary>A trial that has used up its allowance counts as answered, so the pool does not repeat it.</summary>
internal sealed record TrialDone(WorkItem Item, TrialResult Result, TimeSpan Duration)
    : WorkDone(Item, Duration, Result.Interrupted && !(Duration >= (Item as Assignment)?.Allowance));

/// <param name="Reply">Null if it was interrupted.</param>
internal sealed record BranchDone(WorkItem Item, byte[]? Reply, TimeSpan Duration) : WorkDone(Item, Duration, Reply is null);

/// <param name="Results">One for each search.</param>
internal sealed record SearchesDone(WorkItem Item, IReadOnlyList<PlannedResult> Results, TimeSpan Duration)
    : WorkDone(Item, Duration, Results.Any(result => result.IsCutShort));

internal sealed record WorkFailed(WorkItem Item, string Error, string Machine = "");

// From anyone to the pool.

internal sealed record ListMachines;

/// <summary>A machine of the pool, with its trials over all runs since it joined.</summary>
/// <param name="Items">The pieces of work that it has finished. One of whole searches has many trials.</param>
internal sealed record MachineStatus(string Address, int Workers, long Trials, double TrialsPerSecond, long Items);
