using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service.Jobs;

// Each request is answered with the Job as it then stands, or with a failure that carries the reason.

/// <summary>Accept this staged job, unless its idempotency key already names one.</summary>
internal sealed record SubmitJob(StoredJob Job);

/// <summary>Answered once the search has stopped and its best partition is saved.</summary>
internal sealed record CancelJob(string Id);

/// <summary>Queue a finished job again, with these limits.</summary>
internal sealed record ExtendJob(string Id, JobOptions Limits);

internal sealed record DeleteJob(string Id);

/// <summary>The service is stopping: checkpoint every search and start no more. Answered with Done.</summary>
internal sealed record SuspendJobs;

/// <summary>How one spell of running ended.</summary>
internal sealed record JobEnded(string Id, JobStatus Status, JobProgress? Progress, string? StopReason = null, string? Error = null);

/// <summary>Look at the queue again: at the start, and after a write that failed.</summary>
internal sealed record AdvanceJobs;

/// <summary>Runs one job from its files. It never throws: a failure is an ending like any other.</summary>
internal delegate Task<JobEnded> RunJob(StoredJob job, Action<JobProgress> report, CancellationToken stop);
