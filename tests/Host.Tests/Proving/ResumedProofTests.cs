using System.Text.Json;
using ModCsa.Bounds;
using ModCsa.Formats.Checkpoints;
using ModCsa.Host.Tests.Cluster;
using ModCsa.Host.Tests.Service;
using static ModCsa.Host.Tests.Cluster.Scenario;

namespace ModCsa.Host.Tests.Proving;

/// <summary>Proofs that outlive their process. The graph has no communities, so its gap never closes, and its rounds show how far a proof has come.</summary>
public sealed class ResumedProofTests : IDisposable
{
    private static readonly RandomNetwork Network = RandomNetwork.Of(120, 700);
    private static readonly int Nodes = Network.ToGraph().NodeCount;

    private readonly Scenario _scenario = new();
    private readonly string _graph;

    public ResumedProofTests() => _graph = Folder.Write("hard.edges", Network.ToText());

    private TempFolder Folder => _scenario.Folder;

    public void Dispose() => _scenario.Dispose();

    [FactNeeding(Needs.Unix)]
    public async Task A_killed_proof_goes_on_from_its_last_save()
    {
        var first = _scenario.Start(Run("state", "1h"));
        await first.WaitUntilAsync(() => RoundsIn(Folder["state"]) >= 10);
        first.Send(Signal.Kill);
        await first.ExitAsync();
        var (saved, rounds) = (ProofIn(Folder["state"]), RoundsIn(Folder["state"]));

        var second = _scenario.Start("run", "--checkpoint", Folder["state"], "--checkpoint-every", "50ms", "--certificate", Folder["proof"], "--json");
        await second.WaitUntilAsync(() => RoundsIn(Folder["state"]) != rounds);
        Assert.True(RoundsIn(Folder["state"]) > rounds);
        await second.WaitUntilAsync(() => ProofIn(Folder["state"]).UpperBound < saved.UpperBound);
        second.Send(Signal.Interrupt);

        var ended = await second.ExitAsync();
        Assert.Contains("again to carry on", ended.Error);
        Assert.True(BoundOf(ended.Json) < saved.UpperBound);
        Assert.Equal(BoundOf(ended.Json), BoundOf((await Tool.RunAsync("verify", _graph, Folder["proof"], "--json")).Json));
    }

    [Fact]
    public void The_library_carries_a_proof_on()
    {
        var (network, options) = (ModCsa.Network.Of(Network.ToGraph()), new SearchOptions { MaxTrials = 2, Workers = 1, Prove = TimeSpan.FromHours(1) });
        var first = ProveUntilBelow(1);
        var spent = StateIn(Folder["state"])!.Spent;

        var second = ProveUntilBelow(first.UpperBound - 1e-6);

        Assert.True(second.UpperBound < first.UpperBound && StateIn(Folder["state"])!.Spent > spent);
        Assert.Equal(second.UpperBound, Communities.Verify(network.Graph, second.Certificate).UpperBound);

        // A proof that began again would report bounds above the saved one.
        Proof ProveUntilBelow(double bound)
        {
            using var stop = new CancellationTokenSource();
            var progress = new Told(point =>
            {
                Assert.False(point.UpperBound > bound + 1e-4);
                if (point.UpperBound < bound)
                {
                    stop.Cancel();
                }
            });
            return network.Find(options, Folder["state"], progress, stop.Token).Search.Proof!;
        }
    }

    [Fact]
    public async Task A_proof_of_another_resolution_in_a_checkpoint_is_passed_over()
    {
        (await Tool.RunAsync([.. Run("other", "100ms"), "--resolution", "5"])).Succeeded();
        (await Tool.RunAsync("run", _graph, "--max-trials", "2", "--checkpoint", Folder["state"])).Succeeded();
        using (var store = CheckpointStore.Open(Folder["state"], Assert.Fail))
        {
            store.Save(store.Load()! with { Proof = ProofIn(Folder["other"]) });
        }

        var resumed = await Tool.RunAsync(Run("state", "100ms"));

        Assert.Contains("cannot be used, so the run goes on without it", resumed.Error);
        Assert.DoesNotContain("Another run", resumed.Error);
        Assert.True(BoundOf(resumed.Json) > resumed.Json.GetProperty("score").GetDouble() + 0.001);
        Assert.Equal(BoundOf(resumed.Json), ProofIn(Folder["state"]).UpperBound);
    }

    [FactNeeding(Needs.Unix)]
    public async Task A_standby_carries_its_coordinators_proof_on()
    {
        var first = _scenario.Start([.. Run("first", "1h"), "--listen", At(_scenario.Port)]);
        var second = _scenario.Start([.. Run("second", "1h"), "--listen", "127.0.0.1:0", "--standby-for", At(_scenario.Port), "--certificate", Folder["proof"]]);
        await second.WaitUntilAsync(() => RoundsIn(Folder["second"]) >= 10);
        Assert.DoesNotContain("upper bound", second.Error);

        first.Send(Signal.Terminate);
        var handedOver = BoundOf((await first.ExitAsync()).Json);
        var rounds = RoundsIn(Folder["first"]);
        await second.WaitForErrorAsync("it was stopped. Taking over");
        await second.WaitUntilAsync(() => ProofIn(Folder["second"]).UpperBound < handedOver);
        second.Send(Signal.Terminate);

        var result = (await second.ExitAsync()).Json;
        Assert.True(RoundsIn(Folder["second"]) > rounds);
        Assert.Equal(BoundOf(result), BoundOf((await Tool.RunAsync("verify", _graph, Folder["proof"], "--json")).Json));
    }

    [Fact]
    public async Task A_standby_writes_the_proof_of_a_coordinator_that_finishes()
    {
        string[] run = ["run", _graph, "--max-trials", "2", "--prove", "300ms", "--workers", "0", "--listen"];
        var first = _scenario.Start([.. run, At(_scenario.Port), "--certificate", Folder["first"]]);
        var second = _scenario.Start([.. run, "127.0.0.1:0", "--standby-for", At(_scenario.Port), "--certificate", Folder["second"]]);
        await first.WaitForErrorAsync("has this search");
        _scenario.StartWorker();

        (await first.ExitAsync()).Succeeded();
        Assert.DoesNotContain("Taking over", (await second.ExitAsync()).Succeeded().Error);
        Assert.Equal(File.ReadAllBytes(Folder["first"]), File.ReadAllBytes(Folder["second"]));
    }

    [FactNeeding(Needs.Unix)]
    public async Task A_jobs_restart_and_its_extension_carry_its_proof_on()
    {
        string id, checkpoint;
        using (var server = await Server.StartAsync(Folder["data"]))
        {
            id = await server.SubmitAsync(_graph, new { maxTrials = 2, prove = "1h" });
            checkpoint = Folder[$"data/jobs/{id}/checkpoint"];
            await server.WaitAsync(id, job => job.Text("progress").Contains("upperBound"));
            server.Process.Send(Signal.Terminate);
            await server.Process.ExitAsync();
        }

        var suspended = StateIn(checkpoint)!;
        using var restarted = await Server.StartAsync(Folder["data"]);
        var bound = ProofIn(checkpoint).UpperBound;
        await restarted.WaitAsync(id, job => job.GetProperty("progress").TryGetProperty("upperBound", out var now) && now.GetDouble() < bound - 1e-6);
        await restarted.CancelAsync(id);
        await restarted.WaitForAsync(id, "cancelled");
        var (rounds, cancelled) = (RoundsIn(checkpoint), StateIn(checkpoint)!);
        Assert.True(rounds > suspended.Progress.Sum(end => end.Rounds) && cancelled.Spent > suspended.Spent);

        (await restarted.RunAsync("jobs", "extend", id, "--prove", "1s")).Succeeded();
        var result = await restarted.ResultAsync(id);
        (await restarted.RunAsync("jobs", "result", id, "--certificate", Folder["proof"])).Succeeded();
        Assert.Equal(2, result.GetProperty("trials").GetInt32());
        Assert.True(RoundsIn(checkpoint) >= rounds && StateIn(checkpoint)!.Asked == TimeSpan.FromSeconds(1));
        Assert.True(BoundOf(result) < bound);
        Assert.Equal(BoundOf(result), BoundOf((await Tool.RunAsync("verify", _graph, Folder["proof"], "--json")).Json));
    }

    private static double BoundOf(JsonElement result) => result.GetProperty("upperBound").GetDouble();

    private static StoredProof ProofIn(string checkpoint) => CheckpointStore.Read(checkpoint)!.Proof!;

    private static ProverState? StateIn(string checkpoint) => CheckpointStore.Read(checkpoint)?.Proof is { } proof ? ProverState.Read(proof.State, Nodes) : null;

    private static int RoundsIn(string checkpoint) => StateIn(checkpoint)?.Progress.Sum(end => end.Rounds) ?? 0;

    private string[] Run(string checkpoint, string time) =>
        ["run", _graph, "--max-trials", "2", "--workers", "1", "--prove", time, "--checkpoint", Folder[checkpoint], "--checkpoint-every", "50ms", "--json"];

    private sealed class Told(Action<SearchProgress> act) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => act(value);
    }
}
