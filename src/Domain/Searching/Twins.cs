using System.Runtime.CompilerServices;
using ModCsa.Kernel;

namespace ModCsa.Searching;

/// <summary>
/// Twins are linked nodes with equal masses and the same links to all others, such as two authors of a single paper. If they are apart,
/// moving either to the other gains twice what the pair gains by itself, in sum. Where that is positive, every best partition has them together.
/// </summary>
internal static class Twins
{
    /// <summary>For each node, the first of its twins, which may be itself.</summary>
    public static int[] Firsts(Level level, double penalty)
    {
        var (sums, firsts, team) = (HugePages.Array<uint>(level.Count), new int[level.Count], Team.ForPreparing(level.ArcCount));
        team.RunStretches(level.Count, (first, end) => Sum(level, first, end, sums));
        team.RunStretches(level.Count, (first, end) =>
        {
            for (var node = first; node < end; node++)
            {
                firsts[node] = level.Pinned[node] ? node : EarlierTwin(level, node, penalty, sums);
            }
        });
        for (var node = 0; node < level.Count; node++)
        {
            firsts[node] = firsts[firsts[node]];
        }

        return firsts;
    }

    /// <summary>Counting a node among its own neighbours gives twins the same sum.</summary>
    private static void Sum(Level level, int first, int end, uint[] sums)
    {
        for (var node = first; node < end; node++)
        {
            var sum = Spread(node);
            foreach (var arc in level.ArcsOf(node))
            {
                sum += Spread(arc.Target);
            }

            sums[node] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Spread(int node) => (uint)(((ulong)node * (ulong)node * 0x9E3779B97F4A7C15 + (ulong)node * 0xBF58476D1CE4E5B9) >> 32);

    private static int EarlierTwin(Level level, int node, double penalty, uint[] sums)
    {
        var sum = sums[node];
        foreach (var arc in level.ArcsOf(node))
        {
            var other = arc.Target;
            if (sums.At(other) == sum && other < node && !level.Pinned[other] && level.Masses[node] is var mass && level.Masses[other] == mass
                && arc.Weight > 2.000001 * penalty * mass.Out * mass.In && HaveEqualLinks(level, node, other))
            {
                return other;
            }
        }

        return node;
    }

    /// <summary>Compares them in order, which only misses directed twins whose edges point different ways.</summary>
    private static bool HaveEqualLinks(Level level, int first, int second)
    {
        ReadOnlySpan<Arc> ones = level.ArcsOf(first), others = level.ArcsOf(second);
        var (place, areEqual) = (0, ones.Length == others.Length);
        for (var index = 0; index < ones.Length && areEqual; index++)
        {
            if (ones[index].Target != second)
            {
                place += Unchecked.Bit(others[place].Target == first);
                areEqual = ones[index].Target == others[place].Target && ones[index].Weight == others[place++].Weight;
            }
        }

        return areEqual;
    }
}
