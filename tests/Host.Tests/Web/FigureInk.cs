using System.Drawing;
using System.Globalization;
using System.Xml.Linq;

namespace ModCsa.Host.Tests.Web;

/// <summary>Checks an image against the figure that it was rendered from.</summary>
internal static class FigureInk
{
    /// <summary>The image has the figure's shape, its texts and its discs in their places, and nothing runs over its edge.</summary>
    public static void AssertShows(this Bitmap image, XElement figure)
    {
        var page = Numbers((string)figure.Attribute("viewBox")!);
        var scale = image.Width / page[2];
        Assert.Equal(scale * page[3], image.Height, tolerance: 2);
        Rectangle[] rim = [new(0, 0, image.Width, 1), new(0, image.Height - 3, image.Width, 1), new(0, 0, 1, image.Height - 2), new(image.Width - 2, 0, 1, image.Height - 2)];
        Assert.DoesNotContain(rim.SelectMany(side => image.Pixels(side)), pixel => image[pixel.X, pixel.Y] != Bitmap.White);

        // Writing shows as a strong contrast around the text's anchor, whether it is dark on light or light on dark.
        var texts = figure.Named("text").Where(text => text.Value.Any(char.IsAsciiLetterOrDigit)).ToList();
        Assert.NotEmpty(texts);
        Assert.All(texts, text =>
        {
            var size = (double)text.Attribute("font-size")!;
            var greens = Around(text, (double)text.Attribute("x")!, (double)text.Attribute("y")! - (0.35 * size), size).Select(colour => (colour >> 8) & 0xff).ToList();
            Assert.InRange(greens.Max() - greens.Min(), 60, 255);
        });

        // A disc that others do not cover shows its own colour.
        var discs = figure.Named("circle").Where(disc => (double)disc.Attribute("r")! >= 3 && ((string)disc.Attribute("fill")!).StartsWith('#'))
            .Where(disc => (string?)disc.Parent!.Attribute("id") is not ("subcommunities" or "discs") || !figure.Descendants().Any(IsNesting));
        Assert.All(discs, disc => Assert.Contains(
            int.Parse(((string)disc.Attribute("fill")!)[1..], NumberStyles.HexNumber, CultureInfo.InvariantCulture),
            Around(disc, (double)disc.Attribute("cx")!, (double)disc.Attribute("cy")!, (double)disc.Attribute("r")!)));

        IEnumerable<int> Around(XElement element, double x, double y, double reach)
        {
            var moves = element.AncestorsAndSelf().Attributes("transform").Select(move => Numbers(move.Value.Split('(', ')')[1])).ToList();
            var (left, top) = (x + moves.Sum(move => move[0]) - reach, y + moves.Sum(move => move[1]) - reach);
            var area = new Rectangle((int)(scale * left), (int)(scale * top), (int)(2 * scale * reach), (int)(2 * scale * reach));
            return image.Pixels(area).Select(pixel => image[pixel.X, pixel.Y]);
        }

        static bool IsNesting(XElement element) => (string?)element.Attribute("id") == "subcommunities";
    }

    private static double[] Numbers(string text) => Array.ConvertAll(text.Split(' '), number => double.Parse(number, CultureInfo.InvariantCulture));
}
