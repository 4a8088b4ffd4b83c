using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service.Jobs;

/// <summary>A job that has not ended.</summary>
internal sealed class ActiveJob(StoredJob stored, Claim claim)
{
    public StoredJob Stored { get; set; } = stored;

    public string Id => Stored.Id;

    public Claim Claim => claim;

    public CancellationTokenSource Stop { get; } = new();

    /// <summary>A user stopped it. A job that is stopped without that is only suspended.</summary>
    public bool IsCancelled { get; set; }

    /// <summary>Set from the end of the search until that is stored.</summary>
    public JobEnded? Ended { get; set; }
}

/// <summary>What should happen next: one job starts, or some are suspended to make room for it.</summary>
internal sealed record Turn(ActiveJob? Start, IReadOnlyList<ActiveJob> Suspend);

/// <summary>The jobs that wait and those that run. It chooses the next by the rules of <see cref="Admission"/>, and stores nothing.</summary>
internal sealed class Schedule(ServiceLimits limits)
{
    private readonly List<ActiveJob> _queued = [];
    private readonly Dictionary<string, ActiveJob> _running = [];
    private readonly Dictionary<string, long> _lastStarts = [];
    private long _places;
    private long _starts;

    public IReadOnlyList<ActiveJob> Queued => _queued;

    public IReadOnlyDictionary<string, ActiveJob> Running => _running;

    /// <summary>The owners who have as many jobs waiting as they may.</summary>
    public HashSet<string> FullQueues() =>
        [.. _queued.CountBy(job => job.Claim.Owner).Where(owner => owner.Value >= limits.Queued).Select(owner => owner.Key)];

    public void Enqueue(StoredJob job) => _queued.Add(new ActiveJob(job, new Claim(_places++, JobMemory.Claimed(job, limits), job.Job.Owner)));

    /// <summary>Puts a suspended job back in its old place.</summary>
    public void Requeue(ActiveJob job) => _queued.Add(new ActiveJob(job.Stored, job.Claim));

    public void MarkStarted(ActiveJob job)
    {
        _queued.Remove(job);
        _running.Add(job.Id, job);
        _lastStarts[job.Claim.Owner] = ++_starts;
    }

    public void Remove(string id)
    {
        _queued.RemoveAll(job => job.Id == id);
        _running.Remove(id);
    }

    /// <summary>Null if nothing can change until a job ends or arrives.</summary>
    public Turn? NextTurn()
    {
        // The room that suspended jobs leave is given out only once it is all there, or they would take it back.
        if (_queued.Count == 0 || _running.Values.Any(job => job.Stop.IsCancellationRequested && !job.IsCancelled))
        {
            return null;
        }

        List<Claim> running = [.. _running.Values.Select(job => job.Claim)];
        var inTurn = Admission.InTurn(_queued.Select(job => job.Claim), running, _lastStarts);
        var suspended = Admission.ToSuspend(inTurn[0], running, limits);
        if (suspended.Count > 0)
        {
            return new Turn(Start: null, [.. _running.Values.Where(job => suspended.Contains(job.Claim))]);
        }

        return Admission.Next(inTurn, running, limits) is { } next ? new Turn(_queued.Single(job => job.Claim == next), Suspend: []) : null;
    }
}
