using System.Net;
using Akka.Actor;

namespace ModCsa.Actors.Remote;

/// <summary>Keeps the coordinator's cluster node alive. When its ActorSystem dies, the pool loses its remote workers until the next is up.</summary>
internal sealed class Listener : IAsyncDisposable
{
    private readonly CancellationTokenSource closing = new();
    private readonly ClusterOptions options;
    private readonly IActorRef pool;
    private readonly Notices notices;
    private readonly Endpoint advertised;
    private Endpoint bind;
    private Task keeping = Task.CompletedTask;
    private IActorRef gateway = ActorRefs.Nobody;

    private Listener(ClusterOptions options, IActorRef pool, Notices notices)
    {
        (this.options, this.pool, this.notices) = (options, pool, notices);
        bind = options.Listen ?? throw new InputException("A coordinator needs --listen HOST:PORT.");
        advertised = options.Advertise ?? new Endpoint(bind.IsWildcard ? Dns.GetHostName().ToLowerInvariant() : bind.Host, 0);
    }

    /// <summary>The current incarnation.</summary>
    public ActorSystem System { get; private set; } = null!;

    /// <summary>The address that workers join.</summary>
    public Endpoint Address => NodeSystem.EndpointOf(System);

    public static async Task<Listener> StartAsync(ClusterOptions options, IActorRef pool, Action<string> notice)
    {
        options.CheckSecurity();
        var listener = new Listener(options, pool, new Notices(notice));
        await Task.Run(listener.Open);
        var security = options.Certificates is not null ? " --certs DIR" : listener.Address.IsLoopback ? "" : " --insecure";
        notice($"Listening for workers. Add one with: modcsa worker --join {listener.Address}{security}");
        listener.keeping = listener.KeepAliveAsync();
        return listener;
    }

    public async ValueTask DisposeAsync()
    {
        await closing.CancelAsync();
        await keeping;
        await ((Task)gateway.GracefulStop(TimeSpan.FromMilliseconds(300))).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await NodeSystem.StopAsync(System, TimeSpan.FromMilliseconds(400));
        closing.Dispose();
    }

    private void Open()
    {
        var system = NodeSystem.Create(
            options, bind, advertised, () => notices.SayRarely("Refused a connection without a certificate from this cluster's authority."));
        gateway = system.ActorOf(Producer.Of(() => new Gateway(options.Protocol, pool, notices)), Gateway.Name);
        bind = bind.Port == 0 && advertised.Port == 0 ? bind with { Port = NodeSystem.EndpointOf(system).Port } : bind;
        System = system;
    }

    private async Task KeepAliveAsync()
    {
        try
        {
            while (true)
            {
                await System.WhenTerminated.WaitAsync(closing.Token);
                notices.SayRarely("The cluster node stopped, and is starting again. The search carries on.");
                await Task.Delay(TimeSpan.FromMilliseconds(500), closing.Token);
                try
                {
                    Open();
                }
                catch (Exception failure)
                {
                    notices.SayRarely($"{failure.Message} Trying again.");
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The engine is closing.
        }
    }
}
