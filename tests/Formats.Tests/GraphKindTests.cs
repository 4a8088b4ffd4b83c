using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

public class GraphKindTests
{
    private const string Gml = "graph [ node [ id 1 label \"a\" {0} ] node [ id 2 label \"x\" {1} ] node [ id 3 label \"b\" {0} ] "
        + "edge [ source 1 target 2 kind \"work\" ] edge [ source 2 target 3 kind \"home\" ] ]";

    [Theory]
    [InlineData("a b -1\nb c 2\n", "signed", "a-b:-1; b-c:2")]
    [InlineData("from,to,year,sign\na,b,1999,-1\nb,c,2001,1\n", "signed", "a-b:-1; b-c:1")]
    [InlineData(",a,b,c\na,1,-0.5,0\nb,-0.5,1,0.25\nc,0,0.25,1\n", "signed", "a-b:-0.5; b-c:0.25")]
    [InlineData(",a,b\na,1,-0.5\nb,-0.5,2\n", "signed", "a-a:1; a-b:-0.5; b-b:2")]
    [InlineData("%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 1\n2 1 -0.5\n2 2 1\n", "signed", "1-2:-0.5")]
    [InlineData("*Vertices 2\n*Matrix\n0 -2\n0 0\n", "signed", "1>2:-2")]
    [InlineData("1 1\n1 2\n2 1\n", "bipartite", "left/1-right/1; left/1-right/2; left/2-right/1")]
    [InlineData("user,item,weight\n1,1,-2\n2,3,0\n,4,\n", "bipartite signed source-column=user target-column=item", "left/1-right/1:-2; left/2; right/3; right/4")]
    [InlineData("% bip unweighted\n% 1 1 2\n1 1\n", "bipartite", "left/1-right/1; right/2")]
    [InlineData(",x,y,z\na,1,0,0\nb,2,3,0\n", "bipartite", "left/a-right/x:1; left/b-right/x:2; left/b-right/y:3; right/z")]
    [InlineData("\"x\" \"y\"\n\"1\" 1 0\n\"2\" 0 1\n\"3\" 0 1\n", "bipartite", "left/1-right/x; left/2-right/y; left/3-right/y")]
    [InlineData("plant,x,y\na,1,0\nb,0,1\nc,0,0\n", "bipartite", "left/a-right/x; left/b-right/y; left/c")]
    [InlineData("1,0,0,0\n0,1,1,0\n", "bipartite", "left/1-right/1; left/2-right/2; left/2-right/3; right/4")]
    [InlineData(",a,b,x\na,0,0,1\nb,0,0,1\nx,1,1,0\n", "bipartite", "left/a-right/x; left/b-right/x")]
    [InlineData("%%MatrixMarket matrix coordinate pattern general\n1 3 2\n1 1\n1 2\n", "bipartite", "left/1-right/1; left/1-right/2; right/3")]
    [InlineData("%%MatrixMarket matrix array real general\n1 2\n0\n3\n", "bipartite", "left/1-right/2:3; right/1")]
    [InlineData("work a b\nhome a c\n", "layer-column=1", "home/a-home/c; work/a-work/b")]
    [InlineData("1 7 2 0.5\n1 8 2 0\n2 9 3 4\n", "layer-column=2 directed", "7/1>7/2:0.5; 9/2>9/3:4")]
    [InlineData("kind,who,whom,note,weight\nwork,a,b,x,2\n", "layer-column=kind", "work/a-work/b:2")]
    [InlineData("a pp b\na pd b\n", "format=sif layer-column=2", "pd/a-pd/b; pp/a-pp/b")]
    [InlineData("1704103199 a b\n1704103200 a b\n", "window=1h", "2024-01-01T09:00Z/a-2024-01-01T09:00Z/b; 2024-01-01T10:00Z/a-2024-01-01T10:00Z/b")]
    [InlineData("a b 1704103199000\n", "window=1d", "2024-01-01/a-2024-01-01/b")]
    [InlineData("a,b,2024-01-08T00:30:00.123456789+01:00\nb,c,2024-01-08 12:00\n", "window=1w", "2024-01-01/a-2024-01-01/b; 2024-01-08/b-2024-01-08/c")]
    [InlineData("a,b,20240131\nb,c,20240401\n", "window=3mo", "2024-01/a-2024-01/b; 2024-04/b-2024-04/c")]
    [InlineData("from,to,year\na,b,1999\nb,c,2004\n", "window=5", "1995/a-1995/b; 2000/b-2000/c")]
    [InlineData("20 a b\n140 a b\n", "window=1min layer-column=1", "0/a-0/b; 120/a-120/b")]
    public void Each_kind_is_read(string text, string options, string expected) => Assert.Equal(expected, SpellStates(Read(text, options: options).Graph));

    [Theory]
    [InlineData("bipartite 1", "bipartite 0", "bipartite", "left/x-right/a; left/x-right/b")]
    [InlineData("", "", "bipartite", "left/a-right/x; left/b-right/x")]
    [InlineData("", "", "layer-column=kind", "home/b-home/x; work/a-work/x")]
    public void A_graph_file_has_its_sides_and_layers_in_attributes(string one, string other, string options, string expected) =>
        Assert.Equal(expected, SpellStates(Read(Gml.Replace("{0}", one).Replace("{1}", other), options: options).Graph));

    [Theory]
    [InlineData("a b -1\n", "", "is negative. If negative weights mean conflict or opposition, use --signed.")]
    [InlineData("a b -1\n", "signed unweighted", "--unweighted and --signed contradict")]
    [InlineData("a pp b\n", "signed format=sif", "--signed does not apply to the format sif")]
    [InlineData("a b\n", "bipartite directed", "Leave out --directed")]
    [InlineData("a b c\n", "bipartite layer-column=3", "both two-mode and layered")]
    [InlineData("*Vertices 3\n*Edges\n1 2\n2 3\n3 1\n", "bipartite", "stays on one side")]
    [InlineData(",x,y\na,0,1\nb,1,0\n", "", "use --bipartite")]
    [InlineData(",x,x\na,0,1\nb,1,0\n", "bipartite", "two columns are labelled 'x'")]
    [InlineData("%%MatrixMarket matrix coordinate pattern general\n1 3 1\n2 1\n", "bipartite", "line 3: the entry lies outside")]
    [InlineData("0 1\n1 0\n", "format=matrix layer-column=1", "--layer-column does not apply to the format matrix")]
    [InlineData("a,b,x\nb,c,\n", "layer-column=3", "line 2: the edge's layer is missing")]
    [InlineData("from,to\na,b\n", "layer-column=1", "cannot hold both the layers and the nodes")]
    [InlineData("a b\n", "window=1h", "needs a column of times")]
    [InlineData("20 1 2\n40 2 3\n", "window=1h", "Use --layer-column 1 for times from column 1")]
    [InlineData("a,b,01/02/2024\n", "window=1d", "--layer-order day-month-year")]
    [InlineData("a b +\nb c -\nc a +\n", "signed", "write 1 or -1")]
    [InlineData("a b\n", "window=0h", "--window must be a positive length")]
    [InlineData(Gml, "layer-column=colour", "The attributes of its edges are 'kind'")]
    public void What_has_no_meaning_is_refused_by_name(string text, string options, string expected) =>
        Assert.Contains(expected, Refusal(text.Replace("{0}", "").Replace("{1}", ""), options: options));

    [Theory]
    [InlineData("a x\na y\nb x\nb y\nc x\nc y\n", "", "looks two-mode. --bipartite")]
    [InlineData("1 1\n2 2\n3 3\n4 4\n5 5\n1 6\n2 7\n", "", "such as users and films, use --bipartite")]
    [InlineData("a b -1\nb c 1\n", "signed", "2 edges (1 negative)")]
    [InlineData("a x\na y\n", "bipartite", "3 nodes (1 left, 2 right), 2 edges, two-mode")]
    [InlineData("10 a b\n9 a c\n", "layer-column=1", "3 nodes in 2 layers (4 states)")]
    [InlineData("10 a b\n9 a c\n", "layer-column=1", "The layers, in order: '9', '10'.")]
    [InlineData("0 a b\n30 a c\n", "layer-column=1 window=10", "2 windows without edges")]
    public void The_summary_shows_the_kind(string text, string options, string expected) =>
        Assert.Contains(expected, Flags.Of(string.Join('\n', Read(text, options: options).Summary.Lines())));

    [Fact]
    public void Only_a_window_orders_the_layers() =>
        Assert.Equal((true, false), (Read("1 a b\n", options: "layer-column=1 window=1").Graph.Parts!.IsOrdered, Read("1 a b\n", options: "layer-column=1").Graph.Parts!.IsOrdered));

    [FactNeeding(Needs.Data)]
    public void Real_networks_of_each_kind_have_an_edge_for_each_row()
    {
        var folder = Path.Combine(Repository.Data, "networks");
        var networks = File.ReadLines(Path.Combine(folder, "KINDS.tsv")).Skip(1).Select(line => line.Split('\t')).Where(row => !row[1].Contains("-size")).ToList();
        Assert.NotEmpty(networks);
        Assert.All(networks, row =>
        {
            var (path, flags) = (Path.Combine(folder, row[0]), row[1].Split(' '));
            var graph = GraphReader.Read(path, new ReadOptions().With(flags[0][2..], flags.ElementAtOrDefault(1) ?? "true")).Graph;
            var kind = flags[0] switch { "--bipartite" => GraphKind.TwoMode, "--layer-column" => GraphKind.Layered, _ => GraphKind.OneMode };
            var isWeighted = File.ReadLines(path).First().Split(' ').Length == (kind == GraphKind.Layered ? 4 : 3);
            Assert.Equal((kind, File.ReadLines(path).Count(), isWeighted), (graph.Kind, graph.EdgeCount, graph.IsWeighted));
        });
    }

    private static string SpellStates(Graph graph) => Spell(new Graph(
        [.. graph.Names.Select((name, node) => graph.Parts is null ? name : $"{graph.Parts.NameOf(node)}/{name}")], graph.Offsets, graph.Targets, graph.Weights, graph.IsDirected));
}
