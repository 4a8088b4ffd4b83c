using ModCsa.Actors.Wire;

namespace ModCsa.Actors.Remote;

internal sealed record WorkerOptions(IReadOnlyList<Endpoint> Join, int Workers, ClusterOptions Cluster);

/// <summary>A worker process: it serves whichever of the coordinators that it knows takes it on, for ever.</summary>
internal sealed class Worker(WorkerOptions options, Action<string> notice)
{
    /// <summary>The graphs outlive the sessions, so a worker that rejoins, or follows a standby, needs no new copy.</summary>
    public static Role RoleOf(int workers, Protocol protocol, Notices notices)
    {
        var (graphs, hello) = (new GraphCache(), Role.Greeting(protocol));
        hello.Workers = workers;
        return new Role(hello, (peer, ended) => Producer.Of(() => new WorkerSession(peer, workers, graphs, notices, ended)));
    }

    /// <summary>Works until it is stopped. Throws <see cref="InputException"/> when it cannot start, or is refused.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        if (options.Workers is < 1 or > Engine.MaxWorkers)
        {
            throw new InputException($"{Mention.Of("workers")} must be from 1 to {Engine.MaxWorkers}, not {options.Workers}.");
        }

        var notices = new Notices(notice);
        var client = new ClusterClient(options.Join, RoleOf(options.Workers, options.Cluster.Protocol, notices), options.Cluster, notices);
        notices.Say($"Waiting for a coordinator at {string.Join(" or ", options.Join)}.");
        await client.RunAsync(stop);
    }
}
