using ModCsa.Kernel;

namespace ModCsa.Searching;

/// <summary>
/// Writes a search's state, little-endian. A partition is written once, as labels of the user's own nodes, and referred to by
/// number afterwards. Its quality goes with it only so that a reader can tell whether the kernel's units have changed.
/// </summary>
internal sealed class StateWriter : BinaryWriter
{
    public const int Version = 3;

    private readonly Dictionary<ulong, int> _numbers = [];
    private readonly Problem _problem;

    public StateWriter(Stream stream, Problem problem)
        : base(stream)
    {
        _problem = problem;
        Write(Version);
    }

    public void Write(Partition partition)
    {
        var isNew = _numbers.TryAdd(partition.Hash, _numbers.Count);
        Write(_numbers[partition.Hash]);
        if (isNew)
        {
            var labels = _problem.Reduction.Project(partition);
            var packed = Partition.Of(labels, new Numbering(labels.Length).Compact(labels, labels.Length), 0).Packed;
            Write(partition.Quality);
            Write(packed.Length);
            Write(packed.Span);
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
            Write(trial.EndsBatch);
        }
    }
}
