using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;

namespace ModCsa.Host.Service.Jobs;

/// <summary>What <see cref="JobQueueActor"/> and the running jobs post for anyone to read without asking them.</summary>
internal sealed class QueueBoard
{
    /// <summary>The latest news of each running job. It changes too often to store.</summary>
    public ConcurrentDictionary<string, JobReport> Reports { get; } = new();

    /// <summary>The owners who have as many jobs waiting as they may.</summary>
    public IReadOnlySet<string> FullQueues { get; set; } = new HashSet<string>();

    /// <summary>Why no queued job can start, where that is not just the jobs that are running.</summary>
    public string? Obstacle { get; set; }

    public void RequireRoom(string owner, ServiceLimits limits)
    {
        if (FullQueues.Contains(owner))
        {
            throw new RefusalException(
                StatusCodes.Status429TooManyRequests, $"The queue is full ({limits.Queued} of this owner's jobs waiting, --max-queued). Try again later.");
        }
    }
}
