namespace ModCsa.Kernel;

/// <summary>
/// The sizes at which the kernel takes its paths for large graphs. They are no settings, but a level carries them,
/// so that a test can take those paths on a small graph.
/// </summary>
/// <param name="LargeArcs">On a level with more, a sweep is dear enough to be spared where it gains little.</param>
/// <param name="SharedArcs">In a large graph, a level with more is swept in batches that threads can share. Below it, sharing costs more than it saves.</param>
/// <param name="BatchNodes">A batch aims at this many, which keeps threads busy. Fewer than this are left to the queue.</param>
/// <param name="PartNodes">A thread takes this many of a batch at a time.</param>
/// <param name="LookaheadNodes">With more, a level is so far beyond the cache that <see cref="Lookahead"/> pays.</param>
internal readonly record struct Thresholds(int LargeArcs, int SharedArcs, int BatchNodes, int PartNodes, int LookaheadNodes)
{
    public static Thresholds Usual => new(LargeArcs: 1 << 20, SharedArcs: 1 << 17, BatchNodes: 2048, PartNodes: 128, LookaheadNodes: 1 << 15);
}
