using Microsoft.AspNetCore.Http;

namespace ModCsa.Host.Service.Store;

/// <summary>A job with what the service needs to run it and does not show.</summary>
/// <param name="Job">What the API shows.</param>
/// <param name="Settings">Every option that shapes the search, as resolved at submission, so that a later change of defaults cannot alter the job.</param>
/// <param name="Uploads">The other files uploaded with the graph.</param>
/// <param name="EstimatedBytes">The memory that the job is expected to need.</param>
/// <param name="IdempotencyKey">The client's name for the submission, if it gave one.</param>
/// <param name="Fingerprint">A hash of the submission, to tell a retry from a reused key.</param>
/// <param name="Digest">The graph's hash, as it was read. Null for a plan, and for a job of release 0.1.0.</param>
internal sealed record StoredJob(
    Job Job,
    IReadOnlyDictionary<string, string> Settings,
    UploadNames Uploads,
    long EstimatedBytes,
    string? IdempotencyKey,
    string Fingerprint,
    string? Digest = null)
{
    public string Id => Job.Id;

    public string FreshJobAdvice => $"For a fresh job on the same files, run 'modcsa jobs resubmit {Id}'.";

    /// <summary>The client's name for one of the graph files.</summary>
    public string FileName(int index) => Job.IsPlan ? Uploads.Graphs[index] : Job.Name;

    public void RequireNetwork()
    {
        if (Job.Misread)
        {
            throw RefusalException.Gone(
                $"Job {Id} was misread, and its network is not kept. Any result that it had can be fetched as JSON, TSV, CSV or Parquet. {FreshJobAdvice}");
        }
    }

    /// <summary>The answer to a second submission with this job's idempotency key.</summary>
    public Job RetriedWith(string fingerprint) => fingerprint == Fingerprint
        ? Job
        : throw new RefusalException(
            StatusCodes.Status422UnprocessableEntity, $"This Idempotency-Key was used for job {Id}, which has other files or options.");
}

/// <summary>The client's names for its <c>initial</c>, <c>fixed</c> and <c>nodes</c> files. They choose a format and appear in messages; they are never paths.</summary>
internal sealed record UploadNames(IReadOnlyList<string> Initial, string? Fixed, string? Nodes = null)
{
    /// <summary>That of the previous partition, which may be a copy of an earlier job's result.</summary>
    public string? Previous { get; init; }

    /// <summary>Those of a plan's <c>graph</c> files. A single search has its graph's name as its own.</summary>
    public IReadOnlyList<string> Graphs { get; init; } = [];

    /// <summary>The places of the graphs that the client could not read. The file of each holds the reason.</summary>
    public IReadOnlyList<int> Unreadable { get; init; } = [];
}
