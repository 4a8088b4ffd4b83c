using ModCsa.Kernel;
using ModCsa.Searching.Migrations;

namespace ModCsa.Searching;

/// <summary>Reads what <see cref="StateWriter"/> wrote in any release. Each partition is reduced and scored anew, so nothing of the writer's kernel is trusted.</summary>
/// <remarks>
/// In versions 2 and 3, a partition has a label for each of the user's nodes, or each edge for partition density. In version 1 it
/// has one for each node of the reduced graph. No random state is stored: each trial's stream follows from the seed and its number.
/// </remarks>
internal sealed class StateReader : BinaryReader
{
    private readonly List<Partition> _partitions = [];
    private readonly Problem _problem;
    private readonly Lazy<TrialRunner> _runner;

    // For each of the model's items, the place of its label in a stored partition.
    private readonly int[] _places;
    private readonly int _size;
    private readonly int _version;

    public StateReader(byte[] state, Problem problem)
        : base(new MemoryStream(state))
    {
        (_problem, _runner) = (problem, new(problem.CreateRunner));
        _version = ReadInt32();
        _places = _version switch
        {
            1 => FirstReleaseReduction.Holders(problem),
            2 or StateWriter.Version => [.. Enumerable.Range(0, problem.Model.Items.Count)],
            _ => throw new InvalidDataException("The search state was written by a later release."),
        };
        _size = _places.DefaultIfEmpty(-1).Max() + 1;
    }

    /// <summary>
    /// Whether any partition read so far now has another quality than was stored. Stored floors and temperatures are
    /// then in the wrong units.
    /// </summary>
    public bool IsRescaled { get; private set; }

    /// <summary>The first partition read, which is the best.</summary>
    public Partition? First => _partitions.FirstOrDefault();

    public Partition ReadPartition()
    {
        var number = ReadInt32();
        if (number == _partitions.Count)
        {
            var quality = ReadDouble();
            var stored = Partition.Unpack(ReadBytes(ReadCount()), _size, quality);
            var labels = _problem.Reduction.Reduce(Array.ConvertAll(_places, place => stored[place]));
            _partitions.Add(_runner.Value.Rescore(labels));
            IsRescaled |= _partitions[number].Quality != quality;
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

            var floor = ReadDouble();
            if (_version < 3)
            {
                kind = EarlierTrials.KindOf(kind, number, parents.Length, temperature: ReadDouble(), _problem);
            }

            yield return new Trial(number, kind, parents) { Batch = batch, Floor = IsRescaled ? double.MinValue : floor, EndsBatch = ReadBoolean() };
        }
    }

    private int ReadCount() =>
        ReadInt32() is var count && (uint)count <= BaseStream.Length ? count : throw new InvalidDataException("The state holds an impossible count.");
}
