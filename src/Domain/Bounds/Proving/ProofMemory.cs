namespace ModCsa.Bounds;

/// <summary>How a proof's memory follows from its graph. Past the least that it needs, it grows until it meets its allowance.</summary>
internal static class ProofMemory
{
    /// <summary>What a relaxation takes for each pair and each entry, its garbage included.</summary>
    public const int BytesEach = 300;

    private const long MostEntries = 6_000_000;
    private const long LeastEntries = 100_000;

    /// <summary>The allowance of a proof that has the machine to itself.</summary>
    public static long Default { get; } = Math.Min(MostEntries * BytesEach, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4);

    public static int EntriesIn(long bytes) => (int)Math.Min(bytes / BytesEach, int.MaxValue);

    /// <summary>For the pairs that score by themselves, before there is any star.</summary>
    public static long Least(int nodes, int edges, bool isSigned)
    {
        long listed = isSigned ? Math.Min(nodes, CertificateFormat.MaxListedNodes) : 0;
        return BytesEach * (nodes + (long)edges + (listed * listed / 2));
    }

    /// <summary>The most that is worth allowing: room for twice the entries of all the graph's triangle inequalities.</summary>
    public static long Useful(int nodes) => Math.Min(Default, BytesEach * (long)Math.Clamp(3.0 * nodes * nodes * nodes, LeastEntries, MostEntries));
}
