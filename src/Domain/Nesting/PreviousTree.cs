using ModCsa.Kernel;

namespace ModCsa.Nesting;

/// <summary>
/// The part of a previous tree that guides the division of one new community: the levels under the previous community
/// that is most like it. The two may lie at different depths, because a split or a merge higher up shifts everything
/// under it.
/// </summary>
internal sealed class PreviousTree
{
    private readonly int[][] _sizes;

    // Scratch space for Restrict. It is all zeros between calls.
    private readonly int[] _overlaps;

    /// <param name="levels">See <see cref="Levels"/>.</param>
    public PreviousTree(int[][] levels)
    {
        Levels = levels;
        _sizes = Array.ConvertAll(levels, SizesOf);
        _overlaps = new int[levels.Length == 0 ? 0 : levels[0].Length];
    }

    public static PreviousTree None { get; } = new([]);

    /// <summary>
    /// For each level from the top, each node's community, or -1 for none. Labels are below the number of nodes. A leaf
    /// is repeated as one community in the levels under it.
    /// </summary>
    public int[][] Levels { get; }

    /// <summary>The tree of a whole graph.</summary>
    /// <param name="top">Its top level. Null for none.</param>
    /// <param name="sublevels">See <see cref="SearchOptions.PreviousSublevels"/>.</param>
    public static PreviousTree Of(int[]? top, IReadOnlyList<int[]> sublevels)
    {
        if (top is null || sublevels.Count == 0)
        {
            return None;
        }

        List<int[]> levels = [Numbering.WithoutGaps(top).Labels];
        foreach (var sublevel in sublevels)
        {
            var (labels, count) = Numbering.WithoutGaps(sublevel);
            var parents = levels[^1];
            for (var node = 0; node < labels.Length; node++)
            {
                labels[node] = labels[node] < 0 && parents[node] >= 0 ? count + parents[node] : labels[node];
            }

            levels.Add(Numbering.WithoutGaps(labels).Labels);
        }

        return new PreviousTree([.. levels]);
    }

    /// <summary>
    /// Makes the first level the previous partition of the community's search. If that level is a single community, it
    /// was a leaf, and splitting a leaf has no price.
    /// </summary>
    public SearchOptions AddTo(SearchOptions options) => Levels.Length > 0 && _sizes[0].Length > 1
        ? options with { PreviousLabels = Levels[0] }
        : options with { Inertia = null };

    /// <summary>The previous tree for one part of the community.</summary>
    /// <param name="members">Places among the community's nodes.</param>
    public PreviousTree Within(int[] members)
    {
        if (Levels.Length == 0)
        {
            return None;
        }

        var levels = new int[Levels.Length][];
        var (closest, bestLikeness) = (0, 0.0);
        for (var depth = 0; depth < levels.Length; depth++)
        {
            (levels[depth], var likeness) = Restrict(depth, members);
            if (likeness > bestLikeness)
            {
                (closest, bestLikeness) = (depth, likeness);
            }
        }

        return new PreviousTree(levels[Math.Min(closest + 1, levels.Length - 1)..]);
    }

    private static int[] SizesOf(int[] labels)
    {
        var sizes = new int[labels.Max() + 1];
        foreach (var label in labels.Where(label => label >= 0))
        {
            sizes[label]++;
        }

        return sizes;
    }

    /// <summary>
    /// Returns the members' labels in one level, and the highest Jaccard index between the members and a community of
    /// that level. A node gets no label unless most of its previous community is among the members, since it has paid
    /// for its move at a higher level.
    /// </summary>
    private (int[] Labels, double Likeness) Restrict(int depth, int[] members)
    {
        var (level, sizes) = (Levels[depth], _sizes[depth]);
        var labels = Array.ConvertAll(members, member => level[member]);
        var known = Array.FindAll(labels, label => label >= 0);
        Array.ForEach(known, label => _overlaps[label]++);

        var likeness = 0.0;
        foreach (var label in known)
        {
            likeness = Math.Max(likeness, (double)_overlaps[label] / (known.Length + sizes[label] - _overlaps[label]));
        }

        var kept = Array.ConvertAll(labels, label => label >= 0 && 2 * _overlaps[label] > sizes[label] ? label : -1);
        Array.ForEach(known, label => _overlaps[label] = 0);
        return (Numbering.WithoutGaps(kept).Labels, likeness);
    }
}
