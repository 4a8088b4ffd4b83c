using System.Diagnostics;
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
        using var workers = new TrialWorkers(search.Problem, threads, stop);
        var toBest = saving?.ElapsedToBest ?? TimeSpan.Zero;
        var reported = earlier;
        var saved = earlier;
        TrialResult[] late;
        try
        {
            while (search.Finished is null && !stop.IsCancellationRequested && !(search.Tally.Trials > 0 && Elapsed() >= options.TopTimeLimit))
            {
                // After the first trial, the limit holds without an allowance.
                if (!isTimed && search.Tally.Trials > 0 && options.TopTimeLimit - Elapsed() is { TotalMilliseconds: < int.MaxValue } left)
                {
                    stop.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
                    isTimed = true;
                }

                var improved = workers.Exchange(search.TakeTrials()) is { } result && search.Absorb(result);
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
            late = workers.End();
        }

        foreach (var last in late)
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
}
