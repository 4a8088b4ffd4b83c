using Akka.Actor;
using ModCsa.Actors;
using ModCsa.Actors.Pooling;
using ModCsa.Actors.Remote;
using ModCsa.Actors.Wire;
using ModCsa.Searching;

namespace ModCsa.Bench;

internal sealed record Recorded(TrialResult Result, TimeSpan Duration);

/// <summary>
/// How much sooner many workers reach the score that a few have after a while. A search is recorded, and then run again on simulated
/// machines that answer each trial with its recorded result after its recorded time. The coordinator is the real one down to the bytes
/// that it would send; sockets and TLS are left out.
/// </summary>
internal static class ScaleOut
{
    private const int WorkersPerMachine = 8;
    private const int FewWorkers = 4;

    /// <summary>A wide search is given up when its trials have taken this many times as long as those of the few workers.</summary>
    private const int MostCost = 4;

    /// <summary>One width on several clusters tells the workers' gain from that of the larger bank that comes with the width.</summary>
    private static readonly (int Width, int[] Clusters)[] Searches = [(128, [4, 16, 64]), (256, [256])];

    public static async Task PrintAsync(Graph graph, TimeSpan time)
    {
        // The few workers are taken to be always busy, which is in their favour.
        var unending = new SearchOptions { MaxTrials = int.MaxValue };
        var (_, few) = Record(Problem.Create(graph, unending), time * FewWorkers);
        Console.WriteLine($"{FewWorkers} workers have {few.Score:F6} after {time.TotalSeconds} s and {few.Tally.Trials:N0} trials.\n");
        Console.WriteLine("| Simulated workers | `--width` | Score | Trials | Seconds | Sooner |\n|---|---|---|---|---|---|");
        foreach (var (width, clusters) in Searches)
        {
            var options = unending with { Target = few.Score, Tuning = unending.Tuning with { Width = width } };
            var (recording, result) = Record(Problem.Create(graph, options), time * FewWorkers * MostCost);
            foreach (var workers in clusters)
            {
                var elapsed = await ReplayAsync(Problem.Create(graph, options with { MaxTrials = recording.Length }), recording, result, workers);
                var sooner = result.StopReason == StopReason.Target ? $"{time / elapsed:F1}×" : "not reached";
                Console.WriteLine($"| {workers} | {width} | {result.Score:F6} | {recording.Length:N0} | {elapsed.TotalSeconds:F2} | {sooner} |");
            }
        }
    }

    /// <summary>Gives <paramref name="use"/> an engine whose only workers are those of simulated machines.</summary>
    public static async Task SimulateAsync(int workers, Func<Request, (Reply, TimeSpan)> answer, Func<Engine, Task> use)
    {
        using var system = ActorSystem.Create("simulation", AkkaSettings.Config);
        using var delays = new Delays();
        await using var engine = new Engine(system, ownsSystem: false, workers: 0);

        // An actor that sets a timer blocks until Akka's scheduler has started, which it does on the thread pool. Behind a hundred
        // sessions that all block so, that takes half a minute. Once the pool has answered, its own timer has started the scheduler.
        await engine.MachinesAsync();
        var each = Math.Min(workers, WorkersPerMachine);
        for (var machine = 0; machine < workers / each; machine++)
        {
            var agent = system.ActorOf(Producer.Of(() => new SimulatedMachine(each, answer, delays)));
            system.ActorOf(Producer.Of(() => new RemoteMachine(agent, agent.Path.Name, each, engine.Pool, new Notices(_ => { }))));
        }

        while ((await engine.MachinesAsync()).Count < workers / each)
        {
            await Task.Delay(10);
        }

        await use(engine);
    }

    /// <summary>Searches until the problem's own end, or until the trials have taken <paramref name="budget"/> in all.</summary>
    /// <remarks>A trial's time is the processor time that it takes on one thread.</remarks>
    private static (Recorded[], SearchResult) Record(Problem problem, TimeSpan budget)
    {
        var (search, runner) = (Search.Start(problem), problem.CreateRunner());
        var issued = new Queue<Trial>();
        var recording = new List<Recorded>();
        var spent = TimeSpan.Zero;
        while (search.Finished is null && spent < budget)
        {
            search.TakeTrials().ToList().ForEach(issued.Enqueue);
            var before = Environment.CpuUsage.TotalTime;
            var result = runner.Run(issued.Dequeue(), CancellationToken.None);
            var duration = Environment.CpuUsage.TotalTime - before;
            recording.Add(new Recorded(result, duration));
            spent += duration;
            search.Absorb(result);
        }

        return ([.. recording], search.Result(search.Finished ?? StopReason.TimeLimit, spent, spent));
    }

    private static async Task<TimeSpan> ReplayAsync(Problem problem, Recorded[] recording, SearchResult recorded, int workers)
    {
        SearchResult? replayed = null;
        await SimulateAsync(workers, Answer, async engine => replayed = (await engine.Run(problem, Search.Start(problem), new RunOptions()).Outcome).Result);
        return replayed!.Tally == recorded.Tally && replayed.Best.Hash == recorded.Best.Hash
            ? replayed.Elapsed
            : throw new InvalidOperationException("The replay took another course than the recording.");

        (Reply, TimeSpan) Answer(Request request)
        {
            var (result, duration) = recording[request.Trial.Number];
            return (new Reply { Done = TrialReader.Write(result, duration) }, duration);
        }
    }
}
