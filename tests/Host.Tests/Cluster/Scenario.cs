using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using ModCsa.Formats.Checkpoints;
using Xunit.Abstractions;

[assembly: CollectionBehavior(MaxParallelThreads = 6)]
[assembly: TestCollectionOrderer("ModCsa.Host.Tests.Cluster.ClustersFirst", "ModCsa.Host.Tests")]

namespace ModCsa.Host.Tests.Cluster;

/// <summary>Tests of faults mostly wait for failure detectors, so they start first, and wait side by side.</summary>
public sealed class ClustersFirst : ITestCollectionOrderer
{
    // A class that names no collection has one that is named after it.
    private static readonly string[] Longest = [".Cluster.", nameof(OneClusterAtATime), nameof(Web.Browser), nameof(Service.SharedServer), ".Service."];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderBy(collection => Longest.TakeWhile(part => !collection.DisplayName.Contains(part, StringComparison.Ordinal)).Count());
}

/// <summary>Machines are heavy, so the tests that start a cluster and do not wait for a fault take turns.</summary>
[CollectionDefinition(nameof(OneClusterAtATime))]
public sealed class OneClusterAtATime;

/// <summary>
/// One search as real processes on loopback. Its limit is out of reach, so that no fault can come too late on a fast machine:
/// the test ends the run, and a local run with <c>--max-trials</c> at that point must give the same bytes.
/// </summary>
internal sealed class Scenario : IDisposable
{
    private static readonly ConcurrentDictionary<int, bool> PortsGiven = [];

    private readonly List<Tool> _processes = [];
    private readonly Dictionary<Tool, string> _files = [];

    public Scenario() => Graph = Folder.Write("graph.edges", Planted.EdgeList(120));

    public TempFolder Folder { get; } = new();

    public string Graph { get; }

    public int Port { get; } = FreePort();

    /// <summary>Below the range from which the system picks ports, so that no outgoing connection takes it while its machine is down.</summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = Random.Shared.Next(20_000, 30_000);
            using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
                if (PortsGiven.TryAdd(port, true))
                {
                    return port;
                }
            }
            catch (SocketException)
            {
                // In use: try another.
            }
        }
    }

    public static string At(int port) => $"127.0.0.1:{port}";

    public static Dictionary<string, long> TrialsByMachine(JsonElement result) => result.GetProperty("cluster").EnumerateArray()
        .ToDictionary(machine => machine.GetProperty("address").GetString()!, machine => machine.GetProperty("trials").GetInt64());

    public Tool Start(params string[] arguments) => Start(arguments, null);

    public Tool Start(string[] arguments, Action<ProcessStartInfo>? configure)
    {
        _processes.Add(Tool.Start(arguments, configure));
        return _processes[^1];
    }

    public Tool StartCoordinator(params string[] more) => StartCoordinator(Port, more);

    /// <summary>Each port has files of its own, as another machine would.</summary>
    public Tool StartCoordinator(int port, params string[] more) => Coordinate(port, Start([.. CoordinatorLine(port), "--listen", At(port), .. more]));

    public string[] CoordinatorLine(int port) =>
    [
        "run", Graph, "--workers", "0", "--max-trials", "1000000000", "--checkpoint", Folder[$"{port}.checkpoint"], "--checkpoint-every", "100ms",
        "-o", Folder[$"{port}.tsv"], "--json",
    ];

    public Tool Coordinate(int port, Tool coordinator)
    {
        _files[coordinator] = Folder[$"{port}"];
        return coordinator;
    }

    public Tool StartWorker(params string[] more) => Start(["worker", "--join", At(Port), "--workers", "1", .. more]);

    /// <summary>Waits for more trials than the search keeps in flight, so some were handed out after this call.</summary>
    public Task ProgressAsync(Tool coordinator)
    {
        var goal = SavedTrials() + 50;
        return coordinator.WaitUntilAsync(() => SavedTrials() >= goal);

        long SavedTrials() => CheckpointStore.Read($"{_files[coordinator]}.checkpoint")?.History is [.., var last] ? last.Trials : 0;
    }

    /// <summary>Ends the run, and holds its membership and its whole search state against an undisturbed local run's.</summary>
    public async Task<Dictionary<string, long>> FinishAsync(Tool coordinator)
    {
        coordinator.Send(Signal.Terminate);
        var result = (await coordinator.ExitAsync()).Json;
        _processes.ForEach(process => process.Dispose());
        _processes.Clear();

        var local = Folder["local.checkpoint"];
        (await Tool.RunAsync("run", Graph, "--max-trials", $"{result.GetProperty("trials")}", "--checkpoint", local, "-o", Folder["local.tsv"])).Succeeded();
        Assert.Equal(File.ReadAllBytes(Folder["local.tsv"]), File.ReadAllBytes($"{_files[coordinator]}.tsv"));
        Assert.Equal(CheckpointStore.Read(local)!.State, CheckpointStore.Read($"{_files[coordinator]}.checkpoint")!.State);
        return TrialsByMachine(result);
    }

    public void Dispose()
    {
        _processes.ForEach(process => process.Dispose());
        Folder.Dispose();
    }
}
