using System.Drawing;
using System.Xml.Linq;
using ModCsa.Graphs;
using ModCsa.Pictures.Layout;

namespace ModCsa.Pictures.Drawing;

/// <summary>Every node and edge, with each community on a tinted outline, or with each layer in its frame.</summary>
internal sealed class NetworkPanel
{
    /// <summary>Names are then 5 points high, the least that journals take.</summary>
    private const double SmallestNamedScale = 0.81;
    private const double Rim = 20;
    private const int MostNamedInCrowd = 40, MostTagged = 40, MostListed = 18;

    private readonly Picture _picture;
    private readonly PartitionedNetwork _network;
    private readonly Color[] _colours;
    private readonly Viewport _view;
    private readonly Circle[] _marks;
    private readonly Labels _labels;

    /// <summary>The few that are named in a crowd, so that it is plain whose name is whose.</summary>
    private readonly HashSet<int> _ringed = [];

    private NetworkPanel(Picture picture, double width)
    {
        (_picture, _network, _colours) = (picture, picture.Network, picture.Layout.Colours);
        _view = new Viewport(Content(picture), width, tallest: IsAllNamed(picture) ? double.MaxValue : width, largestScale: 1.35);
        _marks = Array.ConvertAll(picture.Layout.Nodes, node => _view.Of(node) with { R = Math.Max(1.3, _view.Of(node).R) });
        _labels = new Labels(_view.Panel);
    }

    /// <summary>The sheet grows rather than lose a name for which the layout left room.</summary>
    public static double WidthFor(Picture picture) =>
        Math.Max(Sheet.UsualWidth, IsAllNamed(picture) ? (SmallestNamedScale * Content(picture).Width) + (2 * Sheet.Margin) : 0);

    public static void Draw(Sheet sheet, Picture picture)
    {
        var panel = new NetworkPanel(picture, sheet.Width);
        panel.WriteNames();
        var regions = picture.Layout.Frames.Length > 0 ? panel.Frames() : panel.Outlines();
        sheet.Add("network", panel._view.Panel.Height + 10, regions, panel.Edges(), panel.Nodes(), panel._labels.Groups);
        if (picture.Graph.Kind != GraphKind.Layered)
        {
            sheet.AddLegend("communities", panel.Communities(), inColumns: true);
        }

        sheet.AddLegend("key", panel.Key());
    }

    private static bool IsAllNamed(Picture picture) => picture.Layout.Whole is not null && picture.Graph.NodeCount <= WholeLayout.MostNamed;

    private static Box Content(Picture picture)
    {
        var frames = Box.Around(picture.Layout.Frames);
        return picture.Layout.Whole is { } whole
            ? Box.Around(Enumerable.Range(0, picture.Graph.NodeCount).Select(whole.BoxOf)).Grown(Rim)
            : frames with { Top = frames.Top - (0.035 * frames.Width) };
    }

    private XElement Frames() => Svg.Group("layers", _picture.Layout.Frames.Select(_view.Of).Select((frame, layer) => Svg.Group(
        null,
        Svg.Rectangle(frame, "none").With(("stroke", Palette.Neutral.Shade(0.6)), ("rx", 4)),
        Svg.Text(Lettering.Shorten(LayerName(layer), Math.Max(3, (int)frame.Width / 10)), frame.Left + 2, frame.Top - 9, Sheet.TextSize, "start", bold: true))));

    private string LayerName(int layer) => _picture.Graph.Parts!.Names[layer] is var name && name.All(char.IsAsciiDigit) ? $"Layer {name}" : name;

    private XElement Outlines()
    {
        var group = Svg.Group("outlines");
        foreach (var (community, members) in _network.Members.Index().Where(entry => entry.Item.Length > 1 && !_network.GroupsEdges))
        {
            var corners = ConvexHull.Of(
                from member in members
                from step in Enumerable.Range(0, 32)
                let mark = _marks[member.Node]
                let radius = mark.R + (10 * _view.Scale)
                select (mark.X + (radius * double.CosPi(step / 16.0)), mark.Y + (radius * double.SinPi(step / 16.0))));
            group.Add(Svg.Path($"M{string.Join(' ', corners.Select(corner => Svg.At(corner.X, corner.Y)))}Z").With(("fill", _colours[community].Shade(0.88))));
            if (community < MostTagged)
            {
                // The outer side is where the fewest edges run.
                var outwards = corners.OrderByDescending(corner => Circle.Length(corner.X - _view.Panel.X, corner.Y - _view.Panel.Y));
                _labels.Tag(Lettering.Shorten(_picture.NameOf(community)), outwards, Box.Around(members.Select(member => _marks[member.Node].Box)), _colours[community]);
            }
        }

        return group;
    }

    /// <summary>Those between communities lie beneath the others.</summary>
    private IEnumerable<XElement> Edges()
    {
        var graph = _picture.Graph;
        var typical = graph.Weights is { Length: > 0 } weights ? weights.Average(Math.Abs) : 1;
        var (opacity, thickness) = (Math.Clamp(14 / Math.Sqrt(graph.EdgeCount), 0.14, 0.7), Math.Clamp(0.1 + _view.Scale, 0.5, 1.2));
        const int Negative = -2;
        var kinds = graph.Edges().GroupBy(edge => graph.Weight(edge.Index) < 0 ? Negative : _network.CommunityOf(edge.Index, edge.Source, edge.Target));
        foreach (var kind in kinds.OrderBy(kind => kind.Key))
        {
            var (id, colour) = kind.Key switch { Negative => ("negative", Palette.Negative), < 0 => ("between", Palette.Neutral), _ => ($"{kind.Key}", _colours[kind.Key]) };
            var shown = kind.Key < 0 ? (0.35 + (opacity / 2)) * opacity : opacity;
            var group = Svg.Group($"edges-{id}").With(
                ("fill", "none"), ("stroke", colour), ("stroke-width", thickness), ("stroke-opacity", shown), ("stroke-dasharray", kind.Key == Negative ? "4 3" : null));
            foreach (var (edge, source, target) in kind)
            {
                var width = thickness * Math.Clamp(Math.Sqrt(Math.Abs(graph.Weight(edge)) / typical), 0.5, 4);
                group.Add(Svg.Curve(_marks[source], _marks[target]).With(("stroke-width", width == thickness ? null : width)));
                if (graph.IsDirected && source != target)
                {
                    group.Add(Svg.Arrowhead(_marks[source], _marks[target], Math.Min(4 + (2 * width), 2 + (1.2 * _marks[target].R)))
                        .With(("fill", colour), ("fill-opacity", shown), ("stroke", "none")));
                }
            }

            yield return group;
        }
    }

    /// <summary>A node in several communities is a pie of their colours.</summary>
    private XElement Nodes()
    {
        var memberships = _network.Members.SelectMany(members => members).ToLookup(member => member.Node, member => member.Community);
        return Svg.Group("nodes", _marks.Select((mark, node) =>
        {
            int[] own = [.. memberships[node]];
            var shape = own.Length == 1 ? Svg.Mark(mark, _colours[own[0]], _picture.IsSquare(node)) : Svg.Group(null, own.Select((community, slice) =>
                Svg.Path($"M{Svg.At(mark.X, mark.Y)}L{OnRim(slice)}A{Svg.At(mark.R, mark.R)} 0 0 1 {OnRim(slice + 1)}Z")
                    .With(("fill", _colours[community]), ("stroke", "none"))));
            return shape.With(("stroke", _ringed.Contains(node) ? Palette.Ink : null), ("stroke-width", Math.Min(1.1, mark.R / 4)))
                .Titled(Lettering.Shorten(_picture.Names[node], 200));

            string OnRim(int slice) => Svg.At(mark.X + (mark.R * double.CosPi(2.0 * slice / own.Length)), mark.Y + (mark.R * double.SinPi(2.0 * slice / own.Length)));
        })).With(("stroke", Color.White));
    }

    private void WriteNames()
    {
        if (_picture.Layout.Whole is not { } whole)
        {
            return;
        }

        // In a crowd, the strongest of each community are named in turns, and a name may cover only a small node.
        var isAllNamed = IsAllNamed(_picture);
        var named = _network.Members.SelectMany(members => members.Select((member, rank) => (member.Node, Turn: (rank + 1) / Math.Sqrt(members.Length))))
            .OrderBy(member => member.Turn).Select(member => member.Node).Distinct().Take(isAllNamed ? int.MaxValue : MostNamedInCrowd).ToList();
        var small = 0.55 * _marks.Select(mark => mark.R).DefaultIfEmpty().Max();
        _marks.Where((mark, node) => mark.R > small || named.Contains(node)).ToList().ForEach(mark => _labels.KeepClear(mark.Box));
        foreach (var node in named)
        {
            var (name, mark) = (Lettering.Shorten(_picture.Names[node]), _marks[node]);
            if (whole.HasNamesInside)
            {
                _labels.Inside(name, mark.X, mark.Y, (WholeLayout.NameSize - 1) * _view.Scale, _colours[_network.Homes[node]].Contrast());
            }
            else if (_labels.Beside(name, mark, isAllNamed ? WholeLayout.NameSize * _view.Scale : 10, whole.NameSides[node]) && !isAllNamed)
            {
                _ringed.Add(node);
            }
        }
    }

    private IEnumerable<(XElement, string)> Communities()
    {
        var count = _picture.CommunityCount;
        var listed = count > MostListed ? MostListed - 1 : count;
        return Enumerable.Range(0, listed)
            .Select(community => (
                Svg.Mark(new Circle(0, 0, 5.5), _colours[community]),
                $"{Lettering.Shorten(_picture.NameOf(community))}: {Printable.Count(_network.Sizes[community], _picture.Unit)}"))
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

        var sizes = Svg.Group(null, Svg.Mark(new Circle(-7, 0, 2.5), Palette.Neutral), Svg.Mark(new Circle(3.5, 0, 6), Palette.Neutral));
        yield return (sizes, graph.Kind == GraphKind.Layered ? "Size: strength in all layers" : graph.IsWeighted ? "Size: strength" : "Size: degree");
        if (!_network.GroupsEdges)
        {
            yield return (Sheet.Stroke(Palette.Neutral, 1.2), "Edge between communities");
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
