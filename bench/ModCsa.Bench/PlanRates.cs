using System.Diagnostics;
using Google.Protobuf;
using ModCsa.Actors;
using ModCsa.Actors.Planning;
using ModCsa.Actors.Remote;
using ModCsa.Actors.Wire;
using ModCsa.Plans;

namespace ModCsa.Bench;

/// <summary>What a plan of small searches loses on another machine, and on very many.</summary>
internal static class PlanRates
{
    private const int Repeats = 3;
    private const int SimulatedWorkers = 1024;

    // Such a search takes about a millisecond. The shorter it is, the more its travel counts.
    private const int FewTrials = 4;

    // Recording is real work on one thread, so the simulated searches go round these.
    private const int RecordedGraphs = 100;

    /// <summary>One worker thread in this process, against one in another process over loopback. The first run of each only warms it up.</summary>
    public static async Task PrintRemoteAsync(int searches)
    {
        var graphs = ManyGraphs.Generate(searches);
        var cluster = new ClusterOptions { Listen = new Endpoint("127.0.0.1", 0) };
        await using var local = await Engine.StartAsync(new EngineOptions { Workers = 1 });
        await using var remote = await Engine.StartAsync(new EngineOptions { Workers = 0, Cluster = cluster });
        using var worker = Process.Start(new ProcessStartInfo(Environment.ProcessPath!, ["worker", $"{remote.Listener!.Address}"]) { RedirectStandardInput = true })!;
        (string Name, Func<Plan, Task> Run, List<double> Rates)[] routes =
        [
            ("The plain loop", plan => Task.FromResult(PlanLoop.Run(plan, 1, null, null, CancellationToken.None)), []),
            ("A local worker", plan => local.Run(plan, new PlanOptions()).End, []),
            ("A remote worker", plan => remote.Run(plan, new PlanOptions()).End, []),
        ];
        var digests = new HashSet<int>();
        for (var repeat = 0; repeat <= Repeats; repeat++)
        {
            foreach (var (_, run, rates) in routes)
            {
                var plan = new ManyGraphs(graphs, searches, FewTrials);
                await run(plan);
                digests.Add(plan.Digest);
                rates.AddRange(repeat == 0 ? [] : [searches / plan.Elapsed.TotalSeconds]);
            }
        }

        CheckSame(digests);
        Console.WriteLine($"| {searches:N0} searches of {FewTrials} trials on one thread | Searches per second | Of local |\n|---|---|---|");
        foreach (var (name, _, rates) in routes)
        {
            Console.WriteLine($"| {name} | {Median(rates):N0} ({rates.Min():N0} to {rates.Max():N0}) | {100 * Median(rates) / Median(routes[1].Rates):F0}% |");
        }
    }

    /// <summary>The other process of <see cref="PrintRemoteAsync"/>. It ends when that one does, which closes its standard input.</summary>
    public static async Task WorkAsync(string coordinator)
    {
        var worker = new Worker(new WorkerOptions([Endpoint.Parse(coordinator, "worker")], 1, new ClusterOptions()), _ => { });
        await Task.WhenAny(worker.RunAsync(CancellationToken.None), Task.Run(Console.In.ReadToEnd));
    }

    /// <summary>As <see cref="ScaleOut"/>, for whole searches. Efficiency is the share of the workers' time spent on them, from first to last.</summary>
    public static async Task PrintSimulatedAsync(int searches)
    {
        var graphs = ManyGraphs.Generate(RecordedGraphs);

        // Compiling must not count in the recorded times.
        PlanLoop.Run(new ManyGraphs(graphs, 20 * graphs.Length, FewTrials), 1, null, null, CancellationToken.None);
        Console.WriteLine($"| {searches:N0} searches on {SimulatedWorkers:N0} simulated workers | One search | The plan | Efficiency |\n|---|---|---|---|");
        foreach (var trials in (int[])[FewTrials, 100, 1000])
        {
            var recording = new List<PlannedResult>();
            PlanLoop.Run(new ManyGraphs(graphs, graphs.Length, trials) { Absorbed = recording.Add }, 1, null, null, CancellationToken.None);
            var encoded = recording.ConvertAll(result => SearchReader.Write(0, [result], default).Results[0]);
            var expected = new ManyGraphs(graphs, searches, trials);
            var work = TimeSpan.Zero;
            while (expected.Next() is { } search)
            {
                expected.Absorb(search, recording[(int)search.Options.Seed]);
                work += recording[(int)search.Options.Seed].Elapsed;
            }

            var seconds = new List<double>();
            await ScaleOut.SimulateAsync(SimulatedWorkers, request => Answer(request.Searches, recording, encoded), async engine =>
            {
                for (var repeat = 0; repeat <= Repeats; repeat++)
                {
                    var plan = new ManyGraphs(graphs, searches, trials);
                    await engine.Run(plan, new PlanOptions()).End;
                    CheckSame([plan.Digest, expected.Digest]);
                    seconds.AddRange(repeat == 0 ? [] : [plan.Elapsed.TotalSeconds]);
                }
            });
            Console.WriteLine($"| {trials:N0} trials | {work.TotalMilliseconds / searches:F1} ms | {Median(seconds):F2} s "
                + $"| {100 * work.TotalSeconds / SimulatedWorkers / Median(seconds):F0}% |");
        }
    }

    private static (Reply, TimeSpan) Answer(SearchesRequest request, List<PlannedResult> recording, List<ByteString> encoded)
    {
        var duration = TimeSpan.FromTicks(request.Searches.Sum(search => recording[(int)search.Seed].Elapsed.Ticks));
        var reply = SearchReader.Write(request.Number, [], duration);
        reply.Results.Add(request.Searches.Select(search => encoded[(int)search.Seed]));
        return (new Reply { Searched = reply }, duration);
    }

    private static void CheckSame(HashSet<int> digests)
    {
        if (digests.Count > 1)
        {
            throw new InvalidOperationException("The answers depend on where the searches ran.");
        }
    }

    private static double Median(List<double> values) => values.Order().ElementAt(values.Count / 2);
}
