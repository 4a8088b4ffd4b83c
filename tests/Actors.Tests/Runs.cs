using ModCsa.Actors.Pooling;
using ModCsa.Searching;

// The tests over sockets mostly wait, so the others run beside them.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]

namespace ModCsa.Actors.Tests;

/// <summary>Problems to run, and the plain loop's answer to them.</summary>
internal static class Runs
{
    /// <summary>Only a hang should ever meet this, even while Host's tests take most of the cores.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static Problem Problem(long? trials = 200, int nodes = 150) =>
        ModCsa.Searching.Problem.Create(Planted.Graph(nodes), new SearchOptions { MaxTrials = trials });

    public static SearchRun Start(this Engine engine, Problem problem, RunOptions? options = null) =>
        engine.Run(problem, Search.Start(problem), options ?? new RunOptions());

    /// <summary>Runs with <paramref name="around"/> in charge of each trial; it is given the real runner.</summary>
    public static SearchRun Start(this Engine engine, Problem problem, Func<RunTrial, RunTrial> around, RunOptions? options = null) =>
        engine.Run(new Workload(problem, () => around(problem.CreateRunner().Run)), Search.Start(problem), options ?? new RunOptions());

    public static Task<RunOutcome> EndAsync(this SearchRun run) => run.Outcome.WaitAsync(Patience);

    /// <summary>Asserts the whole course of the search: the same bank after the same work, not merely the same best.</summary>
    public static void MatchesPlainLoop(this RunOutcome outcome)
    {
        var (actual, options) = (outcome.Result, outcome.Result.Options);
        var expected = Communities.Find(actual.Graph, options with { MaxTrials = actual.Trials, TimeLimit = null });
        Assert.Null(outcome.Error);
        Assert.Equal(expected.Tally, actual.Tally);
        Assert.Equal(expected.Labels, actual.Labels);
        Assert.Equal(expected.Bank.Select(partition => partition.Hash), actual.Bank.Select(partition => partition.Hash));
    }

    public static Task UntilCollectedAsync(WeakReference reference) => UntilAsync(
        () =>
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
            return !reference.IsAlive;
        },
        pollMilliseconds: 250);

    public static async Task UntilAsync(Func<bool> condition, int pollMilliseconds = 10)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (!condition())
        {
            await Task.Delay(pollMilliseconds, patience.Token);
        }
    }
}
