using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>A neighbour and the whole-number weight that links to it, of either sign, in one word.</summary>
internal readonly struct Arc(int target, long weight)
{
    public const int MaxNodes = 1 << TargetBits;

    /// <summary>The most that all edges may weigh together, by magnitude, so that any contraction of them fits.</summary>
    public const long MaxTotalWeight = 1L << (63 - TargetBits);

    private const int TargetBits = 28;

    private readonly long _bits = (weight << TargetBits) | (uint)target;

    public int Target => (int)_bits & (MaxNodes - 1);

    public long Weight => _bits >> TargetBits;
}

/// <summary>
/// What a node carries into its community. Out and In mean what the objective wants (strengths, flows, sizes);
/// Inner is the weight of the edges inside the node. All three add up under contraction.
/// </summary>
internal record struct Mass(long Out, long In, long Inner);

/// <summary>
/// The graph as the kernel sees it at one level of contraction: symmetric arcs without loops, with
/// whole-number weights so that sums are exact in any order. Opposite directed edges share one link.
/// </summary>
internal sealed class Level
{
    public int Count { get; set; }

    public int[] Offsets { get; set; } = [0];

    public Arc[] Arcs { get; set; } = [];

    public Mass[] Masses { get; set; } = [];

    /// <summary>Takes the place of the masses' Out and In where the graph has several null models. It adds up under contraction too.</summary>
    public Strata? Strata { get; set; }

    /// <summary>How many items each node holds, where sizes are limited.</summary>
    public int[]? Sizes { get; set; }

    /// <summary>Nodes that hold a fixed group. They never move, so no two ever share a community.</summary>
    public bool[] Pinned { get; set; } = [];

    /// <summary>The level that this one contracts, if any.</summary>
    public Level? Finer { get; set; }

    /// <summary>For each node of <see cref="Finer"/>, the node here that holds it.</summary>
    public int[] Holders { get; set; } = [];

    /// <summary>A contraction takes those of the finer level.</summary>
    public Thresholds Thresholds { get; set; } = Thresholds.Usual;

    public int ArcCount => Offsets[Count];

    public bool IsLarge => ArcCount > Thresholds.LargeArcs;

    /// <summary>Whether its steps are long enough for threads to share.</summary>
    public bool IsShared => ArcCount > Thresholds.SharedArcs;

    /// <summary>The work of visiting every node once.</summary>
    public long Sweep => ArcCount + (long)Heuristics.NodeCost * Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Arc> ArcsOf(int node) => Arcs.AsSpan(Offsets[node], Offsets[node + 1] - Offsets[node]);

    /// <summary>By magnitude. On a large level it is taken from a sample, since it only sets the scale of heat.</summary>
    /// <param name="below">Arcs of this weight or more are left out.</param>
    public double MeanWeight(long below = long.MaxValue)
    {
        var (total, count, stride) = (0L, 0, IsLarge ? Math.Max(1, ArcCount / Heuristics.WeightSample) : 1);
        for (long index = 0; index < ArcCount; index += stride)
        {
            var weight = Math.Abs(Arcs[index].Weight);
            total += weight < below ? weight : 0;
            count += Unchecked.Bit(weight < below);
        }

        return (double)total / Math.Max(1, count);
    }

    /// <summary>The weight inside all communities together.</summary>
    public long InnerWeight(int[] labels, Team? team = null) => (team?.Helps(this) == true ? TwiceInnerShared(labels, team) : TwiceInner(labels, 0, Count)) / 2;

    private long TwiceInnerShared(int[] labels, Team team)
    {
        var twice = 0L;
        team.RunStretches(Count, (first, end) => Interlocked.Add(ref twice, TwiceInner(labels, first, end)));
        return twice;
    }

    private long TwiceInner(int[] labels, int first, int last)
    {
        long inside = 0, twice = 0;
        var (offsets, arcs) = (Offsets, Arcs);
        for (int node = first, index = offsets[first]; node < last; node++)
        {
            var label = labels[node];
            inside += Masses[node].Inner;
            for (var end = offsets[node + 1]; index < end; index++)
            {
                var arc = arcs.At(index);
                twice += arc.Weight & -(long)Unchecked.Bit(labels.At(arc.Target) == label);
            }
        }

        return 2 * inside + twice;
    }
}
