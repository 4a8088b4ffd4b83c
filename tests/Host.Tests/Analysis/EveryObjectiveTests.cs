using ModCsa.Host.Tests.Cluster;

namespace ModCsa.Host.Tests.Analysis;

/// <summary>Each objective, and a sweep, gives the local answer on a remote worker.</summary>
[Collection(nameof(OneClusterAtATime))]
public sealed class EveryObjectiveTests : IDisposable
{
    private readonly Scenario _scenario = new();

    private string[] Remotely => ["--workers", "0", "--listen", Scenario.At(_scenario.Port)];

    public void Dispose() => _scenario.Dispose();

    [Theory]
    [InlineData("--objective cpm --resolution 0.1")]
    [InlineData("--objective map --directed")]
    [InlineData("--objective partition-density")]
    [InlineData("--objective planted --diagonal drop")]
    public async Task A_checkpoint_resumed_on_a_cluster_gives_the_local_result_and_score_agrees(string flags)
    {
        var (graph, objective) = (_scenario.Folder.Write("small.edges", Planted.EdgeList(50)), flags.Split(' '));
        string[] saved = ["run", graph, .. objective, "--checkpoint", _scenario.Folder["saved"], "--max-trials"];
        (await Tool.RunAsync([.. saved, "3"])).Succeeded();
        _scenario.StartWorker();
        var remote = await Tool.RunAsync([.. saved, "30", .. Remotely]);
        Assert.Contains("Resuming", remote.Succeeded().Error);

        var local = (await Tool.RunAsync(["run", graph, .. objective, "--max-trials", "30", "-o", _scenario.Folder["local.tsv"], "--json"])).Json;
        Assert.Equal(File.ReadAllText(_scenario.Folder["local.tsv"]), remote.Output);
        var scored = (await Tool.RunAsync(["score", graph, _scenario.Folder["local.tsv"], .. objective, "--json"])).Json;
        Assert.Equal(local.GetProperty("score").GetDouble(), scored.GetProperty("score").GetDouble(), 1e-12);
    }

    [Fact]
    public async Task A_sweep_with_fixed_nodes_gives_the_local_result()
    {
        var groups = _scenario.Folder.Write("fixed.tsv", "node\tcommunity\nn0\ta\nn1\tb\nn119\ta\n");
        string[] sweep = ["sweep", _scenario.Graph, "--resolution", "0.5:2:3", "--max-trials", "10", "--fixed", groups, "--json"];
        _scenario.StartWorker();
        var remote = await Tool.RunAsync([.. sweep, .. Remotely]);
        Assert.Equal((await Tool.RunAsync(sweep)).Succeeded().Output, remote.Succeeded().Output);
        Assert.All(remote.Json.GetProperty("partitions").EnumerateArray().Select(partition => partition.GetProperty("membership")), membership =>
        {
            Assert.Equal(membership.GetProperty("n0").GetInt32(), membership.GetProperty("n119").GetInt32());
            Assert.NotEqual(membership.GetProperty("n0").GetInt32(), membership.GetProperty("n1").GetInt32());
        });
    }
}
