using static ModCsa.Host.Tests.Cluster.Scenario;

namespace ModCsa.Host.Tests.Cluster;

public sealed class WorkerTests : IDisposable
{
    private readonly Scenario _scenario = new();

    public void Dispose() => _scenario.Dispose();

    [Fact]
    public async Task A_worker_started_first_serves_one_run_after_another()
    {
        var worker = _scenario.StartWorker();
        await worker.WaitForErrorAsync("Waiting for a coordinator");
        foreach (var graph in new[] { _scenario.Graph, Tool.Example("lesmis.edges") })
        {
            var result = await RunRemotelyAsync(graph, 150, "--listen", $"localhost:{_scenario.Port}");
            Assert.Equal(150, Assert.Single(result).Value);
        }
    }

    [Fact]
    public async Task A_worker_that_calls_the_coordinator_by_another_address_is_told_the_right_one()
    {
        using var alias = new Relay(_scenario.Port);
        var worker = _scenario.Start("worker", "--join", At(alias.Port), "--workers", "1");
        await RunRemotelyAsync(Tool.Example("karate.edges"), 50, "--listen", At(_scenario.Port));
        Assert.Contains($"advertises {At(_scenario.Port)}", worker.Error);
    }

    [Fact]
    public async Task Node_sizes_reach_a_worker_for_a_search_and_for_the_searches_that_follow_it()
    {
        var sizes = _scenario.Folder["sizes.csv"];
        File.WriteAllLines(sizes, ["node,cells", .. Enumerable.Range(1, 34).Select(node => $"{node},{1 + (node % 3)}")]);
        string[] plain = ["run", Tool.Example("karate.edges"), "--objective", "cpm", "--resolution", "0.05", "--max-trials", "10", "--robustness", "2", "--nested"];
        string[] sized = [.. plain, "--nodes", sizes, "--node-sizes", "cells"];
        _scenario.StartWorker();

        var remote = (await Tool.RunAsync([.. sized, "--workers", "0", "--listen", At(_scenario.Port)])).Succeeded().Output;

        Assert.Equal((await Tool.RunAsync(sized)).Succeeded().Output, remote);
        Assert.NotEqual((await Tool.RunAsync(plain)).Succeeded().Output, remote);
    }

    [FactNeeding(Needs.Data)]
    public async Task A_graph_of_a_million_edges_reaches_a_worker()
    {
        _scenario.Start("worker", "--join", At(_scenario.Port));
        await RunRemotelyAsync(Repository.Network("web_notredame.edges"), 2, "--listen", At(_scenario.Port));
    }

    [Theory]
    [InlineData("worker --join PORT", "--join", "HOST:PORT")]
    [InlineData("worker --join 127.0.0.1:PORT --workers 0", "--workers", "from 1")]
    [InlineData("worker --join 127.0.0.1:PORT --certs nowhere", "nowhere", "modcsa certs")]
    [InlineData("run GRAPH --listen 0.0.0.0:PORT", "0.0.0.0", "--insecure")]
    [InlineData("run GRAPH --insecure", "--insecure", "--listen")]
    [InlineData("run GRAPH --standby-for 127.0.0.1:PORT", "--standby-for", "--listen")]
    [InlineData("run GRAPH --listen localhost:PORT --standby-for 127.0.0.1:PORT", "--standby-for", "own address")]
    [InlineData("run GRAPH --listen 127.0.0.1:PORT --standby-for 127.0.0.1:0", "--standby-for", "host and port")]
    [InlineData("worker --join 127.0.0.1:PORT --log-level loud", "--log-level", "debug")]
    public async Task Bad_cluster_options_are_refused(string line, string first, string second)
    {
        var words = line.Replace("PORT", $"{_scenario.Port}", StringComparison.Ordinal).Split(' ');
        (await Tool.RunAsync([.. words.Select(word => word == "GRAPH" ? _scenario.Graph : word)])).Refused(first, second);
    }

    [Fact]
    public async Task Certificates_are_private_and_never_overwritten()
    {
        var folder = _scenario.Folder["certs"];
        var key = Path.Combine(folder, "node.key");
        (await Tool.RunAsync("certs", folder)).Succeeded();
        var secret = File.ReadAllText(key);
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(key));
        }

        Assert.Contains("Kept", (await Tool.RunAsync("certs", folder)).Succeeded().Error);
        File.Delete(Path.Combine(folder, "ca.crt"));
        (await Tool.RunAsync("certs", folder)).Refused("ca.crt");
        Assert.Equal(secret, File.ReadAllText(key));
    }

    private async Task<Dictionary<string, long>> RunRemotelyAsync(string graph, int trials, params string[] cluster)
    {
        string[] run = ["run", graph, "--max-trials", $"{trials}"];
        var (remote, local) = (_scenario.Folder["remote.tsv"], _scenario.Folder["local.tsv"]);
        var result = (await Tool.RunAsync([.. run, "--workers", "0", "--json", "-o", remote, .. cluster])).Json;
        (await Tool.RunAsync([.. run, "-o", local])).Succeeded();
        Assert.Equal(File.ReadAllBytes(local), File.ReadAllBytes(remote));
        return TrialsByMachine(result);
    }
}
