using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;
using ModCsa.Actors;
using ModCsa.Client;
using ModCsa.Host.Service.Jobs;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service.Api;

internal sealed record ClusterNode(string Address, int Workers, [property: Description("Trials finished since the machine joined.")] long Trials);

internal sealed record ClusterStatus(IReadOnlyList<ClusterNode> Nodes, long Queued, long Running);

/// <summary>The routes about the service itself.</summary>
internal static class StatusRoutes
{
    private const string Ok = "ok\n";

    public static void Map(RouteGroupBuilder root)
    {
        var api = root.MapGroup(ServiceApi.Prefix);
        api.MapGet("/cluster", ClusterAsync).WithName("getCluster").WithSummary("The machines that run trials, and the number of jobs that want them.");
        TokenRoutes.Map(api);
        root.MapGet("/healthz", () => Ok).AllowAnonymous().WithName("getHealth").WithSummary("Whether the process answers.");
        root.MapGet("/readyz", ReadyAsync).AllowAnonymous().WithName("getReadiness").WithSummary("Whether jobs can be taken, with a warning if there is no worker to run them.")
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);

        // Load balancers and monitors often ask with HEAD.
        root.MapMethods("/healthz", [HttpMethods.Head], () => Ok).AllowAnonymous().ExcludeFromDescription();
        root.MapMethods("/readyz", [HttpMethods.Head], ReadyAsync).AllowAnonymous().ExcludeFromDescription();
    }

    private static async Task<ClusterStatus> ClusterAsync(Engine engine, JobQueue queue) => new(
        [.. (await engine.MachinesAsync()).Select(node => new ClusterNode(node.Address, node.Workers, node.Trials))],
        queue.Count(JobStatus.Queued),
        queue.Count(JobStatus.Running));

    /// <summary>With no worker the service is still ready: jobs can be queued and results fetched, and a balancer that dropped it would only hide that.</summary>
    private static async Task<string> ReadyAsync(Engine engine, JobQueue queue, DataFolder data, IHostApplicationLifetime lifetime)
    {
        string? reason;
        try
        {
            lifetime.ApplicationStopping.ThrowIfCancellationRequested();
            var cluster = await ClusterAsync(engine, queue);
            if ((reason = data.Obstacle()) is null)
            {
                return cluster.Nodes.Any(machine => machine.Workers > 0) ? Ok : $"{Ok}warning: there is no worker, so jobs wait until one joins.\n";
            }
        }
        catch (Exception error) when (error is not RefusalException)
        {
            reason = error is OperationCanceledException ? "it is stopping" : "its store or its worker pool does not answer";
        }

        throw RefusalException.Unavailable($"The service is not ready: {reason}.");
    }
}
