using System.Text.Json;
using Microsoft.Extensions.Logging;
using ModCsa.Formats.Checkpoints;
using ModCsa.Host.Service.Jobs;
using ModCsa.Host.Service.Operations;
using ModCsa.Host.Service.Store;
using ModCsa.Requests.Replies;

namespace ModCsa.Host.Service.Migrations;

/// <summary>
/// Release 0.1.0 kept a job's uploads, but not the graph that it read from them. Where a reading still gives that graph, it is stored,
/// and the job becomes like any other. Otherwise that release misread the file: the job keeps all its files, and is searched no further.
/// </summary>
internal static class FirstReleaseJobs
{
    /// <summary>Runs before any job does. A job that it cannot settle, as on a full disk, is tried again at the next start.</summary>
    public static void Migrate(DataFolder data, ILogger log, CancellationToken stop)
    {
        foreach (var job in data.Store.SearchesWithoutDigest().Where(job => !File.Exists(data.Files(job.Id).Inputs)))
        {
            stop.ThrowIfCancellationRequested();
            try
            {
                Migrate(data, job, log);
            }
            catch (Exception error) when (error is InputException or RefusalException or JsonException || DataFolder.IsStorageFault(error))
            {
                log.JobWarning(job.Id, Message.AsKeys(error is InputException input ? input.Text : error.Message));
            }
        }
    }

    private static void Migrate(DataFolder data, StoredJob job, ILogger log)
    {
        var files = data.Files(job.Id);
        var search = new JobOptions(job.Job.Options).Search(job.Settings);
        if (UploadReader.Recover(job, files, search, Warn, read => WithFixedGroupsOf(files.Result, read)) is { } inputs)
        {
            Disk.Write(files.Inputs, inputs.Write);
            Privacy.Restrict(new FileInfo(files.Inputs));
            return;
        }

        var misread = $"Release 0.1.0 misread this job's files, and found {Printable.Count(job.Job.Nodes, "node")} and {Printable.Count(job.Job.Edges, "edge")}.";
        Warn($"{misread} Any result is of that reading, and is kept as JSON, TSV, CSV and Parquet. {job.FreshJobAdvice}");
        if (!job.Job.IsFinished)
        {
            data.Store.Update(job.Job.WithError("Its files were misread, so the search does not go on.") with
            {
                Status = JobStatus.Failed,
                FinishedAt = DateTime.UtcNow,
            });
        }

        data.Store.MarkMisread(job.Id);

        void Warn(string warning)
        {
            data.Store.AddNote(job.Id, $"warning: {warning}");
            log.JobWarning(job.Id, Message.AsKeys(warning));
        }
    }

    /// <summary>That release kept labels such as A and a apart. A result keeps fixed groups whole and separate, so it tells what they were.</summary>
    private static InputsFile WithFixedGroupsOf(string resultPath, InputsFile read)
    {
        if (read.Fixed is null || !File.Exists(resultPath))
        {
            return read;
        }

        using var result = JsonDocument.Parse(File.ReadAllBytes(resultPath));
        var communities = MisreadResult.Membership(result.RootElement) ?? [];
        return read with { Fixed = [.. read.Graph.Nodes.Zip(read.Fixed, (name, group) => group < 0 ? group : communities.GetValueOrDefault(name, group))] };
    }
}
