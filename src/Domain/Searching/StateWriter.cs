namespace ModCsa.Searching;

/// <summary>Writes a search's state, little-endian. A partition is written once and referred to by number afterwards.</summary>
internal sealed class StateWriter(Stream stream) : BinaryWriter(stream)
{
    private readonly Dictionary<ulong, int> _numbers = [];

    public void Write(Partition partition)
    {
        var isNew = _numbers.TryAdd(partition.Hash, _numbers.Count);
        Write(_numbers[partition.Hash]);
        if (isNew)
        {
            Write(partition.Quality);
            Write(partition.Packed.Length);
            Write(partition.Packed.Span);
        }
    }

    public void WriteAll(IReadOnlyCollection<Trial> trials)
    {
        Write(trials.Count);
        foreach (var trial in trials)
        {
            Write(trial.Number);
            Write(trial.Batch);
            Write((byte)trial.Kind);
            Write(trial.Parents.Length);
            Array.ForEach(trial.Parents, Write);
            Write(trial.Floor);
            Write(trial.Temperature);
            Write(trial.EndsBatch);
        }
    }
}
