using ModCsa.Kernel;

namespace ModCsa.Operators;

/// <summary>
/// How much to raise the resolution while the first clusters form. In a large graph the penalty is so slight that one link would tie two hubs
/// together with all their followers, and no move of a single node could part them again. A higher resolution refuses such merges.
/// </summary>
internal static class Strictness
{
    private const int MostSamples = 256, ArcsPerSample = 16;

    // The strictness is the root of the factor by which all but one link in this many outweigh their penalty, so it hinders few.
    private const int LinksPerHindered = 10;

    // That factor, as a power of two. Below the least, the penalty already decides most merges, and raising it would build clusters on noise.
    private const int LeastPower = 4, MostPower = 10;

    /// <param name="level">The level.</param>
    /// <param name="objective">Linear, and loaded with every node alone.</param>
    /// <param name="random">Picks the arcs that are weighed.</param>
    public static double For<TObjective>(Level level, ref TObjective objective, RandomStream random)
        where TObjective : struct, IObjective
    {
        var samples = Math.Min(MostSamples, level.ArcCount / ArcsPerSample);
        var linksOfPower = new int[MostPower + 1];
        for (var sample = 0; sample < samples; sample++)
        {
            var (node, arc) = level.ArcAt(random.Below(level.ArcCount));
            objective.Remove(node, node, 0);
            var penalty = arc.Weight - objective.Gain(arc.Target, arc.Weight);
            objective.Add(node, node, 0);
            linksOfPower[arc.Weight > 0 && penalty > 0 ? Math.Clamp(Math.ILogB(arc.Weight / penalty), 0, MostPower) : MostPower]++;
        }

        var (power, hindered) = (0, linksOfPower[0]);
        while (power < MostPower && hindered < samples / LinksPerHindered)
        {
            hindered += linksOfPower[++power];
        }

        return power < LeastPower ? 1 : Math.Sqrt(1 << power);
    }
}
