using Akka;
using Akka.Actor;
using Microsoft.Extensions.Logging;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service.Jobs;

/// <summary>
/// Makes every change of a job's status, one at a time, and answers only once it is stored. <see cref="Schedule"/> chooses the next job,
/// and <see cref="Retention"/> removes old ones. Searches run elsewhere and report back with <see cref="JobEnded"/>.
/// </summary>
internal sealed class JobQueueActor : UntypedActor, IWithTimers
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(2);

    private readonly DataFolder _data;
    private readonly ServiceLimits _limits;
    private readonly RunJob _run;
    private readonly QueueBoard _board;
    private readonly ILogger _log;
    private readonly Schedule _schedule;
    private readonly Retention _retention;

    // Requests to cancel or delete a running job, handled again once its search has stopped.
    private readonly List<(string Id, object Request, IActorRef Sender)> _deferred = [];
    private bool _isWaitingForDisk;
    private IActorRef? _suspender;

    public JobQueueActor(DataFolder data, List<StoredJob> unfinished, ServiceLimits limits, RunJob run, QueueBoard board, ILogger log)
    {
        _data = data;
        _limits = limits;
        _run = run;
        _board = board;
        _log = log;
        _retention = new Retention(data, limits, log);
        _schedule = new Schedule(limits);
        unfinished.ForEach(_schedule.Enqueue);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Self.Tell(new AdvanceJobs());
        if (_retention.IsOn)
        {
            Timers.StartPeriodicTimer(nameof(SweepJobs), new SweepJobs(), TimeSpan.Zero, _retention.Interval);
        }
    }

    protected override void OnReceive(object message)
    {
        // A restart would forget the running searches, so a fault goes to whoever asked instead.
        try
        {
            Handle(message);
        }
        catch (Exception error) when (message is SweepJobs)
        {
            _log.WriteFailed(error.Message);
        }
        catch (Exception error)
        {
            Sender.Tell(new Status.Failure(error));
        }

        try
        {
            Advance();
        }
        catch (Exception error)
        {
            WaitForDisk(DataFolder.Unwritable, error.Message);
            foreach (var job in EndedJobs())
            {
                _board.Reports[job.Id] = JobReport.Unsaved(job.Ended!.Progress);
                HandleDeferred(job.Id);
            }
        }

        _board.FullQueues = _schedule.FullQueues();
        if (_suspender is not null && _schedule.Running.Values.All(job => job.Ended is not null))
        {
            _suspender.Tell(Done.Instance);
        }
    }

    private void Handle(object message)
    {
        switch (message)
        {
            case SubmitJob submit:
                Sender.Tell(Submit(submit.Job, submit.FileBytes));
                break;
            case ExtendJob extend:
                Sender.Tell(Extend(extend));
                break;
            case CancelJob cancel when _schedule.Running.GetValueOrDefault(cancel.Id) is { Ended: null } searching:
                StopFirst(searching, message);
                break;
            case DeleteJob delete when _schedule.Running.GetValueOrDefault(delete.Id) is { Ended: null } searching:
                StopFirst(searching, message);
                break;
            case CancelJob cancel:
                Sender.Tell(Cancel(cancel.Id));
                break;
            case DeleteJob delete:
                Sender.Tell(Delete(Find(delete.Id).Job));
                break;
            case JobEnded ended:
                _schedule.Running[ended.Id].Ended = ended;
                break;
            case AdvanceJobs:
                _isWaitingForDisk = false;
                break;
            case SweepJobs:
                _retention.Sweep(DateTime.UtcNow);
                break;
            case SuspendJobs:
                _suspender = Sender;
                Suspend(_schedule.Running.Values);
                break;
        }
    }

    private Job Submit(StoredJob job, long fileBytes)
    {
        if (job.IdempotencyKey is not null && _data.Store.FindByKey(job.Job.Owner, job.IdempotencyKey) is { } earlier)
        {
            return earlier.RetriedWith(job.Fingerprint);
        }

        _board.RequireRoom(job.Job.Owner, _limits);
        _retention.MakeRoom(fileBytes);
        _data.Commit(job);
        _schedule.Enqueue(job);
        _log.JobAccepted(job.Id, job.Job.Owner, job.Job.Name, job.Job.DistinctNodes ?? job.Job.Nodes, job.Job.Edges);
        return job.Job;
    }

    private Job Extend(ExtendJob extend)
    {
        var stored = Find(extend.Id);
        var job = Extension.Of(stored, _data.Files(stored.Id), extend.Limits);
        _board.RequireRoom(job.Owner, _limits);
        _data.Store.Update(job);
        _schedule.Enqueue(stored with { Job = job });
        return job;
    }

    private void StopFirst(ActiveJob job, object request)
    {
        job.IsCancelled = true;
        _deferred.Add((job.Id, request, Sender));
        job.Stop.Cancel();
    }

    private Job Cancel(string id)
    {
        // Its search has ended, and the disk has so far refused to record that.
        if (_schedule.Running.TryGetValue(id, out var ended))
        {
            Finish(ended);
        }

        var job = Find(id).Job;
        if (job.IsFinished)
        {
            return job;
        }

        job = job with { Status = JobStatus.Cancelled, FinishedAt = DateTime.UtcNow };
        _data.Store.Update(job);
        Forget(id);
        return job;
    }

    private Job Delete(Job job)
    {
        _data.Delete(job.Id);
        Forget(job.Id);
        return job;
    }

    /// <summary>Records the endings, then starts whatever fits. Each step writes first, so a failed write can simply be tried again.</summary>
    private void Advance()
    {
        EndedJobs().ForEach(Finish);
        while (_suspender is null && !_isWaitingForDisk && _schedule.NextTurn() is { } turn)
        {
            if (_data.Obstacle() is { } obstacle)
            {
                WaitForDisk(obstacle, obstacle);
            }
            else if (turn.Start is { } next)
            {
                Start(next);
            }
            else
            {
                Suspend(turn.Suspend);
            }
        }

        // After a restart with lower limits or a full disk, some that were running must wait.
        foreach (var job in _schedule.Queued.Where(job => job.Stored.Job.Status == JobStatus.Running))
        {
            Save(job, job.Stored.Job with { Status = JobStatus.Queued });
        }

        if (!_isWaitingForDisk)
        {
            _board.Obstacle = null;
        }
    }

    private void WaitForDisk(string obstacle, string cause)
    {
        if (_board.Obstacle is null)
        {
            _log.WriteFailed(cause);
        }

        _board.Obstacle = $"It waits because {obstacle}.";
        if (!_isWaitingForDisk)
        {
            _isWaitingForDisk = true;
            Timers.StartSingleTimer(nameof(AdvanceJobs), new AdvanceJobs(), RetryAfter);
        }
    }

    private void Start(ActiveJob job)
    {
        Save(job, job.Stored.Job with { Status = JobStatus.Running, StartedAt = job.Stored.Job.StartedAt ?? DateTime.UtcNow });
        _schedule.MarkStarted(job);
        _board.Obstacle = null;
        Task.Run(() => _run(job.Stored, news => _board.Reports[job.Id] = news, job.Stop.Token))
            .PipeTo(Self, failure: error => new JobEnded(job.Id, JobStatus.Failed, null, Error: error.Message));
    }

    private static void Suspend(IEnumerable<ActiveJob> jobs) => jobs.ToList().ForEach(job => job.Stop.Cancel());

    private void Finish(ActiveJob active)
    {
        var ended = active.Ended!;
        var beforeFailure = ended.Status == JobStatus.Failed ? _board.Reports.GetValueOrDefault(ended.Id)?.Progress : null;
        var job = active.Stored.Job with { Progress = ended.Progress ?? beforeFailure ?? active.Stored.Job.Progress };

        // A job that the service itself interrupted goes back to its place in line. If the service is stopping, it resumes first at the next start.
        var isSuspended = ended.Status == JobStatus.Queued || (ended.Status == JobStatus.Cancelled && !active.IsCancelled);
        if (!isSuspended)
        {
            job = job.WithError(ended.Error) with
            {
                Status = ended.Status,
                FinishedAt = DateTime.UtcNow,
                StopReason = ended.StopReason,
                Findings = ended.Findings,
            };
        }

        Save(active, job);
        _log.JobEnded(job.Id, isSuspended ? "suspended" : ended.Status.Name(), job.Error ?? $"{job.Progress?.Trials ?? 0} trials");
        Forget(job.Id);
        if (isSuspended && _suspender is null)
        {
            _schedule.Requeue(active);
        }

        if (ended.Status == JobStatus.Queued)
        {
            WaitForDisk(DataFolder.Unwritable, ended.Error!);
        }

        HandleDeferred(job.Id);
        if (_retention.IsOn)
        {
            Self.Tell(new SweepJobs());
        }
    }

    private void HandleDeferred(string id)
    {
        foreach (var (_, request, sender) in _deferred.Where(deferred => deferred.Id == id))
        {
            Self.Tell(request, sender);
        }

        _deferred.RemoveAll(deferred => deferred.Id == id);
    }

    private List<ActiveJob> EndedJobs() => [.. _schedule.Running.Values.Where(job => job.Ended is not null)];

    private void Forget(string id)
    {
        _schedule.Remove(id);
        _board.Reports.TryRemove(id, out _);
    }

    private void Save(ActiveJob active, Job job)
    {
        _data.Store.Update(job);
        active.Stored = active.Stored with { Job = job };
    }

    private StoredJob Find(string id) => _data.Store.Find(id) ?? throw RefusalException.NoSuchJob(id);
}
