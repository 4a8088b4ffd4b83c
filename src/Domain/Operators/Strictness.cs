using ModCsa.Kernel;

namespace ModCsa.Operators;

/// <summary>
/// How much to raise the resolution while the first clusters form. In a large graph the penalty is so slight that one link would tie two hubs
/// together with all their followers, and no move of a single node could part them again. A higher resolution refuses such merges.
/// </summary>
internal static class Strictness
{
    private const int MostSamples = 256, ArcsPerSample = 16;

    // The strictness is the root of the factor by which this share of the links outweigh their penalty, so it hinders few.
    private const double LinksSpared = 0.9;

    // Below the least, the penalty already decides most merges, and raising it would build clusters on noise.
    private const double Least = 4, Most = 32;

    /// <param name="level">The level.</param>
    /// <param name="objective">Linear, and loaded with every node alone.</param>
    /// <param name="random">Picks the arcs that are weighed.</param>
    public static double For<TObjective>(Level level, ref TObjective objective, RandomStream random)
        where TObjective : struct, IObjective
    {
        Span<double> penaltyShares = stackalloc double[Math.Min(MostSamples, level.ArcCount / ArcsPerSample)];
        if (penaltyShares.IsEmpty)
        {
            return 1;
        }

        foreach (ref var share in penaltyShares)
        {
            var (node, arc) = level.ArcAt(random.Below(level.ArcCount));
            objective.Remove(node, node, 0);
            share = arc.Weight > 0 ? Math.Max(0, 1 - objective.Gain(arc.Target, arc.Weight) / arc.Weight) : 0;
            objective.Add(node, node, 0);
        }

        penaltyShares.Sort();
        var strictness = 1 / Math.Sqrt(penaltyShares[(int)(LinksSpared * penaltyShares.Length)]);
        return strictness < Least ? 1 : Math.Min(strictness, Most);
    }
}
