using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>
/// The weight from one node, or one group of nodes, to each neighbouring label: a dense accumulator with a
/// list of the labels touched. Whoever reads a weight sets it back to zero.
/// </summary>
internal sealed class Links(int capacity)
{
    public long[] Weights { get; } = new long[capacity];

    public int[] Touched { get; } = new int[capacity + 1];

    /// <summary>Adds a node's arcs to the <paramref name="count"/> labels already touched, and returns the new count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Gather(Level level, int node, int[] labels, int count = 0)
    {
        var (arcs, weights, touched) = (level.Arcs, Weights, Touched);
        for (int index = level.Offsets.At(node), end = level.Offsets.At(node + 1); index < end; index++)
        {
            var arc = arcs.At(index);
            var label = labels.At(arc.Target);
            var before = weights.At(label);
            touched.At(count) = label;
            count += Unchecked.Bit(before == 0);
            weights.At(label) = before + arc.Weight;
        }

        return count;
    }

    /// <summary>As <see cref="Gather"/>, but arcs that leave the node's community count towards the label <paramref name="node"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int GatherWithin(Level level, int node, int[] labels, int[] communities)
    {
        var (arcs, weights, touched) = (level.Arcs, Weights, Touched);
        var community = communities.At(node);
        var count = 0;
        for (int index = level.Offsets.At(node), end = level.Offsets.At(node + 1); index < end; index++)
        {
            var arc = arcs.At(index);
            var label = node ^ ((node ^ labels.At(arc.Target)) & -Unchecked.Bit(communities.At(arc.Target) == community));
            var before = weights.At(label);
            touched.At(count) = label;
            count += Unchecked.Bit(before == 0);
            weights.At(label) = before + arc.Weight;
        }

        return count;
    }

    /// <summary>Asks for all that <see cref="Gather"/> will add to at once, where it would wait for each in turn.</summary>
    public void Prefetch(Level level, int node, int[] labels)
    {
        var weights = Weights;
        foreach (var arc in level.ArcsOf(node))
        {
            Unchecked.Prefetch(ref weights.At(labels.At(arc.Target)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Take(int label)
    {
        ref var slot = ref Weights.At(label);
        var weight = slot;
        slot = 0;
        return weight;
    }
}
