namespace ModCsa.Bounds;

/// <summary>
/// How a proof's memory follows from its graph. Past the least that it needs, it grows until it meets its allowance. The first
/// relaxation may take all of that. Once it is split, the branches that are being solved share one half, and the tree has the other.
/// </summary>
internal static class ProofMemory
{
    /// <summary>What a relaxation takes for each pair and each entry, its garbage included.</summary>
    public const int BytesEach = 300;

    private const long MostEntries = 6_000_000;
    private const long LeastEntries = 100_000;

    // A save holds the tree several times: as the certificate, the last certificate, the checkpoint and a standby's copy.
    private const int TreeCopies = 8;

    /// <summary>The allowance of a proof that has the machine to itself. With the most, the tree is half of what a certificate may hold.</summary>
    public static long Default { get; } = Math.Min((long)TreeCopies * CertificateFormat.MaxBytes, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4);

    /// <summary>The most entries of one relaxation.</summary>
    public static int RootEntries(long allowance) => (int)Math.Min(allowance / BytesEach, MostEntries);

    /// <summary>The most entries of all the branches that this machine solves at once.</summary>
    public static int BranchEntries(long allowance) => RootEntries(allowance / 2);

    /// <summary>The most that the tree's ends may hold.</summary>
    public static long TreeBytes(long allowance) => Math.Min(allowance / 2 / TreeCopies, CertificateFormat.MaxBytes / 2);

    /// <summary>For the pairs that score by themselves, before there is any star.</summary>
    public static long Least(int nodes, int edges, bool isSigned)
    {
        long listed = isSigned ? Math.Min(nodes, CertificateFormat.MaxListedNodes) : 0;
        return BytesEach * (nodes + (long)edges + (listed * listed / 2));
    }

    /// <summary>The most that is worth allowing beside other work: eight times the entries of all the graph's triangle inequalities.</summary>
    public static long Useful(int nodes) => Math.Min(Default, BytesEach * (long)Math.Clamp(12.0 * nodes * nodes * nodes, LeastEntries, MostEntries));
}
