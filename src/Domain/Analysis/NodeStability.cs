using ModCsa.Kernel;
using ModCsa.Searching;

namespace ModCsa.Analysis;

/// <summary>
/// Agreement among near-optimal partitions: the share of a node's fellow members, in the best partition, that stay
/// with it, averaged over those partitions. A node that is alone counts the partitions that leave it alone.
/// One that could as well be in any of k communities gets 1/k at most.
/// </summary>
internal static class NodeStability
{
    /// <summary>A good partition gives up at most this share of what the best one gains over leaving every node alone.</summary>
    private const double Slack = 0.02;

    /// <summary>With fewer, the best partition's agreement with itself would make every node look stable.</summary>
    private const int LeastPartitions = 6;

    /// <summary>
    /// The distinct partitions that stability rests on, the best first: the bank's good ones, and a replicate for each that it is short of.
    /// Null if the replicates end too soon.
    /// </summary>
    public static List<Partition>? Basis(Found result, IEnumerable<Partition> replicates)
    {
        var good = GoodPartitions(result);
        good.AddRange(replicates.Take(Math.Max(0, LeastPartitions - good.Count)));
        return good.Count < LeastPartitions ? null : [.. good.DistinctBy(partition => partition.Hash)];
    }

    /// <summary>From 0 to 1, in the order of the result's labels: per node, or per edge for partition density.</summary>
    public static double[] Of(Found result, List<Partition> basis)
    {
        var communities = new Groups();
        communities.Load(result.Labels, result.Communities);
        var sums = new double[result.Labels.Length];
        foreach (var partition in basis)
        {
            AddAgreement(communities, result.Problem.Reduction.Expand(partition), result.Problem.Reduction.CommunitiesOf(partition), sums);
        }

        return [.. sums.Zip(NearTies.Of(result, Slack), (sum, ties) => Math.Min(sum / basis.Count, 1.0 / (1 + ties)))];
    }

    private static List<Partition> GoodPartitions(Found result)
    {
        var (problem, alone) = (result.Problem, new int[result.Labels.Length]);
        Numbering.Singletons(alone);
        var slack = Slack * Math.Abs(result.Score - problem.Options.Criterion.Score(problem.Graph, alone) ?? 0);
        var best = problem.Score(result.Best.Quality);
        return [.. result.Bank.Prepend(result.Best).DistinctBy(partition => partition.Hash).Where(partition =>
            partition.Quality >= result.Best.Quality - problem.Tolerance || Math.Abs(problem.Score(partition.Quality) - best) <= slack)];
    }

    private static void AddAgreement(Groups communities, int[] other, int otherCount, double[] sums)
    {
        var (sizes, shared) = (new int[otherCount], new int[otherCount]);
        foreach (var label in other)
        {
            sizes[label]++;
        }

        for (var community = 0; community < communities.Count; community++)
        {
            var members = communities[community];
            foreach (var node in members)
            {
                shared[other[node]]++;
            }

            foreach (var node in members)
            {
                sums[node] += members.Length > 1 ? (shared[other[node]] - 1.0) / (members.Length - 1) : sizes[other[node]] == 1 ? 1 : 0;
            }

            foreach (var node in members)
            {
                shared[other[node]] = 0;
            }
        }
    }
}
