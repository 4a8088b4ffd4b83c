using System.Runtime.CompilerServices;
using ModCsa.Formats.Drafts;
using ModCsa.Graphs;

namespace ModCsa.Formats.Readers;

/// <summary>Holds a few rows back, so that their names can be looked up together. On a large graph each look-up is a cache miss.</summary>
internal sealed class EdgeBatch(GraphDraft draft)
{
    private const int Capacity = 128;

    private readonly Pending[] _pending = new Pending[Capacity];
    private readonly int[] _keys = new int[2 * Capacity];
    private readonly int[] _starts = new int[(2 * Capacity) + 1];
    private byte[] _names = new byte[4096];
    private int _count;

    public void Add(ReadOnlySpan<byte> from, ReadOnlySpan<byte> to, double? weight, Direction direction)
    {
        Keep(2 * _count, from);
        Keep((2 * _count) + 1, to);
        _pending[_count] = new Pending(weight, direction, draft.Source.Position);
        if (++_count == Capacity)
        {
            Flush();
        }
    }

    public void Flush()
    {
        draft.Ids.Prefetch(_keys.AsSpan(0, 2 * _count));
        for (var edge = 0; edge < _count; edge++)
        {
            draft.Source.Position = _pending[edge].Position;
            draft.Add(Node(2 * edge), Node((2 * edge) + 1), _pending[edge].Weight, _pending[edge].Direction);
        }

        _count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(int place, ReadOnlySpan<byte> name)
    {
        draft.CheckName(name);
        _starts[place + 1] = _starts[place] + name.Length;
        if (_starts[place + 1] > _names.Length)
        {
            Growth.Reserve(ref _names, _starts[place + 1]);
        }

        name.CopyTo(_names.AsSpan(_starts[place]));
        _keys[place] = NameTable.KeyOf(name);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Node(int place) => draft.Node(_names.AsSpan(_starts[place], _starts[place + 1] - _starts[place]), _keys[place]);

    private readonly record struct Pending(double? Weight, Direction Direction, int Position);
}
