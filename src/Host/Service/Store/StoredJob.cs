using Microsoft.AspNetCore.Http;

namespace ModCsa.Host.Service.Store;

/// <summary>A job with what the service needs to run it and does not show.</summary>
/// <param name="Job">What the API shows.</param>
/// <param name="Settings">Every option that shapes the search, as resolved at submission, so that a later change of defaults cannot alter the job.</param>
/// <param name="Partitions">The partition files uploaded with the graph.</param>
/// <param name="EstimatedBytes">The memory that the search is expected to need.</param>
/// <param name="IdempotencyKey">The client's name for the submission, if it gave one.</param>
/// <param name="Fingerprint">A hash of the submission, to tell a retry from a reused key.</param>
internal sealed record StoredJob(
    Job Job,
    IReadOnlyDictionary<string, string> Settings,
    PartitionNames Partitions,
    long EstimatedBytes,
    string? IdempotencyKey,
    string Fingerprint)
{
    public string Id => Job.Id;

    /// <summary>The answer to a second submission with this job's idempotency key.</summary>
    public Job RetriedWith(string fingerprint) => fingerprint == Fingerprint
        ? Job
        : throw new RefusalException(
            StatusCodes.Status422UnprocessableEntity, $"This Idempotency-Key was used for job {Id}, which has other files or options.");
}

/// <summary>The client's names for its <c>initial</c> and <c>fixed</c> files. They choose a format and appear in messages; they are never paths.</summary>
internal sealed record PartitionNames(IReadOnlyList<string> Initial, string? Fixed);
