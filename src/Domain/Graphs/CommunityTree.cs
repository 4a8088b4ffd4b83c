using ModCsa.Kernel;

namespace ModCsa;

/// <summary>Communities within communities. Each node has a path from the top, and branches may differ in depth.</summary>
/// <remarks>
/// A tree is a shape and a numbering. The shape gives each community an index: the top level comes first, then its
/// children parent by parent, each family by falling size. The numbering is what users see, and can be replaced.
/// </remarks>
public sealed class CommunityTree
{
    /// <summary>The parent of a top-level community.</summary>
    internal const int Root = -1;

    private int[][]? _levels;

    private CommunityTree(int[] parents, int[] sizes, int[] leaves)
    {
        Parents = parents;
        Sizes = sizes;
        Leaves = leaves;
        Depths = new int[parents.Length];
        Steps = new int[parents.Length];
        for (var community = 0; community < parents.Length; community++)
        {
            var parent = parents[community];
            Depths[community] = parent == Root ? 1 : Depths[parent] + 1;
            Steps[community] = community > 0 && parents[community - 1] == parent ? Steps[community - 1] + 1 : 0;
        }
    }

    /// <summary>The number of levels, which is the length of the longest path.</summary>
    public int Depth => Depths.Length == 0 ? 1 : Depths[^1];

    /// <summary>The number of communities that are not divided further.</summary>
    public int LeafCount => Parents.Length - Parents.Where(parent => parent != Root).Distinct().Count();

    internal int NodeCount => Leaves.Length;

    /// <summary>Each community's parent, which has a lower index, or <see cref="Root"/>. They never fall.</summary>
    internal int[] Parents { get; }

    /// <summary>Each community's nodes, those of its descendants included.</summary>
    internal int[] Sizes { get; }

    /// <summary>Each community's level, from 1.</summary>
    internal int[] Depths { get; }

    /// <summary>Each node's smallest community.</summary>
    internal int[] Leaves { get; }

    /// <summary>Each community's number within its parent, as paths give it.</summary>
    internal int[] Steps { get; private init; }

    /// <summary>For each level from the top, each node's number in it. See <see cref="GetLevel"/>.</summary>
    internal int[][] Levels => _levels ??=
        [.. Enumerable.Range(1, Depth).Select(level => Numbering.ByFallingSize(CommunitiesAt(level), Parents.Length))];

    /// <summary>The tree in which each node has the given path. A number need only differ from its siblings'.</summary>
    /// <param name="paths">In the order of the graph's nodes.</param>
    /// <exception cref="InputException">A path is empty, or has a negative number.</exception>
    public static CommunityTree FromPaths(IReadOnlyList<IReadOnlyList<int>> paths)
    {
        ArgumentNullException.ThrowIfNull(paths);
        if (paths.Any(path => path.Count == 0 || path.Any(step => step < 0)))
        {
            throw new InputException("A path needs at least one community, and no number in it may be negative.");
        }

        var depth = paths.Count == 0 ? 1 : paths.Max(path => path.Count);
        var levels = Enumerable.Range(0, depth).Select(level => paths.Select(path => level < path.Count ? path[level] : -1).ToArray());
        return Of([.. levels], keepsOnlyChildren: true);
    }

    /// <summary>A node's communities from the top. Each is numbered within its parent, from 0 by falling size.</summary>
    /// <param name="node">An index into <see cref="Graph.Nodes"/>.</param>
    public int[] PathOf(int node) => PathTo(Leaves[node]);

    /// <summary>
    /// Each node's community in one level, numbered within the whole level. Every level is a partition of all the
    /// nodes: where a branch ends higher up, its last community carries on.
    /// </summary>
    /// <param name="level">From 1, the top, to <see cref="Depth"/>.</param>
    public int[] GetLevel(int level)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(level, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(level, Depth);
        return [.. Levels[level - 1]];
    }

    /// <param name="levels">
    /// From the top, each node's label, which need only differ from its siblings'. Below the top, a negative label ends
    /// the node's branch.
    /// </param>
    /// <param name="keepsOnlyChildren">Whether a child that is all of its parent counts. If not, it is the parent.</param>
    internal static CommunityTree Of(IReadOnlyList<int[]> levels, bool keepsOnlyChildren = false)
    {
        var leaves = new int[levels[0].Length];
        Array.Fill(leaves, Root);
        List<int> parents = [];
        List<int> sizes = [];
        foreach (var labels in levels)
        {
            // Children are listed in the order of their first members, which settles ties of size.
            var indices = new Dictionary<long, int>();
            var childOf = new int[leaves.Length];
            for (var node = 0; node < leaves.Length; node++)
            {
                var key = ((long)leaves[node] << 32) | (uint)labels[node];
                if (labels[node] < 0)
                {
                    childOf[node] = leaves[node];
                    continue;
                }

                if (!indices.TryGetValue(key, out childOf[node]))
                {
                    childOf[node] = indices[key] = parents.Count;
                    parents.Add(leaves[node]);
                    sizes.Add(0);
                }

                sizes[childOf[node]]++;
            }

            for (var node = 0; node < leaves.Length; node++)
            {
                var isWholeParent = leaves[node] != Root && sizes[childOf[node]] == sizes[leaves[node]];
                leaves[node] = isWholeParent && !keepsOnlyChildren ? leaves[node] : childOf[node];
            }
        }

        return InOrder(parents, sizes, leaves);
    }

    /// <summary>The same shape with other numbers.</summary>
    /// <param name="steps">As <see cref="Steps"/>. Those of the top level must be the numbers of the first level.</param>
    /// <param name="levels">As <see cref="Levels"/>.</param>
    internal CommunityTree Renumbered(int[] steps, int[][] levels) => new(Parents, Sizes, Leaves) { Steps = steps, _levels = levels };

    /// <summary>The index of each node's community in a level, or of its leaf where that is higher.</summary>
    internal int[] CommunitiesAt(int level)
    {
        var ancestors = new int[Parents.Length];
        for (var community = 0; community < ancestors.Length; community++)
        {
            ancestors[community] = Depths[community] <= level ? community : ancestors[Parents[community]];
        }

        return Array.ConvertAll(Leaves, leaf => ancestors[leaf]);
    }

    /// <summary>
    /// The smallest community that holds both nodes, and its child that holds each. <see cref="Root"/> stands for the whole
    /// graph, and for no child.
    /// </summary>
    internal (int Shared, int First, int Second) Fork(int firstNode, int secondNode)
    {
        var (first, firstChild) = (Leaves[firstNode], Root);
        var (second, secondChild) = (Leaves[secondNode], Root);
        while (first != second)
        {
            // The community with the higher index cannot be the other's ancestor.
            if (first > second)
            {
                (first, firstChild) = (Parents[first], first);
            }
            else
            {
                (second, secondChild) = (Parents[second], second);
            }
        }

        return (first, firstChild, secondChild);
    }

    internal int[] PathTo(int community)
    {
        var path = new int[Depths[community]];
        for (; community != Root; community = Parents[community])
        {
            path[Depths[community] - 1] = Steps[community];
        }

        return path;
    }

    /// <summary>Gives the communities their indices, and drops those that no node's path passes through.</summary>
    private static CommunityTree InOrder(List<int> parents, List<int> sizes, int[] leaves)
    {
        var isUsed = new bool[parents.Count];
        foreach (var leaf in leaves)
        {
            for (var community = leaf; community != Root && !isUsed[community]; community = parents[community])
            {
                isUsed[community] = true;
            }
        }

        var families = Enumerable.Range(0, parents.Count).Where(community => isUsed[community]).ToLookup(community => parents[community]);
        var indices = new int[parents.Count];
        List<int> order = [];
        for (var next = Root; next < order.Count; next++)
        {
            foreach (var child in families[next == Root ? Root : order[next]].OrderByDescending(child => sizes[child]))
            {
                indices[child] = order.Count;
                order.Add(child);
            }
        }

        return new CommunityTree(
            [.. order.Select(community => parents[community] == Root ? Root : indices[parents[community]])],
            [.. order.Select(community => sizes[community])],
            Array.ConvertAll(leaves, leaf => indices[leaf]));
    }
}
