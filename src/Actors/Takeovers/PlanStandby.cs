using Akka.Actor;
using ModCsa.Actors.Planning;
using ModCsa.Actors.Remote;
using ModCsa.Actors.Wire;
using ModCsa.Plans;

namespace ModCsa.Actors.Takeovers;

/// <summary>
/// The standby of a plan. Its copy is the coordinator's journal. If the coordinator finishes, this one runs the plan all the same,
/// and finds every result in the journal.
/// </summary>
/// <param name="takeOver">Starts the plan from its journal.</param>
internal sealed class PlanStandby(ReplicatedPlan plan, Func<PlanRun> takeOver, Endpoint coordinator, Notices notices, TaskCompletionSource<PlanEnd> end)
    : StandbyActor(coordinator, notices)
{
    private PlanRun? _run;

    protected override bool HasTakenOver => _run is not null;

    protected override string Standing => $"with {Printable.Count(plan.Journal.FinishedElsewhere, "result")}";

    protected override void PostStop() => end.TrySetCanceled();

    protected override string? ObjectionTo(PackedReplica packed) => plan.ObjectionTo(packed);

    protected override void Keep(PackedReplica packed, bool isFinished)
    {
        plan.Journal.Adopt(packed.Journal.Span);
        _run?.Driver.Tell(new PlanActor.LookAgain());
        if (isFinished)
        {
            SayFinished("searches");
            Begin();
        }
    }

    protected override void Begin()
    {
        if (_run is null)
        {
            var self = Self;
            _run = takeOver();
            _run.End.ContinueWith(ended => self.Tell(ended, ActorRefs.NoSender), Threads.Of(Context.System).Background);
        }
    }

    protected override void OnLocal(object message)
    {
        // A plan that runs hears of a stop by itself.
        if (message is Task<PlanEnd> || (message is Stop && _run is null))
        {
            end.TrySetFromTask(message as Task<PlanEnd> ?? Task.FromResult(new PlanEnd(StopReason.Cancelled, new PlanProgress(0, plan.Total, default))));
            Context.Stop(Self);
        }
    }

    protected override void Fail(Exception failure) => end.TrySetException(failure);

    internal sealed record Stop;
}
