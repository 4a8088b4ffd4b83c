using System.Text.Json;
using System.Text.Json.Nodes;

namespace ModCsa.Host.Tests.Running;

public sealed class PreviousTests : RunTest
{
    private const string Hostile = "=1+1, <b>\"T\" cells";

    [Fact]
    public async Task A_chain_that_replaces_its_file_keeps_labels_and_never_reuses_a_number()
    {
        var file = Folder.Write("chain.json", """{"membership": {"c0n0": 4, "c0n1": 4, "c1n0": 9, "c1n1": 9}, "communityLabels": {"4": "T cells", "9": "B"}}""");
        await FollowAsync(0, 1, 2);
        var shrunk = await FollowAsync(0, 1);
        await FollowAsync(0, 1);
        var grown = await FollowAsync(0, 3);

        Assert.Equal(["4 unchanged", "9 unchanged", "10 gone"], Statuses(shrunk.GetProperty("changes")));
        Assert.Equal(["4 unchanged", "9 gone", "11 new"], Statuses(grown.GetProperty("changes")));
        Assert.Equal("""{"4":"T cells"}""", JsonSerializer.Serialize(grown.GetProperty("communityLabels")));
        Assert.Equal((4, 11), (Membership(grown)["c0n3"], Membership(grown)["c3n3"]));

        Task<JsonElement> FollowAsync(params int[] cliques) => JsonAsync(CliquesFile(cliques), "--previous", file, "-o", file, "--max-trials", "3");
    }

    [Theory]
    [InlineData("json", true)]
    [InlineData("tsv", true)]
    [InlineData("csv", true)]
    [InlineData("parquet", true)]
    [InlineData("graphml", true)]
    [InlineData("gexf", true)]
    [InlineData("gml", true)]
    [InlineData("clu", false)]
    [InlineData("tree", false)]
    [InlineData("ftree", false)]
    public async Task Every_format_hands_its_numbers_on(string format, bool hasLabels)
    {
        var (graph, written) = (CliquesFile(0, 1, 2), Folder[$"result.{format}"]);
        var first = await JsonAsync(graph, "--previous", Labelled(), "-o", written, "--max-trials", "3");

        var second = await JsonAsync(graph, "--previous", written, "--max-trials", "3");

        Assert.Equal([900_000_000, 7, 900_000_001], Enumerable.Range(0, 3).Select(clique => Membership(first)[$"c{clique}n3"]));
        Assert.Equal(Membership(first), Membership(second));
        Assert.Equal(hasLabels ? [$"7 {Hostile}"] : [], second.GetProperty("communityLabels").EnumerateObject().Select(label => $"{label.Name} {label.Value}"));
    }

    [Fact]
    public async Task The_figure_and_the_report_show_the_numbers_and_labels()
    {
        var run = await RunAsync(
            CliquesFile(0, 1, 2), "--previous", Labelled(), "--figure", Folder["f.svg"], "--report", Folder["r.html"],
            "--max-trials", "3", "--robustness", "2", "--stability", "--alternatives", "1");

        Assert.Contains("0 nodes moved, 8 arrived and 0 departed. Communities: 2 changed, 1 new.", run.Succeeded().Error);
        var texts = System.Xml.Linq.XDocument.Load(Folder["f.svg"]).Descendants().Where(element => !element.HasElements).Select(element => element.Value).ToList();
        Assert.All(["900000000", "900000001", Hostile], name => Assert.Contains(texts, text => text.StartsWith(name, StringComparison.Ordinal)));
        Assert.Contains("4 nodes arrived in 900000001", File.ReadAllText(Folder["r.html"]));
    }

    [Fact]
    public async Task The_summary_says_what_the_inertia_cost()
    {
        var previous = Folder.Write("p.txt", "c0n0 c0n1 c0n2 c0n3 c1n0\nc1n1 c1n2 c1n3\n");
        string[] flags = [CliquesFile(0, 1), "--previous", previous, "--max-trials", "10", "--json"];

        var held = await RunAsync([.. flags, "--inertia", "10"]);
        var free = await JsonAsync([.. flags[..^1], "--inertia", "0"]);

        var cost = Score(free) - Score(held.Json);
        Assert.True(cost > 0.2);
        Assert.Equal(cost, held.Json.GetProperty("inertiaCost").GetDouble(), 1e-12);
        Assert.Contains($"The inertia of 10 cost at least {cost:0.######} in score", held.Error);
        Assert.Equal(1, free.GetProperty("changes").GetProperty("moved").GetInt32());
    }

    [Fact]
    public async Task Fixed_nodes_may_leave_and_others_arrive()
    {
        var types = Folder.Write("types.csv", "cell,type\nc0n0,T\nc0n1,T\nc0n2,T\nc1n0,B\nc1n1,B\nc1n2,B\nc1n3,T\nlost,B\n");

        var table = (await RunAsync(CliquesFile(0, 1), "--previous", types, "--fixed", types, "--max-trials", "5")).Succeeded();

        Assert.Contains("0 nodes moved, 1 arrived and 1 departed", table.Error);
        Assert.Contains("c0n3\t1\tT\n", table.Output);
        Assert.Contains("c1n3\t1\tT\n", table.Output);
        (await RunAsync(CliquesFile(0, 1), "--fixed", types)).Refused("'lost'", "--previous");
    }

    [Fact]
    public async Task What_cannot_be_a_previous_partition_is_refused_and_kept()
    {
        const string Metadata = "node,community,age\nc0n0,1,30\nc0n1,1,40\n";
        var (graph, metadata) = (CliquesFile(0, 1), Folder.Write("metadata.csv", Metadata));
        (await RunAsync(Karate, "--previous", Labelled())).Refused("none of the graph's 34 nodes", "wrong file");
        (await RunAsync(graph, "--previous", metadata, "-o", metadata)).Refused("holds more than the result");
        (await RunAsync(graph, "--previous", Folder.Write("p.csv", "node,community,community_label\nc0n0,1,T\nc0n1,1,B\n"))).Refused("labelled both");
        (await RunAsync(graph, "--previous", Folder.Write("p.json", """{"membership": {"c0n0": 0}, "communityLabels": ["T"]}"""))).Refused("'communityLabels' must be");
        (await Tool.RunAsync("batch", graph, "--previous", Labelled())).Refused("A batch takes no --previous");
        (await Tool.RunAsync("study", graph, "--previous", Labelled())).Refused("A study takes no --previous");
        Assert.Equal(Metadata, File.ReadAllText(metadata));
    }

    [Fact]
    public async Task A_checkpoint_keeps_the_previous_partition()
    {
        var previous = Labelled();
        var first = await JsonAsync(CliquesFile(0, 1, 2), "--previous", previous, "--checkpoint", Folder["state"], "--max-trials", "3");
        File.Delete(previous);

        var resumed = await JsonAsync("--checkpoint", Folder["state"], "--max-trials", "6");

        Assert.All(["membership", "changes", "communityLabels"], key => Assert.Equal(first.GetProperty(key).ToString(), resumed.GetProperty(key).ToString()));
    }

    [Fact]
    public async Task Every_level_of_a_tree_lasts_and_compare_repeats_the_account()
    {
        string[] flags = ["--nested", "--leaf-size", "6", "--effort", "quick"];
        var edges = RandomNetwork.Of(nodes: 300, edges: 600).ToText().Split('\n');
        var before = await JsonAsync([Folder.Write("old.edges", string.Join('\n', edges[..^12])), "-o", Folder["old.json"], .. flags]);
        var after = await JsonAsync([Folder.Write("new.edges", string.Join('\n', edges[12..])), "--previous", Folder["old.json"], "-o", Folder["new.json"], .. flags]);

        var (oldLeaves, newLeaves) = (Leaves(before), Leaves(after));
        var lowest = after.GetProperty("changes").GetProperty("sublevels").EnumerateArray().Last();
        var kept = oldLeaves.Keys.Intersect(newLeaves.Keys).ToList();
        Assert.InRange(kept.Count, 10, oldLeaves.Count - 1);
        Assert.All(kept, leaf => Assert.Equal(oldLeaves[leaf], newLeaves[leaf]));
        Assert.Equal(kept.Select(leaf => $"{oldLeaves[leaf]} unchanged").Order(), Statuses(lowest).Where(status => status.EndsWith(" unchanged", StringComparison.Ordinal)).Order());

        var compared = (await Tool.RunAsync("compare", Folder["old.json"], Folder["new.json"], "--nested", "--shared", "--json")).Json;
        var account = JsonNode.Parse(compared.GetProperty("changes").ToString())!;
        Assert.All(account["communities"]!.AsArray(), community => Assert.True(community!.AsObject().Remove("second")));
        Assert.Equal(JsonSerializer.Serialize(after.GetProperty("changes")), account.ToJsonString());

        // The library does the same from the file, and from a result in memory.
        var options = new SearchOptions { Nested = true, LeafSize = 6, Effort = SearchEffort.Quick };
        var (earlier, network) = (Network.Read(Folder["old.edges"]).Find(options).Search, Network.Read(Folder["new.edges"]));
        foreach (var following in new[] { network.WithPrevious(Folder["old.json"], options), earlier.AsPrevious(network.Graph, options) })
        {
            network.Find(following).Save(Folder["library.json"]);
            Service.Answers.AssertSameResult(after, JsonElement.Parse(File.ReadAllText(Folder["library.json"])));
        }

        // Each leaf's number in the last level, by its nodes.
        static Dictionary<string, int> Leaves(JsonElement result)
        {
            var nodes = result.GetProperty("paths").EnumerateObject().ToLookup(node => JsonSerializer.Serialize(node.Value), node => node.Name);
            return result.GetProperty("leaves").EnumerateArray().ToDictionary(
                leaf => string.Join(' ', nodes[JsonSerializer.Serialize(leaf.GetProperty("path"))]),
                leaf => leaf.GetProperty("levels").EnumerateArray().Last().GetInt32());
        }
    }

    [Theory]
    [InlineData("layerMembership", "--layer-column", "when")]
    [InlineData("sideMembership", "--bipartite")]
    [InlineData("membership", "--objective", "map")]
    [InlineData("membership", "--objective", "cpm", "--resolution", "0.3")]
    public async Task Other_kinds_of_network_and_objectives_keep_their_numbers(string key, params string[] kind)
    {
        const string Edges = "source,target,when\na,b,1\nb,c,1\nc,a,1\na,b,2\nd,e,2\ne,f,2\nf,d,2\n";
        await JsonAsync([Folder.Write("old.csv", $"{Edges}p,q,1\n"), "-o", Folder["old.json"], "--max-trials", "5", .. kind]);
        var clique = from first in "uvwxyz" from second in "uvwxyz" where first < second select $"{first},{second},1\n";

        var result = await JsonAsync([Folder.Write("new.csv", Edges + string.Concat(clique)), "--previous", Folder["old.json"], "--max-trials", "5", .. kind]);

        var changes = result.GetProperty("changes");
        Assert.Equal((0, 2), (changes.GetProperty("moved").GetInt32(), changes.GetProperty("departed").GetInt32()));
        Assert.Equal(["gone", "new", "unchanged"], Statuses(changes).Select(status => status.Split(' ')[1]).Distinct().Order());
        Assert.True(result.TryGetProperty(key, out _));
    }

    private static List<string> Statuses(JsonElement changes) =>
        [.. changes.GetProperty("communities").EnumerateArray().Select(change => $"{change.GetProperty("community")} {change.GetProperty("status")}")];

    private string CliquesFile(params int[] cliques) =>
        Folder.Write("cliques.edges", string.Join('\n', Cliques.Apart(4, 4).Where(edge => cliques.Contains(edge[1] - '0'))));

    private string Labelled() => Folder.Write("labelled.json", JsonSerializer.Serialize(new
    {
        membership = new { c0n0 = 900_000_000, c0n1 = 900_000_000, c1n0 = 7, c1n1 = 7 },
        communityLabels = new Dictionary<int, string> { [7] = Hostile },
    }));
}
