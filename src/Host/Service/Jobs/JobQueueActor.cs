using Akka;
using Akka.Actor;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service.Jobs;

/// <summary>
/// Owns the queue and every change of a job's status, and is the store's only writer. A change is answered only once it is stored.
/// Searches run elsewhere and report back with <see cref="JobEnded"/>.
/// </summary>
internal sealed class JobQueueActor : UntypedActor, IWithTimers
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(5);

    private readonly DataFolder _data;
    private readonly ServiceLimits _limits;
    private readonly RunJob _run;
    private readonly QueueBoard _board;
    private readonly ILogger _log;
    private readonly List<Entry> _queued = [];
    private readonly Dictionary<string, Entry> _running = [];
    private long _places;
    private IActorRef? _suspender;

    public JobQueueActor(DataFolder data, List<StoredJob> unfinished, ServiceLimits limits, RunJob run, QueueBoard board, ILogger log)
    {
        (_data, _limits, _run, _board, _log) = (data, limits, run, board, log);
        unfinished.ForEach(Enqueue);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static RefusalException QueueFull(ServiceLimits limits) =>
        new(StatusCodes.Status429TooManyRequests, $"The queue is full ({limits.Queued} waiting, --max-queued). Try again later.");

    protected override void PreStart() => Self.Tell(new AdvanceJobs());

    protected override void OnReceive(object message)
    {
        // A restart would forget the running searches, so a fault goes to whoever asked instead.
        try
        {
            Handle(message);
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
            _log.WriteFailed(error.Message);
            foreach (var entry in _running.Values.Where(entry => entry.Ended is not null))
            {
                entry.Waiting.ForEach(waiting => waiting.Sender.Tell(new Status.Failure(error)));
                entry.Waiting.Clear();
            }

            Timers.StartSingleTimer(nameof(AdvanceJobs), new AdvanceJobs(), RetryAfter);
        }

        _board.IsFull = _queued.Count >= _limits.Queued;
        if (_suspender is not null && _running.Values.All(entry => entry.Ended is not null))
        {
            _suspender.Tell(Done.Instance);
        }
    }

    private void Handle(object message)
    {
        switch (message)
        {
            case SubmitJob submit:
                Sender.Tell(Submit(submit.Job));
                break;
            case ExtendJob extend:
                Sender.Tell(Extend(extend));
                break;
            case CancelJob cancel when _running.TryGetValue(cancel.Id, out var entry):
                Stop(entry, message);
                break;
            case DeleteJob delete when _running.TryGetValue(delete.Id, out var entry) && entry.Ended is null:
                Stop(entry, message);
                break;
            case CancelJob cancel:
                Sender.Tell(Cancel(Find(cancel.Id).Job));
                break;
            case DeleteJob delete:
                Sender.Tell(Delete(Find(delete.Id).Job));
                break;
            case JobEnded ended:
                _running[ended.Id].Ended = ended;
                break;
            case SuspendJobs:
                _suspender = Sender;
                _running.Values.ToList().ForEach(entry => entry.Stop.Cancel());
                break;
        }
    }

    private Job Submit(StoredJob job)
    {
        if (job.IdempotencyKey is not null && _data.Store.FindByKey(job.IdempotencyKey) is { } earlier)
        {
            return earlier.RetriedWith(job.Fingerprint);
        }

        RequireRoom();
        _data.Commit(job);
        Enqueue(job);
        _log.JobAccepted(job.Id, job.Job.Name, job.Job.Nodes, job.Job.Edges);
        return job.Job;
    }

    private Job Extend(ExtendJob extend)
    {
        var stored = Find(extend.Id);
        var job = Extension.Of(stored, extend.Limits);
        RequireRoom();
        _data.Store.Update(job);
        Enqueue(stored with { Job = job });
        return job;
    }

    private void Stop(Entry entry, object request)
    {
        entry.IsCancelled = true;
        entry.Waiting.Add((request, Sender));
        entry.Stop.Cancel();
    }

    private Job Cancel(Job job)
    {
        if (job.IsFinished)
        {
            return job;
        }

        job = job with { Status = JobStatus.Cancelled, FinishedAt = DateTime.UtcNow };
        _data.Store.Update(job);
        Forget(job.Id);
        return job;
    }

    private Job Delete(Job job)
    {
        try
        {
            _data.Delete(job.Id);
            return job;
        }
        finally
        {
            if (_data.Store.Find(job.Id) is null)
            {
                Forget(job.Id);
            }
        }
    }

    /// <summary>Records the endings, then starts whatever fits. Each step writes first, so a failed write can simply be tried again.</summary>
    private void Advance()
    {
        _running.Values.Where(entry => entry.Ended is not null).ToList().ForEach(Finish);
        while (_suspender is null && Admission.Next(_queued.Select(entry => entry.Claim), [.. _running.Values.Select(entry => entry.Claim)], _limits) is >= 0 and var next)
        {
            Start(_queued[next]);
        }

        // After a restart with lower limits, some that were running must wait.
        foreach (var entry in _queued.Where(entry => entry.Stored.Job.Status == JobStatus.Running))
        {
            Save(entry, entry.Stored.Job with { Status = JobStatus.Queued });
        }
    }

    private void Start(Entry entry)
    {
        var id = entry.Stored.Id;
        Save(entry, entry.Stored.Job with { Status = JobStatus.Running, StartedAt = entry.Stored.Job.StartedAt ?? DateTime.UtcNow });
        _queued.Remove(entry);
        _running.Add(id, entry);
        Task.Run(() => _run(entry.Stored, progress => _board.Progress[id] = progress, entry.Stop.Token))
            .PipeTo(Self, failure: error => new JobEnded(id, JobStatus.Failed, null, Error: error.Message));
    }

    private void Finish(Entry entry)
    {
        var ended = entry.Ended!;
        var job = entry.Stored.Job with { Progress = ended.Progress ?? _board.Progress.GetValueOrDefault(ended.Id) ?? entry.Stored.Job.Progress };

        // Nobody cancelled a job that the service's own stop interrupted: it stays running, and resumes at the next start.
        var suspended = ended.Status == JobStatus.Cancelled && !entry.IsCancelled;
        Save(entry, suspended ? job : job with { Status = ended.Status, FinishedAt = DateTime.UtcNow, StopReason = ended.StopReason, Error = ended.Error });
        _log.JobEnded(job.Id, suspended ? "suspended" : ended.Status.Name(), ended.Error ?? $"{job.Progress?.Trials ?? 0} trials");
        Forget(job.Id);
        entry.Waiting.ForEach(waiting => Self.Tell(waiting.Request, waiting.Sender));
    }

    private void Forget(string id)
    {
        _queued.RemoveAll(entry => entry.Stored.Id == id);
        _running.Remove(id);
        _board.Progress.TryRemove(id, out _);
    }

    private void Save(Entry entry, Job job)
    {
        _data.Store.Update(job);
        entry.Stored = entry.Stored with { Job = job };
    }

    private void Enqueue(StoredJob job) => _queued.Add(new Entry(job, _places++));

    private StoredJob Find(string id) => _data.Store.Find(id) ?? throw RefusalException.NoSuchJob(id);

    private void RequireRoom()
    {
        if (_queued.Count >= _limits.Queued)
        {
            throw QueueFull(_limits);
        }
    }

    private sealed class Entry(StoredJob stored, long place)
    {
        public StoredJob Stored { get; set; } = stored;

        public (long Place, long Bytes) Claim => (place, Stored.EstimatedBytes);

        public CancellationTokenSource Stop { get; } = new();

        /// <summary>Requests to cancel or delete, handled again once the search has stopped.</summary>
        public List<(object Request, IActorRef Sender)> Waiting { get; } = [];

        public bool IsCancelled { get; set; }

        /// <summary>Set from the end of the search until that is stored.</summary>
        public JobEnded? Ended { get; set; }
    }
}
