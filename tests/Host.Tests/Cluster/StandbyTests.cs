using System.Text.Json;
using static ModCsa.Host.Tests.Cluster.Scenario;

namespace ModCsa.Host.Tests.Cluster;

/// <summary>Takeovers between real processes. The simulation in Actors.Tests has the many ways in which they can go.</summary>
public sealed class StandbyTests : IDisposable
{
    private readonly Scenario _scenario = new();

    public void Dispose() => _scenario.Dispose();

    [FactNeeding(Needs.Unix)]
    public async Task A_standby_takes_over_from_a_killed_coordinator_which_returns_to_stand_by_in_turn()
    {
        var certs = _scenario.Folder["certs"];
        (await Tool.RunAsync("certs", certs)).Succeeded();
        var spare = FreePort();
        var first = _scenario.StartCoordinator("--certs", certs);
        var second = _scenario.StartCoordinator(spare, "--certs", certs, "--standby-for", At(_scenario.Port));
        var worker = _scenario.StartWorker("--certs", certs);
        await worker.WaitForErrorAsync($"follows its standby at {At(spare)}");
        await _scenario.ProgressAsync(second);

        first.Send(Signal.Kill);
        Assert.Matches(@"Taking over after [1-9]", await second.WaitForErrorAsync("Lost the coordinator"));
        await worker.WaitForErrorAsync($"Joined the coordinator at {At(spare)}");
        first = _scenario.StartCoordinator("--certs", certs, "--standby-for", At(spare));
        await second.WaitForErrorAsync($"Standby {At(_scenario.Port)} has this search");
        await _scenario.ProgressAsync(first);

        second.Send(Signal.Terminate);
        await first.WaitForErrorAsync("it was stopped. Taking over");
        await worker.WaitForErrorAsync($"Joined the coordinator at {At(_scenario.Port)}");
        await _scenario.ProgressAsync(first);
        Assert.Single(worker.Error.Split('\n'), line => line.Contains("Received a graph", StringComparison.Ordinal));
        await _scenario.FinishAsync(first);
    }

    [FactNeeding(Needs.Unix)]
    public async Task A_paused_coordinator_leaves_the_files_that_its_standby_has_finished()
    {
        string[] shared = [_scenario.Folder["out.json"], _scenario.Folder["trace.csv"]];
        string[] run = ["run", _scenario.Graph, "--max-trials", "40", "-o", shared[0], "--trace", shared[1], "--listen"];
        var first = _scenario.Start([.. run, At(_scenario.Port), "--workers", "0"]);
        var second = _scenario.Start([.. run, "127.0.0.1:0", "--workers", "1", "--standby-for", At(_scenario.Port)]);
        await second.WaitForErrorAsync("Standing by");
        first.Send(Signal.Stop);
        (await second.ExitAsync()).Succeeded();
        var finished = Array.ConvertAll(shared, File.ReadAllText);

        first.Send(Signal.Continue);
        _scenario.StartWorker();

        Assert.Contains($"Left {shared[0]}", (await first.ExitAsync()).Succeeded().Error);
        Assert.Equal(finished, Array.ConvertAll(shared, File.ReadAllText));
    }

    [Fact]
    public async Task A_standby_writes_the_result_of_a_coordinator_that_finishes_and_one_with_other_options_is_refused()
    {
        string[] run = ["run", _scenario.Graph, "--workers", "0", "--max-trials", "60", "--json"];
        string[] standby = [.. run, "--listen", "127.0.0.1:0", "--standby-for", At(_scenario.Port)];
        var first = _scenario.Start([.. run, "--listen", At(_scenario.Port), "-o", _scenario.Folder["first.tsv"]]);
        var second = _scenario.Start([.. standby, "-o", _scenario.Folder["second.tsv"]]);
        await first.WaitForErrorAsync("has this search");
        (await _scenario.Start([.. standby, "--resolution", "2"]).ExitAsync()).Refused("refused this standby", "resolution is 1 on the coordinator and 2 on the standby");

        _scenario.StartWorker();
        JsonElement[] results = [(await first.ExitAsync()).Json, (await second.ExitAsync()).Json];
        Assert.All(["score", "trials", "evaluations", "stopReason"], key => Assert.Equal($"{results[0].GetProperty(key)}", $"{results[1].GetProperty(key)}"));
        Assert.Equal(File.ReadAllBytes(_scenario.Folder["first.tsv"]), File.ReadAllBytes(_scenario.Folder["second.tsv"]));
        Assert.DoesNotContain("Taking over", second.Error);
    }
}
