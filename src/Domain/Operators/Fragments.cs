using ModCsa.Kernel;

namespace ModCsa.Operators;

/// <summary>
/// A first answer has few sweeps, so a node's neighbours may leave after its last visit. Splitting disconnected communities then leaves
/// that node alone, or with a few others. Here each such fragment joins the linked community that gains most, which keeps that connected.
/// </summary>
internal static class Fragments
{
    // A fragment has at most this many nodes. Unless it has just one, it is also this many times smaller than the mean community.
    private const int MostNodes = 16, TimesSmaller = 4;

    /// <summary>Returns how many communities are left. The labels are numbered in order of first appearance, before and after.</summary>
    public static int Join<TObjective>(Workbench<TObjective> bench, Level level, int[] labels, int count)
        where TObjective : struct, IObjective
    {
        var sizes = new int[count];
        foreach (var label in labels)
        {
            sizes[label]++;
        }

        var largest = Math.Clamp(level.Count / count / TimesSmaller, 1, MostNodes);
        var staying = Array.ConvertAll(sizes, size => size > largest);
        if (!IsAnyLinked(level, labels, staying))
        {
            return count;
        }

        var (communities, joined) = (new Level(), new int[count]);
        bench.Contraction.Contract(level, labels, count, communities, TObjective.IsLinear ? staying : null);
        bench.Mover.LoadSingletons(communities, joined);
        if (bench.Mover.JoinLoneNodes(within: null) == 0)
        {
            return count;
        }

        count = bench.Numbering.Compact(joined, count);
        foreach (ref var label in labels.AsSpan())
        {
            label = joined[label];
        }

        return count;
    }

    private static bool IsAnyLinked(Level level, int[] labels, bool[] staying)
    {
        for (var node = 0; node < level.Count; node++)
        {
            if (staying[labels[node]])
            {
                continue;
            }

            foreach (var arc in level.ArcsOf(node))
            {
                if (labels[arc.Target] != labels[node])
                {
                    return true;
                }
            }
        }

        return false;
    }
}
