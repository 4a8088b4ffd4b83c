using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>
/// The weight from one node, or one group of nodes, to each neighbouring label: a dense accumulator with a
/// list of the labels touched. Links can cancel, so a slot holds twice its weight, with the lowest bit set once it is touched.
/// Whoever gathers must <see cref="Take"/> each label that was touched.
/// </summary>
internal sealed class Links(int capacity)
{
    private readonly long[] _slots = HugePages.Array<long>(capacity);

    public int Capacity => _slots.Length;

    public int[] Touched { get; } = new int[capacity + 1];

    /// <summary>Adds a node's arcs to the <paramref name="count"/> labels already touched, and returns the new count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Gather(Level level, int node, int[] labels, int count = 0)
    {
        var (arcs, slots, touched) = (level.Arcs, _slots, Touched);
        for (int index = level.Offsets.At(node), end = level.Offsets.At(node + 1); index < end; index++)
        {
            var arc = arcs.At(index);
            var label = labels.At(arc.Target);
            var before = slots.At(label);
            touched.At(count) = label;
            count += Unchecked.Bit(before == 0);
            slots.At(label) = (before + 2 * arc.Weight) | 1;
        }

        return count;
    }

    /// <summary>As <see cref="Gather"/>, but arcs that leave the node's community count towards the label <paramref name="node"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int GatherWithin(Level level, int node, int[] labels, int[] communities)
    {
        var (arcs, slots, touched) = (level.Arcs, _slots, Touched);
        var community = communities.At(node);
        var count = 0;
        for (int index = level.Offsets.At(node), end = level.Offsets.At(node + 1); index < end; index++)
        {
            var arc = arcs.At(index);
            var label = node ^ ((node ^ labels.At(arc.Target)) & -Unchecked.Bit(communities.At(arc.Target) == community));
            var before = slots.At(label);
            touched.At(count) = label;
            count += Unchecked.Bit(before == 0);
            slots.At(label) = (before + 2 * arc.Weight) | 1;
        }

        return count;
    }

    /// <summary>Asks for all that <see cref="Gather"/> will add to at once, where it would wait for each in turn.</summary>
    public void Prefetch(Level level, int node, int[] labels)
    {
        var slots = _slots;
        foreach (var arc in level.ArcsOf(node))
        {
            Unchecked.Prefetch(ref slots.At(labels.At(arc.Target)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Take(int label)
    {
        ref var slot = ref _slots.At(label);
        var weight = slot >> 1;
        slot = 0;
        return weight;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Peek(int label) => _slots.At(label) >> 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int label) => Unchecked.Prefetch(ref _slots.At(label));

    /// <summary>Lists a label without a link to it, and returns the new count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Touch(int label, int count)
    {
        Touched.At(count) = label;
        count += Unchecked.Bit(_slots.At(label) == 0);
        _slots.At(label) |= 1;
        return count;
    }
}
