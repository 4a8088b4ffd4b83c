using System.Globalization;

namespace ModCsa.Host.Tests.Running;

public sealed class PromiseTests : RunTest
{
    [Fact]
    public async Task Workers_row_order_and_the_library_all_give_the_same_membership()
    {
        var shuffled = Folder.Write("shuffled.edges", Hard.Shuffled().ToText());

        var table = (await RunAsync(HardFile, "--max-trials", "120", "--workers", "1")).Succeeded().Output;

        Assert.Equal(table, (await RunAsync(HardFile, "--max-trials", "120", "--workers", "5")).Output);
        Assert.Equal(table, (await RunAsync(shuffled, "--max-trials", "120")).Output);
        Assert.Equal(Membership(table), Communities.Find(Hard.ToGraph(), new SearchOptions { MaxTrials = 120 }).Membership);
        Assert.NotEqual(table, (await RunAsync(HardFile, "--max-trials", "120", "--seed", "2")).Succeeded().Output);
    }

    [Fact]
    public async Task Without_a_limit_the_run_ends_at_the_same_trial_as_the_library_does()
    {
        var network = RandomNetwork.Of(nodes: 60, edges: 150);
        var expected = Communities.Find(network.ToGraph());

        var result = await JsonAsync(Folder.Write("small.edges", network.ToText()), "--workers", "3");

        Assert.Equal("converged", result.GetProperty("stopReason").GetString());
        Assert.Equal(expected.Trials, result.GetProperty("trials").GetInt64());
        Assert.Equal(expected.Membership, Membership(result));
    }

    [Fact]
    public async Task Every_node_is_in_a_connected_community_and_communities_are_numbered_by_falling_size()
    {
        var sparse = RandomNetwork.Of(nodes: 600, edges: 700);

        var membership = Membership((await RunAsync(Folder.Write("sparse.edges", sparse.ToText()), "--max-trials", "40")).Succeeded().Output);

        var arcs = sparse.Edges.SelectMany(edge => new[] { (From: edge.Source, To: edge.Target), (From: edge.Target, To: edge.Source) }).ToLookup(arc => arc.From, arc => arc.To);
        Assert.Equal(arcs.Select(node => node.Key).Order(), membership.Keys.Order());
        var communities = membership.GroupBy(node => node.Value, node => node.Key).OrderBy(community => community.Key).ToList();
        Assert.Equal(Enumerable.Range(0, communities.Count), communities.Select(community => community.Key));
        Assert.Equal(communities.Select(community => community.Count()).OrderDescending(), communities.Select(community => community.Count()));
        Assert.All(communities, community =>
        {
            var reached = new List<string> { community.First() };
            for (var next = 0; next < reached.Count; next++)
            {
                reached.AddRange([.. arcs[reached[next]].Where(node => membership[node] == community.Key).Except(reached)]);
            }

            Assert.Equal(community.Count(), reached.Count);
        });
    }

    [TheoryNeeding(Needs.Python)]
    [InlineData("1", false)]
    [InlineData("2.5", true)]
    public async Task The_score_is_what_networkx_gives_the_printed_membership(string resolution, bool weighted)
    {
        const string Script = """
            import json, sys, networkx
            graph = networkx.read_weighted_edgelist(sys.argv[1])
            assert networkx.number_of_selfloops(graph) > 0
            communities = networkx.utils.groups(json.load(open(sys.argv[2]))["membership"]).values()
            print(networkx.algorithms.community.modularity(graph, communities, weight=sys.argv[4] or None, resolution=float(sys.argv[3])))
            """;
        var result = await JsonAsync([HardFile, "--max-trials", "30", "--resolution", resolution, .. weighted ? [] : new[] { "--unweighted" }]);

        var peer = await Tool.RunOtherAsync(Tools.Python, "-c", Script, HardFile, Folder.Write("result.json", result.GetRawText()), resolution, weighted ? "weight" : "");

        Assert.Equal(double.Parse(peer.Succeeded().Output, CultureInfo.InvariantCulture), Score(result), 1e-9);
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e12)]
    public async Task Scaling_every_weight_changes_neither_the_score_nor_the_ending(double scale)
    {
        var network = RandomNetwork.Of(nodes: 40, edges: 100);

        var result = await JsonAsync(Folder.Write("scaled.edges", network.ToText(scale)));

        Assert.Equal(Communities.Find(network.ToGraph()).Score!.Value, Score(result), 1e-9);
        Assert.Equal("converged", result.GetProperty("stopReason").GetString());
    }

    [Fact]
    public async Task Edges_of_weight_zero_are_ignored_and_counted()
    {
        var outcome = await RunAsync(Folder.Write("zero.edges", "a b 1\nc d 1\nb c 0\nd e 0\n"), "--json");

        Assert.Equal(0.5, Score(outcome.Json), 1e-12);
        Assert.Equal(2, outcome.Json.GetProperty("edges").GetInt32());
        Assert.Equal(5, Membership(outcome.Json).Count);
        Assert.Contains("2 zero-weight edges", outcome.Error);
    }

    [Theory]
    [InlineData("-1")]
    [InlineData("NaN")]
    [InlineData("inf")]
    public async Task A_weight_that_is_negative_or_not_finite_is_refused_with_its_line(string weight) =>
        (await RunAsync(Folder.Write("bad.edges", $"a b 1\nb c 2\nc d {weight}\nd a 1\n"))).Refused("bad.edges", "line 3");
}
