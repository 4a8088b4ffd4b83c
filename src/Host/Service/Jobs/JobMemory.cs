using ModCsa.Bounds;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service.Jobs;

/// <summary>The memory that a job claims: its search's estimate and, with a proof, the room that the prover is held to.</summary>
internal static class JobMemory
{
    // A prover fills what it is given, so one must not take all that the service has.
    private const int ProofsAtOnce = 4;

    /// <summary>The least with which the job can run.</summary>
    public static long Least(StoredJob job) => job.EstimatedBytes
        + (Proves(job) ? ProofMemory.Least(job.Job.Nodes, job.Job.Edges, isSigned: job.Job.Options.ContainsKey("signed")) : 0);

    /// <summary>What its proof gets on top of that.</summary>
    public static long ForProof(StoredJob job, ServiceLimits limits)
    {
        var room = Math.Clamp(limits.MemoryBytes - Least(job), 0, limits.MemoryBytes / ProofsAtOnce);
        return Proves(job) ? Math.Min(room, ProofMemory.Useful(job.Job.Nodes)) : 0;
    }

    public static long Claimed(StoredJob job, ServiceLimits limits) => Least(job) + ForProof(job, limits);

    private static bool Proves(StoredJob job) => job.Job.Options.ContainsKey("prove");
}
