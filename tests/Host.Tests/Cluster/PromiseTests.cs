using static ModCsa.Host.Tests.Cluster.Scenario;

namespace ModCsa.Host.Tests.Cluster;

/// <summary>Whatever happens to the machines, the answer is that of an undisturbed local run.</summary>
public sealed class PromiseTests : IDisposable
{
    private readonly Scenario _scenario = new();

    public void Dispose() => _scenario.Dispose();

    [FactNeeding(Needs.Unix)]
    public async Task One_of_two_workers_joins_late_and_the_other_leaves()
    {
        var (earlyAddress, lateAddress) = (At(FreePort()), At(FreePort()));
        var early = _scenario.StartWorker("--listen", earlyAddress);
        var coordinator = _scenario.StartCoordinator();
        await _scenario.ProgressAsync(coordinator);
        await _scenario.StartWorker("--listen", lateAddress).WaitForErrorAsync("Received a graph");
        await _scenario.ProgressAsync(coordinator);

        early.Send(Signal.Terminate);
        (await early.ExitAsync()).Succeeded();
        await coordinator.WaitForErrorAsync($"Lost worker {earlyAddress}");
        await _scenario.ProgressAsync(coordinator);
        Assert.Equal([earlyAddress, lateAddress], (await _scenario.FinishAsync(coordinator)).Keys);
    }

    [FactNeeding(Needs.Unix)]
    public async Task One_worker_is_killed_then_all_are_and_a_new_one_joins()
    {
        var coordinator = _scenario.StartCoordinator();
        Tool[] workers = [_scenario.StartWorker(), _scenario.StartWorker()];
        await Task.WhenAll(workers.Select(worker => worker.WaitForErrorAsync("Received a graph")));
        foreach (var worker in workers)
        {
            await _scenario.ProgressAsync(coordinator);
            worker.Send(Signal.Kill);
            await coordinator.WaitForErrorAsync("Lost worker");
        }

        await coordinator.WaitForErrorAsync("Waiting for workers");
        var newcomer = At(FreePort());
        _scenario.StartWorker("--listen", newcomer);
        await _scenario.ProgressAsync(coordinator);
        Assert.Contains(newcomer, await _scenario.FinishAsync(coordinator));
    }

    [FactNeeding(Needs.Unix)]
    public async Task A_worker_is_paused_until_it_is_dropped_and_rejoins_by_itself()
    {
        var coordinator = _scenario.StartCoordinator();
        var worker = _scenario.StartWorker();
        await _scenario.ProgressAsync(coordinator);
        worker.Send(Signal.Stop);
        await coordinator.WaitForErrorAsync("Lost worker");
        worker.Send(Signal.Continue);
        await coordinator.WaitForErrorAsync(" joined ");
        await _scenario.ProgressAsync(coordinator);
        Assert.Single(worker.Error.Split('\n'), line => line.Contains("Received a graph", StringComparison.Ordinal));
        await _scenario.FinishAsync(coordinator);
    }

    [FactNeeding(Needs.Unix)]
    public async Task The_coordinator_is_killed_and_restarted_and_its_workers_come_back()
    {
        var coordinator = _scenario.StartCoordinator();
        Tool[] workers = [_scenario.StartWorker(), _scenario.StartWorker()];
        await Task.WhenAll(workers.Select(worker => worker.WaitForErrorAsync("Received a graph")));
        await _scenario.ProgressAsync(coordinator);
        coordinator.Send(Signal.Kill);
        await coordinator.ExitAsync();

        coordinator = _scenario.StartCoordinator();
        await Task.WhenAll(workers.Select(worker => worker.WaitForErrorAsync("Joined the coordinator")));
        await _scenario.ProgressAsync(coordinator);
        Assert.Contains("Resuming", coordinator.Error);
        await _scenario.FinishAsync(coordinator);
    }

    [FactNeeding(Needs.Unix)]
    public async Task A_link_is_cut_and_healed()
    {
        var workerPort = FreePort();
        using Relay toCoordinator = new(_scenario.Port), toWorker = new(workerPort);
        var coordinator = _scenario.StartCoordinator("--advertise", At(toCoordinator.Port));
        var worker = _scenario.Start(
            "worker", "--join", At(toCoordinator.Port), "--workers", "1", "--listen", At(workerPort), "--advertise", At(toWorker.Port));
        await _scenario.ProgressAsync(coordinator);

        Array.ForEach([toCoordinator, toWorker], relay => relay.Cut());
        await coordinator.WaitForErrorAsync("Lost worker");
        await worker.WaitForErrorAsync("Lost the coordinator");
        Array.ForEach([toCoordinator, toWorker], relay => relay.Heal());
        await coordinator.WaitForErrorAsync(" joined ");
        await _scenario.ProgressAsync(coordinator);
        Assert.Equal([At(toWorker.Port)], (await _scenario.FinishAsync(coordinator)).Keys);
    }
}
