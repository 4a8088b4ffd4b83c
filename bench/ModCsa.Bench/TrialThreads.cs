using System.Diagnostics;
using ModCsa.Searching;

namespace ModCsa.Bench;

/// <summary>How much of a first answer on a large graph only one thread can do, which bounds what any number of cores can gain.</summary>
internal static class TrialThreads
{
    private const int Runs = 5;

    public static void Print(Graph graph)
    {
        var runs = Enumerable.Range(0, Runs + 1).Select(_ => (Alone: Time(graph, 1), Helped: Time(graph, 2))).Skip(1).ToList();
        var (alone, helped) = (Median(runs.Select(run => run.Alone.Trial)), Median(runs.Select(run => run.Helped.Trial)));
        var (serial, preparing) = (Median(runs.Select(run => run.Helped.Trial - run.Helped.Shared)), Median(runs.Select(run => run.Alone.Preparing)));
        Console.WriteLine("| Preparing, on all cores (s) | Trial, one thread (s) | Two threads (s) | Serial share of the trial |\n|---|---|---|---|");
        Console.WriteLine($"| {preparing:F2} | {alone:F2} | {helped:F2} | {100 * serial / alone:F0}% |");
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(Runs / 2);

    private static (double Preparing, double Trial, double Shared) Time(Graph graph, int threads)
    {
        var clock = Stopwatch.StartNew();
        var search = Search.Start(Problem.Create(graph, new SearchOptions()));
        var (runner, preparing) = (search.Problem.CreateRunner(), clock.Elapsed);
        var team = runner.Team ?? throw new InvalidOperationException("The graph is too small for threads to share a trial.");
        team.Threads = threads;
        runner.Run(search.TakeTrials()[0], CancellationToken.None);
        return (preparing.TotalSeconds, (clock.Elapsed - preparing).TotalSeconds, team.SharedTime.TotalSeconds);
    }
}
