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
}
