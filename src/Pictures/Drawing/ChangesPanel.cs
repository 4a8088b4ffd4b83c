using System.Drawing;
using System.Xml.Linq;
using ModCsa.Analysis;
using ModCsa.Formats;
using ModCsa.Formats.Writers;

namespace ModCsa.Pictures.Drawing;

/// <summary>The previous communities on the left, today's on the right, and a ribbon for each flow of nodes between them.</summary>
internal sealed class ChangesPanel
{
    private const int MostCommunities = 24;
    private const double NodesHeight = 260, Gap = 5, LeastRow = 12, Thickness = 16, Top = 24, LeastRibbon = 1.2;
    private const double TextSize = 11, TextGap = 6, LeastTextWidth = 120, MostTextWidth = 350;

    // Blocks that are no community: all those not drawn, and the world outside the network.
    private const int Others = -1, Outside = -2;

    private readonly Picture _picture;
    private readonly LastingNumbers _lasting;
    private readonly Dictionary<int, CommunityChange> _shown;
    private readonly Dictionary<int, string> _names;

    /// <summary>From the top, in both columns.</summary>
    private readonly List<int> _order;
    private readonly List<Flow> _flows;
    private readonly double _nodeHeight;

    private ChangesPanel(Picture picture)
    {
        _picture = picture;
        _lasting = picture.Lasting!;
        _shown = _lasting.Changes.Communities.OrderByDescending(Turnover).ThenByDescending(change => change.Size)
            .Take(MostCommunities)
            .ToDictionary(change => change.Community);
        var names = _shown.Keys.Select(number => _lasting.PreviousLabels.GetValueOrDefault(number) ?? Labelling.Text(number + picture.FirstNumber));
        _names = _shown.Keys.Zip(Lettering.ShortenApart([.. names])).ToDictionary();
        _order = [.. InOrder(), Others, Outside];
        var parts = _shown.Values.SelectMany(FlowsOf).Where(flow => flow.Nodes > 0).GroupBy(flow => (flow.From, flow.To));
        _flows = [.. parts.Select(part => part.First() with { Nodes = part.Sum(flow => flow.Nodes) })
            .OrderBy(flow => _order.IndexOf(flow.From))
            .ThenBy(flow => _order.IndexOf(flow.To))];
        _nodeHeight = NodesHeight / Math.Max(1, _flows.Sum(flow => (long)flow.Nodes));
    }

    public static void Draw(Sheet sheet, Picture picture)
    {
        var panel = new ChangesPanel(picture);
        var left = panel.TextWidth(isNow: false);
        var right = sheet.Width - panel.TextWidth(isNow: true) - Thickness;
        var before = panel.Stack(flow => flow.From, left);
        var now = panel.Stack(flow => flow.To, right);
        sheet.Add(
            "flows",
            before.Values.Concat(now.Values).Max(block => block.Box.Bottom) + LeastRow,
            Svg.Text("Before", left + Thickness, 8, Sheet.TextSize, "end", bold: true),
            Svg.Text("Now", right, 8, Sheet.TextSize, "start", bold: true),
            panel.Ribbons(before, now),
            Svg.Group("flows-before", before.Select(block => panel.Labelled(block.Key, block.Value, isNow: false))),
            Svg.Group("flows-now", now.Select(block => panel.Labelled(block.Key, block.Value, isNow: true))));
        var all = panel._lasting.Changes.Communities.Count;
        sheet.AddNote("flows-note", $"Heights count {picture.Unit}s. Pale ribbons stay in their community, and dark ones move, arrive or depart."
            + (all > MostCommunities ? $" Of {Printable.Number(all)} communities, the {MostCommunities} that changed most are drawn." : ""));
    }

    private static long Turnover(CommunityChange change) => (long)change.Arrived + change.Departed + change.From.Values.Sum() + change.To.Values.Sum();

    /// <summary>By falling size, except that a community which began or ended goes under the one that it traded most with.</summary>
    private IEnumerable<int> InOrder()
    {
        return _shown.Values.OrderByDescending(change => Host(change).Size)
            .ThenBy(change => Host(change).Community)
            .ThenBy(change => Host(change) != change)
            .Select(change => change.Community);

        CommunityChange Host(CommunityChange change)
        {
            var partners = change.Size == 0 ? change.To.Keys : change.PreviousSize == 0 ? change.From.Keys : [];
            return _shown.GetValueOrDefault(partners.FirstOrDefault(Others), change);
        }
    }

    /// <summary>All that enter a community, and those that leave it for a block which does not list its own.</summary>
    private IEnumerable<Flow> FlowsOf(CommunityChange change) =>
    [
        new(change.Community, change.Community, change.Size - change.Arrived - change.From.Values.Sum()),
        new(Outside, change.Community, change.Arrived),
        new(change.Community, Outside, change.Departed),
        .. change.From.Select(source => new Flow(_shown.ContainsKey(source.Key) ? source.Key : Others, change.Community, source.Value)),
        .. change.To.Where(target => !_shown.ContainsKey(target.Key)).Select(target => new Flow(change.Community, Others, target.Value)),
    ];

    /// <summary>A ribbon of a single node must still be seen.</summary>
    private double HeightOf(Flow flow) => Math.Max(LeastRibbon, flow.Nodes * _nodeHeight);

    private Dictionary<int, Block> Stack(Func<Flow, int> endOf, double left)
    {
        var blocks = new Dictionary<int, Block>();
        var top = Top;
        foreach (var flows in _flows.GroupBy(endOf).OrderBy(flows => _order.IndexOf(flows.Key)))
        {
            var height = flows.Sum(HeightOf);
            var margin = Math.Max(0, LeastRow - height) / 2;
            blocks[flows.Key] = new Block(new Box(left, top + margin, left + Thickness, top + margin + height), flows.Sum(flow => flow.Nodes));
            top += height + (2 * margin) + Gap;
        }

        return blocks;
    }

    private XElement Ribbons(Dictionary<int, Block> before, Dictionary<int, Block> now)
    {
        var leaving = before.ToDictionary(block => block.Key, block => block.Value.Box.Top);
        var entering = now.ToDictionary(block => block.Key, block => block.Value.Box.Top);
        var (staying, moving) = (Svg.Group("flows-staying"), Svg.Group("flows-moving"));
        foreach (var flow in _flows)
        {
            var (from, to, nodes) = flow;
            var course = from == to ? $"stayed in {Name(from)}"
                : from == Outside ? $"arrived in {Name(to)}"
                : to == Outside ? $"departed from {Name(from)}"
                : $"moved from {Name(from)} to {Name(to)}";
            (from == to ? staying : moving).Add(Svg.Ribbon(before[from].Box.Right, leaving[from], now[to].Box.Left, entering[to], HeightOf(flow))
                .With(("fill", Colour(from)), ("fill-opacity", from == to ? 0.22 : 0.8))
                .Titled($"{Printable.Count(nodes, _picture.Unit)} {course}"));
            leaving[from] += HeightOf(flow);
            entering[to] += HeightOf(flow);
        }

        return Svg.Group(null, staying, moving);
    }

    private XElement Labelled(int number, Block block, bool isNow)
    {
        var community = Array.IndexOf(_lasting.OfCommunities, number);
        var edge = isNow ? block.Box.Right + TextGap : block.Box.Left - TextGap;
        return Svg.Group(
            null,
            Svg.Rectangle(block.Box, Colour(number)).With(("data-community", community is >= 0 and < PartitionedNetwork.MostDetailed ? community : null)),
            Svg.Text(Caption(number, block.Nodes, isNow), edge, block.Box.Y, TextSize, isNow ? "start" : "end"));
    }

    /// <summary>A community's status stands on the right, or on the left if it has ended.</summary>
    private string Caption(int number, int nodes, bool isNow)
    {
        var name = number != Outside ? Name(number) : isNow ? "departed" : "arrived";
        var status = _shown.TryGetValue(number, out var change) && (isNow || change.Size == 0) ? $", {ChangesJson.NameOf(change.Status)}" : "";
        return $"{name}: {Printable.Count(nodes, _picture.Unit)}{status}";
    }

    /// <summary>The room that one column's captions need.</summary>
    private double TextWidth(bool isNow)
    {
        var captions = _flows.GroupBy(flow => isNow ? flow.To : flow.From).Select(flows => Caption(flows.Key, flows.Sum(flow => flow.Nodes), isNow));
        return Math.Min(MostTextWidth, TextGap + captions.Select(caption => Lettering.Width(caption, TextSize)).Append(LeastTextWidth).Max());
    }

    private string Name(int number) => number == Others ? "others" : _names[number];

    /// <summary>As in the network's picture. A community that has ended is dark grey.</summary>
    private Color Colour(int number) =>
        number < 0 ? Palette.Neutral
        : Array.IndexOf(_lasting.OfCommunities, number) is >= 0 and var community ? _picture.Layout.Colours[community]
        : Palette.Muted;

    private sealed record Flow(int From, int To, int Nodes);

    private sealed record Block(Box Box, int Nodes);
}
