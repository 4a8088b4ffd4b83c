using System.Xml.Linq;
using ModCsa.Formats;
using ModCsa.Pictures.Layout;

namespace ModCsa.Pictures.Drawing;

/// <summary>The map of a large network: a disc for each of its largest communities, and their strongest ties.</summary>
internal static class MapPanel
{
    private const int MostDiscs = 300, MostTies = 300;
    private const double WidestTie = 10;

    public static void Draw(Sheet sheet, Picture picture)
    {
        var (network, colours, noun) = (picture.Network, picture.Layout.Colours, StateNames.Noun(picture.Graph));
        Circle[] discs = [.. picture.Layout.Discs!.Take(MostDiscs)];
        var view = new Viewport(Box.Around(discs.Select(disc => disc.Box)), sheet.Width, tallest: 0.85 * sheet.Width, largestScale: 1);
        discs = Array.ConvertAll(discs, view.Of);
        Tie[] ties = [.. network.Ties.Where(tie => tie.Target < discs.Length).Take(MostTies)];
        var heaviest = ties is [var first, ..] ? Math.Abs(first.Weight) : 1;
        var labels = new Labels(view.Panel);
        Array.ForEach(discs, disc => labels.KeepClear(disc.Box.Grown(-0.15 * disc.R)));
        discs.Index().ToList().ForEach(disc => Label(labels, picture, disc.Index, disc.Item));
        sheet.Add(
            "map",
            view.Panel.Height + 10,
            Svg.Group("ties", Enumerable.Reverse(ties).Select(tie => Styled(CurveOf(tie), tie.Weight))).With(("fill", "none")),
            Svg.Group("discs", discs.Select((disc, community) => Svg.Mark(disc, colours[community].Shade(0.55))
                .With(("stroke", colours[community].Shade(-0.15)), ("stroke-width", Math.Min(1.4, disc.R / 3)))
                .Titled($"Community {Lettering.Shorten(picture.NameOf(community))}: {Printable.Count(network.Members[community].Length, noun)}"))),
            labels.Groups);

        // The key's disc is drawn to scale, and must fit in a line.
        var nodes = Round(Math.Pow(9 / (view.Scale * CommunityLayout.Spacing), 2));
        var disc = Svg.Mark(new Circle(0, 0, view.Scale * CommunityLayout.Spacing * Math.Sqrt(nodes)), Palette.Neutral.Shade(0.55)).With(("stroke", Palette.Neutral));
        double[] weights = ties.Length == 0 ? [] : [Round(heaviest), .. Round(heaviest) >= 10 || picture.Graph.IsWeighted ? [Round(heaviest) / 10] : (double[])[]];
        sheet.AddLegend("map-key",
        [
            .. nodes >= 1 ? [(disc, $"Community of {Printable.Count((long)nodes, noun)}")] : ((XElement, string)[])[],
            .. weights.Select(weight => (Key(weight), picture.Graph.IsWeighted ? $"Tie of weight {weight:G6}" : $"Tie of {Printable.Count((long)weight, "edge")}")),
            .. ties.Where(tie => tie.Weight < 0).Take(1).Select(_ => (Key(-heaviest / 10), "Negative edges")),
        ]);
        var share = (double)network.Sizes.Take(MostDiscs).Sum() / Math.Max(1, network.Sizes.Sum());
        sheet.AddNote("note", $"A disc's area follows its number of {noun}s, and lines are the strongest ties. Colours repeat."
            + (picture.CommunityCount > MostDiscs ? $" The {MostDiscs} largest communities are drawn, which hold {Math.Floor(100 * share)}% of the {picture.Unit}s." : ""));

        // A negative tie bends the other way, so that it does not hide the positive one of the same pair.
        XElement CurveOf(Tie tie) => tie.Weight < 0 ? Svg.Curve(discs[tie.Target], discs[tie.Source]) : Svg.Curve(discs[tie.Source], discs[tie.Target]);

        XElement Key(double weight) => Styled(Svg.Path("M-9 0H9"), weight);

        XElement Styled(XElement line, double weight) => line.With(
            ("stroke", weight < 0 ? Palette.Negative : Palette.Neutral),
            ("stroke-width", 0.3 + (WidestTie * Math.Pow(Math.Abs(weight) / heaviest, 0.7))),
            ("stroke-opacity", 0.2 + (0.5 * Math.Sqrt(Math.Abs(weight) / heaviest))),
            ("stroke-dasharray", weight < 0 ? "6 4" : null));
    }

    /// <summary>The nearest number below that is 1, 2 or 5 times a power of ten.</summary>
    private static double Round(double number) => Axis.Steps(number / 10, number).Last();

    /// <summary>As many lines as fit: the community's name, its size, and its commonest value or else its main node.</summary>
    private static void Label(Labels labels, Picture picture, int community, Circle disc)
    {
        var (members, name) = (picture.Network.Members[community], Lettering.Shorten(picture.NameOf(community)));
        var (large, small) = (Math.Min(16, 7 + (disc.R / 4.5)), Math.Clamp(disc.R / 3.6, 9, 12));
        if (disc.R < 7 || Lettering.Width(name, large, bold: true) > 2 * disc.R)
        {
            _ = name.Any(char.IsLetter) && community < 40 && labels.Beside(name, disc, 10);
            return;
        }

        var detail = picture.Annotation?.MakeUpOf(community) is [var (value, _), ..] ? picture.Annotation.Values[value]
            : picture.Names[members[0].Node] is var main && main.Any(char.IsLetter) ? main : null;
        string[] sizes = [Printable.Count(members.Length, StateNames.Noun(picture.Graph)), Printable.Number(members.Length)];
        string?[] more = [sizes.FirstOrDefault(Fits), detail is null ? null : Lettering.Shorten(detail)];
        string[] lines = [.. more.OfType<string>().Where(Fits).Take((int)Math.Max(0, ((1.6 * disc.R) - large) / (1.2 * small)))];
        var top = disc.Y - (0.6 * small * lines.Length);
        labels.Inside(name, disc.X, top, large, Palette.Ink, bold: true);
        lines.Index().ToList().ForEach(line => labels.Inside(line.Item, disc.X, top + (0.55 * large) + ((0.6 + (1.2 * line.Index)) * small), small, Palette.Ink));

        bool Fits(string text) => Lettering.Width(text, small) <= 1.7 * disc.R;
    }
}
