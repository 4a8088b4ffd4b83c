namespace ModCsa.Searching;

/// <summary>
/// Refuses a search that cannot fit in memory, so that the operating system does not kill it hours later without a
/// message.
/// </summary>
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

        // Only plain, unweighted edges get the half-size arcs. Other graphs also need room while their weights are
        // rounded to whole numbers.
        var isPlain = !graph.IsWeighted && !graph.IsDirected && arcs == 2L * graph.EdgeCount;
        var prepared = (isPlain ? arcs * 4 : arcs * 16) + items * 40;

        // Anchors are listed by node and by community, on the finest level and those above it.
        prepared += options.AppliedInertia > 0 ? items * (32 + 64L * Math.Min(workers, Environment.ProcessorCount)) : 0;
        if (options.Effort == SearchEffort.Quick && tuning is { Overlap: true, Cycles: 0 } && options.Initial.Count + options.InitialLabels.Count == 0)
        {
            // A quick search is one trial, however many threads share it, and it keeps few levels.
            var threads = Math.Min(workers, Environment.ProcessorCount);
            return prepared + arcs * 14 + items * (70 + 8L * threads);
        }

        var reduced = arcs * 8 + items * 40;
        var partitions = 2L * tuning.Capacity + tuning.Newcomers + (tuning.Overlap ? tuning.Width : 2L * workers);
        var sampled = tuning.DistanceSample == 0 ? items : Math.Min(items, tuning.DistanceSample);
        return prepared + reduced + partitions * (items * 2 + sampled * 12) + workers * (arcs * 24 + items * 240);
    }

    private static string Size(long bytes) => bytes < 1e9 ? $"{bytes / 1e6:F0} MB" : $"{bytes / 1e9:F1} GB";
}
