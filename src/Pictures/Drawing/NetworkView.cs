using ModCsa.Pictures.Layout;

namespace ModCsa.Pictures.Drawing;

/// <summary>Where a network that is drawn node by node lies in its panel: the marks, the outlines and the labels.</summary>
internal sealed class NetworkView
{
    /// <summary>Names are then 5 points high, the least that journals take.</summary>
    private const double SmallestNamedScale = 0.81;
    private const double Rim = 20, OutlineGap = 10, SmallestMark = 1.3, CrowdNameSize = 10;
    private const int MostNamedInCrowd = 40, MostTagged = 40, OutlineSteps = 32;

    private readonly Picture _picture;

    public NetworkView(Picture picture)
    {
        _picture = picture;
        var width = SheetWidth(picture) - (2 * Sheet.Margin);
        View = new Viewport(Content(picture), width, tallest: IsAllNamed(picture) ? double.MaxValue : width, largestScale: 1.35);
        Marks = [.. picture.Layout.Nodes.Select(View.Of).Select(mark => mark with { R = Math.Max(SmallestMark, mark.R) })];
        Outlines = picture.Layout.Frames.Length > 0 || picture.Network.GroupsEdges ? [] : [.. FindOutlines()];
        LayerNames = [.. picture.Layout.Frames.Select(View.Of).Select(LayerName)];
        Labels = new Labels(View);
        if (picture.Layout.Whole is { } whole)
        {
            NameNodes(whole);
        }

        TagCommunities();
    }

    public Viewport View { get; }

    /// <summary>By node.</summary>
    public Circle[] Marks { get; }

    /// <summary>Of the communities that have several nodes.</summary>
    public (int Community, List<(double X, double Y)> Corners)[] Outlines { get; }

    /// <summary>By layer, when each has a frame.</summary>
    public Label[] LayerNames { get; }

    public Labels Labels { get; }

    /// <summary>The few nodes that are named in a crowd, so that it is plain whose name is whose.</summary>
    public HashSet<int> Ringed => field ??= IsAllNamed(_picture) ? [] : [.. Labels.Placed.Select(label => label.Node).OfType<int>()];

    /// <summary>All nodes, in the order in which they get a name: the strongest of each community in turns.</summary>
    public IEnumerable<int> NamingOrder => _picture.Network.Members
        .SelectMany(members => members.Select((member, rank) => (member.Node, Turn: (rank + 1) / Math.Sqrt(members.Length))))
        .OrderBy(member => member.Turn)
        .Select(member => member.Node)
        .Distinct();

    /// <summary>The sheet grows rather than lose a name for which the layout left room.</summary>
    public static double SheetWidth(Picture picture) =>
        Math.Max(Sheet.UsualWidth, IsAllNamed(picture) ? (SmallestNamedScale * Content(picture).Width) + (2 * Sheet.Margin) : 0);

    /// <summary>An outline keeps further from its nodes for each level of outlines within it.</summary>
    public static double GapAround(int levelsBelow) => Math.Min(Rim, 5 + (4.5 * levelsBelow));

    public List<(double X, double Y)> OutlineOf(IEnumerable<int> nodes, double gap) => ConvexHull.Of(
        from node in nodes
        from step in Enumerable.Range(0, OutlineSteps)
        let mark = Marks[node]
        let radius = mark.R + (gap * View.Scale)
        let angle = 2.0 * step / OutlineSteps
        select (mark.X + (radius * double.CosPi(angle)), mark.Y + (radius * double.SinPi(angle))));

    private static bool IsAllNamed(Picture picture) =>
        picture.Layout.Whole is not null && picture.Graph.NodeCount <= WholeLayout.MostNamed;

    private static Box Content(Picture picture)
    {
        if (picture.Layout.Whole is { } whole)
        {
            return Box.Around(Enumerable.Range(0, picture.Graph.NodeCount).Select(whole.BoxOf)).Grown(Rim);
        }

        // The layers' names stand above their frames.
        var frames = Box.Around(picture.Layout.Frames);
        return frames with { Top = frames.Top - (0.035 * frames.Width) };
    }

    private IEnumerable<(int, List<(double X, double Y)>)> FindOutlines()
    {
        var nesting = _picture.Network.Nesting;
        var heights = nesting?.Children[CommunityTree.Root].ToDictionary(top => nesting.Tops[top], top => nesting.Heights[top]);
        foreach (var (community, members) in _picture.Network.Members.Index().Where(entry => entry.Item.Length > 1))
        {
            var gap = Math.Max(OutlineGap, GapAround(heights?[community] ?? 0));
            yield return (community, OutlineOf(members.Select(member => member.Node), gap));
        }
    }

    private Label LayerName(Box frame, int layer)
    {
        var name = _picture.Graph.Parts!.Names[layer];
        var text = Lettering.Shorten(name.All(char.IsAsciiDigit) ? $"Layer {name}" : name, Math.Max(3, (int)frame.Width / 10));
        var corner = new Circle(frame.Left, frame.Top, 0);
        return new Label(text, frame.Left + 2, frame.Top - 9, Sheet.TextSize, corner) { Align = "start", IsBold = true };
    }

    private void NameNodes(WholeLayout whole)
    {
        var isAllNamed = IsAllNamed(_picture);
        var named = NamingOrder.Take(isAllNamed ? int.MaxValue : MostNamedInCrowd).ToList();

        // A name may cover only a small node that has none itself.
        var small = 0.55 * Marks.Select(mark => mark.R).DefaultIfEmpty().Max();
        foreach (var mark in Marks.Where((mark, node) => mark.R > small || named.Contains(node)))
        {
            Labels.KeepClear(mark.Box);
        }

        foreach (var node in named)
        {
            var name = Lettering.Shorten(_picture.Names[node]);
            var mark = Marks[node];
            if (whole.HasNamesInside)
            {
                var label = new Label(name, mark.X, mark.Y, (WholeLayout.NameSize - 1) * View.Scale, mark with { R = 0 });
                Labels.Add(label with { Colour = _picture.Layout.Colours[_picture.Network.Homes[node]].Contrast(), Node = node });
            }
            else
            {
                var size = isAllNamed ? WholeLayout.NameSize * View.Scale : CrowdNameSize;
                Labels.AddBeside(name, mark, size, startsBelow: whole.NameSides[node] > 0, node);
            }
        }
    }

    private void TagCommunities()
    {
        foreach (var (community, corners) in Outlines.Where(outline => outline.Community < MostTagged))
        {
            // The outer side is where the fewest edges run.
            var outwards = corners.OrderByDescending(corner => Circle.Length(corner.X - View.Panel.X, corner.Y - View.Panel.Y));
            var members = Box.Around(_picture.Network.Members[community].Select(member => Marks[member.Node].Box));
            var name = Lettering.Shorten(_picture.NameOf(community));
            Labels.AddTag(community, name, _picture.Layout.Colours[community], outwards, members);
        }
    }
}
