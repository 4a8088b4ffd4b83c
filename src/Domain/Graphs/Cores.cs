using ModCsa.Kernel;

namespace ModCsa.Graphs;

/// <summary>Shares the independent parts of building and preparing a graph among all cores.</summary>
internal static class Cores
{
    // On fewer edges or names, starting threads costs more than it saves.
    private const int WorthSharing = 300_000;

    public static int CountFor(long size) => size < WorthSharing ? 1 : Environment.ProcessorCount;

    public static Team TeamFor(long size) => new(0, new Links(0)) { Threads = CountFor(size) };

    public static void For(int parts, long size, Action<int> work) => TeamFor(size).Run(parts, (part, _) => work(part));
}
