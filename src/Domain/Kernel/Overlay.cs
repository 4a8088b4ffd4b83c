using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>
/// Lays partitions over each other, and finds the connected groups of nodes that all of them keep together.
/// <para>
/// It uses union-find, with the sampling of Sutton, Ben-Nun and Barak (2018). First each node is joined with two
/// neighbours, which already gathers most of a community into one tree. Then a main tree is picked for each community.
/// Only the nodes outside that tree have all their arcs read.
/// </para>
/// </summary>
/// <remarks>A tree's root is its first node, so the groups are the same in whatever order threads join the trees.</remarks>
internal sealed class Overlay(int capacity, Effort effort, Team? team = null)
{
    private const int SampledArcs = 2;

    // One node in this many proposes its own tree as its community's main tree, so the largest tree is the likeliest to
    // be picked.
    private const int Electors = 8;

    private readonly int[] _mainTrees = new int[capacity];
    private ulong[] _keys = [];
    private int[] _firstLabels = [];
    private bool _isEmpty;

    public void Clear() => _isEmpty = true;

    public void Add(int[] labels)
    {
        if (_isEmpty)
        {
            Array.Clear(Scratch.Reserve(ref _keys, capacity));
            labels.AsSpan(0, capacity).CopyTo(Scratch.Reserve(ref _firstLabels, capacity));
            _isEmpty = false;
        }

        // A node's key is a hash of its labels so far. The multiplier is odd, so keys from one partition never collide.
        // It is large, so keys from several practically never do.
        var keys = _keys.AsSpan(0, capacity);
        for (var node = 0; node < keys.Length; node++)
        {
            keys[node] = (keys[node] + (uint)labels[node]) * 0x9E3779B97F4A7C15;
        }
    }

    /// <summary>
    /// Numbers the groups that all the added partitions keep together, in order of first appearance. Returns how many
    /// there are.
    /// </summary>
    public int Pieces(Level level, int[] pieces) => Pieces(level, _keys, _firstLabels, pieces);

    /// <summary>The same for one partition: the connected pieces of its communities.</summary>
    public int PiecesOf(Level level, int[] labels, int[] pieces) => Pieces(level, labels, labels, pieces);

    private int Pieces<TKey>(Level level, TKey[] keys, int[] labels, int[] pieces)
        where TKey : struct, IEquatable<TKey>
    {
        // Until the last loop, pieces holds each node's parent in its tree. A parent's number is never higher than its
        // child's.
        effort.Scan(level);
        if (team?.Helps(level) == true)
        {
            JoinShared(level, keys, labels, pieces, team);
        }
        else
        {
            Numbering.Singletons(pieces.AsSpan(0, level.Count));
            JoinSample(level, keys, pieces, 0, level.Count, isShared: false);
            ElectMainTrees(labels, pieces, 0, level.Count);
            JoinRest(level, keys, labels, pieces, 0, level.Count, isShared: false);
        }

        var count = 0;
        for (var node = 0; node < level.Count; node++)
        {
            var parent = pieces.At(node);
            pieces.At(node) = parent == node ? count++ : pieces.At(parent);
        }

        return count;
    }

    private void JoinShared<TKey>(Level level, TKey[] keys, int[] labels, int[] parents, Team helpers)
        where TKey : struct, IEquatable<TKey>
    {
        helpers.RunStretches(level.Count, (first, end) => Numbering.Singletons(parents.AsSpan(first..end), first));
        helpers.RunStretches(level.Count, (first, end) => JoinSample(level, keys, parents, first, end, isShared: true));
        helpers.RunStretches(level.Count, (first, end) => ElectMainTrees(labels, parents, first, end));
        helpers.RunStretches(level.Count, (first, end) => JoinRest(level, keys, labels, parents, first, end, isShared: true));
    }

    private static void JoinSample<TKey>(Level level, TKey[] keys, int[] parents, int first, int end, bool isShared)
        where TKey : struct, IEquatable<TKey>
    {
        for (var node = first; node < end; node++)
        {
            Join(level, keys, node, parents, SampledArcs, isShared);
        }
    }

    /// <summary>
    /// Picks each community's main tree. A community that no node proposes for keeps a stale entry, which is harmless:
    /// the entry only decides whose arcs are skipped.
    /// </summary>
    private void ElectMainTrees(int[] labels, int[] parents, int first, int end)
    {
        for (var node = first; node < end; node += Electors)
        {
            _mainTrees.At(labels.At(node)) = RootOf(node, parents);
        }
    }

    /// <summary>
    /// Joins the remaining trees. An arc between two trees has an end outside the main tree, so the nodes inside it are
    /// skipped.
    /// </summary>
    private void JoinRest<TKey>(Level level, TKey[] keys, int[] labels, int[] parents, int first, int end, bool isShared)
        where TKey : struct, IEquatable<TKey>
    {
        for (var node = first; node < end; node++)
        {
            if (RootOf(node, parents) != RootOf(_mainTrees.At(labels.At(node)), parents))
            {
                Join(level, keys, node, parents, int.MaxValue, isShared);
            }
        }
    }

    /// <summary>
    /// Finds a node's root, and shortens the path on the way. That only ever points a node at one of its ancestors, so
    /// threads may do it at the same time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RootOf(int node, int[] parents)
    {
        var parent = parents.At(node);
        var grandparent = parents.At(parent);
        while (parent != grandparent)
        {
            parents.At(node) = grandparent;
            node = grandparent;
            parent = parents.At(node);
            grandparent = parents.At(parent);
        }

        return parent;
    }

    /// <summary>Joins a node's tree with those of the first few neighbours that share its key.</summary>
    private static void Join<TKey>(Level level, TKey[] keys, int node, int[] parents, int wanted, bool isShared)
        where TKey : struct, IEquatable<TKey>
    {
        var (key, root) = (keys.At(node), RootOf(node, parents));
        foreach (var arc in level.ArcsOf(node))
        {
            if (keys.At(arc.Target).Equals(key))
            {
                var other = RootOf(arc.Target, parents);
                root = isShared ? UniteAtomically(root, other, parents) : parents.At(Math.Max(root, other)) = Math.Min(root, other);
                if (--wanted == 0)
                {
                    break;
                }
            }
        }
    }

    /// <summary>
    /// Joins two trees, and returns the root. If another thread has attached one of them elsewhere meanwhile, the roots
    /// are looked up again.
    /// </summary>
    private static int UniteAtomically(int first, int second, int[] parents)
    {
        while (first != second)
        {
            var (low, high) = (Math.Min(first, second), Math.Max(first, second));
            var parent = Interlocked.CompareExchange(ref parents.At(high), low, high);
            if (parent == high)
            {
                return low;
            }

            (first, second) = (RootOf(low, parents), RootOf(parent, parents));
        }

        return first;
    }
}
