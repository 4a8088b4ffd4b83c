using System.Text;

namespace ModCsa.Pictures;

/// <summary>Measures text without a font at hand, by the widths that Helvetica, Arial and Liberation Sans share.</summary>
internal static class Lettering
{
    public const string Fonts = "Helvetica, Arial, 'Liberation Sans', sans-serif";

    /// <summary>A line's height, as a share of its font size.</summary>
    public const double Height = 1.1;

    private const int LongestName = 26, ShortestDivided = 9;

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
        return shown.EnumerateRunes().Count() > most ? $"{string.Concat(shown.EnumerateRunes().Take(most - 1)).TrimEnd()}…" : shown;
    }

    /// <summary>
    /// Shortens texts that are shown together, so that those which differ still do. Texts that begin with the same words
    /// lose the middle that they share, and not their ends: "Department…Biology" and "Department…Genetics".
    /// </summary>
    public static string[] ShortenApart(IReadOnlyList<string> texts, int most = LongestName)
    {
        string[] shown = [.. texts.Select(text => Shorten(text, most))];
        if (shown.SequenceEqual(texts))
        {
            return shown;
        }

        foreach (var alike in Alike(index => Shorten(texts[index], 2 * most / 3)).Where(_ => most >= ShortestDivided))
        {
            var head = Shorten(texts[alike[0]], 1 + (most / 3));
            var start = StartOfDifference([.. alike.Select(index => texts[index])]);
            if (start >= head.Length)
            {
                var tails = ShortenApart([.. alike.Select(index => texts[index][start..])], most - head.EnumerateRunes().Count());
                foreach (var (index, tail) in alike.Zip(tails).Where(text => shown[text.First] != texts[text.First]))
                {
                    shown[index] = head + tail;
                }
            }
        }

        // Texts that differ in too many places for that are numbered.
        foreach (var alike in Alike(index => shown[index]))
        {
            foreach (var (number, same) in alike.GroupBy(index => texts[index]).Index())
            {
                same.ToList().ForEach(index => shown[index] += $" ({number + 1})");
            }
        }

        return shown;

        // The groups of different texts that look the same.
        List<int[]> Alike(Func<int, string> look) =>
        [
            .. Enumerable.Range(0, shown.Length).GroupBy(look)
                .Where(group => group.Any(index => texts[index] != texts[group.First()]))
                .Select(group => group.ToArray()),
        ];
    }

    /// <summary>The start of the first word in which the texts differ, or a little before the difference if that word is long.</summary>
    private static int StartOfDifference(string[] texts)
    {
        const int MostRepeated = 8;
        var first = texts[0];
        var shared = texts.Min(text => text.AsSpan().CommonPrefixLength(first));
        var start = shared;
        while (start > 0 && (char.IsHighSurrogate(first[start - 1]) || (shared - start < MostRepeated && char.IsLetterOrDigit(first[start - 1]))))
        {
            start--;
        }

        return start;
    }
}
