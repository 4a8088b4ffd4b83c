using ModCsa.Kernel;
using ModCsa.Objectives;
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
            var indices = 1 + bench.Random.Below(level.Count);
            for (var node = 0; node < level.Count; node++)
            {
                bench.Mover.Move(node, bench.Random.Below(indices));
            }
        }
    }
}
