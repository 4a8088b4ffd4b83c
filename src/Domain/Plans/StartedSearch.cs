using System.Diagnostics;
using ModCsa.Analysis;
using ModCsa.Kernel;
using ModCsa.Searching;

namespace ModCsa.Plans;

/// <summary>A planned search from its start to its result. It notes each new best, whatever drives the search in between.</summary>
internal sealed class StartedSearch
{
    /// <summary>How often a driver offers a long search's state to <see cref="StateToSave"/>.</summary>
    public static readonly TimeSpan SaveEvery = TimeSpan.FromSeconds(60);

    private readonly PlannedSearch _planned;
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly TimeSpan _earlier;
    private readonly TimeSpan? _cpuAtStart;
    private readonly List<Improvement> _improvements = [];
    private readonly List<SearchProgress> _history = [];
    private TimeSpan? _cpuToBest;
    private TimeSpan _savedAt;

    /// <param name="planned">What to search.</param>
    /// <param name="threads">How many of this process's will work on it.</param>
    /// <param name="hasProcess">Whether the process does nothing else, and no other helps, so that its processor time is the search's.</param>
    /// <param name="earlier">Where an earlier run left it unfinished.</param>
    /// <exception cref="InputException">As for <see cref="PlannedSearch.Prepare"/>.</exception>
    public StartedSearch(PlannedSearch planned, int threads, bool hasProcess, PlannedResult? earlier = null)
    {
        _planned = planned;
        _cpuAtStart = hasProcess && earlier is null ? Environment.CpuUsage.TotalTime : null;
        var problem = planned.Prepare(threads);
        Search = earlier is null ? Search.Start(problem) : Search.Load(problem, earlier.State!.Value);
        _earlier = earlier?.Elapsed ?? TimeSpan.Zero;
        _savedAt = _earlier;
        Elapsed = earlier?.Elapsed ?? Stopwatch.GetElapsedTime(_started);
        ElapsedToBest = earlier?.ElapsedToBest ?? Elapsed;
        Search.Improved = (best, tally) => Note(best, tally);
        if (earlier is not null)
        {
            // The search ran on while its state was being saved.
            _improvements.AddRange(earlier.Improvements.Where(step => step.Evaluations <= Search.Tally.Evaluations));
            _history.AddRange(earlier.History.Where(point => point.Trials <= Search.Tally.Trials));
        }
        else if (Search.Best is { } initial)
        {
            Note(initial, Search.Tally);
        }
    }

    public Search Search { get; }

    /// <summary>The search time before the next trial: that of preparing the graph, or of earlier runs.</summary>
    public TimeSpan Elapsed { get; }

    public TimeSpan ElapsedToBest { get; }

    /// <summary>Runs a search from start to end on the calling thread alone.</summary>
    public static PlannedResult RunWhole(PlannedSearch planned, CancellationToken cancellation)
    {
        try
        {
            if (cancellation.IsCancellationRequested)
            {
                return PlannedResult.NotRun;
            }

            if (planned.Recipe is ICompoundRecipe compound)
            {
                var result = compound.Run(planned.Options, cancellation);
                return cancellation.IsCancellationRequested ? PlannedResult.NotRun : result;
            }

            var started = new StartedSearch(planned, threads: 1, hasProcess: false);
            var clock = new Saving(started.Elapsed, started.ElapsedToBest, TimeSpan.MaxValue, (_, _) => { });
            return started.ResultOf(SearchLoop.Run(started.Search, threads: 1, progress: null, cancellation, clock), mayResume: false);
        }
        catch (InputException refusal)
        {
            return new PlannedResult { Refusal = refusal };
        }
    }

    /// <summary>The running search as a journal keeps it, or null if it is not due. A journal only grows, so it gets one each time the search's age doubles.</summary>
    public PlannedResult? StateToSave(Func<byte[]> save, TimeSpan elapsed, TimeSpan elapsedToBest)
    {
        lock (_improvements)
        {
            if (elapsed < SaveEvery || elapsed < 2 * _savedAt)
            {
                return null;
            }

            _savedAt = elapsed;
            var state = save();
            return PlannedResult.NotRun with
            {
                Trials = Search.TrialsIn(state),
                Elapsed = elapsed,
                ElapsedToBest = elapsedToBest,
                Improvements = [.. _improvements],
                History = [.. _history],
                State = new(state),
            };
        }
    }

    /// <param name="found">How the search ended. It must not run on.</param>
    /// <param name="mayResume">Whether its state is worth keeping if it was cut short.</param>
    public PlannedResult ResultOf(SearchResult found, bool mayResume) => new()
    {
        Score = found.Score,
        Labels = _planned.KeepsLabels ? found.Labels : [],
        Communities = found.CommunityCount,
        StopReason = found.StopReason,
        StillImproving = found.StillImproving,
        Trials = found.Trials,
        Evaluations = found.Evaluations,
        CycleOfBest = found.Tally.CycleOfBest,
        Elapsed = found.Elapsed,
        ElapsedToBest = found.ElapsedToBest,
        CpuToBest = _cpuToBest,
        Improvements = _improvements,
        History = _planned.KeepsBank ? [.. _history, Search.Progress(found.Elapsed)] : [],
        State = _planned.KeepsBank || (mayResume && found.StopReason == StopReason.Cancelled) ? new(Search.Save) : null,
        Original = _planned.KeepsBank ? found : null,
    };

    private void Note(Partition best, Tally tally)
    {
        _cpuToBest = _cpuAtStart is { } before ? Environment.CpuUsage.TotalTime - before : null;
        lock (_improvements)
        {
            _improvements.Add(new Improvement(tally.Evaluations, Search.Problem.Score(best)));
            if (_planned.KeepsBank)
            {
                var now = Search.Progress(_earlier + Stopwatch.GetElapsedTime(_started));
                _history.Add(new SearchProgress(now.Score, now.Communities, now.DCut, now.Cycle, tally.Trials, now.Elapsed));
            }
        }
    }
}
