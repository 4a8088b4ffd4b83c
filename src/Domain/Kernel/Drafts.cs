namespace ModCsa.Kernel;

/// <summary>
/// A draft is a private copy of one community's totals, which a block of a shared sweep can change without affecting
/// other threads. An objective stores drafts as extra communities after the level's own, and each thread has its own
/// range of their numbers.
/// </summary>
internal static class Drafts
{
    public const int Count = Team.MaxThreads * PerThread;

    // Each move drafts two communities. The padding keeps two threads' drafts out of one cache line.
    private const int PerThread = 2 * Blocks.MostNodes + 32;

    public static int FirstOf(int thread, Level level) => level.Count + thread * PerThread;
}
