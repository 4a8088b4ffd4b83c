using System.Xml.Linq;
using ModCsa.Formats;
using ModCsa.Pictures.Layout;

namespace ModCsa.Pictures.Drawing;

/// <summary>The map of a large network: a disc for each of its largest communities, and their strongest ties.</summary>
internal sealed class MapPanel
{
    private const int MostTies = 300;
    private const double WidestTie = 10;

    private readonly Picture _picture;
    private readonly MapView _map;
    private readonly Tie[] _ties;
    private readonly double _heaviest;

    private MapPanel(Picture picture)
    {
        _picture = picture;
        _map = new MapView(picture);
        _ties = [.. picture.Network.Ties.Where(tie => tie.Target < _map.Discs.Length).Take(MostTies)];
        _heaviest = _ties is [var first, ..] ? Math.Abs(first.Weight) : 1;
    }

    private string Noun => _picture.Graph.NodeNoun;

    public static void Draw(Sheet sheet, Picture picture)
    {
        var panel = new MapPanel(picture);
        sheet.Add(
            "map",
            panel._map.View.Panel.Height + 10,
            Svg.Group("ties", Enumerable.Reverse(panel._ties).Select(panel.Curve)).With(("fill", "none")),
            Svg.Group("discs", panel._map.Discs.Select(panel.Disc)),
            NestedShapes.Discs(picture, panel._map.Discs),
            panel._map.Labels.ToSvg());
        sheet.AddLegend("map-key", panel.Key());
        sheet.AddNote("note", panel.Note());
    }

    /// <summary>The nearest number below that is 1, 2 or 5 times a power of ten.</summary>
    private static double Round(double number) => Axis.Steps(number / 10, number).Last();

    private XElement Disc(Circle disc, int community)
    {
        var colour = _picture.Layout.Colours[community];
        var size = Printable.Count(_picture.Network.Members[community].Length, Noun);
        return Svg.Mark(disc, colour.Shade(_picture.Network.Nesting is null ? 0.55 : 0.8))
            .With(("stroke", colour.Shade(-0.15)), ("stroke-width", Math.Min(1.4, disc.R / 3)))
            .Titled($"Community {_picture.ShortNameOf(community)}: {size}");
    }

    /// <summary>A negative tie bends the other way, so that it does not hide the positive one of the same pair.</summary>
    private XElement Curve(Tie tie)
    {
        var (from, to) = tie.Weight < 0 ? (tie.Target, tie.Source) : (tie.Source, tie.Target);
        return Styled(Svg.Curve(_map.Discs[from], _map.Discs[to]), tie.Weight);
    }

    private XElement Styled(XElement line, double weight) => line.With(
        ("stroke", weight < 0 ? Palette.Negative : Palette.Neutral),
        ("stroke-width", 0.3 + (WidestTie * Math.Pow(Math.Abs(weight) / _heaviest, 0.7))),
        ("stroke-opacity", 0.2 + (0.5 * Math.Sqrt(Math.Abs(weight) / _heaviest))),
        ("stroke-dasharray", weight < 0 ? "6 4" : null));

    private IEnumerable<(XElement, string)> Key()
    {
        // The key's disc is drawn to scale, and must fit in a line.
        var radiusOfOne = _map.View.Scale * CommunityLayout.Spacing;
        var nodes = Round(Math.Pow(9 / radiusOfOne, 2));
        if (nodes >= 1)
        {
            var disc = Svg.Mark(new Circle(0, 0, radiusOfOne * Math.Sqrt(nodes)), Palette.Neutral.Shade(0.55));
            yield return (disc.With(("stroke", Palette.Neutral)), $"Community of {Printable.Count((long)nodes, Noun)}");
        }

        if (_ties.Length == 0)
        {
            yield break;
        }

        var isWeighted = _picture.Graph.IsWeighted;
        var heavy = Round(_heaviest);
        double[] weights = heavy >= 10 || isWeighted ? [heavy, heavy / 10] : [heavy];
        foreach (var weight in weights)
        {
            yield return (Sample(weight), isWeighted ? $"Tie of weight {weight:G6}" : $"Tie of {Printable.Count((long)weight, "edge")}");
        }

        if (_ties.Any(tie => tie.Weight < 0))
        {
            yield return (Sample(-_heaviest / 10), "Negative edges");
        }

        XElement Sample(double weight) => Styled(Svg.Path("M-9 0H9"), weight);
    }

    private string Note()
    {
        var note = $"A disc's area follows its number of {Noun}s, and lines are the strongest ties.";
        if (_picture.ColoursRepeat)
        {
            note += " Colours repeat, so go by the labels.";
        }

        if (_picture.Network.Nesting is not null)
        {
            note += " The discs within a disc are its subcommunities, as far as there is room, each family to a scale of its own.";
        }

        var sizes = _picture.Network.Sizes;
        var percent = Math.Floor(100 * ((double)sizes.Take(MapView.MostDiscs).Sum() / Math.Max(1, sizes.Sum())));
        return _picture.CommunityCount > MapView.MostDiscs
            ? $"{note} The {MapView.MostDiscs} largest communities are drawn, which hold {percent}% of the {_picture.Unit}s."
            : note;
    }
}
