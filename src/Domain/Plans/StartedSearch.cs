using System.Diagnostics;
using ModCsa.Analysis;
using ModCsa.Searching;

namespace ModCsa.Plans;

/// <summary>A planned search from its start to its result. It notes each new best, whatever drives the search in between.</summary>
internal sealed class StartedSearch
{
    private readonly PlannedSearch _planned;
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly TimeSpan? _cpuAtStart;
    private readonly List<Improvement> _improvements = [];
    private readonly List<SearchProgress> _history = [];
    private TimeSpan? _cpuToBest;

    /// <param name="planned">What to search.</param>
    /// <param name="threads">How many of this process's will work on it.</param>
    /// <param name="hasProcess">Whether the process does nothing else, and no other helps, so that its processor time is the search's.</param>
    /// <exception cref="InputException">As for <see cref="PlannedSearch.Prepare"/>.</exception>
    public StartedSearch(PlannedSearch planned, int threads, bool hasProcess)
    {
        _planned = planned;
        _cpuAtStart = hasProcess ? Environment.CpuUsage.TotalTime : null;
        Search = Search.Start(planned.Prepare(threads));
        Preparation = Stopwatch.GetElapsedTime(_started);
        Search.Improved = (best, tally) => Note(best.Quality, tally);
        if (Search.Best is { } initial)
        {
            Note(initial.Quality, Search.Tally);
        }
    }

    public Search Search { get; }

    /// <summary>The time until the first trial could begin. It counts as search time.</summary>
    public TimeSpan Preparation { get; }

    /// <summary>Runs a search from start to end on the calling thread alone.</summary>
    public static PlannedResult RunWhole(PlannedSearch planned, CancellationToken cancellation)
    {
        try
        {
            var started = new StartedSearch(planned, threads: 1, hasProcess: false);
            return started.ResultOf(SearchLoop.RunOnThisThread(started.Search, started.Preparation, cancellation));
        }
        catch (InputException refusal)
        {
            return new PlannedResult { Refusal = refusal };
        }
    }

    /// <param name="found">How the search ended. It must not run on.</param>
    public PlannedResult ResultOf(SearchResult found) => new()
    {
        Score = found.Score,
        Labels = found.Labels,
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
        State = _planned.KeepsBank ? new(Search.Save) : null,
        Original = _planned.KeepsBank ? found : null,
    };

    private void Note(double quality, Tally tally)
    {
        _improvements.Add(new Improvement(tally.Evaluations, Search.Problem.Score(quality)));
        _cpuToBest = _cpuAtStart is { } before ? Environment.CpuUsage.TotalTime - before : null;
        if (_planned.KeepsBank)
        {
            var now = Search.Progress(Stopwatch.GetElapsedTime(_started));
            _history.Add(new SearchProgress(now.Score, now.Communities, now.DCut, now.Cycle, tally.Trials, now.Elapsed));
        }
    }
}
