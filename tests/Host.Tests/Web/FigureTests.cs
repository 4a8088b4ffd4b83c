using System.Drawing;
using System.Xml.Linq;
using ModCsa.Formats;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Text;
using ModCsa.Pictures;

namespace ModCsa.Host.Tests.Web;

public sealed class FigureTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("lesmis.edges")]
    [InlineData("karate.edges")]
    public async Task A_small_network_has_every_name_as_text_and_a_legend(string example)
    {
        var (result, figure) = await DrawAsync(Tool.Example(example));
        var membership = result.Json.GetProperty("membership").EnumerateObject().ToList();

        Assert.Subset(figure.Texts("labels").ToHashSet(), membership.Select(node => node.Name).ToHashSet());
        Assert.Equal(membership.CountBy(node => node.Value.GetInt32()).OrderBy(size => size.Key).Select(size => $"{size.Key}: {size.Value} nodes"), figure.Texts("communities"));
        Assert.All(membership, node => Assert.Equal(Palette.Colours[node.Value.GetInt32()].Hex(), (string?)figure.Node(node.Name).Attribute("fill")));
        Assert.Contains($"Modularity {result.Json.GetProperty("score").GetDouble():F6}", figure.Prose("caption"));
    }

    [Fact]
    public async Task The_report_and_a_gexf_file_have_the_figures_layout_and_colours()
    {
        var (_, figure) = await DrawAsync(Tool.Example("lesmis.edges"), "--report", _folder["report.html"], "-o", _folder["result.gexf"]);
        var report = Pages.DataOf(_folder["report.html"]);
        var nodes = XElement.Load(_folder["result.gexf"]).Named("node").ToDictionary(node => (string)node.Attribute("id")!);

        Assert.Equal(File.ReadAllText(_folder["figure.svg"]), report.GetProperty("figure").GetString());
        var scale = (Drawn("Cosette", "cx") - Drawn("Myriel", "cx")) / (Stored("Cosette", "x") - Stored("Myriel", "x"));
        foreach (var community in report.GetProperty("network").GetProperty("communities").EnumerateArray())
        {
            foreach (var (rank, member) in community.GetProperty("members").EnumerateArray().Index())
            {
                var name = report.GetProperty("network").GetProperty("nodes").GetProperty("name")[member.GetInt32()].GetString()!;
                Assert.Equal((Stored(name, "x"), -Stored(name, "y")), (community.GetProperty("places")[3 * rank].GetDouble(), community.GetProperty("places")[(3 * rank) + 1].GetDouble()));
                Assert.Equal(scale * (Stored(name, "x") - Stored("Myriel", "x")), Drawn(name, "cx") - Drawn("Myriel", "cx"), 1.0);
                Assert.Equal(scale * (Stored("Myriel", "y") - Stored(name, "y")), Drawn(name, "cy") - Drawn("Myriel", "cy"), 1.0);
                Assert.Equal(community.GetProperty("colour").GetString(), $"#{string.Concat(nodes[name].Named("color").Single().Attributes().Select(part => $"{(int)part:x2}"))}");
            }
        }

        double Drawn(string name, string axis) => (double)figure.Node(name).Attribute(axis)!;

        double Stored(string name, string axis) => (double)nodes[name].Named("position").Single().Attribute(axis)!;
    }

    [Fact]
    public async Task Attributes_name_the_nodes_and_give_each_communitys_make_up()
    {
        var graph = _folder.Write("graph.edges", "a b\nb c\na c\nc x\nx y\ny z\nx z\n");
        var table = _folder.Write("nodes.csv", "id,title,team\na,Anna Karenina,red\nb,,red\nc,Carl,blue\nx,Xavier,blue\ny,Yuri,blue\nz,Zoë,\n");
        var (result, figure) = await DrawAsync(graph, "--nodes", table, "--label", "Title", "--annotate", "team");

        Assert.Subset(figure.Texts("labels").ToHashSet(), new HashSet<string> { "Anna Karenina", "b", "Zoë" });
        Assert.Equal(["Make-up by team", "0", "1", "red", "blue", "no value", "2", "1", "2", "1"], figure.Texts("make-up"));

        // By hand, for the counts (2, 1) and (0, 2).
        Assert.All([result.Error, figure.Prose("agreement")], text => Assert.Contains("NMI 0.433, adjusted Rand index 0.167, leaving out 1 node", text));
        (await Tool.RunAsync("run", graph, "--nodes", table, "--time-limit", "1h", "--annotate", "taem")).Refused("--annotate", "Did you mean 'team'?");
        (await Tool.RunAsync("run", graph, "--time-limit", "1h", "--label", "title", "--figure", _folder["other.svg"])).Refused("--label", "--nodes");
        (await Tool.RunAsync("run", graph, "--nodes", table, "--label", "title")).Refused("--label", "--figure");
    }

    [Fact]
    public async Task Score_draws_anyones_partition_under_its_own_names()
    {
        var graph = _folder.Write("graph.edges", "a b\nb c\na c\nc x\nx y\n");
        var partition = _folder.Write("mine.csv", "node,community\na,few\nb,few\nc,many\nx,many\ny,many\n");
        (await Tool.RunAsync("score", graph, partition, "--resolution", "2", "--figure", _folder["figure.svg"], "--report", _folder["report.html"])).Succeeded();

        Assert.Equal(["many: 3 nodes", "few: 2 nodes"], XElement.Load(_folder["figure.svg"]).Texts("communities"));
        Assert.Equal($"modcsa score {graph} {partition} --resolution 2", Pages.DataOf(_folder["report.html"]).GetProperty("command").GetProperty("line").GetString());
    }

    [Theory]
    [InlineData("run", "--figure", "figure.png")]
    [InlineData("run", "--report", "report.svg")]
    [InlineData("score", "--figure", "figure.html")]
    [InlineData("sweep", "--report", "report.pdf")]
    public async Task An_extension_must_match_the_content(string command, string flag, string name)
    {
        string[] more = command switch { "score" => ["partition.tsv"], "sweep" => ["--resolution", "1:2:2"], _ => [] };

        (await Tool.RunAsync([command, Tool.Example("karate.edges"), .. more, flag, _folder[name]])).Refused(flag, Path.GetExtension(name));
        Assert.False(File.Exists(_folder[name]));
    }

    [Fact]
    public async Task Negative_edges_are_apart_and_limits_are_stated()
    {
        var (_, figure) = await DrawAsync(_folder.Write("graph.edges", "a b 1\nc d 1\na c -1\nb d -2\nb c 0.1\n"), "--signed", "--max-size", "2");

        Assert.Equal(2, figure.Part("edges-negative").Elements().Count());
        Assert.NotNull(figure.Part("edges-negative").Attribute("stroke-dasharray"));
        Assert.Single(figure.Part("edges-between").Elements());
        Assert.Contains("at most 2 nodes in a community", figure.Prose("caption"));
    }

    [Fact]
    public async Task The_two_sides_have_two_shapes()
    {
        var (_, figure) = await DrawAsync(_folder.Write("graph.edges", "1 1\n1 2\n2 3\n"), "--bipartite");

        Assert.Equal(["circle", "circle", "rect", "rect", "rect"], figure.Part("nodes").Elements().Select(node => node.Name.LocalName));
        Assert.StartsWith("2 left and 3 right nodes", figure.Prose("caption"));
    }

    [Fact]
    public async Task Ribbons_count_the_nodes_that_stay_and_move_between_layers()
    {
        var graph = _folder.Write("graph.edges", "1 a b\n1 b c\n1 a c\n1 x y\n2 a b\n2 c x\n2 x y\n2 c y\n");
        var (_, figure) = await DrawAsync(graph, "--layer-column", "1", "--ordered", "--coupling", "0.1");

        Assert.Equal(["1 node from 0 to 1", "2 nodes in 0", "2 nodes in 1"], figure.Part("ribbons").Elements().Select(ribbon => ribbon.Value).Order());
        Assert.Equal(["Layer 1", "Layer 2"], figure.Texts("layers"));
        Assert.Contains("coupling 0.1 between neighbouring layers", figure.Prose("caption"));
    }

    [Theory]
    [InlineData("a b 1\nb c 1\nc a 1\nc d -2\nd e 1\n", "--signed")]
    [InlineData("a b\nb c\n", "--effort quick --max-trials 3")]
    [InlineData("1 1\n1 2\n2 2\n3 3\n", "--bipartite --communities 2")]
    [InlineData("0 a b\n0 c d\n1 a c\n5 b d\n9 a b\n", "--layer-column 1 --window 2 --coupling 0.5 --min-size 2")]
    public async Task The_reports_command_repeats_each_kind(string edges, string flags)
    {
        var first = await Tool.RunAsync(["run", _folder.Write("graph.edges", edges), .. flags.Split(' '), "--report", _folder["report.html"]]);
        var line = Pages.DataOf(_folder["report.html"]).GetProperty("command").GetProperty("line").GetString()!;

        Assert.All(flags.Split("--", StringSplitOptions.RemoveEmptyEntries), flag => Assert.Contains($"--{flag.Trim()}", line));
        Assert.Equal(first.Succeeded().Output, (await Tool.RunAsync(line.Split(' ')[1..])).Succeeded().Output);
    }

    [Fact]
    public async Task A_sweep_marks_each_stable_range()
    {
        var sweep = await Tool.RunAsync("sweep", Tool.Example("karate.edges"), "--resolution", "0.1:3:12", "--max-trials", "20", "--json", "--figure", _folder["sweep.svg"]);
        var stable = sweep.Json.GetProperty("partitions").EnumerateArray().Where(partition => partition.GetProperty("verdict").GetString() == "stable").ToList();
        var figure = XElement.Load(_folder["sweep.svg"]);

        Assert.NotEmpty(stable);
        Assert.Equal(stable.Select(partition => partition.GetProperty("communities").ToString()), figure.Part("stable-ranges").Named("rect").Select(band => band.Value.Split(' ')[0]));
        Assert.All(["communities", "score", "bits"], plot => Assert.Equal(12, figure.Part(plot).Named("circle").Count()));
    }

    [Fact]
    public void A_large_network_is_a_map_of_its_communities()
    {
        var figure = XElement.Parse(Figure.Of(Networks.PictureOfCliques(310, 5)).ToString());

        Assert.Equal(300, figure.Part("discs").Elements().Count());
        Assert.Contains("The 300 largest communities are drawn, which hold 96% of the nodes.", figure.Prose("note"));
    }

    [Theory]
    [InlineData(Browser.HostileName)]
    [InlineData("]]>\u0001\u202e\uffff\n")]
    public void Names_stay_text(string name)
    {
        var graph = new GraphBuilder { Kind = GraphKind.Layered }.AddLayerEdge(name, name, "b").AddLayerEdge("2", name, "b").Build();
        var attributes = new GraphAttributes([new AttributeColumn(name, AttributeType.Text, new Dictionary<int, string>(), name)], []);
        var picture = Picture.Of(new Labelling(graph, [0, 0, 0, 0]) { Attributes = attributes }, [name], new SearchOptions(), null, new PictureOptions(name, name));
        var figure = XElement.Parse(Figure.Of(picture).ToString());

        Assert.Subset(new HashSet<string> { "g", "title", "text", "path", "rect", "circle" }, figure.Descendants().Select(element => element.Name.LocalName).ToHashSet());
        Assert.Contains(figure.Texts("layer-names"), text => text.StartsWith(name[..3], StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(Objective.Modularity, "", new[] { 0 })]
    [InlineData(Objective.Modularity, "a b 1e-90,b c 1e90,c c 1", new[] { 0, 1, 1, 2 })]
    [InlineData(Objective.PartitionDensity, "a b 1,b c 1,a c 1,c d 1,d e 1,c e 1", new[] { 0, 0, 0, 1, 1, 1 })]
    public void Odd_networks_get_finite_figures(Objective objective, string edges, int[] labels)
    {
        var graph = new GraphBuilder(directed: objective == Objective.Modularity).AddNode("alone");
        foreach (var edge in edges.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(edge => edge.Split(' ')))
        {
            _ = objective == Objective.Modularity ? graph.AddEdge(edge[0], edge[1], double.Parse(edge[2], null)) : graph.AddEdge(edge[0], edge[1]);
        }

        var figure = Figure.Of(Networks.PictureOf(graph.Build(), labels, objective)).ToString();

        Assert.Contains("alone", XElement.Parse(figure).Texts("labels"));
        Assert.DoesNotMatch("NaN|INF|Infinity", figure);
    }

    /// <summary>The matrices simulate protanopia, deuteranopia and tritanopia (Machado, Oliveira and Fernandes 2009).</summary>
    [Theory]
    [InlineData(0.152286, 1.052583, -0.204868, 0.114503, 0.786281, 0.099216, -0.003882, -0.048116, 1.051998)]
    [InlineData(0.367322, 0.860646, -0.227968, 0.280085, 0.672501, 0.047413, -0.011820, 0.042940, 0.968881)]
    [InlineData(1.255528, -0.076749, -0.178779, -0.078411, 0.930809, 0.147602, 0.004733, 0.691367, 0.303900)]
    public void Colours_stay_distinct_for_colour_blind_readers(params double[] vision)
    {
        var seen = Array.ConvertAll(Palette.Colours, Lab);

        Assert.InRange(seen.SelectMany((one, index) => seen.Take(index).Select(other => Math.Sqrt(one.Zip(other, (a, b) => (a - b) * (a - b)).Sum()))).Min(), 15, 100);

        double[] Lab(Color colour)
        {
            var linear = new[] { colour.R, colour.G, colour.B }.Select(part => part <= 10 ? part / 3294.6 : Math.Pow(((part / 255.0) + 0.055) / 1.055, 2.4));
            var xyz = Times([0.4339, 0.3762, 0.1899, 0.2126, 0.7152, 0.0722, 0.0177, 0.1095, 0.8728], Times(vision, linear).Select(part => Math.Clamp(part, 0, 1))).Select(Math.Cbrt).ToArray();
            return [116 * xyz[1], 500 * (xyz[0] - xyz[1]), 200 * (xyz[1] - xyz[2])];
        }

        static IEnumerable<double> Times(double[] matrix, IEnumerable<double> vector) => matrix.Chunk(3).Select(row => row.Zip(vector, (a, b) => a * b).Sum());
    }

    private async Task<(Outcome Result, XElement Figure)> DrawAsync(string graph, params string[] flags) =>
        ((await Tool.RunAsync(["run", graph, "--json", "--figure", _folder["figure.svg"], .. flags])).Succeeded(), XElement.Load(_folder["figure.svg"]));
}
