using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>A way to read a neighbour's label. Each is a struct, so that a loop over arcs is compiled for it.</summary>
internal interface ILabelView
{
    /// <summary>Whether nodes are read in their order, so that the arcs to come are those that follow in memory.</summary>
    static abstract bool IsInOrder { get; }

    int Of(int node);

    /// <summary>A hint that the node's label will soon be read.</summary>
    void Prefetch(int node);
}

internal readonly ref struct PlainLabels(int[] labels) : ILabelView
{
    private readonly Unbounded<int> _labels = labels.Unbounded();

    public static bool IsInOrder => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(int node) => _labels[node];

    public void Prefetch(int node) => Unchecked.Prefetch(ref _labels[node]);
}

/// <summary>The labels as one block of a sweep sees them: its own nodes have the labels that it has given them so far.</summary>
/// <param name="labels">As they were when the round began.</param>
/// <param name="own">For each node from the block's first on, its old label XOR its new one. The last entry is 0, and serves every other node.</param>
/// <param name="first">The block's first node.</param>
internal readonly ref struct BlockLabels(int[] labels, int[] own, int first) : ILabelView
{
    private readonly Unbounded<int> _labels = labels.Unbounded();
    private readonly Unbounded<int> _own = own.Unbounded();

    public static bool IsInOrder => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(int node)
    {
        var place = (long)(uint)(node - first) - Blocks.MostNodes;
        return _labels[node] ^ _own[(int)(place & (place >> 63)) + Blocks.MostNodes];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int node) => Unchecked.Prefetch(ref _labels[node]);
}

/// <summary>The labels inside one community. Every node outside it shows the label <paramref name="outside"/>.</summary>
internal readonly ref struct LabelsWithin<TView>(TView labels, int[] communities, int community, int outside) : ILabelView
    where TView : struct, ILabelView, allows ref struct
{
    private readonly TView _labels = labels;
    private readonly Unbounded<int> _communities = communities.Unbounded();

    public static bool IsInOrder => TView.IsInOrder;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(int node) => outside ^ ((outside ^ _labels.Of(node)) & -Unchecked.Bit(_communities[node] == community));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int node)
    {
        _labels.Prefetch(node);
        Unchecked.Prefetch(ref _communities[node]);
    }
}
