namespace ModCsa.Host.Tests.Partitions;

/// <summary>The partitions of two-mode and layered graphs, in which names recur, through every format and back.</summary>
public sealed class KindResultTests : IDisposable
{
    // User 1 is with film 3 and film 1 with user 3, so the two called 1 are apart.
    private const string TwoMode = "1 3\n1 4\n2 3\n2 4\n3 1\n3 2\n4 1\n4 2\n2 2\n";

    // c changes its group, in layers whose names need escaping.
    private const string Layered = "when,source,target\n=1:a,a,b\n=1:a,b,c\n=1:a,a,c\n=1:a,d,e\n2,a,b\n2,c,d\n2,c,e\n2,d,e\n";

    private static readonly string[] Layers = ["--layer-column", "when", "--coupling", "0.1"];

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Formats => ["tsv", "csv", "json", "parquet", "graphml", "gexf", "gml"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    [InlineData("clu")]
    public Task A_two_mode_result_reads_back(string format) => ReadsBackAsync(_folder.Write("g.txt", TwoMode), ["--bipartite"], format, "sideMembership");

    [Theory]
    [MemberData(nameof(Formats))]
    public Task A_layered_result_reads_back(string format) => ReadsBackAsync(_folder.Write("g.csv", Layered), Layers, format, "layerMembership");

    [Fact]
    public async Task A_plain_table_applies_to_all_of_a_nodes_layers()
    {
        var (graph, plain) = (_folder.Write("g.csv", Layered), _folder.Write("p.txt", "a x\nb x\nc x\nd y\ne y\n"));
        var json = (await Tool.RunAsync(["score", graph, plain, "--json", .. Layers])).Json;

        // Surpluses of 4 - 40/16 and 2 - 32/16, and five pairs that are all together.
        Assert.Equal((1.5 + 0 + 0.5) / 8.5, json.GetProperty("score").GetDouble(), 1e-12);
        Assert.Equal(0, json.GetProperty("disconnected").GetArrayLength());
        var states = _folder.Write("s.csv", "node,layer,community\na,1,0\na,2,0\nb,1,0\nc,2,0\nd,1,1\ne,1,1\n");
        Assert.Equal(0, (await Tool.RunAsync("compare", plain, states, "--json")).Json.GetProperty("vi").GetDouble());
    }

    [Fact]
    public async Task What_has_no_sound_reading_is_refused_by_name()
    {
        var (sides, layers) = (_folder.Write("g.txt", TwoMode), _folder.Write("g.csv", Layered));
        var states = _folder.Write("s.csv", "node,side,community\n1,left,0\n1,right,1\n");
        Assert.Contains("'1' names a node on each side", await RefusalAsync("score", sides, _folder.Write("p.txt", "1 x\n2 x\n3 y\n4 y\n"), "--bipartite"));
        Assert.Contains("'1' names a node on each side", await RefusalAsync("run", sides, "--nodes", _folder.Write("n.csv", "id,age\n1,30\n"), "--bipartite"));
        Assert.Contains("a graph that is read with --bipartite", await RefusalAsync("score", sides, states));
        Assert.Contains("Missing, 6 nodes: 'left:2'", await RefusalAsync("score", sides, states, "--bipartite"));
        Assert.Contains("A .clu file holds one community for each node", await RefusalAsync(["run", layers, "-o", _folder["r.clu"], .. Layers]));

        static async Task<string> RefusalAsync(params string[] arguments)
        {
            var outcome = await Tool.RunAsync(arguments);
            Assert.Equal(2, outcome.ExitCode);
            return outcome.Error;
        }
    }

    [Fact]
    public async Task Ordered_layers_whose_names_do_not_show_their_order_need_one()
    {
        var graph = _folder.Write("g.csv", "when,source,target\nbefore,a,b\nduring,a,b\nafter,a,b\n");
        string[] command = ["run", graph, "--layer-column", "when", "--ordered", "--max-trials", "1"];
        var asked = await Tool.RunAsync(command);
        Assert.Equal(2, asked.ExitCode);
        Assert.Contains("--layer-order file", asked.Error);
        var run = await Tool.RunAsync([.. command, "--layer-order", "file"]);
        Assert.Contains("'before', 'during', 'after'", run.Succeeded().Error);
    }

    [Fact]
    public async Task Limits_hold_without_edges_and_the_summary_agrees()
    {
        var run = await Tool.RunAsync("run", _folder.Write("g.adjlist", "a\nb\nc\n"), "--communities", "1", "--json");
        Assert.Equal(1, run.Json.GetProperty("communities").GetInt32());
        Assert.DoesNotContain("alone", run.Error);
    }

    private async Task ReadsBackAsync(string graph, string[] flags, string format, string key)
    {
        var (file, reference) = (_folder[$"r.{format}"], _folder["reference.json"]);
        var run = await Tool.RunAsync(["run", graph, "--max-trials", "60", "--json", "--stability", "-o", file, .. flags]);
        File.WriteAllText(reference, run.Succeeded().Output);
        var states = run.Json.GetProperty(key).EnumerateArray().Select(state => (Node: state.GetProperty("node").GetString(), Community: state.GetProperty("community").GetInt32())).ToList();
        Assert.Contains(states.GroupBy(state => state.Node), node => node.Distinct().Count() > 1);
        var score = run.Json.GetProperty("score").GetDouble();
        Assert.Equal(score, (await Tool.RunAsync(["score", graph, file, "--json", .. flags])).Json.GetProperty("score").GetDouble(), 1e-12);
        Assert.Equal(0, (await Tool.RunAsync(["compare", reference, file, "--json", .. format == "clu" ? ["--graph", graph, .. flags] : Array.Empty<string>()])).Json.GetProperty("vi").GetDouble());
        var again = await Tool.RunAsync(["run", graph, "--max-trials", "1", "--json", "--initial", file, "--fixed", file, .. flags]);
        Assert.Equal(score, again.Json.GetProperty("score").GetDouble(), 1e-12);
        Assert.Contains($"{states.Count} fixed ", again.Error);
    }
}
