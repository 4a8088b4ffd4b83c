using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Checkpoints.Migrations;
using ModCsa.Formats.Grouping;
using ModCsa.Formats.Packing;
using ModCsa.Formats.Partitions;
using ModCsa.Formats.Text;
using ModCsa.Graphs;
using ModCsa.Host.Service.Operations;
using ModCsa.Host.Service.Store;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Service.Jobs;

/// <summary>Reads the files that a client sent.</summary>
internal static class UploadReader
{
    private const int MaxReasonLength = 255;

    /// <param name="index">Which of the uploaded graphs.</param>
    public static LoadedGraph ReadGraph(string name, int index, UploadNames others, JobFiles files, ReadOptions options, ReadLimits limits)
    {
        using var file = OpenGraph(name, index, others, files);
        using var nodes = others.Nodes is null ? null : File.OpenRead(files.Nodes);
        return GraphReader.Read(file, name, options, limits, nodes is null ? null : (nodes, others.Nodes!));
    }

    public static FindRequest Read(
        StoredJob job, int index, JobFiles files, ReadOptions options, SearchOptions settings, ReadLimits limits, Action<string> say)
    {
        if (InputsFile.IsIn(files.GraphAt(index)))
        {
            return new FindRequest(ReadPacked(job, index, files, options, limits), settings);
        }

        return RequestOf(ReadGraph(job.FileName(index), index, job.Uploads, files, options, limits), job, files, options, settings, limits, say);
    }

    /// <summary>Splits the job's one table by a column.</summary>
    public static GroupedTable ReadGroups(string name, string column, UploadNames others, JobFiles files, ReadOptions options, ReadLimits limits)
    {
        if (others.Graphs.Count > 1)
        {
            throw new InputException($"{Mention.Of("group-column")} splits one table, and {Printable.Number(others.Graphs.Count)} files were given.");
        }

        using var file = OpenGraph(name, 0, others, files);
        return GroupedTable.Of(GraphReader.LoadWhole(file, name, options, limits), column, options, Nodes, limits);

        SourceText? Nodes()
        {
            using var nodes = others.Nodes is null ? null : File.OpenRead(files.Nodes);
            return nodes is null ? null : GraphReader.LoadNodeTable(nodes, others.Nodes!, options, limits);
        }
    }

    /// <summary>Adds the job's partitions to a graph that was just read.</summary>
    public static FindRequest RequestOf(
        LoadedGraph loaded, StoredJob job, JobFiles files, ReadOptions options, SearchOptions settings, ReadLimits limits, Action<string> say)
    {
        loaded.Summary.Lines().ToList().ForEach(say);
        return FindRequest.Of(
            loaded,
            [.. job.Uploads.Initial.Select((name, number) => Partition(name, files.Initial(number)))],
            job.Uploads.Fixed is { } fixedName ? Partition(fixedName, files.Fixed) : null,
            settings,
            say,
            job.Uploads.Previous is { } previousName ? Partition(previousName, files.Previous, withLevels: settings.Nested) : null);

        StoredPartition Partition(string name, string path, bool withLevels = false)
        {
            using var file = File.OpenRead(path);
            return PartitionReader.Load(file, name, limits, loaded.Graph, options, withLevels);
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
            var inputs = Read(job, 0, files, options, new SearchOptions(), ReadLimits.Default, say: _ => { }).Inputs;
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

    /// <summary>In place of a file that it could not read, a client sends the reason, so that a batch's summary lists that graph too.</summary>
    private static FileStream OpenGraph(string name, int index, UploadNames names, JobFiles files)
    {
        var file = File.OpenRead(files.GraphAt(index));
        if (!names.Unreadable.Contains(index))
        {
            return file;
        }

        using var reader = new StreamReader(file);
        var reason = new char[MaxReasonLength];
        throw SourceLoading.Unreadable(name, new string(reason, 0, reader.ReadBlock(reason)));
    }

    /// <summary>A binding reads its user's graph and partitions itself, and sends them as they were read.</summary>
    private static InputsFile ReadPacked(StoredJob job, int index, JobFiles files, ReadOptions options, ReadLimits limits)
    {
        var name = Printable.Of(job.FileName(index));
        if (options.Describe().Count > 0 || job.Uploads is not { Initial: [], Fixed: null, Nodes: null, Previous: null })
        {
            throw new InputException($"{name} holds a graph that has been read already, so it takes no options for reading and no further files.");
        }

        if (new FileInfo(files.GraphAt(index)).Length > limits.MaxBytes)
        {
            throw ReadLimits.TooLarge(name, limits.MaxBytes);
        }

        return InputsFile.Read(files.GraphAt(index)) ?? throw new InputException($"{name} is truncated or damaged.");
    }
}
