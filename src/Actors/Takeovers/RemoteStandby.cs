using Akka.Actor;
using Google.Protobuf;
using ModCsa.Actors.Remote;
using ModCsa.Actors.Wire;

namespace ModCsa.Actors.Takeovers;

/// <summary>The coordinator's end of a session with a standby. One replica travels at a time, so a slow link skips some and holds no more than two.</summary>
internal sealed class RemoteStandby(IActorRef agent, string address, IActorRef feed, Notices notices) : SessionActor(agent)
{
    private IReplica? _travelling;
    private IReplica? _next;
    private IReplica? _confirmed;
    private bool _isUp;
    private bool _isReady;

    protected override string ShutdownReason => "it has ended";

    protected override void PreStart()
    {
        base.PreStart();
        Peer.Tell(new Frame { Welcome = new Welcome() });
    }

    protected override void OnLocal(object message)
    {
        _next = message as IReplica ?? _next;
        SendNext();
    }

    protected override void OnHeard(ByteString? message)
    {
        if (!_isUp)
        {
            _isUp = true;
            feed.Tell(new ReplicaFeed.Subscribe());
        }

        if (message is null || _travelling is null)
        {
            return;
        }

        if (!_isReady)
        {
            _isReady = true;
            Context.Parent.Tell(new Gateway.StandbyReady(address));
        }

        feed.Tell(new ReplicaFeed.Confirmed(_travelling));
        _confirmed = _travelling;
        _travelling = null;
        SendNext();
    }

    protected override void OnEnded(Farewell? ending)
    {
        feed.Tell(new ReplicaFeed.Unsubscribe());
        if (_isUp && _confirmed?.Ending is null && ending is not null)
        {
            notices.Warn($"{(ending.Refused ? "Refused" : "Lost")} standby {address}: {ending.Reason}.");
        }
    }

    private void SendNext()
    {
        if (_travelling is null && _next is not null)
        {
            (_travelling, _next) = (_next, null);
            var packed = _travelling.Pack(_confirmed);
            if (_travelling.Ending is { } reason)
            {
                packed.Ending = (int)reason;
            }

            Send(packed);
        }
    }
}
