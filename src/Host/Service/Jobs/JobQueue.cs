using Akka;
using Akka.Actor;
using Microsoft.Extensions.Logging;
using ModCsa.Actors;
using ModCsa.Host.Service.Operations;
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
    private readonly ResultSaver _saver;
    private readonly IActorRef _actor;

    public JobQueue(ActorSystem system, DataFolder data, ServiceLimits limits, RunJob run, ResultSaver saver, ILogger log)
    {
        _store = data.Store;
        _limits = limits;
        _saver = saver;
        var unfinished = _store.Unfinished();
        _actor = system.ActorOf(Producer.Of(() => new JobQueueActor(data, unfinished, limits, run, _board, log)).WithDispatcher(Dispatcher), "jobs");
    }

    /// <summary>Another owner's job is as good as none, so that nobody learns which ids exist.</summary>
    public StoredJob Stored(string id, Account account) => _store.Find(id) is { } stored && account.MaySee(stored.Job) ? stored : throw RefusalException.NoSuchJob(id);

    public Job Get(string id, Account account) => WithNews(Stored(id, account));

    public Job? Find(string id) => _store.Find(id) is { } stored ? WithNews(stored) : null;

    /// <param name="owner">Null for everybody's.</param>
    public JobPage Page(string? owner, JobStatus? status, string? before, int limit)
    {
        var jobs = _store.Page(owner, status, before, limit + 1);
        return new JobPage([.. jobs.Take(limit).Select(WithNews)], jobs.Count > limit ? jobs[limit - 1].Id : null);
    }

    public long Count(JobStatus status) => _store.Count(status);

    public StoredJob? FindByKey(Account account, string? key) => key is null ? null : _store.FindByKey(account.Name, key);

    /// <summary>Spares a client the upload when its job would be refused anyway.</summary>
    public void RequireRoom(Account account) => _board.RequireRoom(account.Name, _limits);

    public Task<Job> SubmitAsync(StoredJob job, long fileBytes) => _actor.Ask<Job>(new SubmitJob(job, fileBytes));

    public Task<Job> CancelAsync(string id, Account account) => _actor.Ask<Job>(new CancelJob(Stored(id, account).Id));

    public Task<Job> ExtendAsync(string id, Account account, JobOptions limits) => _actor.Ask<Job>(new ExtendJob(Stored(id, account).Id, limits));

    public Task DeleteAsync(string id, Account account) => _actor.Ask<Job>(new DeleteJob(Stored(id, account).Id));

    public Task SuspendAsync() => _actor.Ask<Done>(new SuspendJobs());

    private Job WithNews(StoredJob stored) => stored.Job switch
    {
        { Status: JobStatus.Running } job when _board.Reports.TryGetValue(job.Id, out var news) =>
            job with { Progress = news.Progress ?? job.Progress, Waiting = news.Waiting },
        { IsFinished: false } job => job with { Waiting = _board.Obstacle },
        var job when _saver.Unsaved(job.Id) is not null =>
            job with { Waiting = $"Its result is only in memory, because {DataFolder.Unwritable}. Fetch it, or make room, before the service stops." },
        var job => job,
    };
}
