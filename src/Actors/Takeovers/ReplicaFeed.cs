using Akka.Actor;

namespace ModCsa.Actors.Takeovers;

/// <summary>Owns the run's latest <see cref="IReplica"/>, and knows which standbys have not confirmed it.</summary>
internal sealed class ReplicaFeed : UntypedActor
{
    private readonly Dictionary<IActorRef, IReplica?> _confirmed = [];
    private IReplica? _latest;
    private TaskCompletionSource? _flushed;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case IReplica replica:
                _latest = replica;
                foreach (var standby in _confirmed.Keys)
                {
                    standby.Tell(replica);
                }

                break;
            case Subscribe when _confirmed.TryAdd(Sender, null) && _latest is not null:
                Sender.Tell(_latest);
                break;
            case Confirmed confirmed:
                _confirmed[Sender] = confirmed.Replica;
                break;
            case Unsubscribe:
                _confirmed.Remove(Sender);
                break;
            case Flush flush:
                _flushed = flush.Done;
                break;
        }

        if (_confirmed.Values.All(replica => ReferenceEquals(replica, _latest)))
        {
            _flushed?.TrySetResult();
        }
    }

    internal sealed record Subscribe;

    internal sealed record Unsubscribe;

    internal sealed record Confirmed(IReplica Replica);

    /// <param name="Done">Completes when every standby has the latest replica, or is lost.</param>
    internal sealed record Flush(TaskCompletionSource Done);
}
