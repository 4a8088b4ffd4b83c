using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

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

    /// <summary>Takes the place of <see cref="Arcs"/>, in half the memory, on a finest level whose arcs all weigh 1.</summary>
    public int[]? UnitTargets { get; init; }

    /// <summary>
    /// Each node's mass. It is empty on a finest level where every node's Out and In are its number of arcs, so read it
    /// through <see cref="MassOf"/>.
    /// </summary>
    public Mass[] Masses { get; set; } = [];

    /// <summary>Takes the place of the masses' Out and In where the graph has several null models. It adds up under contraction too.</summary>
    public Strata? Strata { get; set; }

    /// <summary>The nodes' previous communities, where leaving those has a price.</summary>
    public Anchors? Anchors { get; set; }

    /// <summary>How many items each node holds, where sizes are limited.</summary>
    public int[]? Sizes { get; set; }

    /// <summary>Nodes that hold a fixed group. They never move, so no two ever share a community.</summary>
    public bool[] Pinned { get; set; } = [];

    /// <summary>The level that this one contracts, if any.</summary>
    public Level? Finer { get; set; }

    /// <summary>For each node of <see cref="Finer"/>, the node here that holds it.</summary>
    public int[] Holders { get; set; } = [];

    /// <summary>
    /// The sizes at which the paths for large graphs begin. A contraction inherits them from the finer level.
    /// </summary>
    public Thresholds Thresholds { get; set; } = Thresholds.Usual;

    public int ArcCount => Offsets[Count];

    public bool IsSmall => ArcCount <= Thresholds.SmallArcs;

    public bool IsLarge => ArcCount > Thresholds.LargeArcs;

    /// <summary>Whether the level has enough arcs for threads to share the work on it.</summary>
    public bool IsShared => ArcCount > Thresholds.SharedArcs;

    /// <summary>The work of visiting every node once.</summary>
    public long Sweep => ArcCount + (long)Heuristics.NodeCost * Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Mass MassOf(int node)
    {
        if (Masses.Length > 0)
        {
            return Masses.At(node);
        }

        var arcs = Offsets.At(node + 1) - Offsets.At(node);
        return new Mass(arcs, arcs, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ArcRange ArcsOf(int node) => new(Arcs, UnitTargets, Offsets.At(node), Offsets.At(node + 1));

    /// <summary>How many nodes have an arc.</summary>
    public int LinkedNodes()
    {
        var (offsets, linked) = (Offsets, 0);
        for (var node = 0; node < Count; node++)
        {
            linked += Unchecked.Bit(offsets.At(node + 1) > offsets.At(node));
        }

        return linked;
    }

    /// <summary>The arc at this place among all the level's, and the node that it leaves.</summary>
    public (int Node, Arc Arc) ArcAt(int place)
    {
        var (low, high) = (0, Count - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Offsets[middle + 1] <= place ? (middle + 1, high) : (low, middle);
        }

        return (low, ArcsOf(low)[place - Offsets[low]]);
    }

    /// <summary>A node's links to two communities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (long First, long Second) LinksTo(int node, int[] labels, int first, int second)
    {
        long firstLink = 0, secondLink = 0;
        foreach (var arc in ArcsOf(node))
        {
            var label = labels.At(arc.Target);
            firstLink += arc.Weight & -(long)Unchecked.Bit(label == first);
            secondLink += arc.Weight & -(long)Unchecked.Bit(label == second);
        }

        return (firstLink, secondLink);
    }

    /// <summary>Prefetches the arc at this place, which may be just past the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchArc(int place)
    {
        if (UnitTargets is { } targets)
        {
            Unchecked.Prefetch(targets, place);
        }
        else
        {
            Unchecked.Prefetch(Arcs, place);
        }
    }

    /// <summary>
    /// The mean absolute weight of the arcs. A large level is only sampled, since the value only sets the scale of
    /// heat.
    /// </summary>
    /// <param name="below">Arcs of this weight or more are left out.</param>
    public double MeanWeight(long below = long.MaxValue)
    {
        if (UnitTargets is not null)
        {
            return Math.Min(1, ArcCount);
        }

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
        var view = labels.Unbounded();
        for (var node = first; node < last; node++)
        {
            var (label, start, end) = (view[node], Offsets.At(node), Offsets.At(node + 1));
            inside += MassOf(node).Inner;
            if (UnitTargets is { } targets)
            {
                foreach (var target in targets.Run(start, end))
                {
                    twice += Unchecked.Bit(view[target] == label);
                }
            }
            else
            {
                foreach (var arc in Arcs.Run(start, end))
                {
                    twice += arc.Weight & -(long)Unchecked.Bit(view[arc.Target] == label);
                }
            }
        }

        return 2 * inside + twice;
    }
}
