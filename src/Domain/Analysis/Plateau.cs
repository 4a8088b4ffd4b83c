using ModCsa.Analysis;

namespace ModCsa;

/// <summary>What a sweep makes of one of its partitions.</summary>
public enum SweepVerdict
{
    /// <summary>Nine in ten of the nodes that have an edge are in one community, or most of them are alone.</summary>
    Trivial,

    /// <summary>Its range is under a factor of 1.25.</summary>
    Narrow,

    /// <summary>Its range is wide, but the sweep could not finish comparing it with chance.</summary>
    Untested,

    /// <summary>Its range is wide, but random graphs with the same degrees score about as well there.</summary>
    Chance,

    /// <summary>Its range is wide, and it is more than a random graph with the same degrees would show.</summary>
    Stable,
}

/// <summary>A range of resolutions in which one partition is the best of those that a sweep found. Both its ends were searched.</summary>
public sealed class Plateau
{
    /// <summary>The factor from which a range counts as wide. Without one, a fine enough sweep would give every partition a range.</summary>
    internal const double LeastWidth = 1.25;

    internal Plateau(SweptPartition partition, double from, double to, IReadOnlyList<double> resolutions)
    {
        Partition = partition;
        From = from;
        To = to;
        Resolutions = resolutions;
    }

    /// <summary>The lowest resolution at which it was the best after a search.</summary>
    public double From { get; }

    /// <summary>The highest resolution at which it was the best after a search.</summary>
    public double To { get; }

    /// <summary>Those of the resolutions asked for that lie within it.</summary>
    public IReadOnlyList<double> Resolutions { get; }

    /// <summary>The number of communities.</summary>
    public int CommunityCount => Partition.Communities;

    /// <summary>Whether it can be believed, and otherwise why not.</summary>
    public SweepVerdict Verdict => Partition.IsTrivial ? SweepVerdict.Trivial
        : Width < LeastWidth ? SweepVerdict.Narrow
        : BeatsChance switch { true => SweepVerdict.Stable, false => SweepVerdict.Chance, null => SweepVerdict.Untested };

    /// <summary>Whether it is the widest of the sweep's stable ranges.</summary>
    public bool IsRecommended { get; internal set; }

    /// <summary>Its length in bits under the planted partition model. Null unless the graph is simple, undirected and unweighted.</summary>
    public double? DescriptionLength => Partition.Bits;

    internal SweptPartition Partition { get; }

    internal bool? BeatsChance { get; set; }

    internal double Width => To == From ? 1 : To / From;

    /// <summary>A round resolution well inside a wide range.</summary>
    internal double Middle => ResolutionRange.Round(From > 0 ? Math.Sqrt(From * To) : To / 2, digits: 2);

    /// <summary>The partition's score at any resolution.</summary>
    public double ScoreAt(double resolution) => Partition.ScoreAt(resolution);

    /// <summary>A copy of its labels, in the order of the graph's nodes.</summary>
    public int[] GetLabels() => [.. Partition.Labels];
}
