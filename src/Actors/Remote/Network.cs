using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using ModCsa.Actors.Wire;

namespace ModCsa.Actors.Remote;

/// <summary>All that the <see cref="Gateway"/> and the <see cref="ClientActor"/> ask of Akka.Remote and Akka.Cluster.</summary>
internal interface INetwork
{
    UniqueAddress Self { get; }

    /// <summary>Tells an actor of connections that open and close, and of members that are unreachable or removed.</summary>
    void Subscribe(IActorRef actor);

    /// <summary>Sends to an actor by name. Its answers bring a reference for the rest.</summary>
    void Send(Endpoint machine, string actor, Frame frame, IActorRef sender);

    void Join(Address coordinator);

    /// <summary>Forgets a member, and frees what its connections held.</summary>
    void Down(UniqueAddress member);
}

internal sealed class ClusterNetwork(ActorSystem system) : INetwork
{
    private readonly Cluster _cluster = Cluster.Get(system);

    public UniqueAddress Self => _cluster.SelfUniqueAddress;

    public void Subscribe(IActorRef actor)
    {
        _cluster.Subscribe(actor, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.UnreachableMember), typeof(ClusterEvent.MemberRemoved));
        system.EventStream.Subscribe(actor, typeof(AssociatedEvent));
        system.EventStream.Subscribe(actor, typeof(DisassociatedEvent));
    }

    public void Send(Endpoint machine, string actor, Frame frame, IActorRef sender) =>
        system.ActorSelection(new RootActorPath(Self.Address.WithHost(machine.Host).WithPort(machine.Port)) / "user" / actor).Tell(frame, sender);

    public void Join(Address coordinator) => _cluster.Join(coordinator);

    // Akka downs by address, which a later incarnation may have taken over.
    public void Down(UniqueAddress member)
    {
        if (_cluster.State.Members.Any(known => known.UniqueAddress == member && known.Status != MemberStatus.Down))
        {
            _cluster.Down(member.Address);
        }

        Garbage.ReleaseAfterSession();
    }
}
