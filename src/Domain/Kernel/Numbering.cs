namespace ModCsa.Kernel;

/// <summary>Renumbers labels. Every result is canonical: numbered from 0 in order of first appearance.</summary>
internal sealed class Numbering(int capacity)
{
    private readonly int[] _table = HugePages.Array<int>(capacity);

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
}
