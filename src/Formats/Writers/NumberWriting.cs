using System.Globalization;

namespace ModCsa.Formats.Writers;

internal static class NumberWriting
{
    /// <summary>As <see cref="TextWriter.Write(int)"/>, without a string for each of a result's millions of numbers.</summary>
    public static void WriteNumber(this TextWriter writer, int number)
    {
        Span<char> digits = stackalloc char[11];
        number.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
        writer.Write(digits[..length]);
    }
}
