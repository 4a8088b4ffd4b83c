using System.Drawing;
using System.Xml.Linq;
using ModCsa.Graphs;

namespace ModCsa.Pictures.Drawing;

/// <summary>Every node and edge, with each community on a tinted outline, or with each layer in its frame.</summary>
internal sealed class NetworkPanel
{
    private const int MostListed = 18;

    /// <summary>The groups of edges that belong to no community.</summary>
    private const int Negative = -2, Between = -1;

    private readonly Picture _picture;
    private readonly PartitionedNetwork _network;
    private readonly Color[] _colours;
    private readonly NetworkView _placed;

    private NetworkPanel(Picture picture)
    {
        _picture = picture;
        _network = picture.Network;
        _colours = picture.Layout.Colours;
        _placed = new NetworkView(picture);
    }

    public static void Draw(Sheet sheet, Picture picture)
    {
        var panel = new NetworkPanel(picture);
        var regions = picture.Layout.Frames.Length > 0 ? panel.Frames() : panel.Outlines();
        var inner = NestedShapes.Outlines(picture, panel._placed);
        sheet.Add("network", panel._placed.View.Panel.Height + 10, regions, inner, panel.Edges(), panel.Nodes(), panel._placed.Labels.ToSvg());
        if (picture.Graph.Kind != GraphKind.Layered)
        {
            sheet.AddLegend("communities", panel.Communities(), inColumns: true);
        }

        sheet.AddLegend("key", panel.Key());
    }

    private XElement Frames() => Svg.Group("layers", _picture.Layout.Frames.Select((frame, layer) => Svg.Group(
        null,
        Svg.Rectangle(_placed.View.Of(frame), "none").With(("stroke", Palette.Neutral.Shade(0.6)), ("rx", 4)),
        _placed.LayerNames[layer].ToSvg())));

    private XElement Outlines() => Svg.Group("outlines", _placed.Outlines.Select(outline =>
        Svg.Polygon(outline.Corners).With(("fill", _colours[outline.Community].Shade(0.88)))));

    /// <summary>Those between communities lie beneath the others.</summary>
    private IEnumerable<XElement> Edges()
    {
        var graph = _picture.Graph;
        var marks = _placed.Marks;
        var typical = graph.Weights is { Length: > 0 } weights ? weights.Average(Math.Abs) : 1;
        var opacity = Math.Clamp(14 / Math.Sqrt(graph.EdgeCount), 0.14, 0.7);
        var thickness = Math.Clamp(0.1 + _placed.View.Scale, 0.5, 1.2);
        var kinds = graph.Edges().GroupBy(edge =>
            graph.Weight(edge.Index) < 0 ? Negative : _network.CommunityOf(edge.Index, edge.Source, edge.Target));
        foreach (var kind in kinds.OrderBy(kind => kind.Key))
        {
            var (id, colour) = kind.Key switch
            {
                Negative => ("negative", Palette.Negative),
                Between => ("between", Palette.Neutral),
                var community => ($"{community}", _colours[community]),
            };
            var shown = kind.Key < 0 ? (0.35 + (opacity / 2)) * opacity : opacity;
            var group = Svg.Group($"edges-{id}").With(
                ("fill", "none"),
                ("stroke", colour),
                ("stroke-width", thickness),
                ("stroke-opacity", shown),
                ("stroke-dasharray", kind.Key == Negative ? "4 3" : null));
            foreach (var (edge, source, target) in kind)
            {
                var width = thickness * Math.Clamp(Math.Sqrt(Math.Abs(graph.Weight(edge)) / typical), 0.5, 4);
                group.Add(Svg.Curve(marks[source], marks[target]).With(("stroke-width", width == thickness ? null : width)));
                if (graph.IsDirected && source != target)
                {
                    var length = Math.Min(4 + (2 * width), 2 + (1.2 * marks[target].R));
                    var arrowhead = Svg.Arrowhead(marks[source], marks[target], length);
                    group.Add(arrowhead.With(("fill", colour), ("fill-opacity", shown), ("stroke", "none")));
                }
            }

            yield return group;
        }
    }

    private XElement Nodes()
    {
        var memberships = _network.Members.SelectMany(members => members).ToLookup(member => member.Node, member => member.Community);
        var group = Svg.Group("nodes").With(("stroke", Color.White));
        foreach (var (node, mark) in _placed.Marks.Index())
        {
            int[] own = [.. memberships[node]];
            var shape = own.Length == 1 ? Svg.Mark(mark, _colours[own[0]], _picture.IsSquare(node)) : Pie(mark, own);
            shape.With(("stroke", _placed.Ringed.Contains(node) ? Palette.Ink : null), ("stroke-width", Math.Min(1.1, mark.R / 4)));
            group.Add(shape.Titled(Lettering.Shorten(_picture.Names[node], 200)));
        }

        return group;
    }

    /// <summary>A node in several communities is a pie of their colours.</summary>
    private XElement Pie(Circle mark, int[] communities)
    {
        return Svg.Group(null, communities.Select((community, slice) =>
            Svg.Path($"M{Svg.At(mark.X, mark.Y)}L{OnRim(slice)}A{Svg.At(mark.R, mark.R)} 0 0 1 {OnRim(slice + 1)}Z")
                .With(("fill", _colours[community]), ("stroke", "none"))));

        string OnRim(int slice)
        {
            var angle = 2.0 * slice / communities.Length;
            return Svg.At(mark.X + (mark.R * double.CosPi(angle)), mark.Y + (mark.R * double.SinPi(angle)));
        }
    }

    private IEnumerable<(XElement, string)> Communities()
    {
        var count = _picture.CommunityCount;
        var listed = count > MostListed ? MostListed - 1 : count;
        return Enumerable.Range(0, listed)
            .Select(community => (
                Svg.Mark(new Circle(0, 0, 5.5), _colours[community]),
                $"{_picture.ShortNameOf(community)}: {Printable.Count(_network.Sizes[community], _picture.Unit)}"))
            .Concat(listed < count ? [(Svg.Group(null), $"and {Printable.Number(count - listed)} more")] : []);
    }

    private IEnumerable<(XElement, string)> Key()
    {
        var graph = _picture.Graph;
        if (graph.Kind == GraphKind.TwoMode)
        {
            yield return (Svg.Mark(new Circle(0, 0, 5.5), Palette.Neutral), "Left side");
            yield return (Svg.Mark(new Circle(0, 0, 5.5), Palette.Neutral, isSquare: true), "Right side");
        }

        Circle[] sizes = [new(-7, 0, 2.5), new(3.5, 0, 6)];
        var measure = graph switch
        {
            { Kind: GraphKind.Layered } => "strength in all layers",
            { IsWeighted: true } => "strength",
            _ => "degree",
        };
        yield return (Svg.Group(null, sizes.Select(size => Svg.Mark(size, Palette.Neutral))), $"Size: {measure}");
        if (!_network.GroupsEdges)
        {
            yield return (Sheet.Stroke(Palette.Neutral, 1.2), "Edge between communities");
        }

        if (_network.Nesting is not null && _picture.Layout.Frames.Length == 0)
        {
            yield return (Svg.Mark(new Circle(0, 0, 7), Palette.Neutral.Shade(0.8)).With(("stroke", Palette.Neutral)), "Subcommunity");
        }

        if (graph.IsSigned)
        {
            yield return (Sheet.Stroke(Palette.Negative, 1.2, isDashed: true), "Negative edge");
        }

        if (graph.Weights?.Select(Math.Abs).Distinct().Skip(1).Any() == true)
        {
            yield return (Sheet.Stroke(Palette.Neutral, 3.5), "Width: weight");
        }
    }
}
