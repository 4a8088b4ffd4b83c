using System.Net;
using System.Net.Sockets;
using Akka.Actor;

namespace ModCsa.Actors.Remote;

/// <summary>
/// Keeps a worker or a standby in session with a coordinator. Each session has an ActorSystem of its own,
/// because Akka.Cluster never takes back a machine that it has dropped.
/// </summary>
internal sealed class ClusterClient
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly KnownCoordinators _known;
    private readonly Role _role;
    private readonly ClusterOptions _options;
    private readonly Notices _notices;
    private bool _hasListened;
    private int _freePort;

    public ClusterClient(IReadOnlyList<Endpoint> coordinators, Role role, ClusterOptions options, Notices notices)
    {
        foreach (var coordinator in coordinators)
        {
            options.CheckSecurity(coordinator);
        }

        (_known, _role, _options, _notices) = (new KnownCoordinators(coordinators, options, notices), role, options, notices);
    }

    /// <summary>Calls until it is stopped. Throws <see cref="InputException"/> when it cannot start, or is refused.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        while (await ServeAsync(stop) is var parting && !stop.IsCancellationRequested)
        {
            if (parting.Refused)
            {
                throw new InputException($"The coordinator at {_known.Latest} refused this {(_role.IsStandby ? "standby" : "worker")}: {parting.Reason}.");
            }

            if (parting.Reason.Length > 0 && !_role.IsStandby)
            {
                _notices.Say($"Lost the coordinator at {_known.Latest}: {parting.Reason}. Waiting for it, or the next.");
            }

            Garbage.ReleaseAfterSession();
            _known.After(parting);
        }
    }

    private async Task<Parting> ServeAsync(CancellationToken stop)
    {
        if (await StartSystemAsync() is not { } system)
        {
            await Task.Delay(Pause, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return new Parting("");
        }

        var ended = new TaskCompletionSource<Parting>(TaskCreationOptions.RunContinuationsAsynchronously);
        var network = new ClusterNetwork(system);
        var agent = system.ActorOf(Producer.Of(() => new ClientActor(network, _role, _known, _notices, ended)), ClientActor.Name);
        await using (stop.Register(() => agent.Tell(new ClientActor.Leave(), ActorRefs.NoSender)))
        {
            await Task.WhenAny(ended.Task, system.WhenTerminated);
        }

        // A standby has no trials to wait for, and must call again before it gives its coordinator up.
        await MachineSystem.StopAsync(system, stop.IsCancellationRequested || _role.IsStandby ? Pause : 3 * Pause);
        return ended.Task.IsCompleted ? await ended.Task : new Parting("");
    }

    /// <summary>Null when the network is not ready, which only a wrong address to listen on at the very start makes an error.</summary>
    private async Task<ActorSystem?> StartSystemAsync()
    {
        var (listen, advertise, calling) = (_options.Listen, _options.Advertise, string.Join(" or ", _known.Calling));
        try
        {
            var host = listen is { IsWildcard: false } ? listen.Host : await LocalHostTowardsAsync([.. _known.Calling]);
            var bind = listen is { Port: > 0 } ? listen : new Endpoint(listen?.Host ?? host, advertise is { Port: > 0 } ? advertise.Port : _freePort);
            var system = MachineSystem.Create(
                _options,
                bind,
                advertise ?? new Endpoint(host, 0),
                isCoordinator: false,
                () => _notices.WarnRarely($"Refused a connection: is the certificate of {calling} from the same 'modcsa certs' as this machine's?"));

            // Keeping the port keeps a worker's name in the coordinator's accounts.
            (_hasListened, _freePort) = (true, _role.IsStandby ? 0 : MachineSystem.EndpointOf(system).Port);
            return system;
        }
        catch (Exception failure) when (failure is SocketException || (failure is InputException && _hasListened))
        {
            _freePort = 0;
            _notices.WarnRarely(failure is SocketException ? $"Cannot reach {calling} yet: {failure.Message}." : $"{failure.Message} Trying again.");
            return null;
        }
    }

    // Connecting a datagram socket sends nothing, but picks the interface.
    private static async Task<string> LocalHostTowardsAsync(Endpoint[] coordinators)
    {
        var (host, port) = coordinators[0];
        try
        {
            var target = IPAddress.TryParse(host, out var literal)
                ? literal
                : (await Dns.GetHostAddressesAsync(host, AddressFamily.InterNetwork)).LastOrDefault() ?? throw new SocketException((int)SocketError.HostNotFound);
            using var socket = new Socket(target.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            await socket.ConnectAsync(target, port);
            return Endpoint.Spell(((IPEndPoint)socket.LocalEndPoint!).Address);
        }
        catch (SocketException) when (coordinators.Length > 1)
        {
            // A lost machine may take its name or its route with it.
            return await LocalHostTowardsAsync(coordinators[1..]);
        }
    }
}
