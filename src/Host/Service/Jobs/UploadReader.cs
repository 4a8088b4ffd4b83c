using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Checkpoints.Migrations;
using ModCsa.Graphs;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service.Jobs;

/// <summary>Reads the files that a client sent.</summary>
internal static class UploadReader
{
    public static LoadedGraph ReadGraph(string name, UploadNames others, JobFiles files, ReadOptions options, ReadLimits limits)
    {
        using var file = File.OpenRead(files.Graph);
        using var nodes = others.Nodes is null ? null : File.OpenRead(files.Nodes);
        return GraphReader.Read(file, name, options, limits, nodes is null ? null : (nodes, others.Nodes!));
    }

    public static InputsFile Read(StoredJob job, JobFiles files, ReadOptions options, ReadLimits limits, Action<string> say)
    {
        var loaded = ReadGraph(job.Job.Name, job.Uploads, files, options, limits);
        loaded.Summary.Lines().ToList().ForEach(say);
        var start = StartingPartitions.Of(
            loaded.Graph,
            [.. job.Uploads.Initial.Select((name, index) => Partition(name, files.Initial(index)))],
            job.Uploads.Fixed is { } fixedName ? Partition(fixedName, files.Fixed) : null,
            say);
        return new InputsFile(loaded.Graph, loaded.Attributes, start.Initial, start.Fixed);

        StoredPartition Partition(string name, string path)
        {
            using var file = File.OpenRead(path);
            return PartitionReader.Load(file, name, limits, loaded.Graph, options);
        }
    }

    /// <summary>
    /// Finds the reading that an accepted job was made from, when it has no <see cref="InputsFile"/>. Its checkpoint has the digests
    /// of what was searched. Without one, the job's own digest or size must do. Null if no reading matches.
    /// <paramref name="amend"/> corrects each reading before it is compared.
    /// </summary>
    public static InputsFile? Recover(StoredJob job, JobFiles files, SearchOptions search, Action<string> warn, Func<InputsFile, InputsFile>? amend = null)
    {
        files.Require(files.Uploads(job.Uploads), "and has no sound 'inputs' either, so the job's network cannot be read");
        var searched = CheckpointStore.Read(files.Checkpoint)?.Identity;
        var found = EarlierReading.Find(new JobOptions(job.Job.Options).Input(), ReadAs, Matches, job.Job.Nodes, onlyOffered: job.Digest is null);
        if (found?.Added is { Options.Count: > 0 } added)
        {
            warn($"This job keeps its files as they were first read, which now takes {added.Mentions()}.");
        }

        return found?.Inputs;

        InputsFile ReadAs(ReadOptions options)
        {
            var inputs = Read(job, files, options, ReadLimits.Default, say: _ => { });
            return amend?.Invoke(inputs) ?? inputs;
        }

        bool Matches(InputsFile inputs)
        {
            if (searched is not null)
            {
                return searched.HasInputsOf(SearchIdentity.Of(inputs.Graph, inputs.AddTo(search)));
            }

            return job.Digest is not null
                ? job.Digest == GraphCodec.Hash(inputs.Graph)
                : (inputs.Graph.NodeCount, inputs.Graph.EdgeCount) == (job.Job.Nodes, job.Job.Edges);
        }
    }
}
