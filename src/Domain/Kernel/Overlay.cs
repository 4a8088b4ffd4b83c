using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>
/// Lays partitions over each other, and finds the connected groups of nodes that all of them keep together. Two arcs of each node
/// already join most of a community into one tree, so only the nodes outside its largest tree have all their arcs read (Sutton, Ben-Nun and Barak 2018).
/// </summary>
internal sealed class Overlay(int capacity, Effort effort)
{
    private const int SampledArcs = 2;

    private readonly ulong[] _keys = HugePages.Array<ulong>(capacity);
    private readonly int[] _firstLabels = new int[capacity];
    private readonly (int Root, int Lead)[] _votes = new (int, int)[capacity];
    private bool _isEmpty;

    public void Clear()
    {
        Array.Clear(_keys);
        _isEmpty = true;
    }

    public void Add(int[] labels)
    {
        labels.AsSpan(0, _isEmpty ? _firstLabels.Length : 0).CopyTo(_firstLabels);
        _isEmpty = false;

        // The multiplier is odd, so one partition's keys are exact, and large, so that several as good as never collide.
        var keys = _keys;
        for (var node = 0; node < keys.Length; node++)
        {
            keys[node] = (keys[node] + (uint)labels[node]) * 0x9E3779B97F4A7C15;
        }
    }

    /// <summary>Numbers the groups in order of first appearance, and returns how many there are.</summary>
    public int Pieces(Level level, int[] pieces)
    {
        // Until the end, the pieces hold each node's parent in its tree, which is never above the node.
        effort.Scan(level);
        Numbering.Singletons(pieces.AsSpan(0, level.Count));
        for (var node = 0; node < level.Count; node++)
        {
            Join(level, node, pieces, SampledArcs);
        }

        ElectLargestTrees(level.Count, pieces);
        for (var node = 0; node < level.Count; node++)
        {
            if (_firstLabels.At(node) >= 0)
            {
                Join(level, node, pieces, int.MaxValue);
            }
        }

        var count = 0;
        for (var node = 0; node < level.Count; node++)
        {
            pieces[node] = pieces[node] == node ? count++ : pieces[pieces[node]];
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RootOf(int node, int[] parents)
    {
        while (parents.At(node) != node)
        {
            node = parents.At(node) = parents.At(parents.At(node));
        }

        return node;
    }

    /// <summary>Joins a node's tree with those of the first few neighbours that share its key.</summary>
    private void Join(Level level, int node, int[] parents, int wanted)
    {
        var (keys, key, root) = (_keys, _keys.At(node), RootOf(node, parents));
        foreach (var arc in level.ArcsOf(node))
        {
            if (keys.At(arc.Target) == key)
            {
                var other = RootOf(arc.Target, parents);
                root = parents.At(Math.Max(root, other)) = Math.Min(root, other);
                if (--wanted == 0)
                {
                    break;
                }
            }
        }
    }

    /// <summary>Marks with -1 the nodes of one tree in each community of the first partition: the largest, if it has a majority.</summary>
    private void ElectLargestTrees(int count, int[] parents)
    {
        var (votes, labels) = (_votes, _firstLabels);
        for (var node = 0; node < count; node++)
        {
            var root = parents.At(node) = parents.At(parents.At(node));
            ref var vote = ref votes[labels.At(node)];
            vote.Root = vote.Lead == 0 ? root : vote.Root;
            vote.Lead += 2 * Unchecked.Bit(vote.Root == root) - 1;
        }

        for (var node = 0; node < count; node++)
        {
            ref var vote = ref votes.At(labels.At(node));
            vote.Lead = 0;
            labels.At(node) = -Unchecked.Bit(vote.Root == parents.At(node));
        }
    }
}
