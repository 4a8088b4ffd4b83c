using System.Drawing;

namespace ModCsa.Pictures;

/// <summary>Okabe and Ito's colours and two of Paul Tol's, which stay distinct with each common kind of colour blindness.</summary>
internal static class Palette
{
    public static Color Neutral { get; } = Of(0x7f8a99);

    /// <summary>Negative edges are dashed too, so that colour is never the only sign.</summary>
    public static Color Negative { get; } = Of(0xb2182b);

    public static Color Ink { get; } = Of(0x1b2430);

    public static Color Muted { get; } = Of(0x56606e);

    public static Color[] Colours { get; } =
        Array.ConvertAll([0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0x332288, 0xf0e442, 0x882255], Of);

    public static string Hex(this Color colour) => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}";

    /// <param name="amount">From -1 (black) to 1 (white).</param>
    public static Color Shade(this Color colour, double amount)
    {
        return Color.FromArgb(Mix(colour.R), Mix(colour.G), Mix(colour.B));

        int Mix(int part) => (int)Math.Round(part + (amount * (amount < 0 ? part : 255 - part)));
    }

    /// <summary>For text on this colour.</summary>
    public static Color Contrast(this Color colour) =>
        (0.299 * colour.R) + (0.587 * colour.G) + (0.114 * colour.B) > 140 ? Ink : Color.White;

    /// <summary>
    /// More colours could not be told apart, so they repeat: each community takes the one whose nearest use is farthest
    /// away.
    /// </summary>
    /// <param name="considered">How many communities <paramref name="gap"/> knows. The others take the colours in turn.</param>
    /// <param name="gap">How far a community is from an earlier one.</param>
    /// <param name="numbers">The communities' lasting numbers, if they have any. Each keeps its number's colour unless a larger one has that.</param>
    public static Color[] Assign(int count, int considered, Func<int, int, double> gap, int[]? numbers = null)
    {
        var chosen = new int[count];
        for (var community = 0; community < count; community++)
        {
            chosen[community] = (numbers?[community] ?? community) % Colours.Length;
            if (community < considered && chosen.AsSpan(0, community).Contains(chosen[community]))
            {
                var gaps = Array.ConvertAll(Colours, _ => double.MaxValue);
                for (var other = 0; other < community; other++)
                {
                    gaps[chosen[other]] = Math.Min(gaps[chosen[other]], gap(community, other));
                }

                var inTurn = Enumerable.Range(community, gaps.Length).Select(turn => turn % gaps.Length);
                chosen[community] = inTurn.MaxBy(colour => gaps[colour]);
            }
        }

        return Array.ConvertAll(chosen, colour => Colours[colour]);
    }

    private static Color Of(int rgb) => Color.FromArgb(255, Color.FromArgb(rgb));
}
