namespace ModCsa.Kernel;

/// <summary>A level of a multilevel quench, with its nodes' communities and whether each has moved.</summary>
internal sealed class CoarseLevel
{
    public readonly Level Level = new();

    /// <summary>For each node of the level below, the node here that holds it.</summary>
    public int[] Clusters = [];
    public int[] Labels = [];
    public bool[] Moved = [];

    /// <summary>
    /// Whether this level is hardly smaller than the one below. Its own contraction will then replace it, and reuse its
    /// memory.
    /// </summary>
    public bool IsProvisional;

    /// <summary>
    /// Whether this is the top level, whose nodes are settled without heat and are not contracted any further.
    /// </summary>
    public bool IsLast;
}

/// <summary>Makes a hierarchy lower, at some cost in quality.</summary>
/// <param name="NodesPerMerge">
/// If a refinement merges at most one node in this many, whole communities are contracted instead.
/// </param>
/// <param name="ProvisionalAbove">A level that keeps more than this share of a large level's arcs is provisional.</param>
/// <param name="LastAbove">A level that keeps more than this share of the nodes that have arcs is the last.</param>
internal sealed record Coarsening(int NodesPerMerge, double ProvisionalAbove, double LastAbove);

/// <summary>
/// The levels above the one that a quench starts on, which has depth 0. Each depth keeps its buffers from one cycle to the next.
/// Contracting a provisional level returns that same level, refilled.
/// </summary>
internal sealed class Hierarchy<TObjective>(Mover<TObjective> mover, Contraction contraction, Numbering numbering, Effort effort, Team? team)
    where TObjective : struct, IObjective
{
    private readonly List<CoarseLevel> _levels = [];
    private bool[] _projectedMarks = [];

    /// <summary>How levels are skipped, or null to keep every level that gains anything.</summary>
    public Coarsening? Coarsening { get; set; }

    /// <summary>The level at a depth above 0.</summary>
    public CoarseLevel this[int depth] => _levels[depth - 1];

    /// <summary>Refines the mover's communities into clusters, and contracts those. Null when there is nothing to contract.</summary>
    public CoarseLevel? Refine(int depth)
    {
        var (level, labels) = (mover.Level, mover.Labels);
        if (Above(depth) is not { } above)
        {
            return null;
        }

        var weighedClusters = mover.Objective.WeighsClusters;
        mover.Objective.WeighsClusters = true;
        mover.LoadSingletons(level, above.Clusters);
        var merged = mover.JoinLoneNodes(within: labels);
        mover.Objective.WeighsClusters = weighedClusters;

        // A refinement that merges next to nothing would make the recursion deep; whole communities always shrink the level.
        var tooFew = Coarsening is not null ? level.Count / Coarsening.NodesPerMerge
            : depth > Heuristics.DeepLevel ? level.Count / Heuristics.SlowShrink
            : 0;
        if (merged <= tooFew)
        {
            labels.AsSpan(0, level.Count).CopyTo(above.Clusters);
        }

        return effort.Cancelled ? null : Contract(level, labels, above, depth);
    }

    /// <summary>As <see cref="Refine"/>, with each community as one cluster.</summary>
    public CoarseLevel? ContractCommunities(int depth)
    {
        if (Above(depth) is not { } above)
        {
            return null;
        }

        mover.Labels.AsSpan(0, mover.Level.Count).CopyTo(above.Clusters);
        return Contract(mover.Level, mover.Labels, above, depth);
    }

    /// <summary>Gives each node of the level below its cluster's community. Returns whether each node's cluster is marked.</summary>
    /// <param name="above">The level of the clusters.</param>
    /// <param name="labels">Of the level below.</param>
    /// <param name="marks">For each cluster. Null marks them all. They must not be what the last call returned.</param>
    /// <param name="moved">When given, the nodes' marks are added to it.</param>
    public bool[] Project(CoarseLevel above, int[] labels, bool[]? marks, bool[]? moved = null)
    {
        var level = above.Level.Finer!;
        Scratch.Reserve(ref _projectedMarks, level.Count);
        if (team?.Helps(level) == true)
        {
            ProjectShared(above, labels, marks, moved, team);
        }
        else
        {
            Project(above, labels, marks, moved, 0, level.Count);
        }

        return _projectedMarks;
    }

    private void ProjectShared(CoarseLevel above, int[] labels, bool[]? marks, bool[]? moved, Team helpers) =>
        helpers.RunStretches(above.Level.Finer!.Count, (first, end) => Project(above, labels, marks, moved, first, end));

    private void Project(CoarseLevel above, int[] labels, bool[]? marks, bool[]? moved, int first, int end)
    {
        var (clusters, coarse, projected) = (above.Clusters, above.Labels, _projectedMarks);
        for (var node = first; node < end; node++)
        {
            var cluster = clusters.At(node);
            labels.At(node) = coarse.At(cluster);
            projected.At(node) = marks is null || marks.At(cluster);
            moved?[node] |= projected.At(node);
        }
    }

    private CoarseLevel? Above(int depth)
    {
        // If every node is alone, there is nothing to contract. On a shared level, that check would cost more than it
        // saves.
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

    private CoarseLevel? Contract(Level level, int[] labels, CoarseLevel above, int depth)
    {
        var (clusters, nodes) = (above.Clusters, level.Count);
        var count = Compact(level, clusters, nodes);
        if (count == nodes)
        {
            return null;
        }

        var coarse = Scratch.Reserve(ref above.Labels, count);
        for (var node = 0; node < nodes; node++)
        {
            coarse.At(clusters.At(node)) = labels.At(node);
        }

        Compact(level, coarse, count);
        Array.Clear(Scratch.Reserve(ref above.Moved, count), 0, count);
        if (depth > 0 && this[depth].IsProvisional)
        {
            above = Replace(this[depth], above);
            level = level.Finer!;
        }

        contraction.Contract(level, above.Clusters, count, above.Level);
        above.IsProvisional = level.IsLarge && above.Level.ArcCount > Coarsening?.ProvisionalAbove * level.ArcCount;
        above.IsLast = Coarsening is { } steep && nodes - count < (1 - steep.LastAbove) * above.Level.LinkedNodes();
        return above;
    }

    /// <summary>
    /// Lets the contraction of a provisional level take that level's place, as a direct contraction of the level below.
    /// </summary>
    private static CoarseLevel Replace(CoarseLevel provisional, CoarseLevel above)
    {
        for (var node = 0; node < provisional.Level.Count; node++)
        {
            above.Moved[above.Clusters[node]] |= provisional.Moved[node];
        }

        foreach (ref var cluster in provisional.Clusters.AsSpan(0, provisional.Level.Finer!.Count))
        {
            cluster = above.Clusters[cluster];
        }

        (provisional.Labels, above.Labels) = (above.Labels, provisional.Labels);
        (provisional.Moved, above.Moved) = (above.Moved, provisional.Moved);
        return provisional;
    }

    /// <summary>
    /// Renumbers the first <paramref name="length"/> labels without gaps. The two methods number differently, so the
    /// choice between them depends only on the level, and never on the number of threads.
    /// </summary>
    private int Compact(Level level, int[] labels, int length) => team is not null && level.IsShared
        ? numbering.CloseGaps(labels, length, level.Count, team)
        : numbering.Compact(labels.AsSpan(0, length), level.Count);
}
