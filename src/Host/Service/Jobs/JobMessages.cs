using ModCsa.Host.Service.Operations;
using ModCsa.Host.Service.Store;
using ModCsa.Requests.Replies;

namespace ModCsa.Host.Service.Jobs;

// Each request is answered with the Job as it then stands, or with a failure that carries the reason.

/// <summary>Accept this staged job, unless its idempotency key already names one.</summary>
internal sealed record SubmitJob(StoredJob Job, long FileBytes);

/// <summary>Answered once the search has stopped and its best partition is saved.</summary>
internal sealed record CancelJob(string Id);

/// <summary>Queue a finished job again, with these limits.</summary>
internal sealed record ExtendJob(string Id, JobOptions Limits);

internal sealed record DeleteJob(string Id);

/// <summary>The service is stopping: checkpoint every search and start no more. Answered with Done.</summary>
internal sealed record SuspendJobs;

/// <summary>How one spell of running ended. <see cref="JobStatus.Queued"/> means that the disk kept it from starting.</summary>
internal sealed record JobEnded(string Id, JobStatus Status, JobProgress? Progress, string? StopReason = null, string? Error = null)
{
    public IReadOnlyList<Message> Findings { get; init; } = [];
}

/// <summary>How far a running job has come, and why it stands still if it does.</summary>
internal sealed record JobReport(JobProgress? Progress, string? Waiting)
{
    public static JobReport Unsaved(JobProgress? progress) => new(progress, $"The search has ended, and waits to save its result because {DataFolder.Unwritable}.");
}

/// <summary>Look at the queue again: at the start, and while the disk is in the way.</summary>
internal sealed record AdvanceJobs;

/// <summary>Delete the jobs that are past the limits on age and size.</summary>
internal sealed record SweepJobs;

/// <summary>Runs one job from its files. It never throws: a failure is an ending like any other.</summary>
internal delegate Task<JobEnded> RunJob(StoredJob job, Action<JobReport> report, CancellationToken stop);
