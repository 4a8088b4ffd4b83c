using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>
/// Logarithm and exponential from the four basic operations. The platform's own differ in the last bit
/// between systems, which would let the nodes of a mixed cluster take different decisions.
/// </summary>
internal static class PortableMath
{
    public const double Ln2 = 0.6931471805599453;

    /// <summary>The natural logarithm of a positive, normal number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Log(double value)
    {
        // value = 2^exponent · mantissa, with the mantissa in [√½, √2), where the series for 2·atanh converges fast.
        var bits = BitConverter.DoubleToInt64Bits(value);
        var exponent = (bits - 0x3FE6A09E667F3BCD) >> 52;
        var mantissa = BitConverter.Int64BitsToDouble(bits - (exponent << 52));
        var ratio = (mantissa - 1) / (mantissa + 1);
        var square = ratio * ratio;
        var fourth = square * square;
        var odd = 1.0 / 3 + fourth * (1.0 / 7 + fourth * (1.0 / 11 + fourth * (1.0 / 15 + fourth * (1.0 / 19))));
        var even = 1 + fourth * (1.0 / 5 + fourth * (1.0 / 9 + fourth * (1.0 / 13 + fourth * (1.0 / 17))));
        return exponent * Ln2 + 2 * ratio * (even + square * odd);
    }

    /// <summary>ln n!, by Stirling's series where that is exact to a double's last digits.</summary>
    public static double LogFactorial(long count)
    {
        const double HalfLogTwoPi = 0.9189385332046728;
        if (count <= 20)
        {
            var factorial = 1L;
            for (; count > 1; count--)
            {
                factorial *= count;
            }

            return Log(factorial);
        }

        var inverse = 1.0 / count;
        var square = inverse * inverse;
        var series = inverse * (1.0 / 12 - square * (1.0 / 360 - square * (1.0 / 1260 - square * (1.0 / 1680))));
        return (count + 0.5) * Log(count) - count + HalfLogTwoPi + series;
    }

    public static double Exp(double value)
    {
        if (value is < -700 or > 700)
        {
            return value < 0 ? 0 : double.PositiveInfinity;
        }

        var exponent = Math.Round(value / Ln2);
        var rest = value - exponent * Ln2;
        var sum = 1.0;
        for (var term = 13; term > 0; term--)
        {
            sum = 1 + sum * rest / term;
        }

        return Math.ScaleB(sum, (int)exponent);
    }
}
