using ModCsa.Host.Tests.Service;
using static ModCsa.Host.Tests.Cluster.Scenario;

namespace ModCsa.Host.Tests.Cluster;

/// <summary>A plan's checkpoint, cluster and standby between real processes. The simulation in Actors.Tests has the faults.</summary>
[Collection(nameof(OneClusterAtATime))]
public sealed class PlanTests : IDisposable
{
    private readonly Scenario _scenario = new();

    public void Dispose() => _scenario.Dispose();

    [Fact]
    public async Task A_sweeps_standby_writes_what_the_coordinator_writes_and_its_checkpoint_repeats_it_without_workers()
    {
        string[] sweep = ["sweep", _scenario.Graph, "--resolution", "0.5:2:4", "--max-trials", "10", "--json"];
        string[] listening = [.. sweep, "--workers", "0", "--listen"];
        string[] checkpoint = ["--checkpoint", _scenario.Folder["standby.journal"]];
        string[] standby = [.. listening, "127.0.0.1:0", "--standby-for", At(_scenario.Port)];
        var first = _scenario.Start([.. listening, At(_scenario.Port)]);
        var second = _scenario.Start([.. standby, .. checkpoint]);
        await first.WaitForErrorAsync("has this search");
        (await _scenario.Start([.. standby, "--seed", "2"]).ExitAsync()).Refused("refused this standby", "seed is 1 on the coordinator and 2 on the standby");

        _scenario.StartWorker();

        var local = (await Tool.RunAsync(sweep)).Succeeded().Output;
        Assert.Equal(local, (await first.ExitAsync()).Succeeded().Output);
        Assert.Equal(local, (await second.ExitAsync()).Succeeded().Output);
        Assert.DoesNotContain("Taking over", second.Error);
        Assert.Equal(local, (await _scenario.Start([.. listening, "127.0.0.1:0", .. checkpoint]).ExitAsync()).Succeeded().Output);
    }

    [Fact]
    public async Task A_services_plans_run_on_a_remote_worker_and_give_what_the_commands_give()
    {
        var (graph, karate) = (_scenario.Graph, Tool.Example("karate.edges"));
        using var server = await Server.StartAsync(_scenario.Folder["data"], "--workers", "0", "--listen", At(_scenario.Port));
        _scenario.StartWorker();

        foreach (var command in (string[][])
        [
            ["sweep", graph, "--resolution", "0.5:2:3", "--max-trials", "10"],
            ["batch", graph, karate, "--max-trials", "10"],
        ])
        {
            var job = await server.RunAsync(["submit", .. command, "--wait"]);
            Assert.Equal((await Tool.RunAsync(command)).Succeeded().Output, job.Succeeded().Output);
        }

        string[] tested = [graph, "--max-trials", "10", "--significance", "4", "--robustness", "4", "--json"];
        Answers.AssertSameResult((await Tool.RunAsync(["run", .. tested])).Json, (await server.RunAsync(["submit", .. tested, "--wait"])).Json);
    }

    [Fact]
    public async Task A_standby_carries_on_the_nulls_that_its_coordinator_began()
    {
        string[] run = ["run", Tool.Example("karate.edges"), "--max-trials", "20", "--json", "--significance"];
        var checkpoint = _scenario.Folder["standby.checkpoint"];
        var first = _scenario.Start([.. run, "100000", "--workers", "0", "--listen", At(_scenario.Port)]);
        var second = _scenario.Start(
            [.. run, "100000", "--workers", "1", "--listen", "127.0.0.1:0", "--standby-for", At(_scenario.Port), "--checkpoint", checkpoint]);
        await first.WaitForErrorAsync("has this search");
        _scenario.StartWorker();
        await second.WaitUntilAsync(() => SavedBytes() > 5000);

        first.Send(Signal.Kill);
        await second.WaitForErrorAsync("Taking over");
        var received = SavedBytes();
        await second.WaitUntilAsync(() => SavedBytes() > received + 5000);
        second.Send(Signal.Terminate);

        // No search was made twice, or the journal would have more lines than its header, the graph's own search and the nulls.
        var scores = NullScores(await second.ExitAsync());
        var ended = File.ReadLines(checkpoint + ".searches").Where(line => !line.Contains("cancelled", StringComparison.Ordinal));
        Assert.Equal(2 + scores.Length, ended.Count());
        Assert.Equal(NullScores(await Tool.RunAsync([.. run, "8"])), scores[..8]);

        long SavedBytes() => new FileInfo(checkpoint + ".searches") is { Exists: true } file ? file.Length : 0;

        static double[] NullScores(Outcome outcome) =>
            [.. outcome.Json.GetProperty("significance").GetProperty("nullScores").EnumerateArray().Select(score => score.GetDouble())];
    }
}
