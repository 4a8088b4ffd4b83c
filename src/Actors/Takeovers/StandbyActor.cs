using Akka.Actor;
using ModCsa.Actors.Remote;
using ModCsa.Actors.Wire;

namespace ModCsa.Actors.Takeovers;

/// <summary>
/// Owns a standby's copy of the work until the coordinator is lost, and then runs it. It goes on listening after that, because the
/// coordinator may only have been cut off. Both compute the same course, so whichever finishes has the answer, and no vote is needed.
/// </summary>
internal abstract class StandbyActor(Endpoint coordinator, Notices notices) : UntypedActor, IWithTimers
{
    /// <summary>How long a coordinator whose session has ended gets to answer a new call.</summary>
    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private bool _isAnnounced;

    public ITimerScheduler Timers { get; set; } = null!;

    protected bool HasReplica { get; private set; }

    protected abstract bool HasTakenOver { get; }

    /// <summary>How far its copy has come, such as "after 12 trials".</summary>
    protected abstract string Standing { get; }

    protected override void PreStart() => notices.Say($"Waiting for the coordinator at {coordinator}, to stand by for it.");

    protected sealed override void OnReceive(object message)
    {
        try
        {
            if (message is PackedReplica packed)
            {
                Judge(packed);
            }
            else if (HasTakenOver || !Watch(message))
            {
                OnLocal(message);
            }
        }
        catch (Exception failure)
        {
            Fail(failure);
            Context.Stop(Self);
        }
    }

    /// <summary>Why the replica is not of this standby's work, or null if it is.</summary>
    protected abstract string? ObjectionTo(PackedReplica packed);

    /// <summary>Takes in a replica, before or after the takeover.</summary>
    /// <param name="isFinished">Whether the work is over, and not merely the coordinator's run of it.</param>
    protected abstract void Keep(PackedReplica packed, bool isFinished);

    /// <summary>Starts the work from where its copy stands.</summary>
    protected abstract void Begin();

    protected abstract void OnLocal(object message);

    protected abstract void Fail(Exception failure);

    protected void SayFinished(string work) => notices.Say($"The coordinator at {coordinator} has finished the {work}.");

    /// <summary>Returns whether the message was about the coordinator.</summary>
    private bool Watch(object message)
    {
        switch (message)
        {
            case ClientActor.Announced when !_isAnnounced:
                _isAnnounced = true;
                notices.Say($"Standing by for the coordinator at {coordinator}.");
                return true;
            case Connected:
                Timers.CancelAll();
                return true;
            case Disconnected lost when HasReplica:
                Timers.StartSingleTimer(nameof(Due), new Due(lost.Reason), Grace);
                return true;

            // Something else has the coordinator's address now, such as another search or another release.
            case InputException when HasReplica:
                TakeOver("another run has its address");
                return true;
            case Exception refusal:
                Fail(refusal);
                Context.Stop(Self);
                return true;
            case Due due:
                TakeOver(due.Reason);
                return true;
            default:
                return false;
        }
    }

    private void Judge(PackedReplica packed)
    {
        var objection = ObjectionTo(packed);
        Sender.Tell(new StandbySession.Verdict(objection));
        if (objection is not null)
        {
            return;
        }

        var ending = packed.HasEnding ? (StopReason?)packed.Ending : null;
        var isAbandoned = ending is StopReason.Cancelled or StopReason.Failed;
        HasReplica = true;
        Keep(packed, isFinished: ending is not null && !isAbandoned);
        if (isAbandoned && !HasTakenOver)
        {
            TakeOver(ending == StopReason.Cancelled ? "it was stopped" : "its run failed");
        }
    }

    private void TakeOver(string reason)
    {
        Timers.CancelAll();
        notices.Warn($"Lost the coordinator at {coordinator}: {reason}. Taking over {Standing}.");
        Begin();
    }

    internal sealed record Connected;

    internal sealed record Disconnected(string Reason);

    private sealed record Due(string Reason);
}
