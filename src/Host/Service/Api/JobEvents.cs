using System.Diagnostics;
using System.Runtime.CompilerServices;
using ModCsa.Host.Service.Jobs;

namespace ModCsa.Host.Service.Api;

/// <summary>
/// A job's event stream. It samples the job instead of subscribing to it, so nothing queues up behind a slow reader
/// and the search never knows that it is watched.
/// </summary>
internal static class JobEvents
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    // Keeps proxies from closing a quiet stream, and lets both ends notice that the other has gone.
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromSeconds(15);

    public static async IAsyncEnumerable<Job> FollowAsync(JobQueue jobs, Job job, CancellationToken stopping, [EnumeratorCancellation] CancellationToken aborted = default)
    {
        yield return job;
        var quiet = Stopwatch.StartNew();
        while (!job.IsFinished && !stopping.IsCancellationRequested)
        {
            await Task.Delay(Interval, aborted);
            if (jobs.Find(job.Id) is not { } now)
            {
                break;
            }

            if (now.Status != job.Status || now.Progress != job.Progress || quiet.Elapsed > RepeatAfter)
            {
                yield return job = now;
                quiet.Restart();
            }
        }
    }
}
