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

    /// <summary>Its nodes are settled cold, and not contracted any further.</summary>
    public bool IsLast;
}

/// <summary>Makes a hierarchy lower, at some cost in quality.</summary>
/// <param name="NodesPerMerge">A refinement that merges at most one node in this many gives way to whole communities.</param>
/// <param name="PassOverAbove">A level that keeps more than this share of a large level's arcs is passed over on the way back.</param>
/// <param name="LastAbove">A level that keeps more than this share of the nodes that have arcs is the last.</param>
internal sealed record Coarsening(int NodesPerMerge, double PassOverAbove, double LastAbove);

/// <summary>The levels above the one that a quench starts on. Each depth keeps its buffers from one cycle to the next.</summary>
internal sealed class Hierarchy<TObjective>(Mover<TObjective> mover, Contraction contraction, Numbering numbering, Effort effort, LimitPenalty? penalty, Team? team)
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
        mover.LoadSingletons(level, above.Clusters);
        var merged = mover.JoinLoneNodes(within: labels);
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

    /// <summary>Gives each node of the level below its cluster's community. Returns whether each node's cluster is marked.</summary>
    /// <param name="above">The level of the clusters.</param>
    /// <param name="labels">Of the level below.</param>
    /// <param name="marks">For each cluster. Null marks them all.</param>
    /// <param name="moved">When given, the nodes' marks are added to it.</param>
    public bool[] Project(CoarseLevel above, int[] labels, bool[]? marks, bool[]? moved = null)
    {
        if (marks is null)
        {
            Scratch.Fill(above.Moved.AsSpan(0, above.Level.Count), true);
        }
        else if (marks != above.Moved)
        {
            // The caller's marks may be those that an earlier call returned, which this one overwrites.
            marks.AsSpan(0, above.Level.Count).CopyTo(above.Moved);
        }

        var level = above.Level.Finer!;
        Scratch.Reserve(ref _changed, level.Count);
        if (team?.Helps(level) == true)
        {
            ProjectShared(above, labels, moved, team);
        }
        else
        {
            Project(above, labels, moved, 0, level.Count);
        }

        return _changed;
    }

    /// <summary>Whether the level at this depth must not be read on the way back.</summary>
    public bool IsPassedOver(int depth) => depth > 0 && _levels[depth - 1].IsPassedOver;

    public bool IsLast(int depth) => depth > 0 && _levels[depth - 1].IsLast;

    private void ProjectShared(CoarseLevel above, int[] labels, bool[]? moved, Team helpers) =>
        helpers.RunStretches(above.Level.Finer!.Count, (first, end) => Project(above, labels, moved, first, end));

    private void Project(CoarseLevel above, int[] labels, bool[]? moved, int first, int end)
    {
        var (clusters, coarse, coarseMoved, changed) = (above.Clusters, above.Labels, above.Moved, _changed);
        for (var node = first; node < end; node++)
        {
            (labels.At(node), changed.At(node)) = (coarse.At(clusters.At(node)), coarseMoved.At(clusters.At(node)));
            moved?[node] |= changed.At(node);
        }
    }

    private CoarseLevel? Above(int depth)
    {
        if ((!mover.Level.IsShared && mover.Communities == mover.Level.Count) || effort.Cancelled)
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

    private CoarseLevel? Contract(Level level, int[] labels, CoarseLevel above)
    {
        var count = Compact(level, above.Clusters, level.Count);
        if (count == level.Count)
        {
            return null;
        }

        ReuseArcs(above, Contraction.RoomFor(level, count));
        contraction.Contract(level, above.Clusters, count, above.Level);
        above.IsPassedOver = level.IsLarge && above.Level.ArcCount > Coarsening?.PassOverAbove * level.ArcCount;
        above.IsLast = Coarsening is { } steep && level.Count - count < (1 - steep.LastAbove) * above.Level.LinkedNodes();
        var coarse = Scratch.Reserve(ref above.Labels, count);
        Array.Clear(Scratch.Reserve(ref above.Moved, count), 0, count);
        for (var cluster = 0; cluster < count; cluster++)
        {
            coarse.At(cluster) = labels.At(contraction.FirstMemberOf(cluster));
        }

        Compact(level, coarse, count);
        return above;
    }

    /// <summary>Renumbers so many labels that lie below the level's count. Which way depends on the level alone, never on the threads.</summary>
    private int Compact(Level level, int[] labels, int length) => team is not null && level.IsShared
        ? numbering.CloseGaps(labels, length, level.Count, team)
        : numbering.Compact(labels.AsSpan(0, length), level.Count);
}
