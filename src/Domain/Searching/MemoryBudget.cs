using ModCsa.Kernel;
using ModCsa.Options;

namespace ModCsa.Searching;

/// <summary>Refuses a search that cannot fit, before the kernel kills it hours later without a word.</summary>
internal static class MemoryBudget
{
    public static void Check(Graph graph, SearchOptions options, int workers)
    {
        // This is the machine's memory, or less under a container's or the runtime's limit.
        var available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        var needed = EstimateBytes(graph, options, workers);
        if (needed <= available)
        {
            return;
        }

        var fewer = Enumerable.Range(1, Math.Max(workers - 1, 0)).LastOrDefault(count => EstimateBytes(graph, options, count) <= available);
        var remedy = fewer > 0
            ? $"It would fit with {Mention.Of("workers", $"{fewer}")}."
            : $"Use a smaller bank or {Mention.Of("width")}, or a machine with more memory.";
        throw new InputException($"This search needs about {Size(needed)} of memory, and only {Size(available)} is available. {remedy}") { IsPastLimit = true };
    }

    /// <summary>Roughly what a search adds to the memory that the graph itself takes.</summary>
    public static long EstimateBytes(Graph graph, SearchOptions options, int workers)
    {
        var (items, arcs) = options.Definition.SizeOf(graph, options.Criterion);
        var tuning = options.Tuning;
        var prepared = 2 * (arcs * 8 + items * 40);
        var partitions = 2L * tuning.Capacity + tuning.Newcomers + (tuning.Overlap ? tuning.Width : 2L * workers);
        var largeArcs = tuning.Thresholds.LargeArcs;
        if (options.Effort != SearchEffort.Quick || tuning is not { Overlap: true, Cycles: 0 } || arcs <= largeArcs)
        {
            return prepared + Searching(tuning, items, arcs, partitions, workers);
        }

        // A quick search of a large level is one trial, however many threads share it. But the reduction, which is not known yet,
        // may leave a level that is just short of large. That gets a few trials side by side, at the width with which a search starts.
        var asLarge = Searching(tuning, items, arcs, partitions: 1, workers: 1);
        var sideBySide = Math.Min(workers, Math.Max(Heuristics.LeastWidth, tuning.Width / Heuristics.WidthPerMember));
        var asReduced = Searching(tuning, Math.Min(items, largeArcs / 2), largeArcs, tuning.Founders, sideBySide);
        return prepared + Math.Max(asLarge, asReduced);
    }

    private static long Searching(Tuning tuning, long items, long arcs, long partitions, int workers)
    {
        var sampled = tuning.DistanceSample == 0 ? items : Math.Min(items, tuning.DistanceSample);
        return partitions * (items * 2 + sampled * 12) + workers * (arcs * 24 + items * 240);
    }

    private static string Size(long bytes) => bytes < 1e9 ? $"{bytes / 1e6:F0} MB" : $"{bytes / 1e9:F1} GB";
}
