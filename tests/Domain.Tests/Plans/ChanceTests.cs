using ModCsa.Domain.Tests.Objectives;
using ModCsa.Plans;

namespace ModCsa.Domain.Tests.Plans;

/// <summary>The tests of significance and robustness.</summary>
public sealed class ChanceTests
{
    private static readonly SearchOptions Quick = new() { Effort = SearchEffort.Quick, Workers = 1 };

    [Theory]
    [InlineData(false, 1.0, 0.75)]
    [InlineData(true, -1.0, 1.0)]
    public void The_figures_follow_their_definitions(bool lowerIsBetter, double z, double p)
    {
        var test = new Significance(score: 3, lowerIsBetter ? [1, 2, 3] : [3, 1, 2], lowerIsBetter, scale: 0);
        var withTie = new Significance(score: 0.3, [0.1 + 0.2, 0.3, lowerIsBetter ? 0 : 0.1], lowerIsBetter, scale: 0);

        Assert.Equal((3, 2.0, 1.0, z), (test.Nulls, test.Mean, test.Deviation!.Value, test.Z!.Value));
        Assert.Equal(lowerIsBetter ? 1 : 0.5, test.P);
        Assert.Equal(p, withTie.P);
    }

    [Theory]
    [InlineData(Objective.Modularity)]
    [InlineData(Objective.Map)]
    [InlineData(Objective.Planted)]
    public void Cliques_beat_every_null(Objective objective)
    {
        var test = Communities.Find(GraphOf(Cliques.Ring(6, 7)), Quick with { Objective = objective, Significance = 19 }).Significance!;

        Assert.Equal(0.05, test.P);
        Assert.True(test.Z is null or > 5);
    }

    [Fact]
    public void Random_graphs_are_seldom_significant()
    {
        var graph = RandomNetwork.Of(nodes: 40, edges: 100).ToGraph();

        double[] values = [.. Enumerable.Range(0, 100).Select(seed =>
            Communities.Find(new RewiredGraph(graph, seed).Build(), Quick with { Seed = seed, Significance = 19 }).Significance!.P)];

        Assert.InRange(values.Count(p => p <= 0.05), 0, 12);
        Assert.InRange(values.Average(), 0.42, 0.63);
    }

    [Theory]
    [InlineData("patience")]
    [InlineData("target")]
    [InlineData("clock")]
    [InlineData("trials")]
    public void Each_null_gets_the_trials_that_the_graph_had_whatever_ended_its_search(string ending)
    {
        var options = new SearchOptions { Significance = 2, Workers = 1 };
        options = ending switch
        {
            "target" => options with { Target = 0.1 },
            "clock" => options with { TimeLimit = TimeSpan.FromMilliseconds(50) },
            "trials" => options with { MaxTrials = 17 },
            _ => options,
        };
        var result = Communities.Find(RandomNetwork.Of(nodes: 30, edges: 70).ToGraph(), options);
        var plan = new SignificanceTest(result);

        var searches = Enumerable.Range(0, 3).Select(_ => StartedSearch.RunWhole(plan.Next()!, default)).ToList();

        Assert.All(searches, search => Assert.Equal(Math.Max(1, result.Trials), search.Trials));
        Assert.Equal(searches.Select(search => search.Score!.Value), result.Significance!.NullScores.Prepend(result.Significance.Score));
        Assert.True(ending == "clock" || result.Score == result.Significance.Score);
    }

    [Fact]
    public void An_initial_partition_does_not_help_the_graph_against_its_nulls()
    {
        var graph = RandomNetwork.Of(nodes: 200, edges: 600).ToGraph();
        var good = Communities.Find(graph, new SearchOptions { MaxTrials = 60 });

        var helped = Communities.Find(graph, Quick with { Initial = [good.Membership], Significance = 3 });

        Assert.Equal(Communities.Find(graph, Quick).Score, helped.Significance!.Score);
        Assert.True(helped.Score > helped.Significance.Score);
    }

    [Fact]
    public void A_graph_that_its_degrees_fix_is_not_significant()
    {
        var test = Communities.Find(GraphOf(Cliques.Apart(1, 6)), Quick with { Significance = 20 }).Significance!;

        Assert.Equal((1.0, 0.0, null), (test.P, test.Deviation!.Value, test.Z));
    }

    [Fact]
    public void A_node_that_hangs_by_one_edge_is_less_robust_than_a_cliques_members()
    {
        var graph = GraphOf(Cliques.Apart(2, 10).Append("leaf c0n0"));

        var result = Communities.Find(graph, Quick with { Robustness = 200 });

        // The leaf is alone whenever its edge is left out, and its clique's members then lose one of their ten fellows.
        var test = result.Robustness!;
        var values = graph.Nodes.Zip(test.Nodes).ToDictionary();
        Assert.InRange(values["leaf"], 0.83, 0.96);
        Assert.Equal(1 - ((1 - values["leaf"]) / 10), values["c0n5"], tolerance: 1e-6);
        Assert.Equal(1, values["c1n5"]);
        Assert.Equal(((10 * values["c0n5"]) + values["leaf"]) / 11, test.Communities[0], tolerance: 1e-6);
        Assert.Equal((200, 9, 1.0), (test.Repeats, test.EdgesLeftOut, test.Communities[1]));
    }

    [Theory]
    [MemberData(nameof(Case.ObjectivesAndKinds), MemberType = typeof(Case))]
    public void Every_objective_and_kind_is_tested_and_the_result_stays(Objective objective, Kinds kinds) =>
        Case.ForMany(objective, kinds, cases: 30, maxItems: 9, (sample, _) =>
        {
            var options = sample.Options with { MaxTrials = 2, Workers = 1 };
            var repeats = options.Definition.GroupsEdges ? 0 : 3;

            var result = Communities.Find(sample.Graph, options with { Significance = 3, Robustness = repeats });

            Assert.Equal(Communities.Find(sample.Graph, options).GetLabels(), result.GetLabels());
            Assert.Equal((3, result.Score), (result.Significance!.Nulls, result.Significance.Score));
            Assert.All(result.Significance.NullScores, score => Assert.True(double.IsFinite(score)));
            Assert.Equal(repeats, result.Robustness?.Repeats ?? 0);
            Assert.All(result.Robustness?.Nodes ?? [], value => Assert.InRange(value, 0, 1));
        });

    [Fact]
    public void Limits_on_size_and_number_hold_for_graphs_that_fall_apart()
    {
        var path = GraphOf(Enumerable.Range(0, 29).Select(node => $"{node} {node + 1}"));
        SearchOptions[] limits = [Quick with { Communities = 2 }, Quick with { MinSize = 10 }, Quick with { MaxSize = 4, Nested = true }];

        var results = limits.Select(options => Communities.Find(path, options with { Significance = 10, Robustness = 10 }));

        Assert.All(results, result => Assert.Equal((10, 10), (result.Significance!.Nulls, result.Robustness!.Repeats)));
    }

    [Fact]
    public void Robustness_is_refused_where_nodes_have_no_flat_community()
    {
        var graph = GraphOf(Cliques.Ring(3, 4));
        SearchOptions[] refused = [new() { Objective = Objective.PartitionDensity }, new() { Objective = Objective.Map, Nested = true }];

        Assert.All(refused, options =>
            Assert.Contains("Robustness", Assert.Throws<InputException>(() => Communities.Find(graph, options with { Robustness = 2 })).Message));
    }

    private static Graph GraphOf(IEnumerable<string> edges) =>
        edges.Select(edge => edge.Split(' ')).Aggregate(new GraphBuilder(), (builder, ends) => builder.AddEdge(ends[0], ends[1])).Build();
}
