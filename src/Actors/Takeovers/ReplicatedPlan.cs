using Akka.Actor;
using Google.Protobuf;
using ModCsa.Actors.Wire;
using ModCsa.Formats.Checkpoints;
using ModCsa.Options;
using ModCsa.Plans;

namespace ModCsa.Actors.Takeovers;

/// <summary>
/// A plan as takeovers see it. Two are taken for the same if they begin with the same search and expect as many. That only catches
/// a mistyped command early: a journal's results are found by their search, so one plan can never get another's answer.
/// </summary>
internal sealed class ReplicatedPlan : Plan
{
    private const string GraphKey = "the first graph";
    private const string Unset = "unset";

    private readonly Plan _plan;
    private readonly IActorRef _feed;
    private readonly Dictionary<string, string> _description;
    private PlannedSearch? _first;
    private long _sentLength = -1;

    /// <param name="feed">The <see cref="ReplicaFeed"/> of this coordinator's own standbys.</param>
    public ReplicatedPlan(Plan plan, PlanJournal journal, IActorRef feed)
    {
        _plan = plan;
        _feed = feed;
        Journal = journal;
        _description = new() { ["the number of searches"] = $"{plan.Total}" };
        _first = plan.Next();
        if (_first is { Options: var options, Recipe.Source: var graph })
        {
            var identity = SearchIdentity.Of(graph, new SearchOptions());
            _description[GraphKey] = $"{identity.Graph[..8]} ({identity.GraphSummary})";
            foreach (var option in OptionCatalog.All)
            {
                _description[option.Name] = option.Format(options) ?? Unset;
            }
        }
    }

    public PlanJournal Journal { get; }

    public override long? Total => _plan.Total;

    public override TimeSpan? TimeLimit => _plan.TimeLimit;

    public override PlannedSearch? Next() => Interlocked.Exchange(ref _first, null) ?? _plan.Next();

    public override void Absorb(PlannedSearch search, PlannedResult result) => _plan.Absorb(search, result);

    public override void AbsorbRefusal(PlannedSearch search, InputException refusal) => _plan.AbsorbRefusal(search, refusal);

    /// <summary>Why a coordinator's replica is not of this plan, or null if it is.</summary>
    public string? ObjectionTo(PackedReplica packed)
    {
        var differences = from own in _description
                          let theirs = packed.Limits.GetValueOrDefault(own.Key, Unset)
                          where theirs != own.Value
                          select Sides.OnMachines.Values(own.Key, theirs, own.Value);
        return !packed.HasJournal ? "the standby was given many searches, and the coordinator runs a single one"
            : differences.Any() ? $"the standby was given different searches: {string.Join("; ", differences.Take(3))}"
            : null;
    }

    /// <summary>Gives this coordinator's own standbys the journal as it stands.</summary>
    public void Publish(StopReason? ending)
    {
        if (Journal.Length != _sentLength || ending is not null)
        {
            _sentLength = Journal.Length;
            _feed.Tell(new JournalReplica(this, _sentLength, ending), ActorRefs.NoSender);
        }
    }

    /// <summary>The journal up to a length. A standby is sent only the lines that it lacks.</summary>
    private sealed record JournalReplica(ReplicatedPlan Plan, long Length, StopReason? Ending) : IReplica
    {
        public PackedReplica Pack(IReplica? confirmed) => new()
        {
            Journal = UnsafeByteOperations.UnsafeWrap(Plan.Journal.Lines((confirmed as JournalReplica)?.Length ?? 0, Length)),
            Limits = { Plan._description },
        };
    }
}
