namespace ModCsa.Searching;

/// <summary>Reads what <see cref="StateWriter"/> wrote, for a problem of the given size.</summary>
internal sealed class StateReader(byte[] state, int size) : BinaryReader(new MemoryStream(state))
{
    private readonly List<Partition> _partitions = [];

    public Partition ReadPartition()
    {
        var number = ReadInt32();
        if (number == _partitions.Count)
        {
            var quality = ReadDouble();
            _partitions.Add(Partition.Unpack(ReadBytes(ReadCount()), size, quality));
        }

        return (uint)number < (uint)_partitions.Count ? _partitions[number] : throw new InvalidDataException("The state refers to a partition that it lacks.");
    }

    public IEnumerable<Trial> ReadTrials()
    {
        for (var left = ReadCount(); left > 0; left--)
        {
            var (number, batch, kind, parents) = (ReadInt64(), ReadInt64(), (TrialKind)ReadByte(), new Partition[ReadCount()]);
            for (var index = 0; index < parents.Length; index++)
            {
                parents[index] = ReadPartition();
            }

            yield return new Trial(number, batch, kind, parents, ReadDouble(), ReadDouble()) { EndsBatch = ReadBoolean() };
        }
    }

    private int ReadCount() =>
        ReadInt32() is var count && (uint)count <= (uint)state.Length ? count : throw new InvalidDataException("The state holds an impossible count.");
}
