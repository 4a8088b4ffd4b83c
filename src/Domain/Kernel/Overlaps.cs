using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>
/// One entry in a row of <see cref="Overlaps"/>: a group of the second grouping, and how many nodes it shares with the
/// row's group.
/// </summary>
internal record struct Overlap(int Group, int Nodes);

/// <summary>The sparse table of overlaps between two groupings of the same nodes, with a row for each group of the first. It reuses its arrays.</summary>
internal sealed class Overlaps
{
    private int[] _starts = [0];
    private Overlap[] _entries = [];
    private int[] _places = [];

    public int Rows { get; private set; }

    public int Entries => _starts[Rows];

    public ReadOnlySpan<Overlap> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _entries.Run(_starts.At(row), _starts.At(row + 1));
    }

    /// <summary>A row for each node, which overlaps the group that it is in. A negative label stands for none.</summary>
    public static Overlaps OfNodes(int[] labels)
    {
        var (starts, entries) = (HugePages.Array<int>(labels.Length + 1), HugePages.Uninitialized<Overlap>(labels.Length));
        for (var node = 0; node < labels.Length; node++)
        {
            entries[starts[node]] = new Overlap(labels[node], 1);
            starts[node + 1] = starts[node] + Unchecked.Bit(labels[node] >= 0);
        }

        return new Overlaps { Rows = labels.Length, _starts = starts, _entries = entries };
    }

    /// <summary>
    /// Fills this table from <paramref name="fine"/>, adding up the columns that share a label. The labels are below
    /// <paramref name="count"/>.
    /// </summary>
    public void MergeColumns(Overlaps fine, int[] labels, int count)
    {
        Rows = fine.Rows;
        var starts = Scratch.Reserve(ref _starts, Rows + 1);
        var entries = Scratch.Reserve(ref _entries, fine.Entries);
        var places = Scratch.Reserve(ref _places, count);
        Scratch.Fill(places.AsSpan(0, count), -1);
        for (int row = 0, written = 0; row < Rows; starts[++row] = written)
        {
            var start = written;
            foreach (var (column, nodes) in fine[row])
            {
                var label = labels.At(column);
                ref var place = ref places.At(label);
                if (place < start)
                {
                    place = written++;
                    entries.At(place) = new Overlap(label, 0);
                }

                entries.At(place).Nodes += nodes;
            }
        }
    }

    /// <summary>
    /// Fills this table from <paramref name="other"/>, with rows and columns exchanged. Each row is then in ascending
    /// order.
    /// </summary>
    public void Transpose(Overlaps other, int columns)
    {
        // This is a counting sort. While a row is filled, its entry in starts advances to the row's end, which is the
        // next row's start.
        Rows = columns;
        var starts = Scratch.Reserve(ref _starts, columns + 2);
        var entries = Scratch.Reserve(ref _entries, other.Entries);
        Array.Clear(starts, 0, columns + 2);
        foreach (var entry in other._entries.AsSpan(0, other.Entries))
        {
            starts[entry.Group + 2]++;
        }

        for (var column = 2; column <= columns; column++)
        {
            starts[column] += starts[column - 1];
        }

        for (var row = 0; row < other.Rows; row++)
        {
            foreach (var (column, nodes) in other[row])
            {
                entries.At(starts.At(column + 1)++) = new Overlap(row, nodes);
            }
        }
    }
}
