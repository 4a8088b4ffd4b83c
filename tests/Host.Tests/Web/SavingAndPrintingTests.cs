using System.Xml.Linq;
using ModCsa.Pictures;

namespace ModCsa.Host.Tests.Web;

[Collection(nameof(Browser))]
public sealed class SavingAndPrintingTests(Browser browser) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TheoryNeeding(Needs.Browser)]
    [InlineData("run")]
    [InlineData("sweep", "--resolution", "0.5:2:3")]
    public async Task Save_PNG_gives_the_figure_with_its_names_legend_and_caption(params string[] command)
    {
        string[] files = ["--report", _folder["report.html"], "--figure", _folder["figure.svg"]];
        (await Tool.RunAsync([.. command, Tool.Example("karate.edges"), "--max-trials", "2", .. files])).Succeeded();
        await using var tab = await browser.OpenAsync(new Uri(_folder["report.html"]));
        await tab.SeeAsync("#summary dd");
        var saved = await tab.DownloadAsync("#save-picture", _folder);
        var image = new Bitmap(saved);

        Assert.Equal("karate.edges.png", Path.GetFileName(saved));
        Assert.Equal(3600, image.Width);
        image.AssertShows(XElement.Load(_folder["figure.svg"]));
    }

    [FactNeeding(Needs.Browser | Needs.Poppler)]
    public async Task A_printed_node_is_round()
    {
        var graph = _folder.Write("graph.edges", "anna bert\nbert carl\nanna carl\ncarl xena\nxena yuri\nyuri zeno\nxena zeno\n");
        (await Tool.RunAsync("run", graph, "--report", _folder["report.html"])).Succeeded();
        await using var tab = await browser.OpenAsync(new Uri(_folder["report.html"]));
        await tab.SettleAsync();
        await tab.Page.PdfAsync(_folder["report.pdf"]);
        var page = await Bitmap.RenderAsync(_folder["page.png"], "pdftoppm", "-png", "-singlefile", "-r", "150", _folder["report.pdf"], _folder["page"]);

        // The network is on the first page, above anything else that has a community's colour.
        var colour = Bitmap.Of(Palette.Colours[1]);
        var node = Patch(page, page.Pixels().First(pixel => page[pixel.X, pixel.Y] == colour));
        var width = node.Max(pixel => pixel.X) - node.Min(pixel => pixel.X);
        var height = node.Max(pixel => pixel.Y) - node.Min(pixel => pixel.Y);
        Assert.InRange(width, 25, 150);
        Assert.Equal(width, height, tolerance: 2.0);
    }

    /// <summary>The pixels of one colour that hang together with this one.</summary>
    private static HashSet<(int X, int Y)> Patch(Bitmap image, (int X, int Y) start)
    {
        HashSet<(int X, int Y)> patch = [start];
        var open = new Queue<(int X, int Y)>(patch);
        while (open.TryDequeue(out var pixel))
        {
            foreach (var next in image.Pixels(new(pixel.X - 1, pixel.Y - 1, 3, 3)))
            {
                if (image[next.X, next.Y] == image[start.X, start.Y] && patch.Add(next))
                {
                    open.Enqueue(next);
                }
            }
        }

        return patch;
    }
}
