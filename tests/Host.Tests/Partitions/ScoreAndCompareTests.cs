using System.Text;
using System.Text.Json;
using ModCsa.Formats;
using ModCsa.Formats.Writers;

namespace ModCsa.Host.Tests.Partitions;

public sealed class ScoreAndCompareTests : IDisposable
{
    private const string Triangles = "a b\nb c\nc a\nc d\nd e\ne f\nf d\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Score_describes_each_community_and_finds_a_disconnected_one()
    {
        var partition = _folder.Write("p.csv", "Node,Cluster\na,left\nb,left\nf,left\nc,mid\nd,mid\ne,mid\n");
        var json = (await Tool.RunAsync(["score", "-", partition, "--json", "--resolution", "0.5"], null, Encoding.UTF8.GetBytes(Triangles))).Json;
        Assert.Equal((3.0 / 7) - (0.5 * (36 + 64) / 196), json.GetProperty("score").GetDouble(), 1e-12);
        Assert.Equal("left", Assert.Single(json.GetProperty("disconnected").EnumerateArray()).GetString());
        Assert.Equal(
            """{"community":"left","size":3,"internalWeight":1,"externalWeight":4,"components":2,"conductance":0.6666666666666666}""",
            JsonSerializer.Serialize(json.GetProperty("details")[0]));
    }

    [Fact]
    public async Task Score_says_which_limits_a_partition_breaks()
    {
        var (graph, partition) = (_folder.Write("g.txt", Triangles), _folder.Write("p.txt", "a b c d\ne f\n"));
        var broken = await Tool.RunAsync("score", graph, partition, "--json", "--max-size", "3", "--min-size", "2", "--communities", "3");
        Assert.Equal("""["maxSize","communities"]""", JsonSerializer.Serialize(broken.Json.GetProperty("brokenLimits")));
        Assert.Contains("warning: the partition breaks --max-size: '1' is larger than 3.", broken.Error);
        Assert.Contains("broken limits\tnone\n", (await Tool.RunAsync("score", graph, partition, "--max-size", "4")).Succeeded().Output);
    }

    [Fact]
    public async Task Compare_takes_the_shared_nodes_and_the_columns_that_are_asked_for()
    {
        var result = _folder.Write("r.tsv", "node\tcommunity\na\t0\nb\t0\nc\t1\nd\t1\nz\t1\n");
        var cells = _folder.Write("cells.csv", "barcode,batch,type\na,1,T\nb,2,T\nc,1,B\nd,2,B\n");
        Assert.Contains("--community-column picks", (await Tool.RunAsync("compare", result, cells)).Error);
        Assert.Contains("--shared compares the 4 that both have", (await Tool.RunAsync("compare", result, cells, "--community-column", "type")).Error);
        var json = (await Tool.RunAsync("compare", result, cells, "--community-column", "type", "--shared", "--json")).Json;
        Assert.Equal((1, 4), (json.GetProperty("nmi").GetDouble(), json.GetProperty("shared").GetInt32()));
        json = (await Tool.RunAsync("compare", cells, cells, "--community-column", "type", "--second-column", "batch", "--json")).Json;
        Assert.Equal(0, json.GetProperty("nmi").GetDouble(), 1e-12);
        Assert.Contains("names 'tpye'", (await Tool.RunAsync("compare", result, result, "--community-column", "tpye")).Error);
    }

    [Fact]
    public async Task Score_is_undefined_without_edges()
    {
        var outcome = await Tool.RunAsync("score", _folder.Write("g.net", "*Vertices 2\n"), _folder.Write("p.clu", "*Vertices 2\n1\n2\n"));
        Assert.StartsWith("modularity\tundefined", outcome.Succeeded().Output);
        Assert.Contains("2 isolated nodes", outcome.Error);
    }

    [Fact]
    public async Task Missing_and_unknown_nodes_are_named()
    {
        string graph = _folder.Write("g.txt", "a b\nb c\n"), partition = _folder.Write("p.txt", "a 0\nb 0\nz 1\n");
        (await Tool.RunAsync("score", graph, partition)).Refused("Missing, 1 node: 'c'", "Unknown to the graph, 1 node: 'z'");
        (await Tool.RunAsync("compare", partition, _folder.Write("p.clu", "*Vertices 3\n1\n1\n2\n"))).Refused("'a', 'b', 'z'", "--graph");
    }

    [Fact]
    public async Task A_json_result_reads_back_as_a_partition()
    {
        var graph = _folder.Write("g.txt", Triangles);
        (await Tool.RunAsync("run", graph, "-o", _folder["r.json"])).Succeeded();
        var outcome = await Tool.RunAsync("compare", _folder["r.json"], _folder.Write("p.clu", "*Vertices 6\n2\n2\n2\n1\n1\n1\n"), "--graph", graph);
        Assert.Equal("vi\t0\nnmi\t1\nrand\t1\nadjustedRand\t1\n", outcome.Succeeded().Output);
    }

    [FactNeeding(Needs.Python)]
    public async Task Compare_agrees_with_igraph()
    {
        var random = new Random(1);
        int[] first = [.. Enumerable.Range(0, 300).Select(_ => random.Next(7))], second = [.. first.Select(label => random.Next(3) == 0 ? random.Next(12) : label)];
        var ours = (await Tool.RunAsync("compare", _folder.Write("a.txt", string.Join('\n', first)), _folder.Write("b.txt", string.Join('\n', second)), "--json")).Json;
        const string Script = """
            import igraph, json, sys
            a, b = ([int(line) for line in open(path)] for path in sys.argv[1:])
            print(json.dumps({key: igraph.compare_communities(a, b, key.replace("Rand", "_rand")) for key in ["vi", "nmi", "rand", "adjustedRand"]}))
            """;
        var theirs = (await Tool.RunOtherAsync(Tools.Python, "-c", Script, _folder["a.txt"], _folder["b.txt"])).Json;
        Assert.All(theirs.EnumerateObject(), measure => Assert.Equal(measure.Value.GetDouble(), ours.GetProperty(measure.Name).GetDouble(), 1e-12));
    }

    [FactNeeding(Needs.Python)]
    public async Task Networkx_reads_our_graph_files_and_we_read_its()
    {
        string[] names = ["007", "<a> & \"b\"", "=1+1", "Zoë 東😀", "lone", "two\nlines"];
        var graph = new GraphBuilder(directed: true).AddEdge(names[0], names[1], 1e-12).AddEdge(names[3], names[2], 2).AddEdge(names[5], names[5], 1e21).AddNode(names[4]).Build();
        string[] formats = ["graphml", "gexf", "gml"];
        Array.ForEach(formats, format => ResultWriter.Write(_folder[$"ours.{format}"], new Labelling(graph, [0, 0, 1, 1, 2, 3])));
        const string Script = """
            import json, networkx, sys
            found = []
            for kind in sys.argv[2:]:
                graph = getattr(networkx, "read_" + kind)(f"{sys.argv[1]}/ours.{kind}")
                found.append([graph.is_directed(), list(graph.nodes(data="community")), list(graph.edges(data="weight"))])
                getattr(networkx, "write_" + kind)(graph, f"{sys.argv[1]}/theirs.{kind}")
            print(json.dumps(found))
            """;
        var found = (await Tool.RunOtherAsync(Tools.Python, ["-c", Script, _folder.Path, .. formats])).Json;
        var expected = JsonElement.Parse("""
            [true, [["007", 0], ["<a> & \"b\"", 0], ["=1+1", 1], ["Zoë 東😀", 1], ["lone", 2], ["two\nlines", 3]],
             [["007", "<a> & \"b\"", 1e-12], ["Zoë 東😀", "=1+1", 2], ["two\nlines", "two\nlines", 1e21]]]
            """);
        Assert.Equal(formats.Length, found.EnumerateArray().Count(read => JsonElement.DeepEquals(expected, read)));
        Assert.All(formats, format => Assert.Equal(Graphs.GraphCodec.Encode(graph), Graphs.GraphCodec.Encode(GraphReader.Read(_folder[$"theirs.{format}"], new ReadOptions()).Graph)));
    }
}
