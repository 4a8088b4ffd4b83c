using Google.Protobuf;
using ModCsa.Actors.Wire;
using ModCsa.Formats.Checkpoints;
using ModCsa.Options;

namespace ModCsa.Actors.Takeovers;

/// <summary>A checkpoint on its way to a standby.</summary>
/// <param name="Limits">By option. A resumed search may change them, but a standby with others would write another answer.</param>
/// <param name="Ending">Why the run ended, if this is its last checkpoint.</param>
internal sealed record Replica(Checkpoint Checkpoint, IReadOnlyDictionary<string, string> Limits, StopReason? Ending)
{
    /// <summary>Whether the search is over, and not merely this run of it.</summary>
    public bool IsFinished => Ending is not (null or StopReason.Cancelled or StopReason.Failed);

    public static Dictionary<string, string> LimitsOf(SearchOptions options) =>
        OptionCatalog.All.Where(option => option.IsLimit).ToDictionary(option => option.Name, option => option.Format(options) ?? "unset");

    public static Replica Read(PackedReplica packed)
    {
        var file = CheckpointFile.Read(new MemoryStream(packed.Checkpoint.ToByteArray()));
        return new(CheckpointFormat.Decode(file.Save), packed.Limits, packed.HasEnding ? (StopReason)packed.Ending : null);
    }

    public PackedReplica Pack()
    {
        var bytes = new MemoryStream();
        CheckpointFile.Write(bytes, inputs: [], CheckpointFormat.Encode(Checkpoint));
        var packed = new PackedReplica { Checkpoint = UnsafeByteOperations.UnsafeWrap(bytes.GetBuffer().AsMemory(0, (int)bytes.Length)), Limits = { Limits.ToDictionary() } };
        if (Ending is { } reason)
        {
            packed.Ending = (int)reason;
        }

        return packed;
    }
}
