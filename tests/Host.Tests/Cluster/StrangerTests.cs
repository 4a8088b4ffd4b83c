using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using ModCsa.Actors.Remote;
using static ModCsa.Host.Tests.Cluster.Scenario;

namespace ModCsa.Host.Tests.Cluster;

/// <summary>Machines without the cluster's certificates.</summary>
public sealed class StrangerTests : IDisposable
{
    private readonly Scenario _scenario = new();

    public void Dispose() => _scenario.Dispose();

    [FactNeeding(Needs.Unix)]
    public async Task Under_TLS_strangers_get_nothing_and_disturb_nothing()
    {
        var (ours, theirs) = (_scenario.Folder["ours"], _scenario.Folder["theirs"]);
        (await Tool.RunAsync("certs", ours)).Succeeded();
        Certificates.Create(theirs);

        // The stranger trusts our authority too, so only our side's check stands in its way.
        File.AppendAllText(Path.Combine(theirs, Certificates.AuthorityFile), File.ReadAllText(Path.Combine(ours, Certificates.AuthorityFile)));
        var (steady, doomedPort) = (At(FreePort()), FreePort());
        var coordinator = _scenario.StartCoordinator("--certs", ours);
        Tool[] members = [_scenario.StartWorker("--certs", ours, "--listen", steady), _scenario.StartWorker("--certs", ours, "--listen", At(doomedPort))];
        await Task.WhenAll(members.Select(worker => worker.WaitForErrorAsync("Received a graph")));
        await _scenario.ProgressAsync(coordinator);

        members[1].Send(Signal.Kill);
        await members[1].ExitAsync();
        using var squatter = new Squatter(doomedPort, Certificates.Load(theirs));
        await coordinator.WaitForErrorAsync("Refused a connection");

        Tool[] strangers = [_scenario.StartWorker("--certs", theirs), _scenario.StartWorker()];
        await Task.WhenAll(strangers.Select(stranger => stranger.WaitForErrorAsync("No answer from")));
        await _scenario.ProgressAsync(coordinator);

        Assert.All(strangers, stranger => Assert.DoesNotMatch("Joined|Received", stranger.Error));
        Assert.Equal(0, squatter.BytesHeard);
        Assert.DoesNotContain("listener for workers stopped", coordinator.Error);
        Assert.DoesNotContain("Lost the coordinator", members[0].Error);
        Assert.Subset(new HashSet<string> { steady, At(doomedPort) }, (await _scenario.FinishAsync(coordinator)).Keys.ToHashSet());
    }

    /// <summary>A TLS server with another authority's certificate, on a port that a worker used to have.</summary>
    private sealed class Squatter : IDisposable
    {
        private readonly TcpListener _listener;
        private int _bytesHeard;

        public Squatter(int port, Certificates certificates)
        {
            _listener = new TcpListener(IPAddress.Loopback, port);
            _listener.Start();
            _ = AcceptAsync(certificates);
        }

        public int BytesHeard => _bytesHeard;

        public void Dispose() => _listener.Dispose();

        private async Task AcceptAsync(Certificates certificates)
        {
            while (true)
            {
                _ = AnswerAsync(await _listener.AcceptSocketAsync(), certificates);
            }
        }

        private async Task AnswerAsync(Socket caller, Certificates certificates)
        {
            await using var stream = new SslStream(new NetworkStream(caller, ownsSocket: true));
            await stream.AuthenticateAsServerAsync(certificates.Own);
            Interlocked.Add(ref _bytesHeard, await stream.ReadAsync(new byte[1024]));
        }
    }
}
