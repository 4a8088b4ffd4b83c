using Akka.Actor;
using ModCsa.Formats.Checkpoints;

namespace ModCsa.Actors.Takeovers;

/// <summary>A search as takeovers see it. Only <see cref="ObjectionTo"/> and <see cref="Send"/> may be used while it runs.</summary>
/// <param name="feed">The <see cref="ReplicaFeed"/> of this coordinator's own standbys.</param>
internal sealed class ReplicatedSearch(ResumableSearch search, IActorRef feed)
{
    private readonly Dictionary<string, string> _limits = Replica.LimitsOf(search.Problem.Options);
    private volatile Replica? _latest;

    public long Trials => search.Trials;

    public SearchResult Result(StopReason stopReason) => search.Result(stopReason);

    /// <summary>Why a coordinator's replica is not of this search, or null if it is.</summary>
    public string? ObjectionTo(Replica replica)
    {
        var limits = from own in _limits
                     where replica.Limits[own.Key] != own.Value
                     select Sides.OnMachines.Values(own.Key, replica.Limits[own.Key], own.Value);
        var difference = search.Difference(replica.Checkpoint) ?? (limits.Any() ? $"a different limit: {string.Join("; ", limits)}" : null);
        return difference is null ? null : $"the standby was given {difference}";
    }

    /// <inheritdoc cref="ResumableSearch.Adopt"/>
    public void Adopt(Checkpoint received, bool isFinished) => search.Adopt(received, isFinished);

    /// <summary>Gives this coordinator's own standbys the search as it stands.</summary>
    public void Publish(StopReason? ending) => Send(search.Snapshot(), ending);

    /// <summary>Takes in searches that the coordinator's follow-ups have finished.</summary>
    public void AdoptFollowUps(ReadOnlySpan<byte> lines) => search.Journal?.Adopt(lines);

    /// <summary>Gives this coordinator's own standbys the searches that its follow-ups have finished since the last replica.</summary>
    public void PublishFollowUps()
    {
        if (_latest is { } latest && latest.JournalLength != search.Journal?.Length)
        {
            Send(latest.Checkpoint, ending: null);
        }
    }

    public void Send(Checkpoint checkpoint, StopReason? ending)
    {
        _latest = new Replica(checkpoint, _limits, ending) { Journal = search.Journal, JournalLength = search.Journal?.Length ?? 0 };
        feed.Tell(_latest, ActorRefs.NoSender);
    }
}
