using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using ModCsa.Actors;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Writers;
using ModCsa.Host.Searching;
using ModCsa.Host.Service.Store;
using ModCsa.Host.Shell;
using ModCsa.Pictures.Summaries;
using ModCsa.Plans;
using ModCsa.Requests.Replies;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Service.Jobs;

/// <summary>A search that is on the engine now.</summary>
internal sealed record LiveSearch(PreparedSearch Prepared, EngineRunner Runner, InputsFile Inputs)
{
    public ResumableSearch Search => Prepared.Resumable;

    /// <summary>Null before the first partition. Safe from any thread.</summary>
    public async Task<RunResult?> BestSoFarAsync() => Prepared.ResultOf(await Runner.BestSoFarAsync());
}

/// <summary>Runs jobs on the shared engine, each from its checkpoint if it has one, exactly as <c>run --checkpoint</c> would.</summary>
internal sealed class JobRunner(
    Engine engine, DataFolder data, JobInputs inputs, ResultSaver saver, PlanRunner plans, ServiceLimits limits, TimeSpan checkpointEvery, ILogger log)
{
    private readonly ConcurrentDictionary<string, LiveSearch> _live = new();

    public LiveSearch? Find(string id) => _live.GetValueOrDefault(id);

    /// <inheritdoc cref="RunJob"/>
    public async Task<JobEnded> RunAsync(StoredJob job, Action<JobReport> report, CancellationToken stop)
    {
        var files = data.Files(job.Id);
        try
        {
            return await (job.Job.IsPlan ? JobInputs.OnOwnThread(() => plans.Run(job, report, stop)) : SearchAsync(job, files, report, stop));
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return new JobEnded(job.Id, JobStatus.Cancelled, null);
        }
        catch (Exception error) when (DataFolder.IsStorageFault(error.GetBaseException()) && data.Obstacle() is not null)
        {
            return new JobEnded(job.Id, JobStatus.Queued, null, Error: error.Message);
        }
        catch (Exception error)
        {
            var cause = error is InputException input ? input.Text : error.Message;
            log.JobWarning(job.Id, Message.AsKeys(cause), error is InputException or RefusalException || DataFolder.IsStorageFault(error) ? null : error);
            return new JobEnded(job.Id, JobStatus.Failed, null, Error: files.WithoutPaths($"Cannot search {job.Job.Name}: {cause}"));
        }
        finally
        {
            _live.TryRemove(job.Id, out _);
        }
    }

    private async Task<JobEnded> SearchAsync(StoredJob job, JobFiles files, Action<JobReport> report, CancellationToken stop)
    {
        await saver.WhenSaved(job.Id).WaitAsync(stop);
        files.RequireFolder();
        var store = CheckpointStore.Open(files.Checkpoint, warning => log.JobWarning(job.Id, Message.AsKeys(warning)));
        var saving = Task.CompletedTask;
        try
        {
            var live = await inputs.UseAsync(job, request => Open(job, request, store, report), stop);
            report(new JobReport(ProgressOf(live.Search.ResumedAt, live.Search.UpperBound), null));
            _live[job.Id] = live;
            var end = await live.Prepared.RunAsync(live.Runner, stop);

            // Downloads are made from the journal, so on a full disk the job waits, and then makes the missing searches again.
            if (live.Search.Journal is { IsSaved: false })
            {
                return new JobEnded(job.Id, JobStatus.Queued, null, Error: $"Job {job.Id} cannot save its searches.");
            }

            // A job that the service suspends during its proof or its follow-ups is not done either, and carries on when it resumes.
            var status = end.Error is not null ? JobStatus.Failed : end.IsCutShort ? JobStatus.Cancelled : JobStatus.Completed;
            if (end.Result is not { } result)
            {
                return new JobEnded(job.Id, status, null, Error: end.Error);
            }

            var whyEarly = ProofWording.WhyEarly(result.Search.Proof);
            if (whyEarly is not null)
            {
                inputs.Warn(job.Id, whyEarly);
            }

            var progress = ProgressOf(result);
            if (!await JobInputs.OnOwnThread(() => saver.TrySave(job.Id, live, result, store)))
            {
                report(JobReport.Unsaved(progress));
                saving = saver.KeepTrying(job.Id, live, result, store);
                await saving.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            return new JobEnded(job.Id, status, progress, ResultJson.NameOf(end.StopReason), end.Error)
            {
                Findings = [.. Wording.Findings(result).Where(finding => finding != whyEarly).Select(Message.Of)],
            };
        }
        finally
        {
            // A result that is still being saved needs the store, and closes it itself.
            if (saving.IsCompleted)
            {
                store.Dispose();
            }
        }
    }

    private LiveSearch Open(StoredJob job, FindRequest request, CheckpointStore store, Action<JobReport> report)
    {
        var prepared = request.Open(store);
        var search = prepared.Resumable;
        if (search.ResumedAt is null && job.Job.Progress is not null)
        {
            inputs.Warn(job.Id, "The job's checkpoint was missing, so its search began again.");
        }

        // The certificate's own file is the only copy of a proof that the checkpoint lacks.
        var certificate = data.Files(job.Id).Certificate;
        if (search.UpperBound is null && File.Exists(certificate))
        {
            try
            {
                search.KeepCertificate(File.ReadAllBytes(certificate));
            }
            catch (InputException error)
            {
                inputs.Warn(job.Id, $"The job's earlier proof cannot be used. {error.Text}");
            }
        }

        var latest = ProgressOf(search.ResumedAt, search.UpperBound);
        var runner = new EngineRunner(engine, checkpointEvery, Report, job.Job.Owner)
        {
            ProofBytes = JobMemory.ForProof(job, limits),
            OnPlanProgress = ReportFollowUp,
        };
        return new LiveSearch(prepared, runner, request.Inputs);

        void Report(RunProgress now)
        {
            latest = ProgressOf(now.Search, search.UpperBound);
            Tell(latest, now.Waiting);
        }

        void ReportFollowUp(PlanProgress now)
        {
            var counts = new SearchCounts((int)now.Finished, (int)(now.Total ?? now.Finished), Failed: 0);
            Tell(latest is null ? null : latest with { FurtherSearches = counts, Score = now.Score ?? latest.Score }, now.Waiting);
        }

        void Tell(JobProgress? progress, string? waiting) => report(new JobReport(progress, waiting is null ? null : Spelling.AsFlags(waiting)));
    }

    private static JobProgress? ProgressOf(SearchProgress? progress, double? provenBound) => progress is { Communities: > 0, Trials: > 0 }
        ? JobProgress.From(progress) with { UpperBound = new[] { progress.UpperBound, provenBound }.Min() }
        : null;

    private static JobProgress ProgressOf(RunResult result)
    {
        var found = result.Search;
        var last = result.History is [.., var point] ? point : null;
        return new JobProgress(found.Score, found.CommunityCount, last?.DCut ?? 0, last?.Cycle ?? 1, found.Trials, found.Elapsed.TotalSeconds)
        {
            UpperBound = found.Proof?.UpperBound,
            Optimal = found.Proof?.IsOptimal,
        };
    }
}
