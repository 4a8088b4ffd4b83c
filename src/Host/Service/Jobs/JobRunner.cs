using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using ModCsa.Actors;
using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;
using ModCsa.Host.Searching;
using ModCsa.Host.Service.Store;
using ModCsa.Host.Shell;

namespace ModCsa.Host.Service.Jobs;

/// <summary>A search that is on the engine now.</summary>
internal sealed record LiveSearch(PreparedSearch Search, InputsFile Inputs);

/// <summary>Runs jobs on the shared engine, each from its checkpoint if it has one, exactly as <c>run --checkpoint</c> would.</summary>
internal sealed class JobRunner(Engine engine, DataFolder data, JobInputs inputs, TimeSpan checkpointEvery, ILogger log)
{
    private static readonly TimeSpan SaveAgainAfter = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<string, LiveSearch> _live = new();

    public LiveSearch? Find(string id) => _live.GetValueOrDefault(id);

    /// <inheritdoc cref="RunJob"/>
    public async Task<JobEnded> RunAsync(StoredJob job, Action<JobReport> report, CancellationToken stop)
    {
        var files = data.Files(job.Id);
        try
        {
            return await SearchAsync(job, files, report, stop);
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
            log.JobWarning(job.Id, Spelling.AsKeys(cause), error is InputException or RefusalException || DataFolder.IsStorageFault(error) ? null : error);
            return new JobEnded(job.Id, JobStatus.Failed, null, Error: files.WithoutPaths($"Cannot search {job.Job.Name}: {cause}"));
        }
        finally
        {
            _live.TryRemove(job.Id, out _);
        }
    }

    private async Task<JobEnded> SearchAsync(StoredJob job, JobFiles files, Action<JobReport> report, CancellationToken stop)
    {
        files.RequireFolder();
        using var store = CheckpointStore.Open(files.Checkpoint, warning => log.JobWarning(job.Id, Spelling.AsKeys(warning)));
        var live = await inputs.UseAsync(job, (read, options) => new LiveSearch(PreparedSearch.Open(read.Graph, options, store, read.Attributes), read), stop);
        var search = live.Search;
        if (search.ResumedAt is null && job.Job.Progress is not null)
        {
            inputs.Warn(job.Id, "The job's checkpoint was missing, so its search began again.");
        }

        // From here on the checkpoint may get ahead of the last result.
        File.Delete(files.Result);
        File.Delete(files.Certificate);
        report(new JobReport(ProgressOf(search.ResumedAt), null));
        _live[job.Id] = live;
        var end = await search.RunAsync(engine, checkpointEvery, Report, stop, job.Job.Owner);

        // A job that the service suspends during its proof is not done either, and begins the proof again when it resumes.
        var status = end.Error is not null ? JobStatus.Failed : end.IsCutShort ? JobStatus.Cancelled : JobStatus.Completed;
        if (end.Result is not { Search: var found } result)
        {
            return new JobEnded(job.Id, status, null, Error: end.Error);
        }

        var last = search.History is [.., var point] ? point : null;
        var progress = new JobProgress(found.Score, found.CommunityCount, last?.DCut ?? 0, last?.Cycle ?? 1, found.Trials, found.Elapsed.TotalSeconds) { UpperBound = found.Proof?.UpperBound };

        // The result may be a night's work that is nowhere but in memory, so it waits there for room.
        while (!await JobInputs.OnOwnThread(() => Save(files, live, result, store)))
        {
            if (stop.IsCancellationRequested)
            {
                inputs.Warn(job.Id, "The search was stopped while nothing could be saved, so it goes on from its last checkpoint.");
                throw new OperationCanceledException(stop);
            }

            report(JobReport.Unsaved(progress));
            await Task.Delay(SaveAgainAfter, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return new JobEnded(job.Id, status, progress, ResultJson.NameOf(end.StopReason), end.Error);

        void Report(RunProgress now) => report(new JobReport(ProgressOf(now.Search), now.Waiting is { } reason ? Spelling.AsFlags(reason) : null));
    }

    private static JobProgress? ProgressOf(SearchProgress? progress) => progress is { Communities: > 0, Trials: > 0 } ? JobProgress.From(progress) : null;

    /// <summary>Leaves the job whole, even if someone has deleted its files meanwhile. Other formats and the report are made from its inputs and checkpoint.</summary>
    private static bool Save(JobFiles files, LiveSearch live, RunResult result, CheckpointStore store) => Disk.Attempt(() =>
    {
        Directory.CreateDirectory(files.Folder);
        if (!File.Exists(files.Inputs))
        {
            Disk.Write(files.Inputs, live.Inputs.Write);
        }

        if (result.Search.Proof is { } proof)
        {
            Disk.Write(files.Certificate, stream => stream.Write(proof.Certificate.Span));
        }

        Disk.Write(files.Result, stream => ResultFile.Write(stream, ResultFormat.Json, result));
    }) && (store.IsSaved || live.Search.SaveAgain());
}
