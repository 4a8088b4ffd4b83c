namespace ModCsa.Kernel;

/// <summary>
/// Visiting a node reads a chain: its arcs, their labels, and what belongs to those labels. On a level that outgrows the
/// cache each link is a wait, so loops ask for them ahead of need. Results do not change.
/// </summary>
internal static class Lookahead
{
    /// <summary>How far ahead a loop over edges asks.</summary>
    public const int Edges = 16;

    /// <summary>How far ahead a shared sweep asks for labels.</summary>
    public const int Arcs = 24;

    public static bool Pays(Level level) => level.Count > level.Thresholds.LookaheadNodes;
}
