using System.Text;
using System.Text.RegularExpressions;

namespace ModCsa.Formats.Tables;

/// <summary>Recognises the times in a table's cells.</summary>
internal static partial class Times
{
    // From 1989 to 2039, which is narrow enough that real weights do not all fall within it.
    private const double Earliest = 6e8;
    private const double Latest = 2.2e9;

    /// <summary>1 for a number that looks like a Unix time in seconds, 1,000 in milliseconds and so on to nanoseconds, and otherwise 0.</summary>
    public static double UnixScale(double number)
    {
        for (var scale = 1.0; scale <= 1e9 && number >= Earliest * scale; scale *= 1000)
        {
            if (number < Latest * scale)
            {
                return scale;
            }
        }

        return 0;
    }

    /// <summary>Whether a number looks like a Unix time, or like the date 20240131.</summary>
    public static bool IsTime(double number) =>
        UnixScale(number) > 0 || (number is > 19_000_000 and < 21_000_000 && (int)number / 100 % 100 is >= 1 and <= 12 && (int)number % 100 is >= 1 and <= 31);

    /// <summary>Whether text is a date or a time of day, in any of the usual orders.</summary>
    public static bool IsTime(ReadOnlySpan<byte> text) =>
        text is [>= (byte)'0' and <= (byte)'9', ..] and { Length: >= 4 and <= 40 } && DateOrClock().IsMatch(Encoding.UTF8.GetString(text));

    [GeneratedRegex(@"^(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d|\d\d?:\d\d(:\d\d(\.\d+)?)?)($|[ TZ])")]
    private static partial Regex DateOrClock();
}
