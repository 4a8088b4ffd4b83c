using System.Runtime.CompilerServices;
using ModCsa.Kernel;

namespace ModCsa.Operators;

/// <summary>The Metropolis rule: a gain is accepted, and a loss with probability exp(gain / T).</summary>
internal static class Metropolis
{
    /// <param name="gain">What the move would gain.</param>
    /// <param name="coldness">1 / T, which is infinite at T = 0.</param>
    /// <param name="draw">Uniform in [0, 1).</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Accepts(double gain, double coldness, double draw)
    {
        // The first terms of exp(loss) are a lower bound on it, which rejects most moves without a logarithm.
        var (loss, chance) = (-gain * coldness, 1 - draw);
        return loss <= 0 || (chance * (1 + loss * (1 + loss * (0.5 + loss * (1.0 / 6)))) < 1 && PortableMath.Log(chance) < -loss);
    }
}
