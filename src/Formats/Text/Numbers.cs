using System.Globalization;
using System.Text;

namespace ModCsa.Formats.Text;

/// <summary>Parses numbers with a decimal point, as C, Python, R and Fortran print them.</summary>
internal static class Numbers
{
    /// <summary>How far two numbers may differ and still be meant alike: single precision, after some arithmetic.</summary>
    public const double RelativeError = 1e-5;

    private const int ExactDigits = 15;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>A whole number without a sign, or -1. One too large for a long gives the largest, which every limit refuses.</summary>
    public static long Whole(ReadOnlySpan<byte> text)
    {
        long value = text.IsEmpty ? -1 : 0;
        foreach (var character in text)
        {
            if (!char.IsAsciiDigit((char)character))
            {
                return -1;
            }

            value = value < long.MaxValue / 100 ? (value * 10) + (character - '0') : long.MaxValue;
        }

        return value;
    }

    public static long Whole(string text) => Whole(Encoding.UTF8.GetBytes(text));

    /// <summary>NaN and infinities parse too, so that they can be refused by name.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out double value)
    {
        // Up to 15 digits and their power of ten are both exact, so one division rounds correctly.
        long digits = 0;
        int point = -1, at = 0;
        for (; at < text.Length && text.Length <= ExactDigits; at++)
        {
            if (char.IsAsciiDigit((char)text[at]))
            {
                digits = (digits * 10) + (text[at] - '0');
            }
            else if (text[at] == '.' && point < 0 && text.Length > 1)
            {
                point = at;
            }
            else
            {
                break;
            }
        }

        value = point < 0 ? digits : digits / PowersOfTen[text.Length - point - 1];
        return (at > 0 && at == text.Length)
            || double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            || (text.Length < 100 && TryParseRare(Encoding.UTF8.GetString(text).Trim().ToLowerInvariant(), out value));
    }

    public static bool IsNumber(string text) => TryParse(Encoding.UTF8.GetBytes(text), out _);

    private static bool TryParseRare(string text, out double value)
    {
        var sign = text is ['-' or '\u2212', ..] ? -1 : 1;
        var rest = text is ['-' or '+' or '\u2212', ..] ? text[1..] : text;
        value = sign * (rest switch
        {
            "inf" => double.PositiveInfinity,
            ['0', 'x', .. var hex] => Hexadecimal(hex),
            [>= '0' and <= '9', ..] when sign < 0 || rest.Contains("d+", StringComparison.Ordinal) || rest.Contains("d-", StringComparison.Ordinal) =>
                double.TryParse(rest.Replace('d', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture, out var plain) ? plain : double.NaN,
            _ => double.NaN,
        });
        return !double.IsNaN(value);
    }

    /// <summary>C's %a, which graph-tool writes: 1.8p+1 is 3.</summary>
    private static double Hexadecimal(string text)
    {
        if (text.Split('p') is not [var mantissa, var power]
            || !short.TryParse(power, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var exponent))
        {
            return double.NaN;
        }

        var point = mantissa.IndexOf('.', StringComparison.Ordinal);
        return ulong.TryParse(point < 0 ? mantissa : mantissa.Remove(point, 1), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var digits)
            ? Math.ScaleB(digits, exponent - (point < 0 ? 0 : 4 * (mantissa.Length - point - 1)))
            : double.NaN;
    }
}
