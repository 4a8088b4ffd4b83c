using Microsoft.Extensions.Logging;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service.Jobs;

/// <summary>Deletes old jobs under <c>--keep</c> and <c>--max-data</c>. A job that has not ended is never one of them.</summary>
internal sealed class Retention(DataFolder data, ServiceLimits limits, ILogger log)
{
    // An ended job's files stay as they are, so they are measured once.
    private Dictionary<EndedJob, long> _sizes = [];

    public bool IsOn => limits.Keep is not null || limits.DataBytes is not null;

    public TimeSpan Interval => limits.Keep < TimeSpan.FromMinutes(1) ? TimeSpan.FromSeconds(1) : TimeSpan.FromMinutes(1);

    public void Sweep(DateTime now)
    {
        if (limits.Keep is { } keep)
        {
            Delete(data.Store.Ended().Where(job => now - job.FinishedAt > keep).Select(job => job.Id), "--keep");
        }

        Delete(Excess(0).Ids, "--max-data");
    }

    /// <summary>Deletes jobs until a new one's files fit. If that would not be enough, it deletes none and refuses.</summary>
    public void MakeRoom(long bytes)
    {
        var (excess, suffice) = Excess(bytes);
        if (!suffice)
        {
            throw RefusalException.NoRoom(
                $"This job's files take {ByteSize.Format(bytes)}, and the service has no room for them "
                + $"within its limit of {ByteSize.Format(limits.DataBytes!.Value)} (--max-data).");
        }

        Delete(excess, "--max-data");
    }

    private void Delete(IEnumerable<string> ids, string limit)
    {
        foreach (var id in ids)
        {
            data.Delete(id);
            log.JobEnded(id, "deleted", $"past {limit}");
        }
    }

    /// <summary>
    /// The jobs that must go for the folder to take <paramref name="incoming"/> more bytes, and whether that is enough. The owner whose ended
    /// jobs take the most room loses the oldest. Each owner's latest stays, since nobody may have fetched its result yet.
    /// </summary>
    private (List<string> Ids, bool Suffice) Excess(long incoming)
    {
        if (limits.DataBytes is not { } limit)
        {
            return ([], true);
        }

        _sizes = data.Store.Ended().ToDictionary(job => job, job => _sizes.TryGetValue(job, out var size) ? size : data.Files(job.Id).Size());
        var others = data.Folders().Except(_sizes.Keys.Select(job => job.Id)).Sum(id => data.Files(id).Size());
        var over = _sizes.Values.Sum() + others + incoming - limit;

        var candidates = new List<(EndedJob Job, long OwnersBytes)>();
        foreach (var jobs in _sizes.Keys.GroupBy(job => job.Owner))
        {
            var bytes = jobs.Sum(job => _sizes[job]);
            foreach (var job in jobs.OrderBy(job => job.FinishedAt).SkipLast(1))
            {
                candidates.Add((job, bytes));
                bytes -= _sizes[job];
            }
        }

        var ids = new List<string>();
        foreach (var (job, _) in candidates.OrderByDescending(candidate => candidate.OwnersBytes).TakeWhile(_ => over > 0))
        {
            ids.Add(job.Id);
            over -= _sizes[job];
        }

        return (ids, over <= 0);
    }
}
