using Akka.Actor;
using ModCsa.Actors.Remote;
using ModCsa.Actors.Searching;
using ModCsa.Actors.Wire;

namespace ModCsa.Actors.Takeovers;

/// <summary>The standby of one search. Its copy is the coordinator's latest checkpoint, and the journal of its follow-ups.</summary>
/// <param name="takeOver">Starts the search from where it stands.</param>
internal sealed class SearchStandby(
    ReplicatedSearch search, Func<SearchRun> takeOver, Endpoint coordinator, Notices notices, TaskCompletionSource<RunOutcome> outcome)
    : StandbyActor(coordinator, notices)
{
    private SearchRun? _run;
    private Replica? _finished;

    protected override bool HasTakenOver => _run is not null;

    protected override string Standing => $"after {Printable.Count(search.Trials, "trial")}";

    protected override void PostStop() => outcome.TrySetCanceled();

    protected override string? ObjectionTo(PackedReplica packed) => packed.HasJournal
        ? "the standby was given a single search, and the coordinator runs many"
        : packed.Checkpoint.IsEmpty ? null
        : search.ObjectionTo(Replica.Read(packed));

    protected override void Keep(PackedReplica packed, bool isFinished)
    {
        search.AdoptFollowUps(packed.FollowUps.Span);
        if (packed.Checkpoint.IsEmpty)
        {
            return;
        }

        if (_run is null && isFinished)
        {
            Finish(Replica.Read(packed), []);
        }
        else if (_run is null)
        {
            search.Adopt(Replica.Read(packed).Checkpoint, isFinished: false);
        }
        else if (isFinished)
        {
            _finished = Replica.Read(packed);
            _run.Stop();
        }
    }

    protected override void Begin()
    {
        var self = Self;
        _run = takeOver();
        _run.Outcome.ContinueWith(ended => self.Tell(ended, ActorRefs.NoSender), Threads.Of(Context.System).Background);
    }

    protected override void OnLocal(object message)
    {
        switch (message)
        {
            case BankActor.Stop or BankActor.GetBest when _run is not null:
                _run.Bank.Forward(message);
                break;
            case BankActor.Stop stop:
                End(new RunOutcome(search.Result(stop.Reason), [], null) { HasResult = HasReplica && search.Trials > 0 });
                break;
            case BankActor.GetBest request:
                request.Reply.SetResult(search.Trials > 0 ? search.Result(StopReason.Cancelled) : null);
                break;
            case Task<RunOutcome> ended when _finished is not null:
                Finish(_finished, ended.GetAwaiter().GetResult().Machines);
                break;
            case Task<RunOutcome> ended:
                End(ended.GetAwaiter().GetResult());
                break;
        }
    }

    protected override void Fail(Exception failure)
    {
        _run?.Stop();
        outcome.TrySetException(failure);
    }

    private void Finish(Replica last, IReadOnlyList<MachineTrials> machines)
    {
        search.Adopt(last.Checkpoint, isFinished: true);
        search.Publish(last.Ending);
        SayFinished("search");
        End(new RunOutcome(search.Result(last.Ending!.Value), machines, null));
    }

    private void End(RunOutcome result)
    {
        outcome.TrySetResult(result);
        Context.Stop(Self);
    }
}
