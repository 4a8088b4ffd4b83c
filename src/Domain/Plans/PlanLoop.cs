using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace ModCsa.Plans;

/// <summary>
/// Drives a plan with plain threads. Small searches run side by side, one to a thread, and a large or lone one gets all the threads.
/// The plan, the journal and the progress are called on the caller's thread only. The plan's actor must give the same answer.
/// </summary>
internal sealed class PlanLoop
{
    // Enough that the caller's thread wakes once for dozens of searches, and that one slow search does not idle the others.
    public const int SearchesPerThread = 64;

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    private readonly PlanWindow _window;
    private readonly bool _isSaved;
    private readonly int _threads;
    private readonly Action<PlanProgress>? _progress;
    private readonly CancellationTokenSource _stop;
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly List<Thread> _workers = [];

    // The workers and the caller's thread share these three, under the gate.
    private readonly object _gate = new();
    private readonly Queue<IssuedSearch> _waiting = new();
    private readonly Queue<(IssuedSearch Search, PlannedResult Result)> _done = new();
    private ExceptionDispatchInfo? _failure;

    private PlanLoop(PlanWindow window, bool isSaved, int threads, Action<PlanProgress>? progress, CancellationTokenSource stop)
    {
        _window = window;
        _isSaved = isSaved;
        _threads = threads;
        _progress = progress;
        _stop = stop;
    }

    private TimeSpan Elapsed => Stopwatch.GetElapsedTime(_started);

    /// <summary>Runs the plan to its end.</summary>
    /// <param name="plan">It holds the answer afterwards.</param>
    /// <param name="threads">For all its searches together.</param>
    /// <param name="journal">Null to save nothing.</param>
    /// <param name="progress">Told a few times a second, and of each new best of a search that has all the threads.</param>
    /// <param name="cancellation">Cuts the plan short. Nothing is thrown.</param>
    public static PlanEnd Run(Plan plan, int threads, IPlanJournal? journal, Action<PlanProgress>? progress, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

        // A timer cannot be set for much more than three weeks.
        stop.CancelAfter(plan.TimeLimit is { TotalDays: < 21 } limit ? limit : Timeout.InfiniteTimeSpan);
        var window = new PlanWindow(plan, journal);
        var loop = new PlanLoop(window, journal is not null, threads, progress, stop);
        try
        {
            loop.Drive();
        }
        finally
        {
            loop.EndWorkers();
        }

        loop._failure?.Throw();
        var reason = window.IsComplete ? StopReason.Converged : cancellation.IsCancellationRequested ? StopReason.Cancelled : StopReason.TimeLimit;
        window.Close();
        return new PlanEnd(reason, window.Progress(loop.Elapsed));
    }

    private void Drive()
    {
        var reported = TimeSpan.Zero;
        while (!_stop.IsCancellationRequested)
        {
            var issued = _window.Advance(SearchesPerThread * _threads, _threads, mostLarge: 1);
            if (_window.IsComplete)
            {
                return;
            }

            // The window ends with a large search, if it has one.
            var spread = issued is [.., var last] && _window.Spreads(last) ? last : null;
            HandOut(issued.Where(search => search != spread));
            if (spread is not null)
            {
                Spread(spread);
            }

            Collect(waits: !_window.CanAdvance && _window.Running > 0);
            if (Elapsed - reported >= ProgressInterval)
            {
                reported = Elapsed;
                _progress?.Invoke(_window.Progress(reported));
            }
        }
    }

    private void HandOut(IEnumerable<IssuedSearch> searches)
    {
        lock (_gate)
        {
            foreach (var search in searches)
            {
                _waiting.Enqueue(search);
                if (_workers.Count < _threads)
                {
                    _workers.Add(new Thread(Work) { IsBackground = true });
                    _workers[^1].Start();
                }
            }

            Monitor.PulseAll(_gate);
        }
    }

    private void Spread(IssuedSearch issued)
    {
        // The small searches before it finish first, so that it has the threads and the memory to itself.
        while (_window.Running > 1 && !_stop.IsCancellationRequested)
        {
            Collect(waits: true);
            _progress?.Invoke(_window.Progress(Elapsed));
        }

        if (_stop.IsCancellationRequested)
        {
            return;
        }

        StartedSearch started;
        try
        {
            started = new StartedSearch(issued.Search, _threads, hasProcess: true, issued.Earlier);
        }
        catch (InputException refusal)
        {
            _window.Finish(issued, new PlannedResult { Refusal = refusal });
            return;
        }

        var saving = new Saving(started.Elapsed, started.ElapsedToBest, _isSaved ? StartedSearch.SaveEvery : TimeSpan.MaxValue, Save);
        var found = SearchLoop.Run(started.Search, _threads, new Reporter(this), _stop.Token, saving);
        _window.Finish(issued, started.ResultOf(found, mayResume: true));

        void Save(TimeSpan elapsed, TimeSpan elapsedToBest)
        {
            if (_isSaved && started.StateToSave(started.Search.Save, elapsed, elapsedToBest) is { } state)
            {
                _window.Save(issued, state);
            }
        }
    }

    private void Collect(bool waits)
    {
        List<(IssuedSearch Search, PlannedResult Result)> done;
        lock (_gate)
        {
            if (waits && !(_done.Count > 0 && RunsLow()))
            {
                Monitor.Wait(_gate, TimeSpan.FromMilliseconds(20));
            }

            done = [.. _done];
            _done.Clear();
        }

        done.ForEach(entry => _window.Finish(entry.Search, entry.Result));
    }

    private bool RunsLow() => _waiting.Count <= SearchesPerThread * _threads / 2;

    private void EndWorkers()
    {
        _stop.Cancel();
        HandOut([]);
        _workers.ForEach(worker => worker.Join());
        Collect(waits: false);
    }

    private void Work()
    {
        try
        {
            while (Take() is { } issued)
            {
                var result = StartedSearch.RunWhole(issued.Search, _stop.Token);
                lock (_gate)
                {
                    _done.Enqueue((issued, result));
                    if (RunsLow())
                    {
                        Monitor.PulseAll(_gate);
                    }
                }
            }
        }
        catch (Exception failure)
        {
            _failure = ExceptionDispatchInfo.Capture(failure);
            _stop.Cancel();
        }
    }

    private IssuedSearch? Take()
    {
        lock (_gate)
        {
            while (_waiting.Count == 0 && !_stop.IsCancellationRequested)
            {
                Monitor.Wait(_gate);
            }

            return _stop.IsCancellationRequested ? null : _waiting.Dequeue();
        }
    }

    private sealed class Reporter(PlanLoop loop) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => loop._progress?.Invoke(loop._window.Progress(loop.Elapsed) with { Search = value });
    }
}
