using System.Drawing;
using System.Xml.Linq;

namespace ModCsa.Pictures.Drawing;

/// <summary>
/// A column of communities for each layer, and ribbons for the nodes that stay in one or move to another between two
/// columns.
/// </summary>
internal sealed class AlluvialPanel
{
    private const int MostLayers = 40, MostCommunities = 24;
    private const double Height = 380, Gap = 5;

    /// <summary>The later communities are drawn as one.</summary>
    private const int Others = MostCommunities;

    private readonly Picture _picture;

    /// <summary>One layer in so many is drawn.</summary>
    private readonly int _stride;
    private readonly string[] _layerNames;

    /// <summary>By community, its place from the top.</summary>
    private readonly int[] _ranks;

    /// <summary>By column, how many nodes go from one community to one in the next column.</summary>
    private readonly KeyValuePair<(int From, int To), int>[][] _flows;

    /// <summary>By column, each community's nodes, from the top down.</summary>
    private readonly KeyValuePair<int, int>[][] _sizes;

    private readonly double _nodeHeight;
    private readonly double _thickness;
    private readonly Axis _across;
    private readonly Dictionary<int, Box>[] _blocks;

    private AlluvialPanel(Picture picture, double width)
    {
        _picture = picture;
        var layers = picture.Graph.Parts!;
        _stride = 1 + ((layers.Count - 1) / MostLayers);
        int[] shown = [.. Enumerable.Range(0, layers.Count).Where(layer => layer % _stride == 0)];
        _layerNames = Lettering.ShortenApart(Array.ConvertAll(shown, layer => layers.Names[layer]));

        // A column gives the community of each node in its layer.
        var columns = Array.ConvertAll(shown, layer => Enumerable
            .Range(layers.Starts[layer], layers.Starts[layer + 1] - layers.Starts[layer])
            .ToDictionary(state => layers.Numbers[state], state => Math.Min(picture.Network.Homes[state], Others)));
        _flows = [.. columns.Zip(columns.Skip(1), (left, right) =>
            left.Where(node => right.ContainsKey(node.Key)).CountBy(node => (From: node.Value, To: right[node.Key])).ToArray())];
        _ranks = Ranks(_flows.SelectMany(between => between), Math.Min(picture.CommunityCount, MostCommunities));
        _sizes = Array.ConvertAll(columns, column => column.Values.CountBy(label => label).OrderBy(size => _ranks[size.Key]).ToArray());

        // The fullest column fills the height.
        _nodeHeight = _sizes.Where(column => column.Length > 0)
            .Select(column => (Height - (Gap * (column.Length - 1))) / column.Sum(size => size.Value))
            .Append(Height / 8)
            .Min();
        _thickness = Math.Min(26, 0.42 * width / shown.Length);
        _across = new Axis(0, shown.Length - 1, _thickness / 2, width - (_thickness / 2));
        _blocks = [.. _sizes.Select((column, index) => Stack(column, _across.Of(index), _thickness, _nodeHeight))];
    }

    public static void Draw(Sheet sheet, Picture picture)
    {
        var panel = new AlluvialPanel(picture, sheet.Width);
        var title = Svg.Text("Layer", sheet.Width / 2, Height + 33, Sheet.TextSize, bold: true);
        sheet.Add("alluvial", Height + 42, panel.Ribbons(), panel.Blocks(sheet.Width), panel.LayerNames(sheet.Width), title);
        var communities = panel._sizes.SelectMany(column => column).Select(size => size.Key).Distinct().Order();
        sheet.AddLegend("communities", communities.Select(panel.LegendEntry), inColumns: true);
        sheet.AddNote("layers-note", "Heights count nodes. Pale ribbons stay in their community, and dark ones change."
            + (picture.Options.Criterion.IsOrderedOn(picture.Graph) ? "" : " The layers have no order.")
            + (panel._stride > 1 ? $" One layer in {panel._stride} is drawn." : ""));
    }

    private string Name(int community) => community < Others ? _picture.ShortNameOf(community) : "others";

    private Color Colour(int community) => community < Others ? _picture.Layout.Colours[community] : Palette.Neutral;

    private (XElement, string) LegendEntry(int community) => (
        Svg.Mark(new Circle(0, 0, 6), Colour(community), isSquare: true),
        community < Others
            ? $"{Name(community)}: {Printable.Count(_picture.Network.Sizes[community], "state")}"
            : $"{Printable.Number(_picture.CommunityCount - Others)} others");

    private XElement Ribbons()
    {
        var ribbons = Svg.Group("ribbons");
        foreach (var (index, between) in _flows.Index())
        {
            var (left, right) = (_blocks[index], _blocks[index + 1]);
            var leaving = left.ToDictionary(block => block.Key, block => block.Value.Top);
            var entering = right.ToDictionary(block => block.Key, block => block.Value.Top);
            foreach (var ((from, to), count) in between.OrderBy(flow => _ranks[flow.Key.From]).ThenBy(flow => _ranks[flow.Key.To]))
            {
                var height = _nodeHeight * count;
                var course = from == to ? $"in {Name(from)}" : $"from {Name(from)} to {Name(to)}";
                ribbons.Add(Svg.Ribbon(left[from].Right, leaving[from], right[to].Left, entering[to], height)
                    .With(("fill", Colour(from)), ("fill-opacity", from == to ? 0.3 : 0.6))
                    .Titled($"{Printable.Count(count, "node")} {course}"));
                leaving[from] += height;
                entering[to] += height;
            }
        }

        return ribbons;
    }

    private XElement[] Blocks(double width)
    {
        var bars = Svg.Group("blocks");
        var names = Svg.Group("block-names");
        var beside = new Labels(new Viewport(new Box(0, 0, width, Height), width, Height, largestScale: 1));
        _blocks.SelectMany(column => column.Values).ToList().ForEach(beside.KeepClear);
        foreach (var (index, (community, size)) in _sizes.SelectMany((column, index) => column.Select(size => (index, size))))
        {
            var box = _blocks[index][community];
            bars.Add(Svg.Rectangle(box, Colour(community))
                .With(("data-community", community < Others ? community : null), ("data-layer", index * _stride))
                .Titled($"{Name(community)}: {Printable.Count(size, "node")}"));
            if (community < Others && box.Height >= 11 && Lettering.Width(Name(community), 10) <= _thickness)
            {
                names.Add(Svg.Text(Name(community), box.X, box.Y, 10, colour: Colour(community).Contrast()));
            }
            else if (community < Others && _picture.ColoursRepeat)
            {
                // The block is too small for its name, and its colour alone would not identify it.
                var label = new Label(Name(community), box.Right + 1.5, box.Y, 9, default) { Align = "start", HasHalo = true };
                _ = beside.TryAdd(label) || beside.TryAdd(label with { X = box.Left - 1.5, Align = "end" });
            }
        }

        return [bars, names, .. beside.ToSvg("block-")];
    }

    /// <summary>
    /// One order for all columns: each community in turn goes where the nodes that it trades have the shortest way.
    /// </summary>
    private static int[] Ranks(IEnumerable<KeyValuePair<(int From, int To), int>> flows, int count)
    {
        var trades = new int[Others + 1, Others + 1];
        foreach (var ((from, to), nodes) in flows)
        {
            trades[from, to] += nodes;
            trades[to, from] += nodes;
        }

        List<int> order = [];
        for (var community = 0; community < count; community++)
        {
            var places = Enumerable.Range(0, order.Count + 1).Reverse();
            order = places.Select(place => (List<int>)[.. order[..place], community, .. order[place..]]).MinBy(Cost)!;
        }

        return [.. Enumerable.Range(0, Others + 1).Select(community => community < count ? order.IndexOf(community) : Others)];

        long Cost(List<int> tried) => tried
            .SelectMany((one, place) => tried.Take(place).Select((other, before) => (long)(place - before) * trades[one, other]))
            .Sum();
    }

    private static Dictionary<int, Box> Stack(KeyValuePair<int, int>[] sizes, double x, double thickness, double unit)
    {
        var blocks = new Dictionary<int, Box>();
        var top = (Height - (unit * sizes.Sum(size => size.Value)) - (Gap * (sizes.Length - 1))) / 2;
        foreach (var (community, size) in sizes)
        {
            blocks[community] = new Box(x - (thickness / 2), top, x + (thickness / 2), top + (unit * size));
            top += (unit * size) + Gap;
        }

        return blocks;
    }

    /// <summary>Names that would touch the one before are left out.</summary>
    private XElement LayerNames(double width)
    {
        var group = Svg.Group("layer-names");
        var taken = double.MinValue;
        foreach (var (index, name) in _layerNames.Index())
        {
            var half = Lettering.Width(name, Sheet.TextSize) / 2;
            var x = Math.Clamp(_across.Of(index), half, width - half);
            if (x - half > taken)
            {
                group.Add(Svg.Line(_across.Of(index), Height + 3, _across.Of(index), Height + 7, Palette.Muted));
                group.Add(Svg.Text(name, x, Height + 16, Sheet.TextSize));
                taken = x + half + 4;
            }
        }

        return group;
    }
}
