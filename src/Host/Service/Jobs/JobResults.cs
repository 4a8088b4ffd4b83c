using System.Text.Json;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Writers;
using ModCsa.Host.Service.Operations;
using ModCsa.Host.Service.Store;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Service.Jobs;

/// <summary>Finds a job's reply: from its search while that runs, and otherwise from its checkpoint.</summary>
internal sealed class JobResults(DataFolder data, JobRunner runner, ResultSaver saver, JobInputs inputs)
{
    /// <summary>The JSON that the job wrote when its search last ended, or null. The checkpoint may have moved on since.</summary>
    public Stream? OpenStored(StoredJob job) => saver.Unsaved(job.Id) is null ? Open(data.Files(job.Id).Result) : null;

    /// <summary>The best proof so far, or null.</summary>
    public Stream? OpenCertificate(StoredJob job) => saver.Unsaved(job.Id)?.Search.Proof is { } proof
        ? new MemoryStream(proof.Certificate.ToArray())
        : Open(data.Files(job.Id).Certificate);

    public IReadOnlyList<SearchProgress> History(StoredJob job) => job.Job.IsPlan ? []
        : saver.Unsaved(job.Id)?.History ?? runner.Find(job.Id)?.Search.History.Points ?? SavedHistory(job);

    public async Task<PlanTable> TableAsync(StoredJob job, CancellationToken aborted)
    {
        if (!job.Job.IsPlan)
        {
            throw RefusalException.Conflict($"Job {job.Id} is a single search, so it has no table.");
        }

        await using var stored = Open(data.Files(job.Id).Table);
        return stored is not null
            ? (await JsonSerializer.DeserializeAsync<PlanTable>(stored, JsonSerializerOptions.Web, aborted))!
            : await inputs.UsePlanAsync(job, plan => Replay(job, plan, outcome => outcome.Table, aborted), aborted);
    }

    public async Task WriteAsync(StoredJob job, Wanted wanted, Stream output, CancellationToken aborted)
    {
        job.RequireNetwork();
        var found = job.Job.IsPlan
            ? await inputs.UsePlanAsync(job, plan => Replay(job, plan.Only(wanted.Graph), WritePlan, aborted), aborted)
            : await UseSearchAsync(job, result => SearchOperation.ResultOf(result, JobInputs.About(job)).Write(wanted, output), aborted);
        if (!found)
        {
            throw RefusalException.Conflict(job.Job.IsFinished
                ? $"Job {job.Id} ended before it had a result. {job.Job.UnspelledError}".TrimEnd()
                : $"Job {job.Id} is {job.Job.Status.Name()}, and has no result yet.");
        }

        bool WritePlan(PlanOutcome outcome)
        {
            if (outcome.Table.Total > 0)
            {
                outcome.Result.Write(wanted, output);
            }

            return outcome.Table.Total > 0;
        }
    }

    /// <summary>A checkpoint's history ends at the two-level code, so a multilevel code adds the last point, as in the report.</summary>
    private IReadOnlyList<SearchProgress> SavedHistory(StoredJob job)
    {
        var history = Saved(job)?.History ?? [];
        return job.Job is { IsFinished: true, Misread: false, Progress: { } end } && history is [.., var last]
            && new JobOptions(job.Job.Options).Search(job.Settings).IsMultilevel && end.Seconds > last.Elapsed.TotalSeconds
            ? [.. history, new(end.Score, end.Communities, last.DCut, last.Cycle, end.Trials, TimeSpan.FromSeconds(end.Seconds))]
            : history;
    }

    /// <summary>Call it on a thread of its own.</summary>
    private T Replay<T>(StoredJob job, PlanJob plan, Func<PlanOutcome, T> use, CancellationToken aborted)
    {
        var files = data.Files(job.Id);
        if (job.Job is { IsFinished: true, Progress.Searches.Done: > 0 })
        {
            files.Require([files.Checkpoint], "which its results are made from");
        }

        using var journal = PlanJournal.Read(files.Checkpoint);
        var outcome = PlanOperation.Of(job.Job).RunAsync(plan, new ReplayRunner(), journal, aborted).GetAwaiter().GetResult();
        aborted.ThrowIfCancellationRequested();

        // Part of a result must not pass for the whole.
        return outcome.IsComplete || job.Job.Status != JobStatus.Completed ? use(outcome) : throw RefusalException.Gone(
            $"Job {job.Id} has a damaged file: its checkpoint lacks some of its searches. {files.WhatIsLeft()} {job.FreshJobAdvice}");
    }

    private async Task<bool> UseSearchAsync(StoredJob job, Action<RunResult> use, CancellationToken aborted)
    {
        var inMemory = saver.Unsaved(job.Id) ?? (runner.Find(job.Id) is { } live ? await live.BestSoFarAsync() : null);
        return inMemory is not null
            ? await JobInputs.OnOwnThread(() => Use(inMemory))
            : Saved(job) is { } saved && await inputs.UseAsync(job, request => Use(Stored(job, request, saved)), aborted);

        bool Use(RunResult? result)
        {
            // An interrupted first trial leaves a result, which the job's progress then shows. A given partition alone is none.
            if (result is null || (result.Search.Trials == 0 && job.Job.Progress is null))
            {
                return false;
            }

            use(result with { IsRunning = !job.Job.IsFinished });
            return true;
        }
    }

    private static FileStream? Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    /// <summary>A job of release 0.2.0 has its proof only in the certificate's own file.</summary>
    private RunResult? Stored(StoredJob job, FindRequest request, Checkpoint saved)
    {
        var files = data.Files(job.Id);
        try
        {
            var certificate = saved.Proof is null && File.Exists(files.Certificate) ? File.ReadAllBytes(files.Certificate) : null;
            using var journal = PlanJournal.Read(CheckpointStore.JournalOf(files.Checkpoint));
            return PreparedSearch.Stored(request, saved, StopReasonOf(job.Job), certificate, journal, job.Job.Status == JobStatus.Completed);
        }
        catch (InputException error)
        {
            throw RefusalException.Gone($"Job {job.Id} has a damaged file. {files.WithoutPaths(error.Text)} {files.WhatIsLeft()}");
        }
    }

    private static StopReason StopReasonOf(Job job) => Enum.GetValues<StopReason>()
        .FirstOrDefault(reason => ResultJson.NameOf(reason) == job.StopReason, job.Status == JobStatus.Failed ? StopReason.Failed : StopReason.Cancelled);

    private Checkpoint? Saved(StoredJob job)
    {
        var files = data.Files(job.Id);
        try
        {
            var saved = CheckpointStore.Read(files.Checkpoint);
            if (saved is null && job.Job is { IsFinished: true, Progress: not null })
            {
                files.Require([files.Checkpoint], "which its results and history are made from");
            }

            return saved;
        }
        catch (InputException error)
        {
            // The request was fine: it is our file that is damaged.
            throw RefusalException.Gone($"Job {job.Id} has a damaged file. {files.WithoutPaths(error.Text.Split(" To start afresh")[0])} {files.WhatIsLeft()}");
        }
    }
}
