using Akka.Actor;
using ModCsa.Actors.Remote;
using ModCsa.Actors.Searching;
using ModCsa.Actors.Wire;

namespace ModCsa.Actors.Takeovers;

/// <summary>
/// Owns a standby's copy of the search until the coordinator is lost, and then runs it. It goes on listening after that, because the
/// coordinator may only have been cut off. Both compute the same course, so whichever finishes has the answer, and no vote is needed.
/// </summary>
/// <param name="takeOver">Starts the search from where it stands.</param>
internal sealed class StandbyActor(
    ReplicatedSearch search, Func<SearchRun> takeOver, Endpoint coordinator, Notices notices, TaskCompletionSource<RunOutcome> outcome) : UntypedActor, IWithTimers
{
    /// <summary>How long a coordinator whose session has ended gets to answer a new call.</summary>
    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private bool _hasReplica;
    private bool _isAnnounced;
    private SearchRun? _run;
    private Replica? _finished;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => notices.Say($"Waiting for the coordinator at {coordinator}, to stand by for it.");

    protected override void PostStop() => outcome.TrySetCanceled();

    protected override void OnReceive(object message)
    {
        try
        {
            if (_run is null)
            {
                StandBy(message);
            }
            else
            {
                Attend(_run, message);
            }
        }
        catch (Exception failure)
        {
            _run?.Stop();
            outcome.TrySetException(failure);
            Context.Stop(Self);
        }
    }

    private void StandBy(object message)
    {
        switch (message)
        {
            case PackedReplica packed when Judge(packed) is { } replica:
                Keep(replica);
                break;
            case ClientActor.Announced when !_isAnnounced:
                _isAnnounced = true;
                notices.Say($"Standing by for the coordinator at {coordinator}.");
                break;
            case Connected:
                Timers.CancelAll();
                break;
            case Disconnected lost when _hasReplica:
                Timers.StartSingleTimer(nameof(TakeOver), new TakeOver(lost.Reason), Grace);
                break;

            // Something else has the coordinator's address now, such as another search or another release.
            case InputException when _hasReplica:
                Begin("another run has its address");
                break;
            case Exception refusal:
                outcome.TrySetException(refusal);
                Context.Stop(Self);
                break;
            case TakeOver due:
                Begin(due.Reason);
                break;
            case BankActor.Stop stop:
                End(new RunOutcome(search.Result(stop.Reason), [], null) { HasResult = _hasReplica && search.Trials > 0 });
                break;
            case BankActor.GetBest request:
                request.Reply.SetResult(search.Trials > 0 ? search.Result(StopReason.Cancelled) : null);
                break;
        }
    }

    private void Attend(SearchRun run, object message)
    {
        switch (message)
        {
            case PackedReplica packed when Judge(packed) is { IsFinished: true } replica:
                _finished = replica;
                run.Stop();
                break;
            case Task<RunOutcome> ended when _finished is not null:
                Finish(_finished, ended.GetAwaiter().GetResult().Machines);
                break;
            case Task<RunOutcome> ended:
                End(ended.GetAwaiter().GetResult());
                break;
            case BankActor.Stop or BankActor.GetBest:
                run.Bank.Forward(message);
                break;
        }
    }

    private Replica? Judge(PackedReplica packed)
    {
        var replica = Replica.Read(packed);
        var objection = search.ObjectionTo(replica);
        Sender.Tell(new StandbySession.Verdict(objection));
        return objection is null ? replica : null;
    }

    private void Keep(Replica replica)
    {
        if (replica.IsFinished)
        {
            Finish(replica, []);
            return;
        }

        search.Adopt(replica.Checkpoint);
        _hasReplica = true;
        if (replica.Ending is { } reason)
        {
            Begin(reason == StopReason.Cancelled ? "it was stopped" : "its run failed");
        }
    }

    private void Begin(string reason)
    {
        Timers.CancelAll();
        notices.Warn($"Lost the coordinator at {coordinator}: {reason}. Taking over after {Printable.Count(search.Trials, "trial")}.");
        var self = Self;
        _run = takeOver();
        _run.Outcome.ContinueWith(ended => self.Tell(ended, ActorRefs.NoSender), Threads.Of(Context.System).Background);
    }

    private void Finish(Replica last, IReadOnlyList<MachineTrials> machines)
    {
        search.Adopt(last.Checkpoint);
        search.Publish(last.Ending);
        notices.Say($"The coordinator at {coordinator} has finished the search.");
        End(new RunOutcome(search.Result(last.Ending!.Value), machines, null));
    }

    private void End(RunOutcome result)
    {
        outcome.TrySetResult(result);
        Context.Stop(Self);
    }

    internal sealed record Connected;

    internal sealed record Disconnected(string Reason);

    private sealed record TakeOver(string Reason);
}
