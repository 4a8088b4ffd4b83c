using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>
/// Visiting a node reads a chain: its offset, its arcs, their labels, and what belongs to those labels. On a level that
/// outgrows the cache each link is a wait, so each is asked for one visit before the next needs it. Results do not change.
/// </summary>
internal static class Lookahead
{
    /// <summary>How far ahead a loop over edges asks.</summary>
    public const int Edges = 16;

    private const int ArcsPerLine = 8;

    public static bool Pays(Level level) => level.Count > level.Thresholds.LookaheadNodes;

    /// <summary>Fetches for the nodes that will be visited next, up to their neighbours' labels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fetch(Level level, ReadOnlySpan<int> upcoming, int[] labels)
    {
        if (upcoming is not [var first, var second, var third, ..])
        {
            return;
        }

        var (offsets, arcs) = (level.Offsets, level.Arcs);
        Unchecked.Prefetch(ref offsets.At(third));
        Unchecked.Prefetch(ref level.Masses.At(second));
        Unchecked.Prefetch(ref labels.At(second));
        for (int index = offsets.At(second + 1) - 1, start = offsets.At(second); index >= start; index -= ArcsPerLine)
        {
            Unchecked.Prefetch(ref arcs.At(index));
            Unchecked.Prefetch(ref arcs.At(start));
        }

        FetchNeighbours(level, first, labels);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void FetchNeighbours<T>(Level level, int node, T[] values)
    {
        var arcs = level.Arcs;
        for (int index = level.Offsets.At(node), end = level.Offsets.At(node + 1); index < end; index++)
        {
            Unchecked.Prefetch(ref values.At(arcs.At(index).Target));
        }
    }
}
