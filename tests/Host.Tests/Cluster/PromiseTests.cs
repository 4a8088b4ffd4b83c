using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using ModCsa.Actors.Remote;
using static ModCsa.Host.Tests.Cluster.Scenario;

namespace ModCsa.Host.Tests.Cluster;

/// <summary>Whatever happens to the nodes, the answer is that of an undisturbed local run.</summary>
[Collection(nameof(OneClusterAtATime))]
public sealed class PromiseTests : IDisposable
{
    private readonly Scenario scenario = new();

    public void Dispose() => scenario.Dispose();

    [FactNeeding(Needs.Unix)]
    public async Task One_of_two_workers_joins_late_and_the_other_leaves()
    {
        var (earlyAddress, lateAddress) = (At(FreePort()), At(FreePort()));
        var early = scenario.StartWorker("--listen", earlyAddress);
        var coordinator = scenario.StartCoordinator();
        await scenario.ProgressAsync(coordinator);
        await scenario.StartWorker("--listen", lateAddress).WaitForErrorAsync("Received a graph");
        await scenario.ProgressAsync(coordinator);

        early.Send(Signal.Terminate);
        (await early.ExitAsync()).Succeeded();
        await coordinator.WaitForErrorAsync($"Lost worker {earlyAddress}");
        await scenario.ProgressAsync(coordinator);
        Assert.Equal([earlyAddress, lateAddress], (await scenario.FinishAsync(coordinator)).Keys);
    }

    [FactNeeding(Needs.Unix)]
    public async Task One_worker_is_killed_then_all_are_and_a_new_one_joins()
    {
        var coordinator = scenario.StartCoordinator();
        Tool[] workers = [scenario.StartWorker(), scenario.StartWorker()];
        await Task.WhenAll(workers.Select(worker => worker.WaitForErrorAsync("Received a graph")));
        foreach (var worker in workers)
        {
            await scenario.ProgressAsync(coordinator);
            worker.Send(Signal.Kill);
            await coordinator.WaitForErrorAsync("Lost worker");
        }

        await coordinator.WaitForErrorAsync("Waiting for workers");
        var newcomer = At(FreePort());
        scenario.StartWorker("--listen", newcomer);
        await scenario.ProgressAsync(coordinator);
        Assert.Contains(newcomer, await scenario.FinishAsync(coordinator));
    }

    [FactNeeding(Needs.Unix)]
    public async Task A_worker_is_paused_until_it_is_dropped_and_rejoins_by_itself()
    {
        var coordinator = scenario.StartCoordinator();
        var worker = scenario.StartWorker();
        await scenario.ProgressAsync(coordinator);
        worker.Send(Signal.Stop);
        await coordinator.WaitForErrorAsync("Lost worker");
        worker.Send(Signal.Continue);
        await coordinator.WaitForErrorAsync(" joined ");
        await scenario.ProgressAsync(coordinator);
        Assert.Single(worker.Error.Split('\n'), line => line.StartsWith("Received a graph", StringComparison.Ordinal));
        await scenario.FinishAsync(coordinator);
    }

    [FactNeeding(Needs.Unix)]
    public async Task The_coordinator_is_killed_and_restarted_and_its_workers_come_back()
    {
        var coordinator = scenario.StartCoordinator();
        Tool[] workers = [scenario.StartWorker(), scenario.StartWorker()];
        await Task.WhenAll(workers.Select(worker => worker.WaitForErrorAsync("Received a graph")));
        await scenario.ProgressAsync(coordinator);
        coordinator.Send(Signal.Kill);
        await coordinator.ExitAsync();

        coordinator = scenario.StartCoordinator();
        await Task.WhenAll(workers.Select(worker => worker.WaitForErrorAsync("Joined the coordinator")));
        await scenario.ProgressAsync(coordinator);
        Assert.Contains("Resuming", coordinator.Error);
        await scenario.FinishAsync(coordinator);
    }

    [FactNeeding(Needs.Unix)]
    public async Task A_link_is_cut_and_healed()
    {
        var workerPort = FreePort();
        using Relay toCoordinator = new(scenario.Port), toWorker = new(workerPort);
        var coordinator = scenario.StartCoordinator("--advertise", At(toCoordinator.Port));
        var worker = scenario.Start(
            "worker", "--join", At(toCoordinator.Port), "--workers", "1", "--listen", At(workerPort), "--advertise", At(toWorker.Port));
        await scenario.ProgressAsync(coordinator);

        Array.ForEach([toCoordinator, toWorker], relay => relay.Cut());
        await coordinator.WaitForErrorAsync("Lost worker");
        await worker.WaitForErrorAsync("Lost the coordinator");
        Array.ForEach([toCoordinator, toWorker], relay => relay.Heal());
        await coordinator.WaitForErrorAsync(" joined ");
        await scenario.ProgressAsync(coordinator);
        Assert.Equal([At(toWorker.Port)], (await scenario.FinishAsync(coordinator)).Keys);
    }

    [FactNeeding(Needs.Unix)]
    public async Task Under_TLS_strangers_get_nothing_and_disturb_nothing()
    {
        var (ours, theirs) = (scenario.Folder["ours"], scenario.Folder["theirs"]);
        (await Tool.RunAsync("certs", ours)).Succeeded();
        Certificates.Create(theirs);

        // The stranger trusts our authority too, so only our side's check stands in its way.
        File.AppendAllText(Path.Combine(theirs, Certificates.AuthorityFile), File.ReadAllText(Path.Combine(ours, Certificates.AuthorityFile)));
        var (steady, doomedPort) = (At(FreePort()), FreePort());
        var coordinator = scenario.StartCoordinator("--certs", ours);
        Tool[] members = [scenario.StartWorker("--certs", ours, "--listen", steady), scenario.StartWorker("--certs", ours, "--listen", At(doomedPort))];
        await Task.WhenAll(members.Select(worker => worker.WaitForErrorAsync("Received a graph")));
        await scenario.ProgressAsync(coordinator);

        members[1].Send(Signal.Kill);
        await members[1].ExitAsync();
        using var squatter = new Squatter(doomedPort, Certificates.Load(theirs));
        await coordinator.WaitForErrorAsync("Refused a connection");

        Tool[] strangers = [scenario.StartWorker("--certs", theirs), scenario.StartWorker()];
        await Task.WhenAll(strangers.Select(stranger => stranger.WaitForErrorAsync("No answer from")));
        await scenario.ProgressAsync(coordinator);

        Assert.All(strangers, stranger => Assert.DoesNotMatch("Joined|Received", stranger.Error));
        Assert.Equal(0, squatter.BytesHeard);
        Assert.DoesNotContain("cluster node stopped", coordinator.Error);
        Assert.DoesNotContain("Lost the coordinator", members[0].Error);
        Assert.Subset(new HashSet<string> { steady, At(doomedPort) }, (await scenario.FinishAsync(coordinator)).Keys.ToHashSet());
    }

    /// <summary>A TLS server with another authority's certificate, on a port that a worker used to have.</summary>
    private sealed class Squatter : IDisposable
    {
        private readonly TcpListener listener;
        private int bytesHeard;

        public Squatter(int port, Certificates certificates)
        {
            listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            _ = AcceptAsync(certificates);
        }

        public int BytesHeard => bytesHeard;

        public void Dispose() => listener.Dispose();

        private async Task AcceptAsync(Certificates certificates)
        {
            while (true)
            {
                _ = AnswerAsync(await listener.AcceptSocketAsync(), certificates);
            }
        }

        private async Task AnswerAsync(Socket caller, Certificates certificates)
        {
            await using var stream = new SslStream(new NetworkStream(caller, ownsSocket: true));
            await stream.AuthenticateAsServerAsync(certificates.Node);
            Interlocked.Add(ref bytesHeard, await stream.ReadAsync(new byte[1024]));
        }
    }
}
