using System.Collections.Concurrent;
using System.Diagnostics;
using ModCsa.Searching;

namespace ModCsa;

/// <summary>Finds communities in this process, with the same answer as the <c>modcsa</c> command.</summary>
public static class Communities
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    /// <summary>Searches for the graph's best partition, on every core.</summary>
    /// <param name="graph">The network.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told of each new best, and a few times a second.</param>
    /// <param name="cancellationToken">Ends the search early. The best partition so far is returned; nothing is thrown.</param>
    /// <exception cref="InputException">An option is out of range, or does not suit the graph or the method.</exception>
    public static SearchResult Find(Graph graph, SearchOptions? options = null, IProgress<SearchProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(graph);
        return Run(Search.Start(Problem.Create(graph, options ?? new SearchOptions())), Environment.ProcessorCount, progress, cancellationToken);
    }

    internal static SearchResult Run(Search search, int threads, IProgress<SearchProgress>? progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var options = search.Problem.Options;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (options.TimeLimit is { TotalMilliseconds: < int.MaxValue } limit)
        {
            stop.CancelAfter(limit);
        }

        using var trials = new BlockingCollection<Trial>();
        using var results = new BlockingCollection<TrialResult>();
        var workers = new Task[Math.Min(threads, options.Tuning.Width)];
        for (var index = 0; index < workers.Length; index++)
        {
            workers[index] = Task.Factory.StartNew(
                () => Work(search.Problem, trials, results, stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        TimeSpan toBest = default, reported = default;
        try
        {
            while (search.Finished is null && !stop.IsCancellationRequested && !(clock.Elapsed >= options.TimeLimit))
            {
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

        return search.Result(search.Finished ?? (cancellation.IsCancellationRequested ? StopReason.Cancelled : StopReason.TimeLimit), clock.Elapsed, toBest);
    }

    private static void Work(Problem problem, BlockingCollection<Trial> trials, BlockingCollection<TrialResult> results, CancellationTokenSource stop)
    {
        try
        {
            TrialRunner? runner = null;
            foreach (var trial in trials.GetConsumingEnumerable().TakeWhile(_ => !stop.IsCancellationRequested))
            {
                results.Add((runner ??= problem.CreateRunner()).Run(trial, stop.Token));
            }
        }
        finally
        {
            // A worker that fails must end the loop that waits for it.
            stop.Cancel();
        }
    }
}
