using ModCsa.Kernel;
using ModCsa.Searching;

namespace ModCsa.Actors.Wire;

/// <summary>The worker's end of one run: reads trials, keeping their parents as <see cref="TrialWriter"/> says, and writes results.</summary>
internal sealed class TrialReader(int size)
{
    private readonly Partition?[] _slots = new Partition?[TrialWriter.MaxSlots];

    public static TrialReply Write(TrialResult result, TimeSpan duration) => new()
    {
        Number = result.Number,
        Partition = result.Partition is null ? null : TrialWriter.Pack(result.Partition),
        Work = result.Work,
        Evaluations = result.Evaluations,
        Interrupted = result.Interrupted,
        Microseconds = (ulong)duration.TotalMicroseconds,
    };

    public static TimeSpan? AllowanceOf(TrialRequest request) =>
        request.HasAllowanceMilliseconds ? TimeSpan.FromMilliseconds(request.AllowanceMilliseconds) : null;

    public Trial Read(TrialRequest request)
    {
        Partition[] parents = [.. request.Parents.Select(Resolve)];
        var kind = (TrialKind)request.Kind;
        return kind == TrialKind.Anneal
            ? new AnnealTrial(request.Number, parents, request.Temperature)
            : new Trial(request.Number, kind, parents) { Batch = request.Batch, Floor = request.Floor };
    }

    private Partition Resolve(Parent parent)
    {
        if (parent.Partition is { } packed)
        {
            _slots[parent.Slot] = Partition.Unpack(packed.Labels.Span, size, packed.Quality);
        }

        return _slots[parent.Slot] ?? throw new ProtocolException("a trial named a parent that was never sent");
    }
}
