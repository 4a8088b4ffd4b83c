using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using ModCsa.Formats;
using ModCsa.Host.Service.Jobs;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service.Api;

/// <summary>Takes a request to a durable job: receive, read as the search will, check against the limits, store.</summary>
internal sealed class Submissions(DataFolder data, JobQueue queue, JobInputs inputs, ServiceLimits limits)
{
    private const int MaxKeyLength = 255;

    public async Task<Job> AcceptAsync(HttpRequest request, Account account, string? key)
    {
        if (key is { Length: 0 or > MaxKeyLength })
        {
            throw new InputException($"The {JobRoutes.KeyHeader} must have from 1 to {MaxKeyLength} characters.");
        }

        // A retry must get its job even when the queue has since filled.
        if (queue.FindByKey(account, key) is null)
        {
            queue.RequireRoom(account);
        }

        var id = JobId.Next();
        Job? job = null;
        try
        {
            return job = await ReceiveAsync(request, account, id, key);
        }
        finally
        {
            if (job?.Id != id)
            {
                data.Settle(id);
            }
        }
    }

    /// <summary>Reads an upload as a job would, and keeps nothing.</summary>
    public async Task<JsonObject> InspectAsync(HttpRequest request)
    {
        var (id, aborted) = (JobId.Next(), request.HttpContext.RequestAborted);
        try
        {
            var files = data.Stage(id);
            var upload = new Upload(files, limits.UploadBytes);
            await upload.ReceiveAsync(request, aborted);
            return await inputs.ReadUploadAsync(
                allowed => ReadingJson.Of(Inspection.Of(UploadReader.ReadGraph(upload.GraphName, upload.Names, files, upload.Options.Input(), allowed))), aborted);
        }
        finally
        {
            data.Settle(id);
        }
    }

    private async Task<Job> ReceiveAsync(HttpRequest request, Account account, string id, string? key)
    {
        var aborted = request.HttpContext.RequestAborted;
        var files = data.Stage(id);
        var upload = new Upload(files, limits.UploadBytes);
        await upload.ReceiveAsync(request, aborted);
        if (queue.FindByKey(account, key) is { } earlier)
        {
            return earlier.RetriedWith(upload.Fingerprint);
        }

        var stored = await inputs.AcceptAsync(Draft(id, account, upload) with { IdempotencyKey = key }, files, aborted);
        data.Flush(id);
        return await queue.SubmitAsync(stored, files.Size());
    }

    private static StoredJob Draft(string id, Account account, Upload upload)
    {
        var settings = JobOptions.Freeze(upload.Options.Search());
        var job = new Job { Id = id, Name = upload.GraphName, Owner = account.Name, CreatedAt = DateTime.UtcNow, Options = upload.Options.Values };
        return new StoredJob(job with { Objective = settings["objective"] }, settings, upload.Names, EstimatedBytes: 0, IdempotencyKey: null, upload.Fingerprint);
    }
}
