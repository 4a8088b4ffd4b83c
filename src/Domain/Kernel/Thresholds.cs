namespace ModCsa.Kernel;

/// <summary>
/// The sizes at which the kernel takes its paths for large graphs. Users cannot set them. Each level carries them, so
/// that a test can lower them and take those paths on a small graph.
/// </summary>
/// <param name="SmallArcs">
/// Up to this many arcs, a cycle of a quench takes a few milliseconds, so the first answer runs every cycle.
/// </param>
/// <param name="LargeArcs">Above this many arcs, sweeps are so costly that those which gain little are left out.</param>
/// <param name="SharedArcs">
/// In a large graph, threads share the work on levels above this many arcs. On smaller ones, sharing costs more than it
/// saves.
/// </param>
/// <param name="BlockWork">A thread takes about this much work at a time. See <see cref="Blocks"/>.</param>
/// <param name="LookaheadNodes">
/// Above this many nodes, a level is so much larger than the cache that <see cref="Lookahead"/> pays.
/// </param>
internal readonly record struct Thresholds(int SmallArcs, int LargeArcs, int SharedArcs, int BlockWork, int LookaheadNodes)
{
    public static Thresholds Usual => new(SmallArcs: 40_000, LargeArcs: 1 << 20, SharedArcs: 1 << 16, BlockWork: 4096, LookaheadNodes: 1 << 15);
}
