using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;
using ModCsa.Graphs;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Service.Jobs;

/// <summary>Reads the files that a client sent.</summary>
internal static class UploadReader
{
    private const int MostReadings = 40;

    private static readonly Reading[] PlainReadings = [new("as given"), new("a matrix with its diagonal", ("diagonal", "keep"))];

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
        var given = new JobOptions(job.Job.Options).Input();

        // The answers to the reader's own questions join the queue. No other column is tried for the edges: that was the misreading.
        var readings = new Queue<Reading>(PlainReadings);
        for (var tries = 0; tries < MostReadings && readings.TryDequeue(out var reading); tries++)
        {
            var offered = new List<Reading>();
            try
            {
                var options = reading.Options.Aggregate(given, (sofar, option) => sofar.With(option.Key, option.Value));
                var inputs = Read(job, files, options, ReadLimits.Default, say: _ => { });
                inputs = amend?.Invoke(inputs) ?? inputs;
                if (Matches(inputs))
                {
                    if (reading.Options.Count > 0)
                    {
                        warn($"This job keeps its files as they were first read, which now takes {reading.Mentions()}.");
                    }

                    return inputs;
                }
            }
            catch (InputException error)
            {
                offered.AddRange(Question.Of(error)?.Readings ?? []);
            }

            offered.ForEach(further => readings.Enqueue(further with { Options = [.. reading.Options, .. further.Options] }));
        }

        return null;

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
