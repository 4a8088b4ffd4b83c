using System.Text.Json;

namespace ModCsa.Host.Tests.Partitions;

/// <summary>A tree's files: those that <c>run --nested</c> writes, and those that <c>score --nested</c> reads.</summary>
public sealed class TreeTests : IDisposable
{
    private const string Ring = "a b\nb c\nc d\nd e\ne f\nf a\n";

    // One tree of the ring in each form. The branch of e and f ends at the top.
    private const string Table = "node,level1,level2\na,west,x\nb,west,x\nc,west,y\nd,west,y\ne,east,\nf,east,\n";

    private static readonly string Lesmis = Tool.Example("lesmis.edges");
    private static readonly string[] Search = ["run", Lesmis, "--nested", "--leaf-size", "4", "--effort", "quick"];
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_tables_levels_number_the_starts_of_the_paths()
    {
        var result = (await Tool.RunAsync([.. Search, "--json", "-o", _folder["levels.csv"]])).Json;
        var paths = PathsOf(result);
        var depth = result.GetProperty("depth").GetInt32();
        var rows = Array.ConvertAll(File.ReadAllLines(_folder["levels.csv"]), line => line.Split(','));

        Assert.InRange(paths.Values.Min(path => path.Length), 1, depth - 1);
        Assert.Equal(depth, paths.Values.Max(path => path.Length));
        Assert.Equal(["node", "community", .. Enumerable.Range(1, depth).Select(level => $"level{level}")], rows[0]);
        Assert.All(paths, node => Assert.Equal(result.GetProperty("membership").GetProperty(node.Key).GetInt32(), node.Value[0]));
        for (var level = 1; level <= depth; level++)
        {
            var pairs = rows.Skip(1).Select(row => (Number: row[level + 1], Start: string.Join(':', paths[row[0]].Take(level)))).ToHashSet();
            Assert.Distinct(pairs.Select(pair => pair.Number));
            Assert.Distinct(pairs.Select(pair => pair.Start));
        }
    }

    [Theory]
    [InlineData("tsv")]
    [InlineData("csv")]
    [InlineData("parquet")]
    [InlineData("json")]
    [InlineData("graphml")]
    [InlineData("gexf")]
    [InlineData("gml")]
    [InlineData("tree")]
    [InlineData("ftree")]
    public async Task Every_format_holds_the_whole_tree(string extension)
    {
        var file = _folder[$"result.{extension}"];
        var found = (await Tool.RunAsync([.. Search, "--json", "-o", file])).Json;

        Assert.Equal(PathsOf(found), PathsOf((await Tool.RunAsync("score", Lesmis, file, "--nested", "--json")).Json));
        var top = (await Tool.RunAsync("score", Lesmis, file, "--json")).Json;
        Assert.Equal(found.GetProperty("score").GetDouble(), top.GetProperty("score").GetDouble(), 12);
    }

    [Theory]
    [InlineData("t.csv", Table)]
    [InlineData("t.csv", "node,level1,level2,level3\na,0,0,0\nb,0,0,0\nc,0,0,1\nd,0,0,1\ne,1,1,2\nf,1,1,2\n")]
    [InlineData("t.tsv", "Level 0\tLevel 1\tid\n7\t1\ta\n7\t1\tb\n7\t2\tc\n7\t2\td\n8\t1\te\n8\t1\tf\n")]
    [InlineData("t.json", """{"a": [0, 0], "b": [0, 0], "c": [0, 1], "d": [0, 1], "e": [1], "f": [1]}""")]
    [InlineData("t.tree", "1:1:1 0.2 \"a\" 1\n1:1:2 0.2 \"b\" 2\n1:2:1 0.2 \"c\" 3\n1:2:2 0.2 \"d\" 4\n2:1 0.2 \"e\" 5\n2:2 0.2 \"f\" 6\n")]
    public async Task Anyones_tree_gets_its_multilevel_length(string name, string text)
    {
        // In twelfths, each node is visited 2 times, and each module is entered and left 2 times.
        // The root's codebook has 2 such words, and each of the 4 modules' has 3.
        var expected = ((2 * 2 * Math.Log2(2)) + (4 * 3 * 2 * Math.Log2(3))) / 12;

        var scored = (await ScoreAsync(name, text, "--objective", "map", "--json")).Json;

        Assert.Equal(expected, scored.GetProperty("score").GetDouble(), 12);
        Assert.Equal(2, scored.GetProperty("depth").GetInt32());
    }

    [Fact]
    public async Task A_trees_communities_keep_the_names_of_its_file()
    {
        var scored = (await ScoreAsync("t.csv", Table, "--max-size", "1", "--figure", _folder["figure.svg"])).Succeeded();

        Assert.Contains("'east', 'west:x', 'west:y'", scored.Error);
        Assert.Contains("The score is the top level's", scored.Error);
        Assert.Contains("Community west:y: 2 nodes", File.ReadAllText(_folder["figure.svg"]));
    }

    [Theory]
    [InlineData("t.csv", "node,level1,level3\na,0,0\n", "numbered from 1, each once")]
    [InlineData("t.csv", "node,community,level1,level2\na,0,0,0\nb,0,1,1\n", "--community-column")]
    [InlineData("t.json", """{"a": [0, 0], "b": [0, 0], "c": [0, 1], "d": [0, 1], "e": [1], "f": []}""", "'f'")]
    public async Task A_faulty_tree_is_refused_with_the_cause(string name, string text, string cause) =>
        (await ScoreAsync(name, text)).Refused(cause);

    [Theory]
    [InlineData("a,b,1\nb,c,1\n", "x.clu", "--nested", "one level")]
    [InlineData("a,b,1\nb,c,1\n", "x.tree", "--stability", "no place for --stability")]
    [InlineData("a,b,1\nb,c,-1\n", "x.ftree", "--signed", "negative edge")]
    [InlineData("a,b,1\nb,\"say \"\"c\"\"\",1\n", "x.tree", "--nested", "quotation mark")]
    public async Task A_file_that_cannot_hold_the_result_is_refused(string edges, string output, string flag, string cause)
    {
        var graph = _folder.Write("g.csv", $"source,target,weight\n{edges}");

        (await Tool.RunAsync("run", graph, flag, "-o", _folder[output])).Refused(cause);
        Assert.False(File.Exists(_folder[output]));
    }

    [Theory]
    [InlineData("*Vertices 3\n1 \"3\"\n2 \"1\"\n3 \"2\"\n*Edges\n1 2\n2 3\n", "1=2 2=3 3=1")]
    [InlineData("*Vertices 3\n1 \"c\"\n2 \"a\"\n3 \"b\"\n*Edges\n1 2\n2 3\n", "a=2 b=3 c=1")]
    [InlineData("*Vertices 3\n0 \"c\"\n1 \"a\"\n2 \"b\"\n*Edges\n0 1\n1 2\n", "a=1 b=2 c=0")]
    [InlineData("*Vertices\n30 \"c\"\n10 \"a\"\n20 \"b\"\n*Links\n30 10\n10 20\n", "a=10 b=20 c=30")]
    [InlineData("*Vertices\n30\n10\n20\n*Links\n30 10\n10 20\n", "10=10 20=20 30=30")]
    public async Task A_trees_ids_are_the_vertex_numbers_of_a_Pajek_file(string network, string expected)
    {
        var (graph, tree) = (_folder.Write("g.net", network), _folder["g.tree"]);

        (await Tool.RunAsync("run", graph, "--nested", "--effort", "quick", "-o", tree)).Succeeded();

        var rows = File.ReadLines(tree).Where(line => line[0] != '#').Select(line => line.Split(' '));
        Assert.Equal(expected, string.Join(' ', rows.Select(row => $"{row[2].Trim('"')}={row[3]}").Order()));
        (await Tool.RunAsync("score", graph, tree, "--nested")).Succeeded();
    }

    private static Dictionary<string, int[]> PathsOf(JsonElement result) => result.GetProperty("paths").EnumerateObject()
        .ToDictionary(node => node.Name, node => node.Value.EnumerateArray().Select(step => step.GetInt32()).ToArray());

    private Task<Outcome> ScoreAsync(string name, string text, params string[] flags) =>
        Tool.RunAsync(["score", _folder.Write("ring.edges", Ring), _folder.Write(name, text), "--nested", .. flags]);
}
