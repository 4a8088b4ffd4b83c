using System.Diagnostics;
using Akka.Actor;
using ModCsa.Actors;
using ModCsa.Actors.Pooling;
using ModCsa.Actors.Remote;
using ModCsa.Actors.Wire;
using ModCsa.Searching;

namespace ModCsa.Bench;

internal sealed record Recorded(TrialResult Result, TimeSpan Duration);

/// <summary>
/// The coordinator's ceiling. A search is recorded, and then run again on simulated machines that answer each trial with its recorded
/// result after its recorded time. The coordinator is the real one down to the bytes that it would send; sockets and TLS are left out.
/// </summary>
internal static class ScaleOut
{
    private const int WorkersPerMachine = 8;

    public static async Task PrintAsync(Graph graph, int trials)
    {
        var standard = new SearchOptions { MaxTrials = trials };
        Console.WriteLine($"A simulation of {trials:N0} trials. Efficiency is the share of the workers' time spent on trials.\n");
        Console.WriteLine("| Simulated workers | `--width` | Efficiency | In the second half | Trials per second there | Score |\n|---|---|---|---|---|---|");
        foreach (var (width, clusters) in new (int, int[])[] { (standard.Tuning.Width, [8, 64]), (4 * 64, [8, 64]), (4 * 256, [256]) })
        {
            var problem = Problem.Create(graph, standard with { Tuning = standard.Tuning with { Width = width } });
            var (recording, result) = await RecordAsync(problem, trials);
            foreach (var workers in clusters)
            {
                var (replayed, half) = await ReplayAsync(problem, recording, workers);
                if (replayed.Tally != result.Tally || replayed.Best.Hash != result.Best.Hash)
                {
                    throw new InvalidOperationException("The replay took another course than the recording.");
                }

                var rest = replayed.Elapsed - half.Elapsed;
                double Efficiency(long from, TimeSpan time) => recording.Skip((int)from).Sum(trial => trial.Duration / time) / workers;
                Console.WriteLine($"| {workers} | {width} | {100 * Efficiency(0, replayed.Elapsed):F0}% | {100 * Efficiency(half.Trials, rest):F0}% " +
                    $"| {(trials - half.Trials) / rest.TotalSeconds:N0} | {result.Score:F6} |");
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
        for (var machine = 0; machine < workers / WorkersPerMachine; machine++)
        {
            var agent = system.ActorOf(Producer.Of(() => new SimulatedMachine(WorkersPerMachine, answer, delays)));
            system.ActorOf(Producer.Of(() => new RemoteMachine(agent, agent.Path.Name, WorkersPerMachine, engine.Pool, new Notices(_ => { }))));
        }

        while ((await engine.MachinesAsync()).Count < workers / WorkersPerMachine)
        {
            await Task.Delay(10);
        }

        await use(engine);
    }

    private static async Task<(Recorded[], SearchResult)> RecordAsync(Problem problem, int trials)
    {
        var recording = new Recorded[trials];
        var workload = new Workload(problem, () =>
        {
            var runner = problem.CreateRunner();
            return (trial, token) =>
            {
                var started = Stopwatch.GetTimestamp();
                var result = runner.Run(trial, token);
                recording[trial.Number] = new Recorded(result, Stopwatch.GetElapsedTime(started));
                return result;
            };
        });
        await using var engine = await Engine.StartAsync(new EngineOptions());
        return (recording, (await engine.Run(workload, Search.Start(problem), new RunOptions()).Outcome).Result);
    }

    private static async Task<(SearchResult Result, SearchProgress Half)> ReplayAsync(Problem problem, Recorded[] recording, int workers)
    {
        SearchProgress? half = null;
        SearchResult? replayed = null;
        var options = new RunOptions { OnProgress = progress => half = half is null || progress.Search.Trials <= recording.Length / 2 ? progress.Search : half };
        await SimulateAsync(workers, Answer, async engine => replayed = (await engine.Run(problem, Search.Start(problem), options).Outcome).Result);
        return (replayed!, half!);

        (Reply, TimeSpan) Answer(Request request)
        {
            var (result, duration) = recording[request.Trial.Number];
            return (new Reply { Done = TrialReader.Write(result, duration) }, duration);
        }
    }
}
