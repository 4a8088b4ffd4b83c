using System.Globalization;
using System.Xml.Linq;
using ModCsa.Host.Web;
using ModCsa.Pictures;
using ModCsa.Pictures.Web;

namespace ModCsa.Host.Tests.Web;

[Collection(nameof(Browser))]
public sealed class ReportPageTests(Browser browser) : IDisposable
{
    private const string FirstColour = "0072b2", SecondColour = "e69f00", FirstDiscColour = "8cc0dc";
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [FactNeeding(Needs.Browser)]
    public async Task A_small_network_is_drawn_offline_and_answers_hover_zoom_and_search()
    {
        var run = await Tool.RunAsync("run", Tool.Example("lesmis.edges"), "--json", "--report", _folder["report.html"], "--figure", _folder["figure.svg"]);
        var membership = run.Json.GetProperty("membership");
        await using var tab = await browser.OpenAsync(new Uri(_folder["report.html"]));
        await tab.SettleAsync();

        await tab.SeeAsync("#summary", run.Json.GetProperty("score").GetDouble().ToString("F6", CultureInfo.InvariantCulture));
        Assert.Equal(run.Json.GetProperty("communities").GetInt32(), (await tab.TextsAsync("#communities li")).Length);
        Assert.Contains("Valjean", await tab.TextAsync($"#communities li:nth-child({membership.GetProperty("Valjean").GetInt32() + 1})"));
        Assert.NotEmpty(await tab.PixelsAsync("#score-chart canvas", "2b66b1"));
        Assert.NotEmpty(await tab.PixelsAsync("#dcut-chart canvas", "d9822b"));
        Assert.NotEmpty(await tab.PixelsAsync("#size-chart canvas", FirstColour));

        var pixels = await tab.PixelsAsync("#network", SecondColour);
        await PointAtAsync(tab, pixels);
        await tab.SeeAsync("#tooltip", "degree");
        Assert.Equal(1, membership.GetProperty(await tab.TextAsync("#tooltip .name")).GetInt32());

        await tab.ClickAsync("#zoom-out");
        await tab.SettleAsync();
        Assert.InRange((await tab.PixelsAsync("#network", SecondColour)).Length, 1, pixels.Length * 2 / 3);

        await SearchAsync(tab, "gavr");
        await tab.SeeAsync("#selection", "Gavroche");
        var picture = await tab.DownloadAsync("#save-picture", _folder);
        Assert.Equal("PNG"u8, File.ReadAllBytes(picture).AsSpan(1, 3));
        Assert.Equal(File.ReadAllBytes(_folder["figure.svg"]), File.ReadAllBytes(await tab.DownloadAsync("#save-figure", _folder)));
        Assert.Single(tab.Requests, url => !url.StartsWith("data:", StringComparison.Ordinal) && !url.StartsWith("blob:", StringComparison.Ordinal));
    }

    [FactNeeding(Needs.Browser)]
    public async Task The_score_is_drawn_beyond_its_nulls_and_robustness_is_listed()
    {
        string[] tests = ["--significance", "19", "--robustness", "5"];
        var run = await Tool.RunAsync(["run", Tool.Example("lesmis.edges"), "--effort", "quick", .. tests, "--json", "--report", _folder["report.html"]]);
        await using var tab = await browser.OpenAsync(new Uri(_folder["report.html"]));

        await tab.SeeAsync("#significance", "p = 0.050");
        var bars = await tab.TextsAsync("#significance-chart rect title");
        Assert.Equal(19, bars.Sum(title => int.Parse(title.Split(' ')[0], CultureInfo.InvariantCulture)));
        Assert.True(await tab.Page.EvaluateExpressionAsync<bool>("""
            [...document.querySelectorAll("#significance-chart rect")].every(bar =>
                bar.getBoundingClientRect().right < document.querySelector("#significance-chart line.own").getBoundingClientRect().left)
            """));
        var first = run.Json.GetProperty("robustness").GetProperty("communities").GetProperty("0").GetDouble();
        await tab.SeeAsync("#robust-communities tr:first-child", first.ToString("F3", CultureInfo.InvariantCulture));
        await tab.SeeAsync("#least-robust tr");
    }

    [FactNeeding(Needs.Browser)]
    public async Task Names_stay_text_everywhere()
    {
        // A ring can be cut anywhere, so all of its nodes are unstable.
        var ring = Enumerable.Range(0, 16).Aggregate(
            new GraphBuilder(), (builder, node) => builder.AddEdge($"{Browser.HostileName}{node}", $"{Browser.HostileName}{(node + 1) % 16}"));
        await using var tab = await OpenAsync(ring.Build(), new SearchOptions(), Browser.HostileName);
        await SearchAsync(tab, "</script>");

        await tab.SeeAsync("#selection", Browser.HostileName);
        await tab.SeeAsync("#unstable", Browser.HostileName);
        await tab.SeeAsync("#communities", Browser.HostileName);
        Assert.StartsWith(Browser.HostileName, (await tab.TextsAsync("#matches .name"))[0]);
        Assert.Equal(Browser.HostileName, await tab.TextAsync("#name"));
        Assert.EndsWith(Browser.HostileName, await tab.Page.GetTitleAsync());
        Assert.Contains("'</script><img", await tab.TextAsync("#command"));
        Assert.Empty(await tab.TextsAsync("img"));
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_large_network_is_a_map_whose_communities_open()
    {
        await using var tab = await OpenAsync(Networks.Cliques(70, 24).Build(), new SearchOptions { MaxTrials = 2 });
        await tab.SeeAsync("#caption", "Each disc is a community");

        await PointAtAsync(tab, await tab.PixelsAsync("#network", FirstDiscColour));
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.UpAsync();

        // Colours repeat, so it is any of the communities that have the first.
        await tab.SeeAsync("#selection", "24 nodes");
        await tab.SettleAsync();
        await PointAtAsync(tab, await tab.PixelsAsync("#network", FirstColour));
        await tab.SeeAsync("#tooltip", "degree 2");

        await SearchAsync(tab, "69.23");
        await tab.SeeAsync("#selection", "69.23");
    }

    [FactNeeding(Needs.Browser | Needs.Data)]
    public async Task Any_node_of_condmat2005_can_be_found_and_shown()
    {
        var run = await Tool.RunAsync("run", Repository.Network("condmat2005.edges"), "--max-trials", "1", "--json", "--report", _folder["report.html"]);
        var member = run.Json.GetProperty("membership").EnumerateObject().Last(node => node.Value.GetInt32() == 0).Name;
        await using var tab = await browser.OpenAsync(new Uri(_folder["report.html"]));
        await SearchAsync(tab, member);

        await tab.SeeAsync("#selection", $"{member}Community0");
        await tab.SettleAsync();
        Assert.NotEmpty(await tab.PixelsAsync("#network", FirstColour));
        Assert.DoesNotContain("The drawing holds", await tab.TextAsync("#caption"));
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_network_without_edges_has_no_score()
    {
        await using var tab = await OpenAsync(new GraphBuilder().AddNode("a").AddNode("b").Build(), new SearchOptions());

        await tab.SeeAsync("#summary", "undefined");
        Assert.NotEmpty(await tab.PixelsAsync("#network", SecondColour));
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_report_that_no_command_made_does_not_offer_one()
    {
        await using var tab = await OpenAsync(Networks.BowTie().Build(), new SearchOptions(), canRepeat: false);

        await tab.SeeAsync("footer", "ModCsa 0.");
        Assert.DoesNotContain("Repeat this", await tab.TextsAsync("h2"));
    }

    [FactNeeding(Needs.Browser)]
    public async Task The_map_equation_of_a_directed_weighted_network_is_better_when_lower()
    {
        var graph = new GraphBuilder(directed: true).AddEdge("a", "b", 1e-12).AddEdge("b", "a", 3e-12).AddEdge("b", "c", 2e-12).AddEdge("c", "c", 1e-12).Build();
        await using var tab = await OpenAsync(graph, new SearchOptions { Objective = Objective.Map });

        await tab.SeeAsync("#summary", "lower is better");
        await tab.SeeAsync("#summary", "4directed, weighted");
        Assert.NotEmpty(await tab.PixelsAsync("#network", FirstColour));
    }

    [FactNeeding(Needs.Browser)]
    public async Task Where_edges_are_grouped_a_node_is_in_several_communities()
    {
        await using var tab = await OpenAsync(Networks.BowTie().AddNode("alone").Build(), new SearchOptions { Objective = Objective.PartitionDensity });
        await SearchAsync(tab, "knot");

        await tab.SeeAsync("#selection", "Communities01");
        await tab.SeeAsync("#communities", "3 edges");
    }

    [FactNeeding(Needs.Browser)]
    public async Task No_label_of_a_figure_touches_another_as_a_browser_draws_them()
    {
        (await Tool.RunAsync("run", Tool.Example("lesmis.edges"), "--figure", _folder["figure.svg"])).Succeeded();
        await using var tab = await browser.OpenAsync(new Uri(_folder["figure.svg"]));
        var edges = await tab.Page.EvaluateExpressionAsync<double[][]>(
            """[...document.querySelectorAll("#labels text, #nodes circle")].map(item => item.getBBox()).map(box => [box.x, box.y, box.x + box.width, box.y + box.height])""");

        // A browser's box includes a font's leading.
        var boxes = Array.ConvertAll(edges, edge => new Box(edge[0], edge[1], edge[2], edge[3]).Grown(-0.75));
        Assert.InRange(boxes.Length, 2 * 77, 2 * 77 + 6);
        Assert.All(boxes, box => Assert.Single(boxes, box.Overlaps));
    }

    [TheoryNeeding(Needs.Browser)]
    [InlineData(4, 6, false)]
    [InlineData(20, 10, true)]
    [InlineData(70, 24, false)]
    public async Task The_first_view_has_the_labels_of_the_figure_in_their_places(int cliques, int size, bool zoomAddsNames)
    {
        await using var tab = await OpenAsync(Networks.Cliques(cliques, size).Build(), new SearchOptions { MaxTrials = 1 });
        var figure = XElement.Parse(Pages.DataOf(_folder["report.html"]).GetProperty("figure").GetString()!);
        var expected = figure.Part("labels").Named("text")
            .Select(text => new Written(text.Value, (double)text.Attribute("x")!, (double)text.Attribute("y")!))
            .Zip(figure.Part("labels").Named("text"), (label, text) => (Label: label, Align: (string?)text.Attribute("text-anchor")))
            .ToList();

        var drawn = await WrittenAfterAsync(tab, "#overview");
        Assert.Equal(expected.Select(text => text.Label.Text), drawn.Select(label => label.Text));

        // The canvas shows the figure scaled and moved. It centres each text, where the figure may give an end.
        var pairs = expected.Zip(drawn).Where(pair => pair.First.Align == "middle")
            .Select(pair => (Figure: pair.First.Label, Page: pair.Second))
            .ToList();
        var (top, bottom) = (pairs.MinBy(pair => pair.Figure.Y), pairs.MaxBy(pair => pair.Figure.Y));
        var scale = (bottom.Page.Y - top.Page.Y) / (bottom.Figure.Y - top.Figure.Y);
        Assert.All(pairs, pair =>
        {
            Assert.Equal(scale * (pair.Figure.X - top.Figure.X), pair.Page.X - top.Page.X, tolerance: 1.5);
            Assert.Equal(scale * (pair.Figure.Y - top.Figure.Y), pair.Page.Y - top.Page.Y, tolerance: 1.5);
        });

        var closer = await WrittenAfterAsync(tab, "#zoom-in");
        Assert.Equal(zoomAddsNames, closer.ExceptBy(drawn.Select(label => label.Text), label => label.Text).Any());
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_scored_partition_shows_its_names_attributes_make_up_and_proof()
    {
        var graph = _folder.Write("graph.edges", "a b\nb c\na c\nc x\nx y\ny z\nx z\n");
        var table = _folder.Write("nodes.tsv", "id\ttitle\tteam\n" + string.Concat("abcxyz".Select(node => $"{node}\tDr {node}\t{(node < 'x' ? Browser.HostileName : "blue")}\n")));
        string[] drawn = ["--nodes", table, "--label", "title", "--annotate", "team", "--report", _folder["report.html"]];
        (await Tool.RunAsync(["score", graph, table, "--community-column", "team", "--prove", "1m", .. drawn])).Succeeded();
        await using var tab = await browser.OpenAsync(new Uri(_folder["report.html"]));

        await tab.SeeAsync("#summary", "Upper bound0.357143gap 0; proven optimal");
        await tab.SeeAsync("#summary", "Agreement (NMI)1.000");
        await tab.SeeAsync("#make-up svg", "blue");
        await tab.SeeAsync("#communities", Browser.HostileName);
        await SearchAsync(tab, "dr b");
        await tab.SeeAsync("#selection .attributes", $"idbtitleDr bteam{Browser.HostileName}");
        Assert.Empty(await tab.TextsAsync("img, #best-score:not([hidden]), #stability:not([hidden])"));
    }

    [FactNeeding(Needs.Browser)]
    public async Task Layers_have_an_alluvial_chart_whose_blocks_select_communities()
    {
        var graph = new GraphBuilder { Kind = GraphKind.Layered }.AddLayerEdge("May", "a", "b").AddLayerEdge("May", "x", "y").AddLayerEdge("June", "a", "b").AddLayerEdge("June", "x", "y").Build();
        await using var tab = await OpenAsync(graph, new SearchOptions { Coupling = 0.5 });

        await tab.SeeAsync("#summary", "4 nodes in 2 layers");
        await tab.SeeAsync("#conditions", "coupling 0.5 between all layers");
        await tab.ClickAsync("#alluvial [data-community='1']");
        await tab.SeeAsync("#selection", "Community 14 states");
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_sweep_has_its_chart_and_its_partitions()
    {
        var sweep = await Tool.RunAsync("sweep", Tool.Example("karate.edges"), "--resolution", "0.1:3:12", "--max-trials", "20", "--json", "--report", _folder["report.html"]);
        await using var tab = await browser.OpenAsync(new Uri(_folder["report.html"]));

        await tab.SeeAsync("#sweep-chart svg", "(2 communities) is recommended");
        await tab.SeeAsync("#command", "--resolution 0.1:3:12 --seed 1 --max-trials 20");
        Assert.Equal(sweep.Json.GetProperty("partitions").EnumerateArray().Select(partition => partition.GetProperty("communities").ToString()), await tab.TextsAsync("#plateaus td:nth-child(2)"));
    }

    /// <summary>Clicks a button, and returns the texts of the network's last frame after that.</summary>
    private static async Task<Written[]> WrittenAfterAsync(Tab tab, string button)
    {
        await tab.Page.EvaluateExpressionAsync("""
            Object.assign(document.getElementById("network").getContext("2d"), {
              fillRect() { globalThis.written = []; },
              fillText(text, x, y) { globalThis.written.push({ text, x, y }); },
            }) && null
            """);
        await tab.ClickAsync(button);
        await tab.SettleAsync();
        return await tab.Page.EvaluateExpressionAsync<Written[]>("written");
    }

    private static async Task SearchAsync(Tab tab, string text)
    {
        await tab.FillAsync("#search", text);
        await tab.Page.Keyboard.PressAsync("Enter");
    }

    /// <summary>Points into the middle of a patch of the colour, since an outline can have the same one.</summary>
    private static Task PointAtAsync(Tab tab, decimal[][] pixels)
    {
        var all = pixels.Select(pixel => (X: pixel[0], Y: pixel[1])).ToHashSet();
        var (x, y) = all.First(pixel => Enumerable.Range(0, 25).All(near => all.Contains((pixel.X + (near % 5) - 2, pixel.Y + (near / 5) - 2))));
        return tab.Page.Mouse.MoveAsync(x, y);
    }

    private async Task<Tab> OpenAsync(Graph graph, SearchOptions options, string name = "network", bool canRepeat = true)
    {
        using (var file = File.Create(_folder["report.html"]))
        {
            var run = new Formats.Writers.RunResult(Communities.Find(graph, options));
            Report.Write(file, Picture.Of(run, new PictureOptions()), name, run, canRepeat ? new ReportContext(name, []).RepeatRun(run.Search) : null);
        }

        var tab = await browser.OpenAsync(new Uri(_folder["report.html"]));
        await tab.SettleAsync();
        return tab;
    }

    private sealed record Written(string Text, double X, double Y);
}
