namespace ModCsa.Kernel;

/// <summary>The sizes that a community may have, and how many communities there may be. Some partition meets them all.</summary>
internal sealed record SizeLimits(int MinSize, int MaxSize, int MinCount, int MaxCount)
{
    /// <summary>Whether the limits can force nodes together that have no link.</summary>
    public required bool ForceMerges { get; init; }

    /// <summary>The nodes that a community of this size has too many or too few.</summary>
    public int Excess(int size) => size == 0 ? 0 : Math.Max(0, Math.Max(size - MaxSize, MinSize - size));

    public int CountExcess(int count) => Math.Max(0, Math.Max(count - MaxCount, MinCount - count));
}

/// <summary>One thread's price for breaking the limits, shared by its objective and its quench.</summary>
/// <param name="limits">The limits.</param>
/// <param name="meanLink">The mean weight of the finest level's arcs.</param>
/// <param name="hard">A price above anything that a partition could gain.</param>
internal sealed class LimitPenalty(SizeLimits limits, double meanLink, double hard)
{
    public SizeLimits Limits { get; } = limits;

    /// <summary>The limits for clusters, which are parts of communities. Only the largest size applies to them.</summary>
    public SizeLimits ClusterLimits { get; } = new(MinSize: 1, limits.MaxSize, MinCount: 0, MaxCount: int.MaxValue) { ForceMerges = false };

    public double MeanLink => meanLink;

    public double Hard { get; } = hard;

    /// <summary>What each unit of <see cref="Excess"/> costs now.</summary>
    public double Price { get; set; } = hard;

    /// <summary>The nodes and communities too many or too few, in the labels loaded.</summary>
    public long Excess { get; set; }
}
