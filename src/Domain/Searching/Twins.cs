using System.Runtime.CompilerServices;
using ModCsa.Kernel;

namespace ModCsa.Searching;

/// <summary>
/// Twins are linked nodes with equal masses and the same links to all other nodes, such as two authors of a single
/// paper.
/// <para>
/// Suppose that they are apart. The gain of moving the first to the second, plus that of moving the second to the
/// first, is twice the gain of joining them as a pair. If that is positive, one of the moves gains. So every best
/// partition has them together.
/// </para>
/// </summary>
/// <remarks>
/// Arcs are compared in their stored order. That misses only directed twins whose edges point different ways.
/// </remarks>
internal static class Twins
{
    /// <summary>For each node, the first of its twins, which may be itself.</summary>
    public static int[] Firsts(Level level, double penalty)
    {
        var (keys, firsts) = (HugePages.Uninitialized<ushort>(level.Count), HugePages.Uninitialized<int>(level.Count));
        var team = Team.ForPreparing(level.ArcCount);
        team.RunStretches(level.Count, (first, end) =>
        {
            for (var node = first; node < end; node++)
            {
                keys[node] = KeyOf(level, node);
            }
        });
        team.RunStretches(level.Count, (first, end) =>
        {
            for (var node = first; node < end; node++)
            {
                firsts[node] = EarlierTwin(level, node, penalty, keys);
            }
        });
        for (var node = 0; node < level.Count; node++)
        {
            firsts[node] = firsts[firsts[node]];
        }

        return firsts;
    }

    /// <summary>An earlier twin of the node, or the node itself. The <paramref name="keys"/>, if given, spare most comparisons.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EarlierTwin(Level level, int node, double penalty, ushort[]? keys = null)
    {
        foreach (var arc in level.ArcsOf(node))
        {
            if (arc.Target > node)
            {
                break;
            }

            if ((keys is null || keys.At(arc.Target) == keys.At(node)) && AreTwins(level, node, arc, penalty))
            {
                return arc.Target;
            }
        }

        return node;
    }

    /// <summary>
    /// A hash that twins share. If each node counts as its own neighbour, twins have the same lowest neighbour, highest
    /// neighbour and degree.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ushort KeyOf(Level level, int node)
    {
        var arcs = level.ArcsOf(node);
        if (arcs.IsEmpty)
        {
            return 0;
        }

        var (lowest, highest) = (Branchless.Min(node, arcs[0].Target), Branchless.Max(node, arcs[arcs.Length - 1].Target));
        return (ushort)(((ulong)((lowest << 32) + (highest << 8) + arcs.Length) * 0x9E3779B97F4A7C15) >> 48);
    }

    private static bool AreTwins(Level level, int node, Arc arc, double penalty)
    {
        var mass = level.MassOf(node);
        return !level.Pinned[node] && !level.Pinned[arc.Target] && level.MassOf(arc.Target) == mass
            && arc.Weight > 2.000001 * penalty * mass.Out * mass.In && HaveEqualLinks(level, node, arc.Target);
    }

    private static bool HaveEqualLinks(Level level, int first, int second)
    {
        ArcRange ones = level.ArcsOf(first), others = level.ArcsOf(second);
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
