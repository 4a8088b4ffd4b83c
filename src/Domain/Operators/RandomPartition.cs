using ModCsa.Kernel;
using ModCsa.Options;

namespace ModCsa.Operators;

/// <summary>Where a member of the first bank starts from.</summary>
internal static class RandomPartition
{
    /// <summary>
    /// Loads the mover with random indices, or with singletons for the multilevel quench, whose random order of
    /// moves makes the partition random.
    /// </summary>
    public static void Draw<TObjective>(Workbench<TObjective> bench, Level level, int[] labels, Tuning tuning)
        where TObjective : struct, IObjective
    {
        Numbering.Singletons(labels);
        bench.Mover.Load(level, labels);
        if (tuning.QuenchCycles == 0)
        {
            // Single-node moves seldom merge communities, so many indices would leave every member in the same small pieces.
            var indices = Math.Min(level.Count, 2 + bench.Random.Below((int)Math.Sqrt(level.Count)));
            for (var node = 0; node < level.Count; node++)
            {
                bench.Mover.Move(node, bench.Random.Below(indices));
            }
        }
    }

    /// <summary>The labels with a random share of them made negative, so that those nodes start alone.</summary>
    public static int[] Near(int[] labels, RandomStream random)
    {
        var share = random.Fraction();
        return Array.ConvertAll(labels, label => random.Chance(share) ? -1 : label);
    }
}
