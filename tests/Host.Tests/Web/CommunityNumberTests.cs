using System.Xml.Linq;
using ModCsa.Graphs;
using ModCsa.Pictures;
using ModCsa.Pictures.Web;

namespace ModCsa.Host.Tests.Web;

/// <summary>There are nine colours, so with more communities only a number tells which is which.</summary>
[Collection(nameof(Browser))]
public sealed class CommunityNumberTests(Browser browser) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(60, 0)]
    [InlineData(8, 4)]
    public void Every_community_of_a_network_has_its_number(int cliques, int loneNodes)
    {
        var graph = Enumerable.Range(0, loneNodes).Aggregate(Networks.Cliques(cliques, 4), (builder, lone) => builder.AddNode($"lone {lone}"));
        int[] labels = [.. Enumerable.Range(0, 4 * cliques).Select(node => node / 4), .. Enumerable.Range(cliques, loneNodes)];

        Assert.Equal(Numbers(cliques + loneNodes), NumbersIn(Networks.PictureOf(graph.Build(), labels), "labels"));
    }

    [Fact]
    public void Groups_of_edges_have_their_numbers()
    {
        var graph = Networks.Cliques(12, 4).Build();
        int[] labels = [.. graph.Edges().Select(edge => Math.Min(edge.Source, edge.Target) / 4)];

        Assert.Equal(Numbers(12), NumbersIn(Networks.PictureOf(graph, labels, Objective.PartitionDensity), "labels"));
    }

    [Fact]
    public void Layers_have_the_numbers_in_each_frame_and_beside_thin_blocks()
    {
        // One community takes most of the height of the alluvial chart.
        var pairs = Enumerable.Range(1, 60).Select(node => (One: "a.0", Other: $"a.{node}"))
            .Concat(Enumerable.Range(1, 10).Select(pair => (One: $"p{pair}.0", Other: $"p{pair}.1")));
        var graph = pairs.Aggregate(
            new GraphBuilder { Kind = GraphKind.Layered },
            (builder, pair) => builder.AddLayerEdge("May", pair.One, pair.Other).AddLayerEdge("June", pair.One, pair.Other)).Build();
        var picture = Networks.PictureOf(graph, [.. graph.Names.Select(name => name[0] == 'a' ? 0 : int.Parse(name[1..^2], null))]);
        string[] twice = [.. Numbers(11).SelectMany(number => new[] { number, number })];

        Assert.Equal(twice, NumbersIn(picture, "labels"));
        Assert.Equal(twice, NumbersIn(picture, "block-names").Concat(NumbersIn(picture, "block-labels")));
    }

    [Fact]
    public void A_maps_small_discs_have_their_numbers_beside_them()
    {
        var graph = Enumerable.Range(0, 20).Aggregate(Networks.Cliques(400, 5), (builder, lone) => builder.AddNode($"lone {lone}")).Build();
        var picture = Networks.PictureOf(graph, [.. Enumerable.Range(0, 2020).Select(node => Math.Max(0, node - 1999))]);

        Assert.Subset(NumbersIn(picture, "labels").ToHashSet(), Numbers(21).ToHashSet());
    }

    [FactNeeding(Needs.Browser)]
    public async Task An_opened_disc_keeps_its_number()
    {
        using (var file = File.Create(_folder["report.html"]))
        {
            Report.Write(file, Networks.PictureOfCliques(70, 24), "network", run: null);
        }

        await using var tab = await browser.OpenAsync(new Uri(_folder["report.html"]));
        await tab.SettleAsync();
        await tab.ClickAsync("#communities li:nth-child(12) .heading");
        await tab.SeeAsync("#selection", "Community 11");
        await tab.SettleAsync();
        await tab.Page.EvaluateExpressionAsync("""
            globalThis.written = [];
            document.getElementById("network").getContext("2d").fillText = (text) => written.push(text);
            dispatchEvent(new Event("beforeprint"));
            """);

        Assert.Contains("11", await tab.Page.EvaluateExpressionAsync<string[]>("written"));
    }

    private static IEnumerable<string> Numbers(int count) => Enumerable.Range(0, count).Select(number => $"{number}");

    /// <summary>No node of these networks is named by a whole number.</summary>
    private static IEnumerable<string> NumbersIn(Picture picture, string part) =>
        XElement.Parse(Figure.Of(picture).ToString()).Texts(part).Where(text => text.All(char.IsAsciiDigit)).OrderBy(text => int.Parse(text, null));
}
