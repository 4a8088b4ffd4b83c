using System.Collections.Concurrent;
using System.Diagnostics;
using ModCsa.Kernel;
using ModCsa.Searching;

namespace ModCsa;

/// <summary>
/// Runs the trials of a <see cref="SearchLoop"/>. Starting threads takes longer than a whole search of a tiny graph, so on a small
/// graph the loop's own thread runs the first trials, or all of them if there is to be only one thread.
/// </summary>
/// <param name="problem">What is searched.</param>
/// <param name="threads">How many may work at once.</param>
/// <param name="stop">Interrupts the trials. It is cancelled if a worker fails.</param>
internal sealed class TrialWorkers(Problem problem, int threads, CancellationTokenSource stop) : IDisposable
{
    private const int WaitMilliseconds = 20;

    private static readonly TimeSpan WorthThreads = TimeSpan.FromMilliseconds(1);

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly ThreadBudget _budget = new(threads);
    private readonly Queue<Trial> _pending = new();
    private TrialRunner? _ownRunner;
    private Pool? _pool;

    // Between short trials, the loop still reports and saves in time.
    private bool RunsHere => problem.HasShortTrials && (threads == 1 || Stopwatch.GetElapsedTime(_started) < WorthThreads);

    /// <summary>Takes more trials, and returns one result, or null if none came for a moment.</summary>
    public TrialResult? Exchange(IReadOnlyList<Trial> trials)
    {
        foreach (var trial in trials)
        {
            _pending.Enqueue(trial);
        }

        if (_pool is null && RunsHere)
        {
            return Run(_ownRunner ??= problem.CreateRunner(), _pending.Dequeue());
        }

        _pool ??= new Pool([], [], []);
        StartWorkers(_pool);
        while (_pending.TryDequeue(out var trial))
        {
            _pool.Trials.Add(trial, CancellationToken.None);
        }

        return _pool.Results.TryTake(out var result, WaitMilliseconds, CancellationToken.None) ? result : null;
    }

    /// <summary>Interrupts the trials, and returns the results that were not taken. It throws what a worker has thrown.</summary>
    public TrialResult[] End()
    {
        if (_pool is null)
        {
            return [];
        }

        stop.Cancel();
        _pool.Trials.CompleteAdding();
        Task.WhenAll(_pool.Workers).GetAwaiter().GetResult();
        return [.. _pool.Results];
    }

    public void Dispose()
    {
        _pool?.Trials.Dispose();
        _pool?.Results.Dispose();
    }

    private TrialResult Run(TrialRunner runner, Trial trial) => _budget.Run(() => runner.Run(trial, stop.Token));

    private void StartWorkers(Pool pool)
    {
        while (pool.Workers.Count < Math.Min(threads, problem.Options.Tuning.Width))
        {
            var runner = pool.Workers.Count == 0 ? _ownRunner : null;
            pool.Workers.Add(Task.Factory.StartNew(
                () => Work(pool, runner), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        }
    }

    private void Work(Pool pool, TrialRunner? runner)
    {
        try
        {
            foreach (var trial in pool.Trials.GetConsumingEnumerable().TakeWhile(_ => !stop.IsCancellationRequested))
            {
                pool.Results.Add(Run(runner ??= problem.CreateRunner(), trial));
            }
        }
        finally
        {
            // A worker that fails must end the loop that waits for it.
            stop.Cancel();
        }
    }

    private sealed record Pool(BlockingCollection<Trial> Trials, BlockingCollection<TrialResult> Results, List<Task> Workers);
}
