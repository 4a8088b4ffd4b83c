using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using ModCsa.Actors.Wire;

namespace ModCsa.Actors.Remote;

/// <summary>Why one incarnation of a client ended.</summary>
/// <param name="Reason">Empty if it had no session.</param>
/// <param name="Refused">Trying again would not help.</param>
/// <param name="Redirect">The address that a coordinator advertises, when we called it by another.</param>
internal sealed record Parting(string Reason, bool Refused = false, string? Redirect = null);

/// <summary>What a client is to a coordinator: a worker or a standby.</summary>
/// <param name="Session">Its end of a session, from the other end and the place to say why it ended.</param>
internal sealed record Role(Hello Hello, Func<IActorRef, TaskCompletionSource<Parting>, Props> Session)
{
    public bool IsStandby => Hello.StandbyAddress.Length > 0;

    public static Hello Greeting(Protocol protocol) => new() { Protocol = Protocol.Version, Release = protocol.Release, Source = protocol.Source };
}

/// <summary>
/// Owns a client's side of cluster membership for one incarnation: it calls the coordinators that it knows until one welcomes it,
/// joins that one's cluster, and ends the session when either of them is lost.
/// </summary>
internal sealed class ClientActor(INetwork network, Role role, KnownCoordinators known, Notices notices, TaskCompletionSource<Parting> ended)
    : UntypedActor, IWithTimers
{
    // Every release looks for this name, so as to refuse the others.
    public const string Name = "worker";

    private const int CallsBeforeHint = 20;
    private const int CallsPerIncarnation = 240;
    private const int CallsOnceConnected = 14;

    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(1);

    private readonly IReadOnlyList<Endpoint> _candidates = known.Calling;
    private DeadlineFailureDetector _detector = null!;
    private IActorRef? _session;
    private IActorRef _peer = ActorRefs.Nobody;
    private IReadOnlyList<string> _standbys = [];
    private int _calls;
    private int _lastCall = known.HasOthers ? CallsBeforeHint : CallsPerIncarnation;

    public ITimerScheduler Timers { get; set; } = null!;

    private Endpoint Coordinator => Endpoint.Of(_peer.Path.Address);

    protected override void PreStart()
    {
        var time = Context.System.Scheduler;
        _detector = new DeadlineFailureDetector(MachineSystem.AcceptablePause, PingInterval, () => (long)time.HighResMonotonicClock.TotalMilliseconds);
        network.Subscribe(Self);
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.Zero, TimeSpan.FromMilliseconds(500));
    }

    protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;

    protected override void OnReceive(object message)
    {
        if (_session is not null)
        {
            Attend(_session, message);
        }
        else if (!ended.Task.IsCompleted)
        {
            Await(message);
        }
    }

    private void Await(object message)
    {
        switch (message)
        {
            case Tick:
                Call();
                break;

            // The coordinator's remoting can mistake a new incarnation for the last one at this address, and then never answers it.
            // A standby takes a new port each time, which spares it that.
            case AssociatedEvent when !role.IsStandby:
                _lastCall = Math.Min(_lastCall, _calls + CallsOnceConnected);
                break;
            case Frame { Introduction.Address: { } advertised } when _candidates.All(candidate => candidate.ToString() != advertised):
                ended.TrySetResult(new Parting("", Redirect: advertised));
                break;
            case Frame { Farewell: { Refused: true } refusal }:
                known.Learn(Endpoint.Of(Sender.Path.Address), []);
                ended.TrySetResult(new Parting(refusal.Reason, Refused: true));
                break;
            case Frame { Welcome: not null }:
                _peer = Sender;
                known.Learn(Coordinator, []);
                _session = Context.ActorOf(role.Session(_peer, ended));
                network.Join(_peer.Path.Address);
                _detector.HeartBeat();
                Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.Zero, PingInterval);
                if (!role.IsStandby)
                {
                    notices.Say($"Joined the coordinator at {Coordinator} as {Endpoint.Of(network.Self.Address)}.");
                }

                break;
            case Leave:
                ended.TrySetResult(new Parting(""));
                break;
        }
    }

    private void Attend(IActorRef session, object message)
    {
        switch (message)
        {
            case Frame when Sender.Equals(_peer):
                session.Forward(message);
                break;
            case Frame { Welcome: not null }:
                Sender.Tell(new Frame { Farewell = new Farewell { Reason = "another coordinator answered first" } });
                break;

            // The gateway answers, and not the session, which may be busy with a large graph for longer than is acceptable here.
            case Tick:
                SendPing();
                if (!_detector.IsAvailable)
                {
                    session.Tell(new SessionActor.Suspect());
                }

                break;
            case Frame { Pong: { } pong } when Sender.Path.Address == _peer.Path.Address:
                _detector.HeartBeat();
                Learn(session, pong.Standbys);
                break;
            case DisassociatedEvent broken when broken.RemoteAddress == _peer.Path.Address:
                session.Tell(new SessionActor.Drop("the connection closed"));
                break;
            case ClusterEvent.MemberRemoved removed when removed.Member.UniqueAddress == network.Self:
                session.Tell(new SessionActor.Drop("the cluster dropped this machine"));
                break;
            case Leave:
                session.Tell(new SessionActor.Drop("it left"));
                break;
        }
    }

    private void Learn(IActorRef session, IReadOnlyList<string> standbys)
    {
        known.Learn(Coordinator, role.IsStandby ? [] : standbys);
        if (role.IsStandby && standbys.Contains(role.Hello.StandbyAddress))
        {
            session.Tell(new Announced());
        }
        else if (!role.IsStandby && !standbys.SequenceEqual(_standbys))
        {
            // The coordinator announces a standby once every worker has said that it knows of it.
            _standbys = standbys;
            SendPing();
        }
    }

    private void SendPing() =>
        network.Send(Coordinator, Gateway.Name, new Frame { Ping = new Ping { Uid = network.Self.Uid, Standbys = { _standbys } } }, Self);

    private void Call()
    {
        foreach (var candidate in _candidates)
        {
            network.Send(candidate, Gateway.Name, new Frame { Hello = new Hello(role.Hello) { Uid = network.Self.Uid } }, Self);
        }

        if (++_calls == CallsBeforeHint && !(role.IsStandby && known.HasBeenAnswered))
        {
            notices.SayRarely($"No answer from {string.Join(" or ", _candidates)} yet. "
                + $"If it is running, check that both sides have the same {Mention.Of("certs")}, or neither has.");
        }

        if (_calls >= _lastCall)
        {
            // A new incarnation also looks the coordinator's name and route up again.
            ended.TrySetResult(new Parting(""));
        }
    }

    /// <summary>Hands back the trials and says goodbye.</summary>
    internal sealed record Leave;

    /// <summary>Tells a standby's session that the coordinator's workers know of this standby.</summary>
    internal sealed record Announced;

    private sealed record Tick;
}
