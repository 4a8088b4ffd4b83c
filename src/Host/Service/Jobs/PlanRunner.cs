using System.Text.Json;
using ModCsa.Actors;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Writers;
using ModCsa.Host.Searching;
using ModCsa.Host.Service.Operations;
using ModCsa.Host.Service.Store;
using ModCsa.Host.Shell;
using ModCsa.Plans;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Service.Jobs;

/// <summary>Runs a plan's job on the shared engine, from its journal, exactly as its command would with <c>--checkpoint</c>.</summary>
internal sealed class PlanRunner(Engine engine, DataFolder data, JobInputs inputs, ServiceLimits limits)
{
    private const int MostFailuresNoted = 50;

    /// <summary>It blocks while it reads the job's files, so call it on a thread of its own.</summary>
    public JobEnded Run(StoredJob job, Action<JobReport> report, CancellationToken stop)
    {
        var files = data.Files(job.Id);
        files.RequireFolder();
        using var journal = PlanJournal.Open(files.Checkpoint, Warn);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var runner = new WatchedRunner(new EngineRunner(engine, ResumableSearch.DefaultSaveEvery, onProgress: null, job.Job.Owner)
        {
            OnPlanProgress = Report,
            ProofBytes = JobMemory.ForProof(job, limits),
        });
        var operation = PlanOperation.Of(job.Job);
        var outcome = operation.RunAsync(inputs.PlanOf(job), runner, journal, ending.Token).GetAwaiter().GetResult();
        journal.Flush();
        if (!journal.IsSaved)
        {
            return new JobEnded(job.Id, JobStatus.Queued, null, Error: $"Job {job.Id} cannot save its searches.");
        }

        var progress = ProgressOf(job.Job, runner.End!.Progress, outcome.Failures.Count, outcome.IsComplete);
        outcome.Failures.Take(MostFailuresNoted).ToList().ForEach(failure => inputs.Warn(job.Id, failure));
        if (!outcome.IsComplete)
        {
            return new JobEnded(job.Id, outcome.Error is null ? JobStatus.Cancelled : JobStatus.Failed, progress, Error: outcome.Error);
        }

        // Both can be made again from the journal, so a full disk costs nothing here. A batch's JSON is as large as all its results.
        Disk.Attempt(() => Disk.Write(files.Table, output => JsonSerializer.Serialize(output, outcome.Table, JsonSerializerOptions.Web)));
        if (!operation.TakesGraphsInTurn)
        {
            Disk.Attempt(() => Disk.Write(files.Result, output => outcome.Result.Write(Wanted.Result(ResultFormat.Json), output)));
        }

        return new JobEnded(job.Id, JobStatus.Completed, progress);

        // A full disk is told as the reason why the job waits.
        void Warn(string warning)
        {
            if (data.Obstacle() is null)
            {
                inputs.Warn(job.Id, warning);
            }
        }

        void Report(PlanProgress now)
        {
            // Results are kept nowhere but in the journal, so on a full disk the job waits instead of searching in vain.
            if (!journal.IsSaved)
            {
                _ = ending.CancelAsync();
            }

            report(new JobReport(ProgressOf(job.Job, now, failed: 0, isComplete: false), now.Waiting is { } why ? Spelling.AsFlags(why) : null));
        }
    }

    /// <summary>A batch does not count the graphs that it could not read among its searches, and a job does.</summary>
    private static JobProgress ProgressOf(Job job, PlanProgress now, int failed, bool isComplete)
    {
        var total = (int)Math.Max(now.Total ?? now.Finished, job.Graphs);
        var seconds = (job.Progress?.Seconds ?? 0) + now.Elapsed.TotalSeconds;
        return new JobProgress(Score: null, Communities: 0, DCut: 0, Cycle: 0, now.Trials + (now.Search?.Trials ?? 0), seconds)
        {
            Searches = new SearchCounts(isComplete ? total : (int)now.Finished, total, failed),
        };
    }

    /// <summary>Keeps how the plan ended, which a reply does not say.</summary>
    private sealed class WatchedRunner(ISearchRunner inner) : ISearchRunner
    {
        public PlanEnd? End { get; private set; }

        public int Workers => inner.Workers;

        /// <summary>Other jobs share the process.</summary>
        public bool IsAlone => false;

        public Task<SearchOutcome> RunAsync(ResumableSearch search, Action<SearchOutcome>? beforeProof, CancellationToken stop) =>
            inner.RunAsync(search, beforeProof, stop);

        public async Task<PlanEnd> RunAsync(Plan plan, PlanJournal? journal, CancellationToken stop) => End = await inner.RunAsync(plan, journal, stop);

        public SearchResult? Prove(SearchResult searched, CancellationToken stop) => inner.Prove(searched, stop);
    }
}
