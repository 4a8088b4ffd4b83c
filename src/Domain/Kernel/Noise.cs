using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>What heat adds to the gains of one visit. Each kind is a struct, so that a cold visit is compiled without it.</summary>
internal interface INoise
{
    static abstract bool IsSilent { get; }

    /// <summary>The gain plus the noise for the offer with this number. The offer with the highest sum wins.</summary>
    double AddedTo(double gain, int offer);
}

internal readonly struct NoNoise : INoise
{
    public static bool IsSilent => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AddedTo(double gain, int offer) => gain;
}

/// <summary>
/// Adds Gumbel noise to each gain, so that taking the highest sum is a draw with Boltzmann weights. The noise comes
/// from a fixed table, in which each visit starts at a random place.
/// </summary>
internal readonly struct GumbelNoise(double temperature, ulong randomBits) : INoise
{
    private const int Length = 4096;

    private static readonly float[] Table = Draw();

    private readonly float[] _table = Table;
    private readonly int _first = (int)(randomBits >> 40);

    public static bool IsSilent => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AddedTo(double gain, int offer) => gain + temperature * _table.At((_first + offer) & (Length - 1));

    private static float[] Draw()
    {
        var table = new float[Length];
        var order = new int[Length];
        Numbering.Singletons(order);
        new RandomStream(0, 0).Shuffle(order);
        for (var index = 0; index < Length; index++)
        {
            table[index] = (float)-PortableMath.Log(-PortableMath.Log((order[index] + 0.5) / Length));
        }

        return table;
    }
}
