namespace ModCsa.Kernel;

/// <summary>Renumbers labels. Every result is canonical: numbered from 0 in order of first appearance.</summary>
internal sealed class Numbering(int capacity)
{
    private readonly int[] _table = new int[capacity];
    private readonly int[] _stack = new int[capacity];

    public static void Singletons(Span<int> labels)
    {
        for (var node = 0; node < labels.Length; node++)
        {
            labels[node] = node;
        }
    }

    /// <summary>Renumbers labels that lie below <paramref name="bound"/>, and returns how many there are.</summary>
    public int Compact(Span<int> labels, int bound)
    {
        var table = _table.AsSpan(0, bound);
        table.Fill(-1);
        var count = 0;
        foreach (ref var label in labels)
        {
            ref var renumbered = ref table[label];
            var isNew = Unchecked.Bit(renumbered < 0);
            renumbered += (count + 1) & -isNew;
            count += isNew;
            label = renumbered;
        }

        return count;
    }

    /// <summary>Numbers the connected pieces of each group of equal keys, and returns how many there are.</summary>
    public int Pieces<TKey>(Level level, TKey[] keys, int[] pieces)
        where TKey : struct, IEquatable<TKey>
    {
        var (offsets, arcs, stack) = (level.Offsets, level.Arcs, _stack);
        pieces.AsSpan(0, level.Count).Fill(-1);
        var count = 0;
        for (var start = 0; start < level.Count; start++)
        {
            if (pieces[start] >= 0)
            {
                continue;
            }

            var key = keys[start];
            pieces[start] = count;
            stack[0] = start;
            for (int next = 0, found = 1; next < found; next++)
            {
                var node = stack.At(next);
                for (int index = offsets.At(node), end = offsets.At(node + 1); index < end; index++)
                {
                    var target = arcs.At(index).Target;
                    if ((pieces.At(target) < 0) & keys.At(target).Equals(key))
                    {
                        pieces.At(target) = count;
                        stack.At(found++) = target;
                    }
                }
            }

            count++;
        }

        return count;
    }
}
