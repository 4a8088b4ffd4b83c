using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;

namespace ModCsa.Actors.Remote;

/// <summary>Creates the ActorSystem that is one incarnation of a machine's part in the cluster.</summary>
internal static class MachineSystem
{
    /// <summary>How long a machine may be silent, beyond the second between two heartbeats, before the other gives it up.</summary>
    public static readonly TimeSpan AcceptablePause = TimeSpan.FromSeconds(5);

    private const string Name = "modcsa";

    private const string CoordinatorHocon = "akka.cluster.failure-detector.monitored-by-nr-of-members = 1000000";

    // A client only ever answers the cluster's messages, so it calls no machine but its coordinator and suspects none.
    private const string ClientHocon = "akka.cluster { gossip-interval = 3650d, failure-detector.heartbeat-interval = 3650d }";

    // Akka's own pools spin when idle. On the shared pool, remoting's thread-local caches would keep every past incarnation alive.
    private const string OwnThreads = """{ type = "ModCsa.Actors.SleepingDispatcher+Factory, ModCsa.Actors", threads = 8 }""";

    private const string Hocon = $$"""
        akka {
          actor {
            provider = cluster
            serializers.frame = "ModCsa.Actors.Wire.FrameSerializer, ModCsa.Actors"
            serializers.daemon-create = "ModCsa.Actors.NoDeploymentSerializer, ModCsa.Actors"
            serializers.proto = "ModCsa.Actors.NoNamedProtobufSerializer, ModCsa.Actors"
            serialization-bindings { "ModCsa.Actors.Wire.Frame, ModCsa.Actors" = frame }
            serialization-settings.allow-unregistered-types = off
            default-dispatcher {{OwnThreads}}
            internal-dispatcher {{OwnThreads}}
          }
          coordinated-shutdown.terminate-actor-system = off
          remote {
            default-remote-dispatcher {{OwnThreads}}
            backoff-remote-dispatcher {{OwnThreads}}
            retry-gate-closed-for = 300ms
            handshake-timeout = 10s
            flush-wait-on-shutdown = 500ms
            prune-quarantine-marker-after = 10m
            transport-failure-detector { heartbeat-interval = 2s, acceptable-heartbeat-pause = 15s }
            dot-netty.tcp {
              connection-timeout = 10s

              # On Linux this would let two coordinators share one port.
              tcp-reuse-addr = off
              server-socket-worker-pool { pool-size-min = 1, pool-size-max = 2 }
              client-socket-worker-pool { pool-size-min = 1, pool-size-max = 1 }
            }
          }
          cluster {
            # Every split-brain strategy downs the coordinator in some case. The coordinator downs lost workers instead.
            downing-provider-class = ""
            run-coordinated-shutdown-when-down = off
            retry-unsuccessful-join-after = 2s

            # Members that are Up must all see each change before a lost one is removed, which needs them all to reach each other.
            # Here they stay Joining, which is all that the coordinator needs in order to watch them.
            min-nr-of-members = 1000000
            scheduler.tick-duration = 50ms
          }
        }
        """;

    // A broken connection never returns its buffers to DotNetty's pool. Akka's own switch for pooling misses accepted connections.
    static MachineSystem() => Environment.SetEnvironmentVariable("io.netty.allocator.type", "unpooled");

    /// <param name="refused">Hears of each peer whose certificate is not trusted.</param>
    public static ActorSystem Create(ClusterOptions options, Endpoint bind, Endpoint advertised, bool isCoordinator, Action refused)
    {
        var addresses = ConfigurationFactory.ParseString($$"""
            akka.remote.dot-netty.tcp {
              hostname = "{{bind.Host.Trim('[', ']')}}"
              port = {{bind.Port}}
              public-hostname = "{{advertised.Host.Trim('[', ']')}}"
              public-port = {{advertised.Port}}
              enable-ssl = {{(options.Certificates is null ? "off" : "on")}}
            }
            akka.cluster.failure-detector.acceptable-heartbeat-pause = {{AcceptablePause.TotalSeconds}}s
            """);
        var own = addresses.WithFallback(isCoordinator ? CoordinatorHocon : ClientHocon).WithFallback(AkkaLog.Level(options.Logs));
        var setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(own.WithFallback(Hocon).WithFallback(AkkaSettings.Config)));
        if (options.Certificates is { } certificates)
        {
            setup = setup.And(new DotNettySslSetup(certificates.Own, suppressValidation: false, requireMutualAuthentication: true, (peer, _, _, _, _) =>
            {
                var trusted = certificates.Trusts(peer);
                if (!trusted)
                {
                    refused();
                }

                return trusted;
            }));
        }

        try
        {
            var system = ActorSystem.Create(Name, setup);
            if (options.Logs is { } logs)
            {
                AkkaLog.Attach(system, logs);
            }

            // Akka answers a failed outbound handshake with a coordinated shutdown, so a stranger on a dead worker's port could stop
            // this machine. The shutdown runs only once: spend it now, on a phase that has nothing to do.
            _ = CoordinatedShutdown.Get(system).Run(CoordinatedShutdown.UnknownReason.Instance, CoordinatedShutdown.PhaseActorSystemTerminate);
            return system;
        }
        catch (Exception failure) when (RootOf(failure) is SocketException or KeyNotFoundException)
        {
            throw new InputException($"Cannot listen on {bind}: {RootOf(failure).Message}.", failure);
        }
    }

    public static Endpoint EndpointOf(ActorSystem system) => Endpoint.Of(((ExtendedActorSystem)system).Provider.DefaultAddress);

    /// <summary>Stops the system, but does not wait long for one that is stuck.</summary>
    public static async Task StopAsync(ActorSystem system, TimeSpan patience) =>
        await system.Terminate().WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    // GetBaseException stops at the first exception inside an aggregate.
    private static Exception RootOf(Exception failure) => failure.InnerException is { } cause ? RootOf(cause) : failure;
}
