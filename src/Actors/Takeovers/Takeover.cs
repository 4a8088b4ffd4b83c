using Akka.Actor;
using ModCsa.Actors.Planning;
using ModCsa.Actors.Remote;
using ModCsa.Actors.Searching;
using ModCsa.Formats.Checkpoints;
using ModCsa.Plans;

namespace ModCsa.Actors.Takeovers;

/// <summary>One coordinator's part in takeovers: it feeds its own standbys, and may begin as the standby of another.</summary>
/// <param name="standbyFor">The coordinator that runs the search for now, if that is not this one.</param>
/// <param name="follow">Keeps the given <see cref="StandbyActor"/> in session with it, until stopped or refused.</param>
internal sealed class Takeover(ActorSystem system, Endpoint? standbyFor, Func<IActorRef, CancellationToken, Task> follow, Notices notices)
    : IStandbyHost, IAsyncDisposable
{
    /// <summary>A standby that is lost ends the wait sooner. This is for one whose disk hangs.</summary>
    public static readonly TimeSpan LongestFlush = TimeSpan.FromMinutes(1);

    private readonly CancellationTokenSource _closing = new();
    private volatile bool _isStandingBy = standbyFor is not null;
    private volatile bool _hasHadStandby;
    private Task _following = Task.CompletedTask;
    private PlanJournal? _temporary;

    /// <summary>Takes each <see cref="IReplica"/> of this coordinator's work.</summary>
    public IActorRef Feed { get; } = system.ActorOf(Producer.Of(() => new ReplicaFeed()));

    /// <summary>The search that was started, if the work is one.</summary>
    public ReplicatedSearch? Search { get; private set; }

    /// <summary>For work that has no checkpoint. A standby may come at any time, and is then sent all the results so far.</summary>
    public PlanJournal TemporaryJournal => _temporary ??= PlanJournal.In(JournalFile.OpenTemporary(), warn: _ => { });

    public bool IsStandingBy => _isStandingBy;

    /// <summary>Whether a standby has called at any time. It may have taken over since, without this coordinator's knowing.</summary>
    public bool HasHadStandby => _hasHadStandby;

    /// <summary>Whether another coordinator may run this search too.</summary>
    public bool IsShared => _hasHadStandby || standbyFor is not null;

    public Props SessionWith(IActorRef agent, string address)
    {
        _hasHadStandby = true;
        return Producer.Of(() => new RemoteStandby(agent, address, Feed, notices));
    }

    /// <summary>Begins the search now, or once the coordinator that runs it is lost.</summary>
    public SearchRun Start(ReplicatedSearch search, Func<SearchRun> begin, CancellationToken stop)
    {
        Search = search;
        if (standbyFor is null)
        {
            return TakeOver();
        }

        var outcome = new TaskCompletionSource<RunOutcome>(TaskCreationOptions.RunContinuationsAsynchronously);
        var props = Producer.Of(() => new SearchStandby(search, TakeOver, standbyFor, notices, outcome));
        var standby = StandBy(props, new BankActor.Stop(StopReason.Cancelled), stop);
        return new SearchRun(standby, outcome.Task);

        SearchRun TakeOver()
        {
            search.Publish(ending: null);
            _isStandingBy = false;
            return begin();
        }
    }

    /// <summary>Begins the plan now, or once the coordinator that runs it is lost or has finished.</summary>
    public Task<PlanEnd> Start(ReplicatedPlan plan, Func<PlanRun> begin, CancellationToken stop)
    {
        if (standbyFor is null)
        {
            return TakeOver().End;
        }

        var end = new TaskCompletionSource<PlanEnd>(TaskCreationOptions.RunContinuationsAsynchronously);
        StandBy(Producer.Of(() => new PlanStandby(plan, TakeOver, standbyFor, notices, end)), new PlanStandby.Stop(), stop);
        return end.Task;

        PlanRun TakeOver()
        {
            plan.Publish(ending: null);
            _isStandingBy = false;
            return begin();
        }
    }

    /// <summary>Completes when every standby has the latest replica, or is lost.</summary>
    public Task FlushAsync()
    {
        var flushed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Feed.Tell(new ReplicaFeed.Flush(flushed), ActorRefs.NoSender);
        return flushed.Task;
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await Task.WhenAll(FlushAsync(), _following).WaitAsync(LongestFlush).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _closing.Dispose();
        _temporary?.Dispose();
    }

    /// <param name="onStop">What the standby is told when the token is cancelled.</param>
    private IActorRef StandBy(Props props, object onStop, CancellationToken stop)
    {
        var standby = system.ActorOf(props);
        stop.Register(() => standby.Tell(onStop, ActorRefs.NoSender));
        _following = follow(standby, _closing.Token).ContinueWith(
            ended => standby.Tell(ended.Exception!.InnerException, ActorRefs.NoSender),
            CancellationToken.None,
            TaskContinuationOptions.OnlyOnFaulted,
            Threads.Of(system).Background);
        return standby;
    }
}
