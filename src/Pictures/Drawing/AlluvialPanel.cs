using System.Xml.Linq;

namespace ModCsa.Pictures.Drawing;

/// <summary>A column of communities for each layer, and ribbons for the nodes that stay in one or move to another between two columns.</summary>
internal static class AlluvialPanel
{
    private const int MostLayers = 40, MostCommunities = 24, Others = MostCommunities;
    private const double Height = 380, Gap = 5;

    public static void Draw(Sheet sheet, Picture picture)
    {
        var (layers, homes) = (picture.Graph.Parts!, picture.Network.Homes);
        var stride = 1 + ((layers.Count - 1) / MostLayers);
        int[] shown = [.. Enumerable.Range(0, layers.Count).Where(layer => layer % stride == 0)];
        var columns = Array.ConvertAll(shown, layer => Enumerable.Range(layers.Starts[layer], layers.Starts[layer + 1] - layers.Starts[layer])
            .ToDictionary(state => layers.Numbers[state], state => Math.Min(homes[state], Others)));
        var flows = columns.Zip(columns.Skip(1), (left, right) =>
            left.Where(node => right.ContainsKey(node.Key)).CountBy(node => (From: node.Value, To: right[node.Key])).ToArray()).ToArray();
        var ranks = Ranks(flows.SelectMany(between => between), Math.Min(picture.CommunityCount, MostCommunities));
        var sizes = Array.ConvertAll(columns, column => column.Values.CountBy(community => community).OrderBy(size => ranks[size.Key]).ToArray());

        var unit = sizes.Where(column => column.Length > 0).Select(column => (Height - (Gap * (column.Length - 1))) / column.Sum(size => size.Value)).Append(Height / 8).Min();
        var thickness = Math.Min(26, 0.42 * sheet.Width / shown.Length);
        var across = new Axis(0, shown.Length - 1, thickness / 2, sheet.Width - (thickness / 2));
        var blocks = sizes.Select((column, index) => Stack(column, across.Of(index), thickness, unit)).ToArray();
        var colours = Enumerable.Range(0, Others + 1).Select(community => community < Others ? picture.Layout.Colours.ElementAtOrDefault(community) : Palette.Neutral).ToArray();

        var ribbons = Svg.Group("ribbons");
        foreach (var (index, between) in flows.Index())
        {
            var leaving = blocks[index].ToDictionary(block => block.Key, block => block.Value.Top);
            var entering = blocks[index + 1].ToDictionary(block => block.Key, block => block.Value.Top);
            foreach (var ((from, to), count) in between.OrderBy(flow => ranks[flow.Key.From]).ThenBy(flow => ranks[flow.Key.To]))
            {
                ribbons.Add(Ribbon(blocks[index][from].Right, leaving[from], blocks[index + 1][to].Left, entering[to], unit * count)
                    .With(("fill", colours[from]), ("fill-opacity", from == to ? 0.3 : 0.6))
                    .Titled($"{Printable.Count(count, "node")} {(from == to ? $"in {Name(from)}" : $"from {Name(from)} to {Name(to)}")}"));
                (leaving[from], entering[to]) = (leaving[from] + (unit * count), entering[to] + (unit * count));
            }
        }

        var (bars, texts) = (Svg.Group("blocks"), Svg.Group("block-names"));
        foreach (var (index, (community, size)) in sizes.SelectMany((column, index) => column.Select(size => (index, size))))
        {
            var box = blocks[index][community];
            bars.Add(Svg.Rectangle(box, colours[community]).With(("data-community", community < Others ? community : null))
                .Titled($"{Name(community)}: {Printable.Count(size, "node")}"));
            if (community < Others && box.Height >= 11 && Lettering.Width(Name(community), 10) <= thickness)
            {
                texts.Add(Svg.Text(Name(community), box.X, box.Y, 10, colour: colours[community].Contrast()));
            }
        }

        sheet.Add("alluvial", Height + 42, ribbons, bars, texts, LayerNames(Array.ConvertAll(shown, layer => layers.Names[layer]), across, sheet.Width),
            Svg.Text("Layer", sheet.Width / 2, Height + 33, Sheet.TextSize, bold: true));
        sheet.AddLegend("communities", sizes.SelectMany(column => column).Select(size => size.Key).Distinct().Order().Select(community => (
            Svg.Mark(new Circle(0, 0, 6), colours[community], isSquare: true),
            community < Others
                ? $"{Name(community)}: {Printable.Count(picture.Network.Sizes[community], "state")}"
                : $"{Printable.Number(picture.CommunityCount - Others)} others")), inColumns: true);
        sheet.AddNote("layers-note", "Heights count nodes. Pale ribbons stay in their community, and dark ones change."
            + (picture.Options.Criterion.IsOrderedOn(picture.Graph) ? "" : " The layers have no order.")
            + (stride > 1 ? $" One layer in {stride} is drawn." : ""));

        string Name(int community) => community < Others ? Lettering.Shorten(picture.NameOf(community)) : "others";
    }

    /// <summary>One order for all columns, in which each community in turn goes where the nodes that it trades have the shortest way.</summary>
    private static int[] Ranks(IEnumerable<KeyValuePair<(int From, int To), int>> flows, int count)
    {
        var trades = new int[Others + 1, Others + 1];
        flows.ToList().ForEach(flow => trades[Math.Min(flow.Key.From, flow.Key.To), Math.Max(flow.Key.From, flow.Key.To)] += flow.Value);
        List<int> order = [];
        for (var community = 0; community < count; community++)
        {
            order = Enumerable.Range(0, order.Count + 1).Reverse().Select(place => (List<int>)[.. order[..place], community, .. order[place..]]).MinBy(Cost)!;
        }

        return [.. Enumerable.Range(0, Others + 1).Select(community => community < count ? order.IndexOf(community) : Others)];

        long Cost(List<int> tried) =>
            tried.SelectMany((one, place) => tried.Take(place).Select((other, before) => (long)(place - before) * trades[Math.Min(one, other), Math.Max(one, other)])).Sum();
    }

    private static Dictionary<int, Box> Stack(KeyValuePair<int, int>[] sizes, double x, double thickness, double unit)
    {
        var (blocks, top) = (new Dictionary<int, Box>(), (Height - (unit * sizes.Sum(size => size.Value)) - (Gap * (sizes.Length - 1))) / 2);
        foreach (var (community, size) in sizes)
        {
            blocks[community] = new Box(x - (thickness / 2), top, x + (thickness / 2), top + (unit * size));
            top += (unit * size) + Gap;
        }

        return blocks;
    }

    private static XElement Ribbon(double left, double from, double right, double to, double height)
    {
        var middle = (left + right) / 2;
        return Svg.Path($"M{Svg.At(left, from)}C{Svg.At(middle, from)} {Svg.At(middle, to)} {Svg.At(right, to)}"
            + $"L{Svg.At(right, to + height)}C{Svg.At(middle, to + height)} {Svg.At(middle, from + height)} {Svg.At(left, from + height)}Z");
    }

    /// <summary>Names that would touch the one before are left out.</summary>
    private static XElement LayerNames(string[] names, Axis across, double width)
    {
        var (group, taken) = (Svg.Group("layer-names"), double.MinValue);
        foreach (var (index, name) in names.Select(name => Lettering.Shorten(name)).Index())
        {
            var half = Lettering.Width(name, Sheet.TextSize) / 2;
            var x = Math.Clamp(across.Of(index), half, width - half);
            if (x - half > taken)
            {
                group.Add(Svg.Line(across.Of(index), Height + 3, across.Of(index), Height + 7, Palette.Muted), Svg.Text(name, x, Height + 16, Sheet.TextSize));
                taken = x + half + 4;
            }
        }

        return group;
    }
}
