using System.Collections.Concurrent;
using System.Diagnostics;
using ModCsa.Kernel;
using ModCsa.Searching;

namespace ModCsa;

/// <summary>Drives a search with plain threads. The actors must give the same answer, so this is their oracle in tests too.</summary>
internal static class SearchLoop
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    public static SearchResult Run(Search search, int threads, IProgress<SearchProgress>? progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var options = search.Problem.Options;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(search.FirstTrialAllowance(TimeSpan.Zero) ?? Timeout.InfiniteTimeSpan);
        var isTimed = false;
        using var trials = new BlockingCollection<Trial>();
        using var results = new BlockingCollection<TrialResult>();
        var budget = new ThreadBudget(threads);
        var workers = new Task[Math.Min(threads, options.Tuning.Width)];
        for (var index = 0; index < workers.Length; index++)
        {
            workers[index] = Task.Factory.StartNew(
                () => Work(search.Problem, budget, trials, results, stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        TimeSpan toBest = default, reported = default;
        try
        {
            while (search.Finished is null && !stop.IsCancellationRequested && !(search.Tally.Trials > 0 && clock.Elapsed >= options.TimeLimit))
            {
                // After the first trial, the limit holds without an allowance.
                if (!isTimed && search.Tally.Trials > 0 && options.TimeLimit - clock.Elapsed is { TotalMilliseconds: < int.MaxValue } left)
                {
                    stop.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
                    isTimed = true;
                }

                foreach (var trial in search.TakeTrials())
                {
                    trials.Add(trial, CancellationToken.None);
                }

                var improved = results.TryTake(out var result, 20, CancellationToken.None) && search.Absorb(result);
                toBest = improved ? clock.Elapsed : toBest;
                if (improved || clock.Elapsed - reported >= ProgressInterval)
                {
                    progress?.Report(search.Progress(reported = clock.Elapsed));
                }
            }
        }
        finally
        {
            stop.Cancel();
            trials.CompleteAdding();
            Task.WhenAll(workers).GetAwaiter().GetResult();
        }

        while (results.TryTake(out var last))
        {
            toBest = search.Absorb(last) ? clock.Elapsed : toBest;
        }

        var reason = search.Finished ?? (cancellation.IsCancellationRequested ? StopReason.Cancelled : StopReason.TimeLimit);
        var found = search.Result(reason, clock.Elapsed, toBest);
        found.Analyse(threads, cancellation);
        return found;
    }

    private static void Work(Problem problem, ThreadBudget budget, BlockingCollection<Trial> trials, BlockingCollection<TrialResult> results, CancellationTokenSource stop)
    {
        try
        {
            TrialRunner? runner = null;
            foreach (var trial in trials.GetConsumingEnumerable().TakeWhile(_ => !stop.IsCancellationRequested))
            {
                results.Add(budget.Run(() => (runner ??= problem.CreateRunner()).Run(trial, stop.Token)));
            }
        }
        finally
        {
            // A worker that fails must end the loop that waits for it.
            stop.Cancel();
        }
    }
}
