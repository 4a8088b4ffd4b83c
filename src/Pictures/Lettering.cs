using System.Text;

namespace ModCsa.Pictures;

/// <summary>Measures text without a font at hand, by the widths that Helvetica, Arial and Liberation Sans share.</summary>
internal static class Lettering
{
    public const string Fonts = "Helvetica, Arial, 'Liberation Sans', sans-serif";

    /// <summary>A line's height, as a share of its font size.</summary>
    public const double Height = 1.1;

    private const int LongestName = 26;

    /// <summary>In hundredths of the font size, from the space to the tilde.</summary>
    private static ReadOnlySpan<byte> Widths =>
    [
        28, 28, 36, 56, 56, 89, 67, 20, 34, 34, 39, 59, 28, 34, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56, 56, 56, 28, 28, 59, 59, 59, 56,
        102, 67, 67, 73, 73, 67, 62, 78, 73, 28, 50, 67, 56, 84, 73, 78, 67, 78, 73, 67, 62, 73, 67, 95, 67, 67, 62, 28, 28, 28, 47, 56,
        34, 56, 56, 50, 56, 56, 28, 56, 56, 23, 23, 50, 23, 84, 56, 56, 56, 56, 34, 50, 28, 56, 50, 73, 50, 50, 50, 34, 26, 34, 59,
    ];

    /// <summary>
    /// With enough to spare for DejaVu Sans, which stands in where those are missing, and generous for other scripts.
    /// </summary>
    public static double Width(string text, double size, bool bold = false) =>
        (bold ? 1.28 : 1.15) * size / 100 * text.EnumerateRunes().Sum(rune => rune.Value switch
        {
            >= ' ' and <= '~' => Widths[rune.Value - ' '],
            < 0x1100 => Rune.IsUpper(rune) ? 82 : 66,
            < 0x10000 => 100,
            _ => 130,
        });

    /// <summary>A user's text as one short line that XML can hold and that cannot reorder its neighbours.</summary>
    public static string Shorten(string text, int most = LongestName)
    {
        var shown = Printable.Of(text[..Math.Min(text.Length, 2 * (most + 1))]).Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD');
        return shown.EnumerateRunes().Count() > most ? $"{string.Concat(shown.EnumerateRunes().Take(most - 1))}…" : shown;
    }
}
