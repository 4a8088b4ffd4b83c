using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>SplitMix64. We own the generator so that a seed means the same on every runtime.</summary>
internal sealed class RandomStream
{
    private ulong _state;

    public RandomStream(long seed, long stream) => Restart(seed, stream);

    public void Restart(long seed, long stream) => _state = Mix(Mix((ulong)seed + 0x632BE59BD9B4E019) ^ (ulong)stream);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Next() => Mix(_state += 0x9E3779B97F4A7C15);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int bound) => (int)(((Next() >> 32) * (uint)bound) >> 32);

    /// <summary>Uniform in [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Fraction() => (long)(Next() >> 11) * (1.0 / (1L << 53));

    public bool Chance(double probability) => Fraction() < probability;

    public void Shuffle(Span<int> items)
    {
        for (var last = items.Length - 1; last > 0; last--)
        {
            var other = Below(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }
}
