namespace ModCsa.Kernel;

/// <summary>
/// Visiting a node reads its arcs, then their labels, and then those labels' totals. On a level that outgrows the
/// cache, each of these reads waits for memory, so loops prefetch them. That changes no result.
/// </summary>
internal static class Lookahead
{
    /// <summary>How many edges ahead a loop over edges prefetches.</summary>
    public const int Edges = 16;

    /// <summary>How many arcs ahead a shared sweep prefetches labels.</summary>
    public const int Arcs = 24;

    public static bool Pays(Level level) => level.Count > level.Thresholds.LookaheadNodes;
}
