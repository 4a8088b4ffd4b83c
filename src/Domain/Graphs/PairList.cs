using System.Numerics;
using System.Runtime.CompilerServices;
using ModCsa.Kernel;

namespace ModCsa.Graphs;

/// <summary>Two nodes.</summary>
internal readonly record struct NodePair(int Source, int Target);

/// <summary>Distinct pairs in a list of fixed length, in which a pair's place can be looked up.</summary>
/// <remarks>
/// The index is a hash table with linear probing, which holds only places. Rewiring does little else than use it, and takes three
/// times as long with a dictionary.
/// </remarks>
internal sealed class PairList
{
    public const int Unlisted = -1;

    // Most look-ups are for a pair that is not there, and in so empty a table they end at the first slot.
    private const int SlotsPerPair = 6;
    private const int MostSlots = 1 << 30;

    private readonly NodePair[] _pairs;
    private readonly int[] _slots;
    private readonly int _shift;

    public PairList(NodePair[] pairs)
    {
        _pairs = pairs;
        _slots = new int[BitOperations.RoundUpToPowerOf2((uint)Math.Min(SlotsPerPair * (pairs.Length + 1L), MostSlots))];
        _shift = 64 - BitOperations.Log2((uint)_slots.Length);
        Array.Fill(_slots, Unlisted);
        for (var place = 0; place < pairs.Length; place++)
        {
            _slots[SlotOf(pairs[place])] = place;
        }
    }

    public ReadOnlySpan<NodePair> Pairs => _pairs;

    /// <summary>The pair's place, or <see cref="Unlisted"/>.</summary>
    public int Find(NodePair pair) => _slots[SlotOf(pair)];

    /// <summary>Puts a pair in a place. The pair that was there goes where that one came from, which may be off the list.</summary>
    public void Exchange(int place, NodePair pair, int from)
    {
        var leaving = SlotOf(_pairs[place]);
        if (from == Unlisted)
        {
            Clear(leaving);
            _slots[SlotOf(pair)] = place;
        }
        else
        {
            _slots[SlotOf(pair)] = place;
            _slots[leaving] = from;
            _pairs[from] = _pairs[place];
        }

        _pairs[place] = pair;
    }

    /// <summary>The slot that has the pair's place, or the empty one that would take it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotOf(NodePair pair)
    {
        var slot = HomeOf(pair);
        while (_slots[slot] != Unlisted && _pairs[_slots[slot]] != pair)
        {
            slot = Wrap(slot + 1);
        }

        return slot;
    }

    /// <summary>Empties a slot. Later entries whose look-up passes through it move up, so that they are still found.</summary>
    private void Clear(int gap)
    {
        for (var slot = Wrap(gap + 1); _slots[slot] != Unlisted; slot = Wrap(slot + 1))
        {
            if (Wrap(slot - HomeOf(_pairs[_slots[slot]])) >= Wrap(slot - gap))
            {
                _slots[gap] = _slots[slot];
                gap = slot;
            }
        }

        _slots[gap] = Unlisted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int HomeOf(NodePair pair) => (int)(RandomStream.Mix(((ulong)pair.Source << 32) | (uint)pair.Target) >> _shift);

    private int Wrap(int slot) => slot & (_slots.Length - 1);
}
