using Akka.Actor;
using ModCsa.Actors.Pooling;

namespace ModCsa.Actors.Searching;

/// <summary>
/// Owns the trials of one seed: fans them out to the pool, passes their results and failures to the
/// <see cref="BankActor"/>, and stops when the last is in.
/// </summary>
internal sealed class SeedCoordinator(IActorRef pool) : UntypedActor
{
    private readonly HashSet<long> _pending = [];
    private bool _hasAllTrials;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case OfferWork offer:
                foreach (var assignment in offer.Items.Cast<Assignment>())
                {
                    _pending.Add(assignment.Order);
                    _hasAllTrials |= assignment.Trial.EndsBatch;
                }

                pool.Tell(offer);
                break;
            case TrialDone done when _pending.Remove(done.Item.Order):
                Context.Parent.Tell(done);
                break;
            case WorkFailed failed when _pending.Remove(failed.Item.Order):
                Context.Parent.Tell(failed);
                break;
            case NoMoreTrials:
                _hasAllTrials = true;
                break;
        }

        if (_hasAllTrials && _pending.Count == 0)
        {
            Context.Stop(Self);
        }
    }

    /// <summary>The search has moved on to another seed without marking this one's last trial.</summary>
    internal sealed record NoMoreTrials;
}
