using System.Text.Json;

namespace ModCsa.Host.Tests.Cluster;

/// <summary>Machines in network namespaces, each with a cable to the coordinator and no route to any other.</summary>
public sealed class StarNetworkTests : IDisposable
{
    // Above the workers' addresses, so that Akka.Cluster makes a worker its leader, which is the hard case.
    private const string Hub = "10.9.0.9";

    private static readonly string[] Hold = ["sh", "-c", "echo ready >&2; exec sleep 900"];

    private readonly Scenario _scenario = new();

    public void Dispose() => _scenario.Dispose();

    [FactNeeding(Needs.Networks)]
    public async Task Workers_that_cannot_call_each_other_are_removed_when_they_go_and_dropped_promptly_when_they_hang()
    {
        var hub = await HoldAsync(["unshare", "--map-root-user", "--net", .. Hold]);
        await ShellAsync(hub, $"ip link set lo up && ip address add {Hub} dev lo");
        var coordinator = _scenario.Coordinate(1, Start(hub, [.. _scenario.CoordinatorLine(1), "--listen", $"{Hub}:7700", "--insecure"]));
        var (leader, leaving, hanging) = (await StartWorkerAsync(hub, 1), await StartWorkerAsync(hub, 2), await StartWorkerAsync(hub, 3));
        await Task.WhenAll(new[] { leader, leaving, hanging }.Select(worker => worker.WaitForErrorAsync("Welcome from")));
        await _scenario.ProgressAsync(coordinator);

        leaving.Send(Signal.Terminate);
        await leader.WaitForErrorAsync(line => line.Contains("is removing", StringComparison.Ordinal) && line.Contains("10.9.0.2", StringComparison.Ordinal));

        // It is the cluster's failure detector that says "unreachable". The session alone would wait twice as long, and say "stopped answering".
        await ShellAsync(hub, "ip link set to3 down");
        Assert.EndsWith("it is unreachable.", await coordinator.WaitForErrorAsync("Lost worker 10.9.0.3"));
        await leader.WaitForErrorAsync(line => line.Contains("is removing", StringComparison.Ordinal) && line.Contains("10.9.0.3", StringComparison.Ordinal));
        await ShellAsync(hub, "ip link set to3 up");
        await coordinator.WaitForErrorAsync("Worker 10.9.0.3");
        await _scenario.ProgressAsync(coordinator);

        var log = leader.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line)).ToList();
        Assert.Equal(["Akka", "modcsa"], log.Select(entry => entry.GetProperty("Category").GetString()).Distinct().Order(StringComparer.Ordinal));
        await _scenario.FinishAsync(coordinator);
    }

    private static string[] Enter(int holder) => ["nsenter", "--target", $"{holder}", "--user", "--net", "--preserve-credentials"];

    private static async Task ShellAsync(int holder, string script) => (await Tool.RunOtherAsync("nsenter", [.. Enter(holder)[1..], "sh", "-c", script])).Succeeded();

    private async Task<Tool> StartWorkerAsync(int hub, int number)
    {
        var (own, address) = (await HoldAsync([.. Enter(hub), "unshare", "--net", .. Hold]), $"10.9.0.{number}");
        await ShellAsync(hub, $"ip link add to{number} type veth peer name hub netns {own}");
        await ShellAsync(hub, $"ip address add {Hub} peer {address} dev to{number} && ip link set to{number} up");
        await ShellAsync(own, $"ip link set lo up && ip address add {address} peer {Hub} dev hub && ip link set hub up");
        return Start(own, ["worker", "--join", $"{Hub}:7700", "--workers", "1", "--insecure", "--log-level", "debug", "--log-format", "json"]);
    }

    /// <summary>Starts a process that does nothing but keep a namespace, and returns its id.</summary>
    private async Task<int> HoldAsync(string[] line)
    {
        var holder = Launch(line);
        await holder.WaitForErrorAsync("ready");
        return holder.Id;
    }

    private Tool Start(int holder, string[] arguments) => Launch([.. Enter(holder), .. Tool.CommandLine, .. arguments]);

    private Tool Launch(string[] line) => _scenario.Start([], start =>
    {
        start.FileName = line[0];
        start.ArgumentList.Clear();
        Array.ForEach(line[1..], start.ArgumentList.Add);
    });
}
