using ModCsa.Kernel;

namespace ModCsa.Searching;

/// <summary>
/// Finds the components that some best partition has as communities. Cutting one into k parts loses at least k − 1 links, and spares at
/// most its penalty λ·Out·In: half of that for two parts, if no node's Out and In differ. Joining components gains nothing.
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
            // Nearly every node of a large component is spared the walk by its first neighbour.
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

    /// <summary>Gives up as soon as the component is known to be too heavy, so that a large one is never walked.</summary>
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
