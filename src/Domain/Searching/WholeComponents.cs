using ModCsa.Kernel;

namespace ModCsa.Searching;

/// <summary>
/// Finds the components that are whole communities in some best partition.
/// <para>
/// Cutting a component into k parts loses at least k − 1 links. It saves at most the component's penalty, λ·Out·In. A
/// cut into two saves at most half of that, if every node's Out equals its In. So a component stays whole if its
/// weakest link outweighs the saving. Joining components gains nothing.
/// </para>
/// </summary>
internal static class WholeComponents
{
    public const int Open = -1;
    private const int Unseen = -2;

    /// <summary>For each node, the first node of its component if that stays whole, and otherwise <see cref="Open"/>.</summary>
    public static int[] Firsts(Level level, double penalty)
    {
        var (firsts, found) = (new int[level.Count], new List<int>());
        Scratch.Fill(firsts.AsSpan(), Unseen);
        for (var start = 0; start < level.Count; start++)
        {
            // If a node's first neighbour is open, so is the node. That spares the walk for nearly every node of a
            // large component.
            if (level.ArcsOf(start) is [var arc, ..] && firsts[arc.Target] == Open)
            {
                firsts[start] = Open;
            }
            else if (firsts[start] == Unseen && !StaysWhole(level, penalty, start, firsts, found))
            {
                foreach (var node in found)
                {
                    firsts[node] = Open;
                }
            }
        }

        return firsts;
    }

    /// <summary>
    /// Walks a component, and returns whether it stays whole. The walk ends as soon as the penalty is too high, so a
    /// large component is never walked in full.
    /// </summary>
    private static bool StaysWhole(Level level, double penalty, int start, int[] firsts, List<int> found)
    {
        double outward = 0, inward = 0, weakest = double.PositiveInfinity, share = 0.5;
        found.Clear();
        found.Add(firsts[start] = start);
        for (var next = 0; next < found.Count; next++)
        {
            var mass = level.MassOf(found[next]);
            (outward, inward, share) = (outward + mass.Out, inward + mass.In, mass.Out == mass.In ? share : 1);
            foreach (var arc in level.ArcsOf(found[next]))
            {
                if (firsts[arc.Target] == Open)
                {
                    return false;
                }

                weakest = Math.Min(weakest, arc.Weight);
                if (firsts[arc.Target] == Unseen)
                {
                    firsts[arc.Target] = start;
                    found.Add(arc.Target);
                }
            }

            if (level.Pinned[found[next]] || share * penalty * outward * inward >= weakest)
            {
                return false;
            }
        }

        return true;
    }
}
