using ModCsa.Kernel;

namespace ModCsa.Searching;

/// <summary>The partitions that a search has before its first trial.</summary>
internal static class StartingPoints
{
    /// <summary>
    /// The user's partitions. Each scores no less than it did as given, unless it broke a fixed group or a limit. If no
    /// quench could reach the partition with a single community, that one is added.
    /// </summary>
    public static List<Partition> Initial(Problem problem)
    {
        List<int[]> starts = [.. problem.Starts.Select(problem.Reduction.Reduce)];
        if (problem.Model.WholeIsOutOfReach && problem.AllowsOneCommunity && problem.Graph.EdgeCount > 0)
        {
            starts.Add(new int[problem.Size]);
        }

        return starts.Count == 0 ? [] : starts.ConvertAll(problem.CreateRunner().Finish);
    }

    /// <summary>Every node alone, as far as the limits allow.</summary>
    public static Partition Singletons(Problem problem)
    {
        var labels = new int[problem.Size];
        Numbering.Singletons(labels);
        return problem.Options.HasSizeLimits ? problem.CreateRunner().Finish(labels) : Partition.Of(labels, problem.Size, double.MinValue);
    }
}
