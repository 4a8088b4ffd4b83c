using Akka;
using Akka.Actor;
using Microsoft.Extensions.Logging;
using ModCsa.Actors;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service.Jobs;

/// <summary>The jobs as the routes see them. Changes go through <see cref="JobQueueActor"/>; reading waits for nobody.</summary>
internal sealed class JobQueue
{
    /// <summary>The actor waits for the disk, so it gets a thread of its own.</summary>
    public const string Hocon = $"{Dispatcher}.type = PinnedDispatcher";

    private const string Dispatcher = "modcsa-queue-dispatcher";

    private readonly QueueBoard _board = new();
    private readonly JobStore _store;
    private readonly ServiceLimits _limits;
    private readonly IActorRef _actor;

    public JobQueue(ActorSystem system, DataFolder data, ServiceLimits limits, RunJob run, ILogger log)
    {
        (_store, _limits) = (data.Store, limits);
        var unfinished = _store.Unfinished();
        _actor = system.ActorOf(Producer.Of(() => new JobQueueActor(data, unfinished, limits, run, _board, log)).WithDispatcher(Dispatcher), "jobs");
    }

    public StoredJob Stored(string id) => _store.Find(id) ?? throw RefusalException.NoSuchJob(id);

    public Job Get(string id) => WithProgress(Stored(id));

    public Job? Find(string id) => _store.Find(id) is { } stored ? WithProgress(stored) : null;

    public JobPage Page(JobStatus? status, string? before, int limit)
    {
        var jobs = _store.Page(status, before, limit + 1);
        return new JobPage([.. jobs.Take(limit).Select(WithProgress)], jobs.Count > limit ? jobs[limit - 1].Id : null);
    }

    public long Count(JobStatus status) => _store.Count(status);

    public StoredJob? FindByKey(string? key) => key is null ? null : _store.FindByKey(key);

    /// <summary>Spares a client the upload when its job would be refused anyway.</summary>
    public void RequireRoom()
    {
        if (_board.IsFull)
        {
            throw JobQueueActor.QueueFull(_limits);
        }
    }

    public Task<Job> SubmitAsync(StoredJob job) => _actor.Ask<Job>(new SubmitJob(job));

    public Task<Job> CancelAsync(string id) => _actor.Ask<Job>(new CancelJob(id));

    public Task<Job> ExtendAsync(string id, JobOptions limits) => _actor.Ask<Job>(new ExtendJob(id, limits));

    public Task DeleteAsync(string id) => _actor.Ask<Job>(new DeleteJob(id));

    public Task SuspendAsync() => _actor.Ask<Done>(new SuspendJobs());

    private Job WithProgress(StoredJob stored) =>
        stored.Job.Status == JobStatus.Running && _board.Progress.TryGetValue(stored.Id, out var progress) ? stored.Job with { Progress = progress } : stored.Job;
}
