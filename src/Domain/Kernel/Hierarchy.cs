namespace ModCsa.Kernel;

/// <summary>A level of a multilevel quench, with its nodes' communities and whether each has moved.</summary>
internal sealed class CoarseLevel
{
    public readonly Level Level = new();
    public int[] Clusters = [];
    public int[] Labels = [];
    public bool[] Moved = [];

    /// <summary>It is not settled on the way back, so once it is contracted its arcs can make room for another level's.</summary>
    public bool IsPassedOver;

    /// <summary>Gives each node of the level below its cluster's community.</summary>
    public void Project(int[] labels)
    {
        var (clusters, coarse, count) = (Clusters, Labels, Level.Finer!.Count);
        for (var node = 0; node < count; node++)
        {
            labels.At(node) = coarse.At(clusters.At(node));
        }
    }
}

/// <summary>Makes a hierarchy lower, at some cost in quality.</summary>
/// <param name="NodesPerMerge">A refinement that merges at most one node in this many gives way to whole communities.</param>
/// <param name="PassOverAbove">A level that keeps more than this share of a large level's arcs is passed over on the way back.</param>
internal sealed record Coarsening(int NodesPerMerge, double PassOverAbove);

/// <summary>The levels above the one that a quench starts on. Each depth keeps its buffers from one cycle to the next.</summary>
internal sealed class Hierarchy<TObjective>(Mover<TObjective> mover, Contraction contraction, Numbering numbering, Effort effort, LimitPenalty? penalty)
    where TObjective : struct, IObjective
{
    private readonly List<CoarseLevel> _levels = [];
    private bool[] _changed = [];

    /// <summary>Null to keep every level that gains anything.</summary>
    public Coarsening? Coarsening { get; set; }

    /// <summary>Refines the mover's communities into clusters, and contracts those. Null when there is nothing to contract.</summary>
    public CoarseLevel? Refine(int depth)
    {
        var (level, labels, price) = (mover.Level, mover.Labels, penalty?.Price ?? 0);
        if (Above(depth) is not { } above)
        {
            return null;
        }

        // Clusters are the parts of communities, which the limits say nothing about.
        penalty?.Price = 0;
        var merged = level.Count - mover.Refine(level, labels, above.Clusters);
        penalty?.Price = price;

        // A refinement that merges next to nothing would make the recursion deep; whole communities always shrink the level.
        var tooFew = Coarsening is not null ? level.Count / Coarsening.NodesPerMerge
            : depth > Heuristics.DeepLevel ? level.Count / Heuristics.SlowShrink
            : 0;
        if (merged <= tooFew)
        {
            labels.AsSpan(0, level.Count).CopyTo(above.Clusters);
        }

        return effort.Cancelled ? null : Contract(level, labels, above);
    }

    /// <summary>As <see cref="Refine"/>, with each community as one cluster.</summary>
    public CoarseLevel? ContractCommunities(int depth)
    {
        if (Above(depth) is not { } above)
        {
            return null;
        }

        mover.Labels.AsSpan(0, mover.Level.Count).CopyTo(above.Clusters);
        return Contract(mover.Level, mover.Labels, above);
    }

    /// <summary>As <see cref="CoarseLevel.Project"/>. Returns whether each node's cluster has moved, and adds that to <paramref name="moved"/>.</summary>
    public bool[] ProjectMoves(CoarseLevel above, int[] labels, bool[]? moved)
    {
        var count = above.Level.Finer!.Count;
        var (clusters, coarse, coarseMoved, changed) = (above.Clusters, above.Labels, above.Moved, Scratch.Reserve(ref _changed, count));
        for (var node = 0; node < count; node++)
        {
            (labels.At(node), changed.At(node)) = (coarse.At(clusters.At(node)), coarseMoved.At(clusters.At(node)));
            moved?[node] |= changed.At(node);
        }

        return changed;
    }

    /// <summary>Whether the level at this depth must not be read on the way back.</summary>
    public bool IsPassedOver(int depth) => depth > 0 && _levels[depth - 1].IsPassedOver;

    private CoarseLevel? Above(int depth)
    {
        if (mover.Communities == mover.Level.Count || effort.Cancelled)
        {
            return null;
        }

        if (_levels.Count == depth)
        {
            _levels.Add(new CoarseLevel());
        }

        Scratch.Reserve(ref _levels[depth].Clusters, mover.Level.Count);
        return _levels[depth];
    }

    /// <summary>Takes the arcs of a level that is no longer read, if its own are too few.</summary>
    private void ReuseArcs(CoarseLevel above, int room)
    {
        var depth = _levels.IndexOf(above);
        for (var other = 0; other < _levels.Count && above.Level.Arcs.Length < room; other++)
        {
            var (level, isFree) = (_levels[other].Level, other > depth || (other < depth - 1 && _levels[other].IsPassedOver));
            if (isFree && level.Arcs.Length >= room)
            {
                (level.Arcs, above.Level.Arcs) = (above.Level.Arcs, level.Arcs);
            }
        }
    }

    private CoarseLevel Contract(Level level, int[] labels, CoarseLevel above)
    {
        var clusters = above.Clusters;
        var count = numbering.Compact(clusters.AsSpan(0, level.Count), level.Count);
        ReuseArcs(above, Contraction.RoomFor(level, count));
        contraction.Contract(level, clusters, count, above.Level);
        above.IsPassedOver = level.IsLarge && above.Level.ArcCount > Coarsening?.PassOverAbove * level.ArcCount;
        var coarse = Scratch.Reserve(ref above.Labels, count);
        Array.Clear(Scratch.Reserve(ref above.Moved, count), 0, count);
        for (var node = 0; node < level.Count; node++)
        {
            coarse.At(clusters.At(node)) = labels.At(node);
        }

        numbering.Compact(coarse.AsSpan(0, count), level.Count);
        return above;
    }
}
