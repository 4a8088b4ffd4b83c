using Google.Protobuf;
using ModCsa.Actors.Wire;
using ModCsa.Formats.Checkpoints;
using ModCsa.Options;

namespace ModCsa.Actors.Takeovers;

/// <summary>The state of a search or a plan, on its way to a standby.</summary>
internal interface IReplica
{
    /// <summary>Why the run ended, if this is its last state.</summary>
    StopReason? Ending { get; }

    /// <param name="confirmed">The latest replica that this standby has.</param>
    PackedReplica Pack(IReplica? confirmed);
}

/// <summary>A checkpoint on its way to a standby.</summary>
/// <param name="Limits">By option. A resumed search may change them, but a standby with others would write another answer.</param>
/// <param name="Ending">Why the run ended, if this is its last checkpoint.</param>
internal sealed record Replica(Checkpoint Checkpoint, IReadOnlyDictionary<string, string> Limits, StopReason? Ending) : IReplica
{
    /// <summary>That of the search's follow-ups, which the replica holds up to <see cref="JournalLength"/>.</summary>
    public PlanJournal? Journal { get; init; }

    public long JournalLength { get; init; }

    public static Dictionary<string, string> LimitsOf(SearchOptions options) =>
        OptionCatalog.All.Where(option => option.IsLimit).ToDictionary(option => option.Name, option => option.Format(options) ?? "unset");

    public static Replica Read(PackedReplica packed)
    {
        var file = CheckpointFile.Read(new MemoryStream(packed.Checkpoint.ToByteArray()));
        return new(CheckpointFormat.Decode(file.Save), packed.Limits, packed.HasEnding ? (StopReason)packed.Ending : null);
    }

    public PackedReplica Pack(IReplica? confirmed)
    {
        var earlier = confirmed as Replica;
        var bytes = new MemoryStream();
        if (Journal is null || Ending is not null || !ReferenceEquals(earlier?.Checkpoint, Checkpoint))
        {
            CheckpointFile.Write(bytes, inputs: [], CheckpointFormat.Encode(Checkpoint));
        }

        return new PackedReplica
        {
            Checkpoint = UnsafeByteOperations.UnsafeWrap(bytes.GetBuffer().AsMemory(0, (int)bytes.Length)),
            Limits = { Limits.ToDictionary() },
            FollowUps = UnsafeByteOperations.UnsafeWrap(Journal?.Lines(earlier?.JournalLength ?? 0, JournalLength) ?? []),
        };
    }
}
