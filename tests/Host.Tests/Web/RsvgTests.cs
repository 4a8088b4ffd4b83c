using System.Xml.Linq;
using Xunit.Sdk;

namespace ModCsa.Host.Tests.Web;

/// <summary>Each kind of figure, as librsvg draws it on the way to a paper.</summary>
public sealed class RsvgTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TheoryNeeding(Needs.Rsvg)]
    [InlineData("nodes", 12, "run")]
    [InlineData("discs", 320, "run")]
    [InlineData("make-up-cells", 12, "run --annotate team")]
    [InlineData("box-plots", 12, "run --annotate age")]
    [InlineData("nodes", 12, "run --bipartite")]
    [InlineData("nodes", 12, "run --objective partition-density")]
    [InlineData("alluvial", 12, "run --layer-column 3")]
    [InlineData("subcommunities", 40, "run --nested --leaf-size 5")]
    [InlineData("sweep", 12, "sweep --resolution 0.1:10:4")]
    public async Task A_figure_is_rendered_with_its_texts_and_colours(string part, int cliques, string command)
    {
        await DrawAsync(cliques, [.. command.Split(' '), "--figure", _folder["figure.svg"]]);
        var figure = XElement.Load(_folder["figure.svg"]);

        Assert.NotEmpty(figure.Part(part).Elements());
        (await RenderAsync(figure)).AssertShows(figure);
    }

    [FactNeeding(Needs.Rsvg)]
    public async Task The_chart_of_changes_is_rendered()
    {
        await DrawAsync(12, "run", "--resolution", "0.1", "-o", _folder["previous.tsv"]);
        await DrawAsync(12, "run", "--previous", _folder["previous.tsv"], "--report", _folder["report.html"]);
        var chart = XElement.Parse(Pages.DataOf(_folder["report.html"]).GetProperty("changes").GetString()!);

        (await RenderAsync(chart)).AssertShows(chart);
    }

    [TheoryNeeding(Needs.Rsvg)]
    [InlineData("caption")]
    [InlineData("nodes")]
    public async Task The_check_notices_a_part_that_was_not_drawn(string part)
    {
        var figure = XElement.Parse(Pictures.Figure.Of(Networks.PictureOfCliques(3, 4)).ToString());
        var damaged = new XElement(figure);
        damaged.Part(part).Remove();
        var image = await RenderAsync(damaged);

        Assert.Throws<AllException>(() => image.AssertShows(figure));
    }

    private Task<Bitmap> RenderAsync(XElement figure)
    {
        figure.Save(_folder["drawn.svg"]);
        return Bitmap.RenderAsync(_folder["drawn.png"], "rsvg-convert", "--width", "1350", "-o", _folder["drawn.png"], _folder["drawn.svg"]);
    }

    /// <summary>Runs a command on a ring of cliques of five nodes. With layers, each edge lies in two.</summary>
    private async Task DrawAsync(int cliques, params string[] command)
    {
        var nodes = Enumerable.Range(0, 5 * cliques).ToList();
        string[] layers = command.Contains("--layer-column") ? [" May", " June"] : [""];
        var edges = from node in nodes
                    from other in Enumerable.Range(node + 1, Math.Max(1, 4 - (node % 5)))
                    from layer in layers
                    select $"n{node} n{other % nodes.Count}{layer}\n";
        var rows = nodes.Select(node => $"n{node},Department of Molecular Biology {node / 10},{(node % 7 == 0 ? "" : 20 + node)}\n");
        string[] table = command.Contains("--annotate") ? ["--nodes", _folder.Write("nodes.csv", $"id,team,age\n{string.Concat(rows)}")] : [];
        (await Tool.RunAsync([.. command, _folder.Write("graph.edges", string.Concat(edges)), .. table, "--max-trials", "1"])).Succeeded();
    }
}
