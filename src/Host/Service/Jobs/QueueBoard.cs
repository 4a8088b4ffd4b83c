using System.Collections.Concurrent;

namespace ModCsa.Host.Service.Jobs;

/// <summary>What <see cref="JobQueueActor"/> posts for anyone to read without asking it.</summary>
internal sealed class QueueBoard
{
    /// <summary>The latest progress of each running job. It changes too often to store.</summary>
    public ConcurrentDictionary<string, JobProgress> Progress { get; } = new();

    /// <summary>Whether the jobs that could not be started fill the queue.</summary>
    public bool IsFull { get; set; }
}
