using System.Globalization;
using System.Text.Json;

namespace ModCsa.Host.Tests.Running;

public sealed class RunCommandTests : RunTest
{
    [Fact]
    public async Task The_table_goes_to_standard_output_and_only_the_summaries_to_standard_error()
    {
        var outcome = (await RunAsync(Karate, "-o", "-")).Succeeded();

        Assert.Equal([12, 11, 6, 5], Membership(outcome.Output).CountBy(node => node.Value).OrderBy(size => size.Key).Select(size => size.Value));
        Assert.Collection(
            outcome.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Where(line => line[0] is not ('[' or ' ')),
            line => Assert.Contains("34 nodes, 78 edges", line),
            line => Assert.StartsWith("Modularity 0.419790 with 4 communities", line, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_json_object_describes_the_graph_the_search_and_the_result()
    {
        var graph = Folder.Write("g.edges", "007 7 2\n7 x 2\nx 007 2\nx x 1\np q 2\nq p 1\n");

        var outcome = await RunAsync(graph, "--undirected", "--json", "--seed", "-5", "--max-trials", "25", "-o", Folder["out.json"]);

        var result = outcome.Json;
        var expected = JsonElement.Parse("""
            { "objective": "modularity", "resolution": 1, "communities": 2, "nodes": 5, "edges": 5, "selfLoops": 1, "directed": false,
              "weighted": true, "method": "csa", "seed": -5, "trials": 25, "stopReason": "maxTrials",
              "membership": { "007": 0, "7": 0, "x": 0, "p": 1, "q": 1 } }
            """);
        Assert.All(expected.EnumerateObject(), key => Assert.True(JsonElement.DeepEquals(key.Value, result.GetProperty(key.Name)), key.Name));
        Assert.Equal(0.42, Score(result), 1e-12);
        Assert.InRange(result.GetProperty("secondsToBest").GetDouble(), 1e-6, result.GetProperty("seconds").GetDouble());
        Assert.True(result.GetProperty("evaluations").GetInt64() > 0);
        Assert.Equal("local", Assert.Single(result.GetProperty("cluster").EnumerateArray()).GetProperty("address").GetString());
        Assert.Equal(outcome.Output, await File.ReadAllTextAsync(Folder["out.json"]));
    }

    [Fact]
    public async Task A_time_limit_keeps_the_search_going_and_the_trace_follows_it()
    {
        // With a partition to start from, there is a result however little of the time a busy machine grants.
        var start = Folder.Write("start.tsv", "node\tcommunity\n1\t0\n2\t0\n");

        var outcome = (await RunAsync(Karate, "--initial", start, "--time-limit", "600ms", "--trace", Folder["trace.csv"], "-o", Folder["out.tsv"])).Succeeded();

        Assert.Empty(outcome.Output);
        Assert.Contains("reached its time limit", outcome.Error);
        Assert.Equal(34, Membership(await File.ReadAllTextAsync(Folder["out.tsv"])).Count);
        var lines = await File.ReadAllLinesAsync(Folder["trace.csv"]);
        Assert.Equal("seconds,trials,score,communities,dCut,cycle", lines[0]);
        var rows = lines[1..].Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))).ToList();
        Assert.All([0, 1, 2], column => Assert.Equal(rows.Select(row => row[column]).Order(), rows.Select(row => row[column])));
        Assert.True(rows[^1][0] >= 0.6);
        Assert.Contains($"Modularity {rows[^1][2]:F6}", outcome.Error);
    }

    [Fact]
    public async Task A_target_ends_the_search_early()
    {
        var result = await JsonAsync(Karate, "--target", "0.4", "--time-limit", "1h");

        Assert.Equal("target", result.GetProperty("stopReason").GetString());
        Assert.True(Score(result) >= 0.4);
    }

    [TheoryNeeding(Needs.Unix)]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_signal_writes_the_best_result_so_far(bool interrupt)
    {
        using var tool = Tool.Start("run", HardFile, "--time-limit", "1h", "--workers", "1", "--json");
        Assert.Matches(@"best 0\.\d+, \d+ communities, D_cut \S+, cycle \d+", await tool.WaitForErrorAsync("best"));

        tool.Send(interrupt ? Signal.Interrupt : Signal.Terminate);

        var result = (await tool.ExitAsync()).Json;
        Assert.Equal("cancelled", result.GetProperty("stopReason").GetString());
        Assert.Equal(Hard.ToGraph().Nodes, Membership(result).Keys);
        Assert.True(Score(result) > 0.4);
    }

    [Fact]
    public async Task A_graph_without_edges_gives_singletons_and_no_score()
    {
        var outcome = await RunAsync(Folder.Write("none.edges", "a b 0\n"), "--json");

        Assert.Equal(JsonValueKind.Null, outcome.Json.GetProperty("score").ValueKind);
        Assert.Equal([0, 1], Membership(outcome.Json).Values);
        Assert.Contains("undefined", outcome.Error);
    }

    [Fact]
    public async Task Partition_density_gives_communities_of_edges_in_which_nodes_overlap()
    {
        var bowTie = Folder.Write("bow-tie.edges", "a b\nb m\nm a\nx y\ny m\nm x\n");

        var result = await JsonAsync(bowTie, "--objective", "partition-density", "-o", Folder["out.tsv"]);

        Assert.Equal(1, Score(result), 1e-12);
        Assert.Equal("source\ttarget\tcommunity\na\tb\t0\na\tm\t0\nb\tm\t0\nm\tx\t1\nm\ty\t1\nx\ty\t1\n", await File.ReadAllTextAsync(Folder["out.tsv"]));
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse("""{ "source": "x", "target": "y", "community": 1 }"""), result.GetProperty("edgeMembership")[5]));
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse("""{ "a": [0], "b": [0], "m": [0, 1], "x": [1], "y": [1] }"""), result.GetProperty("nodeCommunities")));
    }

    [Fact]
    public async Task The_result_is_never_worse_than_the_best_initial_partition()
    {
        var good = Communities.Find(Hard.ToGraph(), new SearchOptions { MaxTrials = 150 });
        var goodFile = Folder.Write("good.tsv", $"node\tcommunity\n{string.Concat(good.Membership.Select(node => $"{node.Key}\tc{node.Value}\n"))}");
        var partial = Folder.Write("partial.tsv", "node\tcommunity\nn1\tred\nn2\tred\ngone\tblue\n");
        Assert.True(Communities.Find(Hard.ToGraph(), new SearchOptions { MaxTrials = 1 }).Score < good.Score);

        var outcome = await RunAsync("--initial", partial, "--initial", goodFile, HardFile, "--max-trials", "1", "--json");

        Assert.True(Score(outcome.Json) >= good.Score - 1e-12);
        Assert.Contains("1 node that the graph lacks: 'gone'", outcome.Error);
    }

    [Fact]
    public async Task Fixed_nodes_stay_together_or_apart()
    {
        // Left alone, the rivals 1 and 34 are apart, and the friends 1 and 2 together.
        var groups = Folder.Write("fixed.tsv", "node\tcommunity\n1\ta\n34\ta\n2\tb\n");

        var membership = Membership(await JsonAsync(Karate, "--fixed", groups));

        Assert.Equal(membership["1"], membership["34"]);
        Assert.NotEqual(membership["1"], membership["2"]);
    }

    [Fact]
    public async Task A_configuration_file_sets_search_and_input_options_and_flags_win_over_it()
    {
        var config = Folder.Write("c.hocon", "modcsa { seed = 9, max-trials = 500, workers = 1, input.unweighted = true, csa { bank-size = 3 } }");
        var graph = Hard.Edges.Aggregate(new GraphBuilder(), (builder, edge) => builder.AddEdge(edge.Source, edge.Target)).Build();
        var options = new SearchOptions { Seed = 9, MaxTrials = 30 };

        var result = await JsonAsync(HardFile, "--config", config, "--max-trials", "30");

        Assert.Equal(Communities.Find(graph, options with { Tuning = options.Tuning with { BankSize = 3 } }).Membership, Membership(result));
    }

    [Fact]
    public async Task Idle_workers_bring_a_hint_to_widen_the_search()
    {
        using var tool = Tool.Start("run", HardFile, "--time-limit", "1h", "--workers", "16", "--width", "1");

        Assert.Contains("--width", await tool.WaitForErrorAsync("hint:"));
    }
}
