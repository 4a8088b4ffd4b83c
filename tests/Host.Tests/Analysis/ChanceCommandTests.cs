using System.Text.Json;
using ModCsa.Formats;
using ModCsa.Host.Tests.Running;
using ModCsa.Host.Tests.Service;

namespace ModCsa.Host.Tests.Analysis;

/// <summary><c>--significance</c> and <c>--robustness</c> in the command. Domain.Tests has their statistics.</summary>
public sealed class ChanceCommandTests : RunTest
{
    private static readonly string[] Tested = [Karate, "--max-trials", "5", "--significance", "19", "--robustness", "6"];

    [Fact]
    public async Task The_json_the_table_and_the_summary_have_the_librarys_figures()
    {
        var run = await RunAsync([.. Tested, "--json", "-o", Folder["out.tsv"]]);
        var expected = Communities.Find(
            GraphReader.Read(Karate, new ReadOptions()).Graph, new SearchOptions { MaxTrials = 5, Significance = 19, Robustness = 6, Workers = 1 });

        var (test, figures) = (expected.Significance!, run.Json.GetProperty("significance"));
        string[] keys = ["nulls", "mean", "deviation", "z", "p"];
        Assert.Equal([19, test.Mean, test.Deviation!.Value, test.Z!.Value, 0.05], keys.Select(key => figures.GetProperty(key).GetDouble()));
        var robustness = run.Json.GetProperty("robustness");
        Assert.Equal(expected.Robustness!.Nodes, Values(robustness.GetProperty("nodes")));
        Assert.Equal(expected.Robustness.Communities, Values(robustness.GetProperty("communities")));

        var rows = Array.ConvertAll(File.ReadAllLines(Folder["out.tsv"]), line => line.Split('\t'));
        Assert.Equal(["node", "community", "robustness", "community_robustness"], rows[0]);
        Assert.All(rows[1..], row => Assert.Equal(
            (robustness.GetProperty("nodes").Text(row[0]), robustness.GetProperty("communities").Text(row[1])), (row[2], row[3])));
        Assert.Contains("keeps every node's degree, and was searched for 5 trials", run.Error);
        Assert.Contains("left out 8 of the 78 edges", run.Error);
    }

    [Fact]
    public async Task A_communitys_robustness_goes_by_its_lasting_number()
    {
        var graph = Folder.Write("graph.edges", string.Join('\n', Cliques.Apart(2, 5).Append("leaf c0n0")));
        var previous = Folder.Write("previous.tsv", "node\tcommunity\nc0n0\t70\nc0n1\t70\nc0n2\t70\nc1n0\t8\nc1n1\t8\nc1n2\t8\n");

        var result = await JsonAsync(graph, "--previous", previous, "--effort", "quick", "--robustness", "40");

        var communities = result.GetProperty("robustness").GetProperty("communities");
        Assert.Equal(1, communities.GetProperty("8").GetDouble());
        Assert.InRange(communities.GetProperty("70").GetDouble(), 0.8, 0.999);
    }

    [Fact]
    public async Task A_checkpoint_keeps_the_ended_searches_and_more_nulls_add_to_them()
    {
        string[] saved = [Karate, "--max-trials", "5", "--checkpoint", Folder["saved"]];
        await JsonAsync([.. saved, "--significance", "7"]);
        var first = File.ReadAllLines(Folder["saved.searches"]);

        var resumed = await JsonAsync([.. saved, "--significance", "19", "--robustness", "6"]);

        var all = File.ReadAllLines(Folder["saved.searches"]);
        Assert.Equal(first, all[..first.Length]);
        Assert.Equal(first.Length + 12 + 6, all.Length);
        Answers.AssertSameResult(await JsonAsync(Tested), resumed);
        Answers.AssertSameResult(resumed, await JsonAsync("--checkpoint", Folder["saved"]));
    }

    [Fact]
    public async Task An_interrupted_test_gives_the_result_and_the_nulls_so_far()
    {
        using var tool = Tool.Start("run", Karate, "--max-trials", "20", "--significance", "100000", "--checkpoint", Folder["saved"], "--json");
        await tool.WaitUntilAsync(() => new FileInfo(Folder["saved.searches"]) is { Exists: true, Length: > 5000 });

        tool.Send(Signal.Interrupt);

        var outcome = await tool.ExitAsync();
        Assert.InRange(outcome.Json.GetProperty("significance").GetProperty("nulls").GetInt32(), 1, 99_999);
        Assert.Contains("The test was cut short", outcome.Error);
        Assert.Contains("Run the same command again", outcome.Error);
    }

    [Fact]
    public async Task What_cannot_be_tested_is_refused()
    {
        (await RunAsync(Karate, "--significance", "0")).Refused("--significance", "from 1");
        (await RunAsync(Karate, "--robustness", "3", "-o", Folder["out.clu"])).Refused("no place for --robustness");
        (await Tool.RunAsync("batch", Karate, "--significance", "3")).Refused("--significance", "single run");
    }

    private static IEnumerable<double> Values(JsonElement json) => json.EnumerateObject().Select(entry => entry.Value.GetDouble());
}
