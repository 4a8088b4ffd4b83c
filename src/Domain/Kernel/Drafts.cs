namespace ModCsa.Kernel;

/// <summary>
/// Room for the private copies of totals that the blocks of a shared sweep work on. An objective holds them as communities
/// beyond the level's own, with a run of numbers for each thread.
/// </summary>
internal static class Drafts
{
    public const int Count = Team.MaxThreads * PerThread;

    // Each move drafts two communities. The rest keeps two threads' drafts off one line of the cache.
    private const int PerThread = 2 * Blocks.MostNodes + 32;

    public static int FirstOf(int thread, Level level) => level.Count + thread * PerThread;
}
