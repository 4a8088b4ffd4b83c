using System.Runtime.CompilerServices;
using ModCsa.Kernel;

namespace ModCsa.Formats.Readers;

/// <summary>
/// Finds entries without a mirror image, in one number per node: an entry above the diagonal adds a 64-bit
/// hash of its pair and weight to its lower node, and one below takes it away.
/// </summary>
internal sealed class SymmetryCheck(int nodes)
{
    private readonly ulong[] _balance = new ulong[nodes];

    /// <summary>The first node that disagrees with a later one, or -1.</summary>
    public int FirstAsymmetry => _balance.AsSpan().IndexOfAnyExcept(0UL);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, int column, double weight)
    {
        var hash = RandomStream.Mix(RandomStream.Mix((ulong)Math.Max(row, column)) + BitConverter.DoubleToUInt64Bits(weight));
        _balance[Math.Min(row, column)] += row < column ? hash : row > column ? 0 - hash : 0;
    }
}
