using ModCsa.Bounds;
using ModCsa.Host.Service.Store;
using ModCsa.Plans;
using ModCsa.Searching;

namespace ModCsa.Host.Service.Jobs;

/// <summary>The memory that a job claims: its search's estimate and, with a proof, the room that the prover is held to.</summary>
internal static class JobMemory
{
    // A prover fills what it is given, so one must not take all that the service has.
    private const int ProofsAtOnce = 4;

    private const int GraphBytesPerNode = 40;
    private const int GraphBytesPerEdge = 12;

    public static long OfGraph(Graph graph) =>
        Enumerable.Range(0, graph.NodeCount).Sum(node => GraphBytesPerNode + (2L * graph.NameOf(node).Length))
        + ((long)graph.EdgeCount * GraphBytesPerEdge);

    /// <summary>A run's graph and search. The ended search stays in memory while its follow-ups search graphs of at most that size.</summary>
    public static long OfRun(Graph graph, SearchOptions options, int workers)
    {
        var bytes = OfGraph(graph) + MemoryBudget.EstimateBytes(graph, options, workers);
        if (!FollowUps.AreAsked(options))
        {
            return bytes;
        }

        var builtGraphs = new PlannedSearch(new StoredGraph(graph), options).IsSmall ? workers : 1;
        return bytes + new PlanMemory(workers, TakesGraphsInTurn: false).With(graph, [FollowUps.SearchOnly(options)], held: builtGraphs * OfGraph(graph)).Bytes;
    }

    public static string TooMuch(long bytes, ServiceLimits limits) =>
        $"needs about {ByteSize.Format(bytes)} of memory, and this service's limit is {ByteSize.Format(limits.MemoryBytes)} (--max-memory).";

    /// <summary>The least with which the job can run. A plan's estimate has its largest proof already.</summary>
    public static long Least(StoredJob job) => job.EstimatedBytes
        + (Proves(job) && !job.Job.IsPlan ? ProofMemory.Least(job.Job.Nodes, job.Job.Edges, isSigned: job.Job.Options.ContainsKey("signed")) : 0);

    /// <summary>What its proof gets on top of that.</summary>
    public static long ForProof(StoredJob job, ServiceLimits limits)
    {
        var room = Math.Clamp(limits.MemoryBytes - Least(job), 0, limits.MemoryBytes / ProofsAtOnce);
        return Proves(job) ? Math.Min(room, ProofMemory.Useful(job.Job.Nodes)) : 0;
    }

    public static long Claimed(StoredJob job, ServiceLimits limits) => Least(job) + ForProof(job, limits);

    private static bool Proves(StoredJob job) => job.Job.Options.ContainsKey("prove");
}
