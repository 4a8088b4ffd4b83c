using System.Runtime.CompilerServices;
using ModCsa.Graphs;

namespace ModCsa.Formats;

/// <summary>Holds a few rows back, so that their names can be looked up together. On a large graph each look-up is a cache miss.</summary>
internal sealed class EdgeBatch(GraphDraft draft)
{
    private const int Capacity = 128;

    private readonly Pending[] pending = new Pending[Capacity];
    private readonly int[] keys = new int[2 * Capacity];
    private readonly int[] starts = new int[(2 * Capacity) + 1];
    private byte[] names = new byte[4096];
    private int count;

    public void Add(ReadOnlySpan<byte> from, ReadOnlySpan<byte> to, double? weight, Direction direction)
    {
        Keep(2 * count, from);
        Keep((2 * count) + 1, to);
        pending[count] = new Pending(weight, direction, draft.Source.Position);
        if (++count == Capacity)
        {
            Flush();
        }
    }

    public void Flush()
    {
        draft.Ids.Prefetch(keys.AsSpan(0, 2 * count));
        for (var edge = 0; edge < count; edge++)
        {
            draft.Source.Position = pending[edge].Position;
            draft.Add(Node(2 * edge), Node((2 * edge) + 1), pending[edge].Weight, pending[edge].Direction);
        }

        count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(int place, ReadOnlySpan<byte> name)
    {
        draft.CheckName(name);
        starts[place + 1] = starts[place] + name.Length;
        if (starts[place + 1] > names.Length)
        {
            Growth.Reserve(ref names, starts[place + 1]);
        }

        name.CopyTo(names.AsSpan(starts[place]));
        keys[place] = NameTable.KeyOf(name);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Node(int place) => draft.Node(names.AsSpan(starts[place], starts[place + 1] - starts[place]), keys[place]);

    private readonly record struct Pending(double? Weight, Direction Direction, int Position);
}
