using Google.Protobuf;
using ModCsa.Kernel;
using ModCsa.Searching;

namespace ModCsa.Actors.Wire;

/// <summary>
/// The coordinator's end of one run on one worker: writes trials and reads their results. It decides what the worker's parent
/// cache holds, so a parent travels once while it is in use and the worker never has to ask for one.
/// </summary>
internal sealed class TrialWriter(int size)
{
    public const int MaxSlots = 512;

    private const int LeastSlots = 64;
    private const long CacheBytes = 64 << 20;

    private readonly int _capacity = (int)Math.Clamp(CacheBytes / (2L * Math.Max(size, 1)), LeastSlots, MaxSlots);
    private readonly Dictionary<ulong, LinkedListNode<(ulong Hash, uint Slot)>> _cached = [];
    private readonly LinkedList<(ulong Hash, uint Slot)> _byLastUse = new();

    public static PackedPartition Pack(Partition partition) =>
        new() { Labels = UnsafeByteOperations.UnsafeWrap(partition.Packed), Quality = partition.Quality };

    public TrialRequest Write(Trial trial, TimeSpan? allowance = null)
    {
        var request = new TrialRequest
        {
            Number = trial.Number,
            Batch = trial.Batch,
            Kind = (int)trial.Kind,
            Parents = { trial.Parents.Select(Refer) },
            Floor = trial.Floor,
            Temperature = (trial as AnnealTrial)?.Temperature ?? 0,
        };
        if (allowance is { } time)
        {
            request.AllowanceMilliseconds = (long)time.TotalMilliseconds;
        }

        return request;
    }

    public TrialResult Read(TrialReply reply)
    {
        if (reply.Work < 0 || reply.Evaluations < 0)
        {
            throw new InvalidDataException("its counts are negative");
        }

        var partition = reply.Partition is { } packed ? Partition.Unpack(packed.Labels.Span, size, packed.Quality) : null;
        return new TrialResult(reply.Number, partition, reply.Work, reply.Evaluations, reply.Interrupted);
    }

    private Parent Refer(Partition parent)
    {
        if (_cached.TryGetValue(parent.Hash, out var entry))
        {
            _byLastUse.Remove(entry);
            _byLastUse.AddLast(entry);
            return new Parent { Slot = entry.Value.Slot };
        }

        var slot = (uint)_cached.Count;
        if (_cached.Count == _capacity)
        {
            (var evicted, slot) = _byLastUse.First!.Value;
            _byLastUse.RemoveFirst();
            _cached.Remove(evicted);
        }

        _cached.Add(parent.Hash, _byLastUse.AddLast((parent.Hash, slot)));
        return new Parent { Slot = slot, Partition = Pack(parent) };
    }
}
