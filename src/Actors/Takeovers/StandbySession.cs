using Akka.Actor;
using Google.Protobuf;
using ModCsa.Actors.Remote;
using ModCsa.Actors.Wire;

namespace ModCsa.Actors.Takeovers;

/// <summary>The standby's end of a session. It passes replicas to the <see cref="StandbyActor"/>, which outlives it, and that one's answers back.</summary>
internal sealed class StandbySession(IActorRef coordinator, IActorRef standby, TaskCompletionSource<Parting> ended) : SessionActor(coordinator)
{
    protected override string ShutdownReason => "it left";

    public static Role RoleOf(IActorRef standby, Endpoint address, Protocol protocol)
    {
        var hello = Role.Greeting(protocol);
        hello.StandbyAddress = address.ToString();
        return new Role(hello, (peer, ended) => Producer.Of(() => new StandbySession(peer, standby, ended)));
    }

    protected override void PreStart()
    {
        base.PreStart();
        standby.Tell(new StandbyActor.Connected());
        Self.Tell(new Beat());
    }

    protected override void OnHeard(ByteString? message)
    {
        if (message is not null)
        {
            standby.Tell(PackedReplica.Parser.ParseFrom(message));
        }
    }

    protected override void OnLocal(object message)
    {
        if (message is Verdict { Objection: { } objection })
        {
            End(objection, refused: true);
        }
        else if (message is Verdict)
        {
            Send(new Receipt { Accepted = true });
        }
        else if (message is ClientActor.Announced)
        {
            standby.Tell(message);
        }
    }

    protected override void OnEnded(Farewell? ending)
    {
        var parting = new Parting(ending?.Reason ?? "this machine's connection stopped", ending?.Refused ?? false);
        standby.Tell(new StandbyActor.Disconnected(parting.Reason));
        ended.TrySetResult(parting);
    }

    /// <param name="Objection">Why the replica is not of this standby's search, or null if it is.</param>
    internal sealed record Verdict(string? Objection);
}
