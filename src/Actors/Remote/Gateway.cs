using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using ModCsa.Actors.Wire;

namespace ModCsa.Actors.Remote;

/// <summary>What the <see cref="Gateway"/> knows of takeovers.</summary>
internal interface IStandbyHost
{
    /// <summary>Whether another coordinator runs the search for now.</summary>
    bool IsStandingBy { get; }

    /// <summary>This coordinator's end of a session with a standby.</summary>
    Props SessionWith(IActorRef agent, string address);
}

/// <summary>
/// Owns the coordinator's side of cluster membership: it admits or refuses clients, gives each a session,
/// and downs those that are lost. Nothing ever downs the coordinator.
/// </summary>
/// <param name="takeover">Null where there is no one search that a standby could take over.</param>
internal sealed class Gateway(INetwork network, Protocol protocol, IActorRef pool, IStandbyHost? takeover, Notices notices) : UntypedActor
{
    public const string Name = "coordinator";

    private readonly Dictionary<Address, Session> _sessions = [];

    // Both by session: the standbys that have the search, and those that each worker says it knows of.
    private readonly Dictionary<IActorRef, string> _standbys = [];
    private readonly Dictionary<IActorRef, IReadOnlyList<string>> _workers = [];

    // The standbys that every worker has confirmed.
    private readonly HashSet<IActorRef> _announced = [];

    protected override void PreStart()
    {
        network.Subscribe(Self);
        network.Join(network.Self.Address);
    }

    protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            // Silence leaves the workers with the coordinator that has trials for them.
            case Frame or AssociatedEvent when takeover is { IsStandingBy: true }:
                break;
            case Frame { Hello: { } hello }:
                Greet(hello);
                break;
            case Frame { Ping: { } ping } when SessionOf(new UniqueAddress(Sender.Path.Address, ping.Uid)) is { } session:
                Sender.Tell(PongFor(session));
                if (_workers.ContainsKey(session))
                {
                    _workers[session] = ping.Standbys;
                    Announce();
                }

                break;
            case StandbyReady ready:
                _standbys[Sender] = ready.Address;
                foreach (var worker in _sessions.Values.Where(session => _workers.ContainsKey(session.Actor)))
                {
                    worker.Client.Tell(PongFor(worker.Actor));
                }

                Announce();
                break;

            // Akka silently drops what is sent to any other spelling of our address, so each client is told the right one.
            case AssociatedEvent { IsInbound: true } client:
                var introduction = new Introduction { Address = Endpoint.Of(network.Self.Address).ToString() };
                network.Send(Endpoint.Of(client.RemoteAddress), ClientActor.Name, new Frame { Introduction = introduction }, Self);
                break;
            case DisassociatedEvent broken:
                _sessions.GetValueOrDefault(broken.RemoteAddress)?.Actor.Tell(new SessionActor.Drop("the connection closed"));
                break;
            case ClusterEvent.UnreachableMember lost when lost.Member.Address != network.Self.Address:
                if (SessionOf(lost.Member.UniqueAddress) is { } suspect)
                {
                    suspect.Tell(new SessionActor.Suspect());
                }
                else
                {
                    network.Down(lost.Member.UniqueAddress);
                }

                break;
            case ClusterEvent.MemberRemoved removed:
                SessionOf(removed.Member.UniqueAddress)?.Tell(new SessionActor.Drop("it was removed from the cluster"));
                break;
            case Session ended:
                network.Down(ended.Member);
                _standbys.Remove(ended.Actor);
                _announced.Remove(ended.Actor);
                _workers.Remove(ended.Actor);
                Announce();
                if (_sessions.GetValueOrDefault(ended.Member.Address) == ended)
                {
                    _sessions.Remove(ended.Member.Address);
                }

                break;
        }
    }

    private void Greet(Hello hello)
    {
        var (agent, address) = (Sender, Sender.Path.Address);
        var member = new UniqueAddress(address, hello.Uid);
        if (!address.HasGlobalScope || SessionOf(member) is not null)
        {
            return;
        }

        var isStandby = hello.StandbyAddress.Length > 0;
        var (role, name) = isStandby ? ("standby", hello.StandbyAddress) : ("worker", Endpoint.Of(address).ToString());
        var theirs = new Protocol(hello.Release, hello.Source);
        var objection = theirs != protocol ? $"the {role} runs {theirs} and the coordinator {protocol}"
            : isStandby ? (takeover is null ? "only 'modcsa run' can have a standby" : null)
            : hello.Workers is < 1 or > Engine.MaxWorkers ? $"a machine cannot have {hello.Workers} workers"
            : null;
        if (objection is not null)
        {
            notices.WarnRarely($"Refused {role} {name}: {objection}.");
            agent.Tell(new Frame { Farewell = new Farewell { Reason = objection, Refused = true } });
            return;
        }

        _sessions.GetValueOrDefault(address)?.Actor.Tell(new SessionActor.Drop("it started again"));
        var actor = Context.ActorOf(isStandby
            ? takeover!.SessionWith(agent, name)
            : Producer.Of(() => new RemoteMachine(agent, name, hello.Workers, pool, notices)));
        Context.WatchWith(actor, _sessions[address] = new Session(member, actor, agent));
        if (!isStandby)
        {
            _workers[actor] = [];
        }
    }

    /// <summary>A worker hears of every standby that has the search, and a standby of those that have been announced.</summary>
    private Frame PongFor(IActorRef session)
    {
        var named = _standbys.Where(standby => _workers.ContainsKey(session) || _announced.Contains(standby.Key));
        return new Frame { Pong = new Pong { Standbys = { named.Select(standby => standby.Value) } } };
    }

    /// <summary>A user who reads that there is a standby may stop this machine, so every worker must know by then where to go.</summary>
    private void Announce()
    {
        foreach (var (session, address) in _standbys)
        {
            if (_workers.Values.All(known => known.Contains(address)) && _announced.Add(session))
            {
                notices.Say($"Standby {address} has this search, and takes over if this machine is lost.");
                _sessions.Values.FirstOrDefault(standby => standby.Actor.Equals(session))?.Client.Tell(PongFor(session));
            }
        }
    }

    private IActorRef? SessionOf(UniqueAddress member) => _sessions.TryGetValue(member.Address, out var session) && session.Member == member ? session.Actor : null;

    /// <summary>The sender's standby has accepted the search, so workers may be told of it.</summary>
    internal sealed record StandbyReady(string Address);

    /// <summary>As a message, it says that the session has ended.</summary>
    private sealed record Session(UniqueAddress Member, IActorRef Actor, IActorRef Client);
}
