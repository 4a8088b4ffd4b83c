using System.Runtime.CompilerServices;
using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>A table of ln n!, in the units of <see cref="PlantedPartition"/>'s quality.</summary>
internal readonly struct LogFactorials
{
    /// <summary>The nats in a unit of quality. An edge inside a community saves about so many, and heat is measured in edges.</summary>
    public const double Unit = 4;

    private const int LargestTable = 1 << 22;

    private readonly double[] _table;

    /// <param name="most">The largest number that will be asked for. Beyond a few million, they are computed each time.</param>
    public LogFactorials(long most)
    {
        var table = _table = HugePages.Uninitialized<double>((int)Math.Min(LargestTable, most + 1));
        Team.ForPreparing(table.Length).RunStretches(table.Length, (first, end) =>
        {
            for (var count = first; count < end; count++)
            {
                table[count] = Compute(count);
            }
        });
    }

    public double this[long count]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (ulong)count < (ulong)_table.Length ? _table.At((int)count) : Compute(count);
    }

    /// <summary>A plain logarithm in the same units.</summary>
    public static double Log(double value) => PortableMath.Log(value) / Unit;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Compute(long count) => PortableMath.LogFactorial(count) / Unit;
}
