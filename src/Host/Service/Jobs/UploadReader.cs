using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;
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
    /// Finds the reading that an accepted job was made from, when it has no <see cref="InputsFile"/>: release 0.1.0 wrote none.
    /// Its checkpoint has the digests of what was searched. Without one, the job's own digest or size must do.
    /// </summary>
    public static InputsFile Recover(StoredJob job, JobFiles files, SearchOptions search, Action<string> warn)
    {
        files.Require(files.Uploads(job.Uploads), "and has no sound 'inputs' either, so the job's network cannot be read");
        var searched = CheckpointStore.Read(files.Checkpoint)?.Identity;
        var options = new JobOptions(job.Job.Options).Input();
        var today = TryRead(options).Inputs;
        return today is not null && Matches(today) ? today : throw RefusalException.Gone(
            $"Job {job.Id} was made from {Printable.Count(job.Job.Nodes, "node")} and {Printable.Count(job.Job.Edges, "edge")}, and no reading of its uploaded files "
            + $"gives that network and its partitions now. They may have been changed in the data folder. {files.WhatIsLeft()}");

        bool Matches(InputsFile inputs) => searched is not null ? searched.HasInputsOf(IdentityOf(inputs))
            : job.Digest is not null ? job.Digest == GraphCodec.Hash(inputs.Graph)
            : (inputs.Graph.NodeCount, inputs.Graph.EdgeCount) == (job.Job.Nodes, job.Job.Edges);

        SearchIdentity IdentityOf(InputsFile inputs) => SearchIdentity.Of(inputs.Graph, inputs.AddTo(search));

        (InputsFile? Inputs, string? Fault) TryRead(ReadOptions reading)
        {
            try
            {
                return (Read(job, files, reading, ReadLimits.Default, say: _ => { }), null);
            }
            catch (InputException error)
            {
                return (null, error.Text);
            }
        }
    }
}
