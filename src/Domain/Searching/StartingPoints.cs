using ModCsa.Kernel;

namespace ModCsa.Searching;

/// <summary>The partitions that a search has before its first trial.</summary>
internal static class StartingPoints
{
    /// <summary>The user's, each no worse than given unless it breaks a fixed group or a limit, and one community where no quench would reach that.</summary>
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
