namespace ModCsa;

/// <summary>Where a running search stands.</summary>
public sealed class SearchProgress
{
    internal SearchProgress(double? score, int communities, double dCut, int cycle, long trials, TimeSpan elapsed) =>
        (Score, Communities, DCut, Cycle, Trials, Elapsed) = (score, communities, dCut, cycle, trials, elapsed);

    /// <summary>The best score so far, or null before the first result.</summary>
    public double? Score { get; }

    /// <summary>While a proof is worked on, its bound so far, which is not verified until the end. Otherwise null.</summary>
    public double? UpperBound { get; internal init; }

    /// <summary>While further searches follow the ended one, how many of them are done, and of how many if that is known. Otherwise null.</summary>
    public (long Done, long? Total)? FurtherSearches { get; internal init; }

    /// <summary>The number of communities in the best partition.</summary>
    public int Communities { get; }

    /// <summary>The distance within which two partitions compete for one place in the bank.</summary>
    public double DCut { get; }

    /// <summary>The expansion cycle, from 1.</summary>
    public int Cycle { get; }

    /// <summary>The trials finished.</summary>
    public long Trials { get; }

    /// <summary>The time since the search started.</summary>
    public TimeSpan Elapsed { get; }
}
