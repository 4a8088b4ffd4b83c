using System.Globalization;
using System.Xml.Linq;
using ModCsa.Formats;
using ModCsa.Pictures;

namespace ModCsa.Host.Tests.Web;

/// <summary>Communities within communities, in the report and the figure.</summary>
[Collection(nameof(Browser))]
public sealed class NestingTests(Browser browser) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [FactNeeding(Needs.Browser)]
    public async Task The_report_opens_a_community_into_its_children_with_a_trail_back()
    {
        const string Inner = $"big:{Browser.HostileName}";
        var graph = _folder.Write("ring.edges", string.Concat(Enumerable.Range(0, 12).Select(node => $"n{node} n{(node + 1) % 12}\n")));
        var rows = Enumerable.Range(0, 12).Select(node => $"n{node}\t" + node switch
        {
            < 3 => $"big\t{Browser.HostileName}\tx",
            < 5 => $"big\t{Browser.HostileName}\ty",
            < 9 => "big\tplain\t",
            _ => "small\t\t",
        });
        var tree = _folder.Write("tree.tsv", $"node\tlevel1\tlevel2\tlevel3\n{string.Join('\n', rows)}\n");
        (await Tool.RunAsync("score", graph, tree, "--nested", "--report", _folder["report.html"])).Succeeded();
        await using var tab = await browser.OpenAsync(new Uri(_folder["report.html"]));
        await tab.SeeAsync("#summary", "with 4 leaves");
        await ShowsAsync(["Whole network"], ["big", "small"]);

        await tab.ClickAsync("#nesting-chart .child");
        await ShowsAsync(["Whole network", "big"], [Inner, "big:plain"]);
        await tab.ClickAsync("#children .heading");
        await ShowsAsync(["Whole network", "big", Inner], [$"{Inner}:x", $"{Inner}:y"]);
        await tab.ClickAsync("#children li:nth-child(2) .heading");
        await tab.SeeAsync("#nesting-note", "2 nodes, not divided further");
        Assert.Equal(["n3", "n4"], (await tab.TextsAsync("#nesting-chart text")).Order());

        await tab.ClickAsync("#trail li:nth-child(2) button");
        await ShowsAsync(["Whole network", "big"], [Inner, "big:plain"]);
        await tab.ClickAsync("#trail button");
        await ShowsAsync(["Whole network"], ["big", "small"]);

        // A node that is looked up opens its leaf.
        await tab.FillAsync("#search", "n7");
        await tab.Page.Keyboard.PressAsync("Enter");
        await ShowsAsync(["Whole network", "big", "big:plain"], []);
        Assert.Empty(await tab.TextsAsync("img"));

        async Task ShowsAsync(string[] trail, string[] children)
        {
            await tab.UntilAsync("last => document.querySelector('#trail [aria-current]').textContent === last", trail[^1]);
            Assert.Equal(trail, await tab.TextsAsync("#trail li"));
            Assert.Equal(children, await tab.TextsAsync("#children .badge"));
        }
    }

    [Fact]
    public void A_small_networks_figure_outlines_each_subcommunity()
    {
        var titles = FigureOfCliques(4, 5).Part("subcommunities").Named("title").Select(title => title.Value);

        Assert.Equal(["0:0", "0:1", "1:0", "1:1"], titles.Select(title => title.Split(' ')[1].TrimEnd(':')));
    }

    [Fact]
    public void A_large_networks_figure_has_each_child_within_its_parent_and_clear_of_its_sibling()
    {
        var figure = FigureOfCliques(70, 24);
        var parents = Discs("discs");
        var children = Discs("subcommunities");

        Assert.Equal(70, children.Length);
        foreach (var (parent, pair) in parents.Zip(children.Chunk(2)))
        {
            Assert.All(pair, child => Assert.InRange(double.Hypot(child.X - parent.X, child.Y - parent.Y) + child.R, parent.R / 2, parent.R));
            Assert.True(double.Hypot(pair[0].X - pair[1].X, pair[0].Y - pair[1].Y) >= pair[0].R + pair[1].R);
        }

        (double X, double Y, double R)[] Discs(string id) =>
            [.. figure.Part(id).Named("circle").Select(disc => (Number(disc, "cx"), Number(disc, "cy"), Number(disc, "r")))];

        static double Number(XElement disc, string name) => double.Parse(disc.Attribute(name)!.Value, CultureInfo.InvariantCulture);
    }

    /// <summary>Each two cliques are the children of one community.</summary>
    private static XElement FigureOfCliques(int count, int size)
    {
        var tree = CommunityTree.FromPaths([.. Enumerable.Range(0, count * size).Select(node => new[] { node / size / 2, node / size })]);
        var partition = new Labelling(Networks.Cliques(count, size).Build(), tree.GetLevel(1)) { Tree = tree };
        string[] names = [.. Enumerable.Range(0, count / 2).Select(Labelling.Text)];
        using var svg = new MemoryStream();
        Figure.Of(Picture.Of(partition, names, new SearchOptions(), proof: null, new PictureOptions())).Write(svg);
        svg.Position = 0;
        return XElement.Load(svg);
    }
}
