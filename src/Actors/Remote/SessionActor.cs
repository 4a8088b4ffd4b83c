using Akka.Actor;
using Google.Protobuf;
using ModCsa.Actors.Wire;

namespace ModCsa.Actors.Remote;

/// <summary>
/// Owns one end of a session between a client and its coordinator. A session is never mended: any fault ends it on both sides,
/// the pool hands a worker's trials out again, and the client starts a new one.
/// </summary>
internal abstract class SessionActor(IActorRef peer) : UntypedActor, IWithTimers
{
    private Link _link = null!;
    private bool _hasEnded;

    public ITimerScheduler Timers { get; set; } = null!;

    protected IActorRef Peer => peer;

    /// <summary>What the other side is told when this actor is simply stopped.</summary>
    protected abstract string ShutdownReason { get; }

    protected override void PreStart()
    {
        _link = new Link(frame => peer.Tell(frame));
        Timers.StartPeriodicTimer(nameof(Beat), new Beat(), Link.BeatInterval);
    }

    protected override void PostStop() => Close(new Farewell { Reason = ShutdownReason }, tellPeer: true, planned: true);

    protected sealed override void OnReceive(object message)
    {
        try
        {
            switch (message)
            {
                case Frame { Segment: { } segment }:
                    OnHeard(_link.Receive(segment));
                    break;
                case Frame { Farewell: { } theirs }:
                    Close(theirs, tellPeer: false);
                    Context.Stop(Self);
                    break;
                case Beat:
                    _link.Beat();
                    break;
                case Suspect when _link.SilentBeats > 2:
                    End("it is unreachable");
                    break;
                case Drop drop:
                    End(drop.Reason);
                    break;
                default:
                    OnLocal(message);
                    break;
            }
        }
        catch (Exception failure)
        {
            End(failure.Message.TrimEnd('.'));
        }
    }

    /// <summary>A segment came from the peer, completing this message if there is one.</summary>
    protected abstract void OnHeard(ByteString? message);

    /// <summary>A message came from this process.</summary>
    protected abstract void OnLocal(object message);

    /// <param name="ending">Why, or null when this side is shutting down.</param>
    protected abstract void OnEnded(Farewell? ending);

    protected void Send(IMessage message) => _link.Send(message);

    protected void End(string reason, bool refused = false)
    {
        Close(new Farewell { Reason = reason, Refused = refused }, tellPeer: true);
        Context.Stop(Self);
    }

    // Not left to PostStop, which waits for any children in the middle of a trial.
    private void Close(Farewell farewell, bool tellPeer, bool planned = false)
    {
        if (_hasEnded)
        {
            return;
        }

        _hasEnded = true;
        if (tellPeer)
        {
            peer.Tell(new Frame { Farewell = farewell });
        }

        OnEnded(planned ? null : farewell);
    }

    internal sealed record Drop(string Reason);

    /// <summary>A failure detector has given the peer up. It does so after a pause of this process too, so a session that still hears the peer goes on.</summary>
    internal sealed record Suspect;

    protected sealed record Beat;
}
