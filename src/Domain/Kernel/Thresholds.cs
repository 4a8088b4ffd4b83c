namespace ModCsa.Kernel;

/// <summary>
/// The sizes at which the kernel takes its paths for large graphs. They are no settings, but a level carries them,
/// so that a test can take those paths on a small graph.
/// </summary>
/// <param name="SmallArcs">With no more, a cycle of a quench takes a few milliseconds, and the first answer gets them all.</param>
/// <param name="LargeArcs">On a level with more, a sweep is dear enough to be spared where it gains little.</param>
/// <param name="SharedArcs">In a large graph, threads share the steps on a level with more. Below it, sharing costs more than it saves.</param>
/// <param name="BlockWork">A thread takes about this much work at a time. See <see cref="Blocks"/>.</param>
/// <param name="LookaheadNodes">With more, a level is so far beyond the cache that <see cref="Lookahead"/> pays.</param>
internal readonly record struct Thresholds(int SmallArcs, int LargeArcs, int SharedArcs, int BlockWork, int LookaheadNodes)
{
    public static Thresholds Usual => new(SmallArcs: 40_000, LargeArcs: 1 << 20, SharedArcs: 1 << 16, BlockWork: 4096, LookaheadNodes: 1 << 15);
}
