namespace ModCsa.Host.Service.Jobs;

/// <summary>
/// Chooses the next job to start: the oldest that fits in memory. A younger job passes a waiting one only if it would also fit
/// beside it, so small jobs do not wait behind a large one, and cannot keep it out for ever.
/// </summary>
internal static class Admission
{
    /// <summary>Returns an index into <paramref name="queued"/>, or -1. Both lists give each job's place in line and its bytes.</summary>
    public static int Next(IEnumerable<(long Place, long Bytes)> queued, IReadOnlyCollection<(long Place, long Bytes)> running, ServiceLimits limits)
    {
        if (running.Count >= limits.Running)
        {
            return -1;
        }

        var room = limits.MemoryBytes - running.Sum(job => job.Bytes);
        foreach (var (index, job) in queued.Index())
        {
            // After a restart with a lower limit, a job that was already accepted runs alone.
            if (job.Bytes <= room || running.Count == 0)
            {
                return index;
            }

            room = Math.Min(room, limits.MemoryBytes - job.Bytes - running.Where(other => other.Place > job.Place).Sum(other => other.Bytes));
        }

        return -1;
    }
}
