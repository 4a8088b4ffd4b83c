using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using ModCsa.Client;
using ModCsa.Formats;
using ModCsa.Formats.Writers;
using ModCsa.Host.Service.Jobs;
using ModCsa.Host.Service.Operations;
using ModCsa.Host.Service.Store;
using ModCsa.Requests.Partitions;

namespace ModCsa.Host.Service.Api;

/// <summary>Takes a request to a durable job: receive, read as the search will, check against the limits, store.</summary>
internal sealed class Submissions(DataFolder data, JobQueue queue, JobInputs inputs, JobResults results, ServiceLimits limits)
{
    private const int MaxKeyLength = 255;

    public async Task<Job> AcceptAsync(HttpRequest request, Account account, string? key)
    {
        if (key is { Length: 0 or > MaxKeyLength })
        {
            throw new InputException($"The {ServiceApi.KeyHeader} must have from 1 to {MaxKeyLength} characters.");
        }

        // A retry must get its job even when the queue has since filled.
        if (queue.FindByKey(account, key) is null)
        {
            queue.RequireRoom(account);
        }

        return await StageAsync((id, files) => ReceiveAsync(request, account, id, files, key));
    }

    /// <summary>Makes a fresh job of another's uploads and options, as they are read today. Options in the body replace its own.</summary>
    public async Task<Job> ResubmitAsync(HttpRequest request, StoredJob earlier)
    {
        var aborted = request.HttpContext.RequestAborted;
        var options = new JobOptions(earlier.Job.Options).With(await JobOptions.ReadAsync(request.Body, aborted));
        var kept = data.Files(earlier.Id);
        kept.Require(kept.Uploads(earlier.Uploads), "so the job cannot be submitted again");
        return await StageAsync(async (id, files) =>
        {
            foreach (var (from, to) in kept.Uploads(earlier.Uploads).Zip(files.Uploads(earlier.Uploads)))
            {
                await JobInputs.OnOwnThread(() => File.Copy(from, to));
                Disk.FlushFile(to);
            }

            var draft = Draft(id, earlier.Job.Owner, earlier.Job.Name, Operation.Of(earlier.Job), options, earlier.Uploads);
            return await SubmitAsync(draft, files, aborted);
        });
    }

    /// <summary>Reads an upload's first graph as a job would, and keeps nothing.</summary>
    public async Task<JsonObject> InspectAsync(HttpRequest request)
    {
        var (id, aborted) = (JobId.Next(), request.HttpContext.RequestAborted);
        try
        {
            var files = data.Stage(id);
            var upload = new Upload(files, limits.UploadBytes);
            await upload.ReceiveAsync(request, aborted);
            return await inputs.ReadUploadAsync(allowed => ReadingJson.Of(new InspectRequest(FirstGraph(upload, files, allowed))), aborted);
        }
        finally
        {
            data.Settle(id);
        }
    }

    private static LoadedGraph FirstGraph(Upload upload, JobFiles files, ReadLimits allowed)
    {
        var name = upload.Names.Graphs is [var first, ..] ? first : upload.Name;
        if (upload.Options.GroupColumn is not { } column)
        {
            return UploadReader.ReadGraph(name, 0, upload.Names, files, upload.Options.Input(), allowed);
        }

        var groups = UploadReader.ReadGroups(name, column, upload.Names, files, upload.Options.Input(), allowed).Groups;
        var loaded = groups[0].Read();
        var note = $"This is {Printable.Quote(groups[0].Name)}, the first of {Printable.Count(groups.Count, "group")}.";
        return loaded with { Summary = loaded.Summary with { Notes = [note, .. loaded.Summary.Notes] } };
    }

    /// <summary>Gives a new job its id and folder, and removes the folder unless that job is accepted.</summary>
    private async Task<Job> StageAsync(Func<string, JobFiles, Task<Job>> submit)
    {
        var id = JobId.Next();
        Job? job = null;
        try
        {
            return job = await submit(id, data.Stage(id));
        }
        finally
        {
            if (job?.Id != id)
            {
                data.Settle(id);
            }
        }
    }

    private async Task<Job> ReceiveAsync(HttpRequest request, Account account, string id, JobFiles files, string? key)
    {
        var aborted = request.HttpContext.RequestAborted;
        var upload = new Upload(files, limits.UploadBytes);
        await upload.ReceiveAsync(request, aborted);
        if (queue.FindByKey(account, key) is { } earlier)
        {
            return earlier.RetriedWith(upload.Fingerprint);
        }

        if (upload.PreviousJob is { } previous)
        {
            await CopyResultAsync(queue.Stored(previous, account), files.Previous, aborted);
        }

        var draft = Draft(id, account.Name, upload.Name, upload.Operation, upload.Options, upload.Names);
        return await SubmitAsync(draft with { IdempotencyKey = key, Fingerprint = upload.Fingerprint }, files, aborted);
    }

    /// <summary>The later job gets a copy of its own, so that the earlier one can be extended or deleted.</summary>
    private async Task CopyResultAsync(StoredJob earlier, string path, CancellationToken aborted)
    {
        var obstacle = earlier.Job.IsPlan ? $"is a {earlier.Job.Operation}, and not a single search"
            : earlier.Job.Misread ? "was misread"
            : !earlier.Job.IsFinished ? $"is still {earlier.Job.Status.Name()}. Wait for it to end, or cancel it"
            : null;
        if (obstacle is not null)
        {
            throw RefusalException.Conflict($"The previous job {earlier.Id} {obstacle}.");
        }

        // As in a download, the stored JSON is the result only if the search ended within its run.
        await using var stored = earlier.Job.StopReason is null ? null : results.OpenStored(earlier);
        await using var copy = File.Create(path);
        await (stored?.CopyToAsync(copy, aborted) ?? results.WriteAsync(earlier, Wanted.Result(ResultFormat.Json), copy, aborted));
        copy.Flush(flushToDisk: true);
    }

    private async Task<Job> SubmitAsync(StoredJob draft, JobFiles files, CancellationToken aborted)
    {
        var stored = await inputs.AcceptAsync(draft, files, aborted);
        data.Flush(draft.Id);
        return await queue.SubmitAsync(stored, files.Size());
    }

    private static StoredJob Draft(string id, string owner, string name, Operation operation, JobOptions options, UploadNames uploads)
    {
        if (!operation.DrawsNodes && options.Pictures is not (null, null))
        {
            throw new InputException($"A {operation.Name} draws no nodes, so it takes no {Mention.Of("label")} or {Mention.Of("annotate")}.");
        }

        var settings = JobOptions.Freeze(operation.Resolve(options.SearchSettings()));
        var job = new Job
        {
            Id = id,
            Name = name,
            Operation = operation.Name,
            Owner = owner,
            CreatedAt = DateTime.UtcNow,
            Options = options.Values,
            Objective = settings["objective"],
        };
        return new StoredJob(job, settings, uploads, EstimatedBytes: 0, IdempotencyKey: null, Fingerprint: "");
    }
}
