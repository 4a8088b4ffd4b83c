using ModCsa.Host.Service.Operations;
using ModCsa.Host.Service.Store;
using ModCsa.Options;

namespace ModCsa.Host.Service.Jobs;

/// <summary>The rules for continuing a job. Limits are totals, as on a resumed run.</summary>
internal static class Extension
{
    /// <summary>The job, queued again with new limits. Refuses limits that would end it at once.</summary>
    public static Job Of(StoredJob stored, JobFiles files, JobOptions limits)
    {
        var job = stored.Job;
        stored.RequireNetwork();
        if (!job.IsFinished)
        {
            throw RefusalException.Conflict($"Job {job.Id} is {job.Status.Name()}. Wait for it to end, or cancel it, before you extend it.");
        }

        if (job.IsPlan && (job.Status == JobStatus.Completed || limits.Values.Count > 0))
        {
            throw new InputException(
                $"A {job.Operation}'s limits apply to each of its searches, so it can only be resumed, with no new limit, after it was cancelled or failed. "
                + "For other limits, submit it again.");
        }

        if (job.Status == JobStatus.Completed && limits.Values.Count == 0)
        {
            throw new InputException($"Job {job.Id} is completed, so it needs a new limit, such as {Mention.Of("time-limit")} or {Mention.Of("max-trials")}.");
        }

        // Starting over would replace the result with a worse one.
        if (!files.HasCheckpoint && (job.Status == JobStatus.Completed || File.Exists(files.Result) || !Directory.Exists(files.Folder)))
        {
            files.Require([files.Checkpoint], "so the job cannot be continued");
        }

        var options = new JobOptions(job.Options).Extended(limits);
        if (limits.Values.Count > 0 && options.Search(stored.Settings) is var search && limits.HasLimit && job.Progress is { } done)
        {
            var spent = search.MaxTrials <= done.Trials ? $"{done.Trials} trials"
                : search.TimeLimit?.TotalSeconds <= done.Seconds ? $"for {OptionText.Of(Math.Round(done.Seconds, 1))}s"
                : null;
            if (spent is not null)
            {
                throw new InputException($"Job {job.Id} has already run {spent}. Limits are totals, so give a higher one.");
            }
        }

        return job.WithError(null) with { Status = JobStatus.Queued, Options = options.Values, FinishedAt = null, StopReason = null, Findings = [] };
    }
}
