using ModCsa.Pictures.Layout;

namespace ModCsa.Pictures.Drawing;

/// <summary>Where a network that is drawn node by node lies in its panel: the marks, the outlines and the labels.</summary>
internal sealed class NetworkView
{
    /// <summary>Names are then 5 points high, the least that journals take.</summary>
    private const double SmallestNamedScale = 0.81;
    private const double Rim = 20, OutlineGap = 10, SmallestMark = 1.3, CrowdNameSize = 10;
    private const int MostNamedInCrowd = 40, OutlineSteps = 32;

    private readonly Picture _picture;

    public NetworkView(Picture picture)
    {
        _picture = picture;
        var width = SheetWidth(picture) - (2 * Sheet.Margin);
        View = new Viewport(Content(picture), width, tallest: IsAllNamed(picture) ? double.MaxValue : width, largestScale: 1.35);
        Marks = [.. picture.Layout.Nodes.Select(View.Of).Select(mark => mark with { R = Math.Max(SmallestMark, mark.R) })];
        Outlines = picture.Layout.Frames.Length > 0 || picture.Network.GroupsEdges ? [] : [.. FindOutlines()];
        LayerNames = [.. NameLayers()];
        Labels = new Labels(View);
        if (picture.Layout.Whole is { } whole)
        {
            NameNodes(whole);
        }

        new CommunityTags(picture, this).Add();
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

    private IEnumerable<Label> NameLayers()
    {
        Box[] frames = [.. _picture.Layout.Frames.Select(View.Of)];
        if (frames.Length == 0)
        {
            return [];
        }

        string[] names = [.. _picture.Graph.Parts!.Names.Select(name => name.All(char.IsAsciiDigit) ? $"Layer {name}" : name)];
        return frames.Zip(Lettering.ShortenApart(names, Math.Max(3, (int)frames[0].Width / 10)), (frame, text) =>
            new Label(text, frame.Left + 2, frame.Top - 9, Sheet.TextSize, new Circle(frame.Left, frame.Top, 0))
            {
                Align = "start",
                IsBold = true,
            });
    }

    private void NameNodes(WholeLayout whole)
    {
        var isAllNamed = IsAllNamed(_picture);
        var named = NamingOrder.Take(isAllNamed ? int.MaxValue : MostNamedInCrowd).ToList();
        var names = Lettering.ShortenApart(_picture.Names);
        var memberships = _picture.Network.Members.SelectMany(members => members).CountBy(member => member.Node).ToDictionary();

        // A name may cover only a small node that has none itself.
        var small = 0.55 * Marks.Select(mark => mark.R).DefaultIfEmpty().Max();
        foreach (var mark in Marks.Where((mark, node) => mark.R > small || named.Contains(node)))
        {
            Labels.KeepClear(mark.Box);
        }

        foreach (var node in named)
        {
            var name = names[node];
            var mark = Marks[node];
            if (whole.HasNamesInside)
            {
                var label = new Label(name, mark.X, mark.Y, (WholeLayout.NameSize - 1) * View.Scale, mark with { R = 0 });

                // No one colour of text stands out on every slice of a pie.
                var isPie = memberships[node] > 1;
                var colour = isPie ? Palette.Ink : _picture.Layout.Colours[_picture.Network.Homes[node]].Contrast();
                Labels.Add(label with { Colour = colour, HasHalo = isPie, Node = node });
            }
            else
            {
                var size = isAllNamed ? WholeLayout.NameSize * View.Scale : CrowdNameSize;
                Labels.AddBeside(name, mark, size, startsBelow: whole.NameSides[node] > 0, node);
            }
        }
    }
}
