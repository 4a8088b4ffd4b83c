using System.Collections.Concurrent;
using System.Diagnostics;
using ModCsa.Kernel;
using ModCsa.Searching;

namespace ModCsa;

/// <summary>The clock that a resumed search has run up, and how to save the search as it goes.</summary>
/// <param name="Elapsed">It counts towards the time limit.</param>
/// <param name="ElapsedToBest">When the best so far was found.</param>
/// <param name="Every">The search time between saves.</param>
/// <param name="Save">Takes the two times, between results and once at the end. The search does not change meanwhile.</param>
internal sealed record Saving(TimeSpan Elapsed, TimeSpan ElapsedToBest, TimeSpan Every, Action<TimeSpan, TimeSpan> Save);

/// <summary>Drives a search with plain threads. The actors must give the same answer, so this is their oracle in tests too.</summary>
internal static class SearchLoop
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    public static SearchResult Run(
        Search search, int threads, IProgress<SearchProgress>? progress, CancellationToken cancellation, Saving? saving = null)
    {
        var started = Stopwatch.GetTimestamp();
        var earlier = saving?.Elapsed ?? TimeSpan.Zero;
        var options = search.Problem.Options;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(search.FirstTrialAllowance(earlier) ?? Timeout.InfiniteTimeSpan);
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

        var toBest = saving?.ElapsedToBest ?? TimeSpan.Zero;
        var reported = earlier;
        var saved = earlier;
        try
        {
            while (search.Finished is null && !stop.IsCancellationRequested && !(search.Tally.Trials > 0 && Elapsed() >= options.TimeLimit))
            {
                // After the first trial, the limit holds without an allowance.
                if (!isTimed && search.Tally.Trials > 0 && options.TimeLimit - Elapsed() is { TotalMilliseconds: < int.MaxValue } left)
                {
                    stop.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
                    isTimed = true;
                }

                foreach (var trial in search.TakeTrials())
                {
                    trials.Add(trial, CancellationToken.None);
                }

                var improved = results.TryTake(out var result, 20, CancellationToken.None) && search.Absorb(result);
                toBest = improved ? Elapsed() : toBest;
                if (improved || Elapsed() - reported >= ProgressInterval)
                {
                    progress?.Report(search.Progress(reported = Elapsed()));
                }

                if (saving is not null && search.Tally.Trials > 0 && Elapsed() - saved >= saving.Every)
                {
                    saving.Save(Elapsed(), toBest);
                    saved = Elapsed();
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
            toBest = search.Absorb(last) ? Elapsed() : toBest;
        }

        var reason = search.Finished ?? (cancellation.IsCancellationRequested ? StopReason.Cancelled : StopReason.TimeLimit);
        var found = search.Result(reason, Elapsed(), toBest);
        if (search.Best is not null)
        {
            saving?.Save(found.Elapsed, toBest);
        }

        found.Analyse(threads, cancellation);
        return found;

        TimeSpan Elapsed() => earlier + Stopwatch.GetElapsedTime(started);
    }

    /// <summary>The same search with no thread but the caller's, and no progress, which costs a tiny search far less.</summary>
    /// <param name="search">It has not run yet.</param>
    /// <param name="earlier">The time that it took to prepare.</param>
    /// <param name="cancellation">Ends it with the best so far.</param>
    public static SearchResult RunOnThisThread(Search search, TimeSpan earlier, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var limit = search.Problem.Options.TimeLimit;
        using var timer = limit is null ? null : CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timer?.CancelAfter(search.FirstTrialAllowance(earlier) ?? Timeout.InfiniteTimeSpan);
        var stop = timer?.Token ?? cancellation;
        var trials = new Queue<Trial>();
        var toBest = earlier;
        TrialRunner? runner = null;
        while (search.Finished is null && !stop.IsCancellationRequested && !(search.Tally.Trials > 0 && Elapsed() >= limit))
        {
            // After the first trial, the limit holds without an allowance.
            if (search.Tally.Trials == 1 && limit - Elapsed() is { TotalMilliseconds: > 0 and < int.MaxValue } left)
            {
                timer!.CancelAfter(left);
            }

            foreach (var trial in search.TakeTrials())
            {
                trials.Enqueue(trial);
            }

            runner ??= search.Problem.CreateRunner();
            toBest = search.Absorb(runner.Run(trials.Dequeue(), stop)) ? Elapsed() : toBest;
        }

        var reason = search.Finished ?? (cancellation.IsCancellationRequested ? StopReason.Cancelled : StopReason.TimeLimit);
        var found = search.Result(reason, Elapsed(), toBest);
        found.Analyse(threads: 1, cancellation);
        return found;

        TimeSpan Elapsed() => earlier + Stopwatch.GetElapsedTime(started);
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
