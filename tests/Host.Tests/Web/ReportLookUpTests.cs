using ModCsa.Pictures;
using ModCsa.Pictures.Web;

namespace ModCsa.Host.Tests.Web;

/// <summary>Finding a node in a report, and what the page then shows of it.</summary>
[Collection(nameof(Browser))]
public sealed class ReportLookUpTests(Browser browser) : IDisposable
{
    /// <summary>Enough cliques of <see cref="CliqueSize"/> nodes for a map.</summary>
    private const int Cliques = 260, CliqueSize = 6;

    /// <summary>The members 0, 1 and 2 of the first 200 cliques are drawn, and no edge between two cliques is.</summary>
    private static readonly DigestLimits Tight = new() { Communities = 200, MembersPerCommunity = 3, Edges = 600 };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [FactNeeding(Needs.Browser)]
    public async Task An_exact_name_wins_even_if_its_node_or_its_community_is_not_drawn()
    {
        var graph = Networks.Cliques(Cliques, CliqueSize).AddEdge("4.5", "250.5").AddEdge("4.5", "9.1").Build();
        await using var tab = await OpenAsync(ByClique(graph), Tight);
        await tab.SeeAsync("#caption", "600 of the 1,560 nodes");
        await tab.SeeAsync("#caption", "The search finds every node.");

        await FindAsync(tab, "4.5");
        await tab.SeeAsync("#selection", "4.5Community4degree 7");
        await tab.SeeAsync("#selection .undrawn", "strongest members");
        Assert.Equal(["9", "250"], await tab.TextsAsync("#selection .neighbours .community"));
        Assert.Equal(["9.1", "250.5"], await tab.TextsAsync("#selection .neighbours .name"));

        await PressAsync(tab, "#selection .neighbours li:last-child button");
        await tab.SeeAsync("#selection", "250.5Community250degree 6");
        await tab.SeeAsync("#selection .undrawn", "largest communities");
    }

    [FactNeeding(Needs.Browser)]
    public async Task Matches_are_exact_then_apart_from_case_then_beginnings_and_each_kind_by_degree()
    {
        var graph = new GraphBuilder().AddEdge("Joanna", "Anna").AddEdge("Joanna", "Änna").AddEdge("Joanna", "Annabel")
            .AddEdge("Joanna", "anna").AddEdge("Annabel", "Anna").AddEdge("Annabel", Browser.HostileName).Build();
        await using var tab = await OpenAsync(Networks.PictureOf(graph, new int[graph.NodeCount]));

        await FindAsync(tab, "anna");

        Assert.Equal(["anna", "Anna", "Änna", "Annabel", "Joanna"], await tab.TextsAsync("#matches .name"));
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_map_zooms_on_the_node_and_shows_its_neighbours_in_other_communities()
    {
        await using var tab = await OpenAsync(ByClique(Networks.Cliques(Cliques, CliqueSize).Build()), Tight);

        await FindAsync(tab, "7.1");
        var close = await LastFrameAsync(tab);
        var ring = Assert.Single(close.Rings.Distinct());
        Assert.Equal(close.Width / 2, ring.X, tolerance: 1);
        Assert.Equal(close.Height / 2, ring.Y, tolerance: 1);
        await tab.SeeAsync("#selection .neighbours", "2 neighbours in other communities");

        await PressAsync(tab, "#selection .widen");
        var wide = await LastFrameAsync(tab);
        Assert.Superset(new HashSet<string> { "6.1", "7.1", "8.1" }, wide.Texts.ToHashSet());
    }

    [FactNeeding(Needs.Browser)]
    public async Task Past_the_limits_of_the_look_up_the_page_says_what_it_lacks()
    {
        var limits = Tight with { UndrawnNodes = 60, UndrawnEdges = 10 };
        await using var tab = await OpenAsync(ByClique(Networks.Cliques(Cliques, CliqueSize).Build()), limits);

        await tab.SeeAsync("#caption", "The search finds all but the 900 nodes of lowest degree.");
        await FindAsync(tab, "259.1");
        await tab.SeeAsync("#selection", "It may have more");
        await tab.FillAsync("#search", "259.2");
        await tab.SeeAsync("#matches", "No node on this page has that name.");
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_node_is_followed_through_the_layers_in_their_order()
    {
        // The traveller is in the group a, then absent from the layer 9, and then in the group b. The layer 10 follows 9.
        var edges = Enumerable.Range(1, 12).SelectMany(layer => new[]
        {
            $"{layer} a1 a2", $"{layer} a2 a3", $"{layer} a1 a3", $"{layer} b1 b2",
            layer == 9 ? "" : $"{layer} traveller {(layer < 9 ? "a1" : "b1")}",
        });
        var graph = _folder.Write("layers.edges", string.Join('\n', edges));
        await using var tab = await RunAndOpenAsync(
            "run", graph, "--layer-column", "1", "--ordered", "--coupling", "0.5", "--effort", "quick");

        await FindAsync(tab, "traveller");

        Assert.Equal(["traveller"], await tab.TextsAsync("#matches .name"));
        await tab.SeeAsync("#selection .layers", "11 of 12 layers");
        Assert.Equal("1 2 3 4 5 6 7 8 10 11 12".Split(' '), await tab.TextsAsync("#selection .layers .name"));
        var communities = await tab.TextsAsync("#selection .layers .community");
        Assert.Equal("0 0 0 0 0 0 0 0 1 1 1".Split(' '), communities);
        Assert.Equal(11, (await LastFrameAsync(tab)).Rings.Distinct().Count());
        var outlined = await tab.Page.EvaluateExpressionAsync<string[]>("""
            [...document.querySelectorAll("#alluvial .followed rect")].map(outline =>
              [...document.querySelectorAll("#alluvial rect[data-layer]")].find(block =>
                ["x", "y"].every(side => Math.abs(block[side].baseVal.value - outline[side].baseVal.value) < 0.1)).dataset.community)
            """);
        Assert.Equal(communities, outlined);
        Assert.Single(await tab.TextsAsync("#alluvial .followed .absent"));

        await PressAsync(tab, "#selection .layers li:last-child button");
        await tab.SeeAsync("#selection", "travellerCommunity1layer 12");
        await PressAsync(tab, "#selection .close");
        Assert.Empty(await tab.TextsAsync("#alluvial .followed"));
    }

    [FactNeeding(Needs.Browser)]
    public async Task Each_frame_has_the_number_of_the_followed_nodes_community_there()
    {
        // Both layers have the same twelve pairs. The traveller joins the pair 3 in May, and the pair 7 in June.
        var builder = new GraphBuilder { Kind = GraphKind.Layered };
        foreach (var pair in Enumerable.Range(0, 12))
        {
            builder.AddLayerEdge("May", $"{pair}.a", $"{pair}.b").AddLayerEdge("June", $"{pair}.a", $"{pair}.b");
        }

        var graph = builder.AddLayerEdge("May", "traveller", "3.a").AddLayerEdge("June", "traveller", "7.a").Build();
        var labels = graph.Names.Select((name, state) => name != "traveller" ? CliqueOf(name) : graph.Parts!.NameOf(state) == "May" ? 3 : 7);
        await using var tab = await OpenAsync(Networks.PictureOf(graph, [.. labels]));

        await FindAsync(tab, "traveller");

        var communities = await tab.TextsAsync("#selection .layers .community");
        Assert.Equal(2, communities.Distinct().Count());
        Assert.Equal(communities.Order(), NumbersIn(await LastFrameAsync(tab)).Order());
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_selected_node_and_its_neighbours_have_their_communities_numbers_though_the_figure_has_none()
    {
        // The figure numbers only the first 200 communities.
        await using var tab = await OpenAsync(ByClique(Networks.Cliques(Cliques, 4).Build()));

        await FindAsync(tab, "230.1");
        await PressAsync(tab, "#selection .widen");

        Assert.Equal(["229", "230", "231"], NumbersIn(await LastFrameAsync(tab)).Order());
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_community_keeps_its_number_when_zooming_leaves_its_rim_out_of_view()
    {
        await using var tab = await OpenAsync(ByClique(Networks.Cliques(2, 60).Build()));
        await PressAsync(tab, "#communities li:first-child .heading");
        await tab.SeeAsync("#selection", "Community 0");
        await tab.SettleAsync();

        for (var step = 0; step < 4; step++)
        {
            await PressAsync(tab, "#zoom-in");
            Assert.Equal(["0"], NumbersIn(await LastFrameAsync(tab)).Distinct());
        }
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_map_of_states_lists_every_layer_of_a_node_and_marks_those_that_it_draws()
    {
        // Too many layers for frames. Each layer's two triangles are communities of their own, and the last 60 are not drawn.
        var builder = new GraphBuilder { Kind = GraphKind.Layered };
        foreach (var layer in Enumerable.Range(100, Cliques).Select(number => $"{number}"))
        {
            builder.AddLayerEdge(layer, "a", "b").AddLayerEdge(layer, "b", "c").AddLayerEdge(layer, "x", "y").AddLayerEdge(layer, "y", "z");
        }

        var graph = builder.Build();
        var picture = Networks.PictureOf(graph, [.. Enumerable.Range(0, graph.NodeCount).Select(state => state / 6)]);
        await using var tab = await OpenAsync(picture, new DigestLimits { Communities = 200 });

        await FindAsync(tab, "y");

        Assert.Equal(Enumerable.Range(0, Cliques).Select(number => $"{number}"), await tab.TextsAsync("#selection .layers .community"));
        Assert.Equal(200, (await LastFrameAsync(tab)).Rings.Distinct().Count());
    }

    [FactNeeding(Needs.Browser)]
    public async Task Where_edges_are_grouped_a_node_that_is_not_drawn_has_all_its_communities()
    {
        // A path, whose edges are grouped in twos.
        var graph = Enumerable.Range(10_000, 1600)
            .Aggregate(new GraphBuilder(), (path, node) => path.AddEdge($"{node}", $"{node + 1}"))
            .Build();
        var picture = Networks.PictureOf(graph, [.. Enumerable.Range(0, 1600).Select(edge => edge / 2)], Objective.PartitionDensity);
        await using var tab = await OpenAsync(picture, Tight);

        await FindAsync(tab, "11000");
        await tab.SeeAsync("#selection", "11000Communities499500");
        Assert.Equal(["11001"], await tab.TextsAsync("#selection .neighbours .name"));

        await FindAsync(tab, "10010");
        await PressAsync(tab, "#selection .widen");
        Assert.Equal(2, (await LastFrameAsync(tab)).Rings.Distinct().Count());
    }

    [FactNeeding(Needs.Browser)]
    public async Task The_two_sides_can_share_a_name()
    {
        var graph = _folder.Write("sides.edges", "7 7\n7 8\n8 8\n8 7\n8 70\n70 70\n70 9\n9 9\n9 70\n");
        await using var tab = await RunAndOpenAsync("run", graph, "--bipartite", "--effort", "quick");

        await FindAsync(tab, "70");

        Assert.Equal(["right side", "left side"], await tab.TextsAsync("#matches .grow"));
        Assert.Equal(["8"], await tab.TextsAsync("#selection .neighbours .name"));
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_community_that_is_not_drawn_keeps_its_previous_number()
    {
        var pairs = Enumerable.Range(0, PartitionedNetwork.MostDetailed + 1).Select(pair => $"{pair:D4}").ToList();
        var graph = _folder.Write("pairs.edges", "source target\n" + string.Concat(pairs.Select(pair => $"{pair}a {pair}b\n")));
        var rows = pairs.Select(pair => $"{pair}a,1{pair}\n{pair}b,1{pair}\n");
        var previous = _folder.Write("old.csv", "node,community\n" + string.Concat(rows));
        await using var tab = await RunAndOpenAsync("run", graph, "--previous", previous, "--effort", "quick");

        await FindAsync(tab, "5000b");

        await tab.SeeAsync("#selection", "5000bCommunity15000");
        await tab.SeeAsync("#selection .undrawn");
    }

    [FactNeeding(Needs.Browser)]
    public async Task A_tree_opens_the_leaf_of_any_node_and_both_lists_have_the_same_main_nodes()
    {
        // The node 0.5 has the highest degree of its clique, but only through edges that leave it.
        var graph = Networks.Cliques(Cliques, CliqueSize).AddEdge("0.5", "20.5").AddEdge("0.5", "30.5").AddEdge("0.5", "40.5").Build();
        var tree = CommunityTree.FromPaths([.. graph.Nodes.Select(name => new[] { CliqueOf(name) / 2, CliqueOf(name) % 2 })]);
        var options = new SearchOptions();
        var partition = Formats.Labelling.Of(graph, options, tree.GetLevel(1)) with { Tree = tree };
        var picture = Picture.Of(partition, [.. graph.Nodes.Select((_, label) => $"{label}")], options, proof: null, new PictureOptions());
        await using var tab = await OpenAsync(picture, Tight);

        var mainNodes = await tab.TextsAsync("#communities .main-nodes");
        Assert.Equal("0.11.10.00.2", mainNodes[0]);
        Assert.Equal(mainNodes, await tab.TextsAsync("#children .main-nodes"));

        await FindAsync(tab, "1.4");
        await tab.SeeAsync("#selection .undrawn");
        Assert.Equal(["Whole network", "0", "0:1"], await tab.TextsAsync("#trail li"));
        Assert.Equal(CliqueSize, (await tab.TextsAsync("#children li")).Length);
        Assert.Equal("1.4", await tab.TextAsync("#children [aria-current]"));
    }

    [TheoryNeeding(Needs.Browser)]
    [InlineData(390, 800)]
    [InlineData(1280, 900)]
    public async Task The_card_and_the_drawing_are_both_in_view_and_do_not_overlap(int width, int height)
    {
        await using var tab = await OpenAsync(Networks.PictureOfCliques(4, 6));
        await tab.Page.SetViewportAsync(new() { Width = width, Height = height });
        await tab.UntilAsync("width => innerWidth === width", width);

        await FindAsync(tab, "2.1");

        var (card, drawing) = (await BoxAsync("#selection"), await BoxAsync("#network"));
        Assert.False(card.Overlaps(drawing));
        Assert.All([card, drawing], box => Assert.True(box is { Left: > -1, Top: > -1 } && box.Right <= width && box.Bottom < height + 1));

        async Task<Box> BoxAsync(string selector)
        {
            var sides = await tab.Page.EvaluateFunctionAsync<double[]>(
                "part => ['left', 'top', 'right', 'bottom'].map(side => document.querySelector(part).getBoundingClientRect()[side])",
                selector);
            return new Box(sides[0], sides[1], sides[2], sides[3]);
        }
    }

    private static int CliqueOf(string name) => int.Parse(name.Split('.')[0], System.Globalization.CultureInfo.InvariantCulture);

    private static IEnumerable<string> NumbersIn(Frame frame) => frame.Texts.Where(text => text.All(char.IsAsciiDigit));

    private static Picture ByClique(Graph graph) => Networks.PictureOf(graph, [.. graph.Nodes.Select(CliqueOf)]);

    private static async Task FindAsync(Tab tab, string name)
    {
        await tab.FillAsync("#search", name);
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.UntilAsync("name => document.querySelector('#selection > strong')?.textContent === name", name);
        await tab.SettleAsync();
    }

    /// <summary>Presses a button by the keyboard, which cannot miss it if the page scrolls.</summary>
    private static async Task PressAsync(Tab tab, string button)
    {
        await tab.SeeAsync(button);
        await tab.Page.FocusAsync(button);
        await tab.Page.Keyboard.PressAsync("Enter");
    }

    /// <summary>What the canvas shows once it has come to rest.</summary>
    private static async Task<Frame> LastFrameAsync(Tab tab)
    {
        await tab.SettleAsync();
        return await tab.Page.EvaluateExpressionAsync<Frame>("lastFrame");
    }

    private Task<Tab> OpenAsync(Picture picture, DigestLimits? limits = null)
    {
        using (var file = File.Create(_folder["report.html"]))
        {
            Report.Write(file, picture, "network", run: null, limits: limits);
        }

        return OpenAsync();
    }

    private async Task<Tab> RunAndOpenAsync(params string[] arguments)
    {
        (await Tool.RunAsync([.. arguments, "--report", _folder["report.html"]])).Succeeded();
        return await OpenAsync();
    }

    /// <summary>Opens the report, and from then on records the texts and the selection's rings in each frame of its canvas.</summary>
    private async Task<Tab> OpenAsync()
    {
        var tab = await browser.OpenAsync(new Uri(_folder["report.html"]));
        await tab.SettleAsync();
        await tab.Page.EvaluateExpressionAsync("""
            {
              const canvas = document.getElementById("network");
              const isVisible = (x, y) => x >= 0 && y >= 0 && x <= canvas.clientWidth && y <= canvas.clientHeight;
              let centre;
              Object.assign(canvas.getContext("2d"), {
                fillRect() { globalThis.lastFrame = { width: canvas.clientWidth, height: canvas.clientHeight, texts: [], rings: [] }; },
                fillText(text, x, y) { if (isVisible(x, y)) lastFrame.texts.push(text); },
                arc(x, y) { centre = { x, y }; },
                stroke() {
                  if (this.strokeStyle === "#1b2430" && this.lineWidth === 2 && isVisible(centre.x, centre.y)) lastFrame.rings.push(centre);
                },
              });
              null;
            }
            """);
        return tab;
    }

    private sealed record Frame(double Width, double Height, string[] Texts, Ring[] Rings);

    private sealed record Ring(double X, double Y);
}
