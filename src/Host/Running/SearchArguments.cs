using ModCsa.Actors;
using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Partitions;
using ModCsa.Host.Shell;
using ModCsa.Options;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Running;

/// <summary>What the flags and the configuration file ask of a search.</summary>
/// <param name="Settings">The file's, then the flags'.</param>
/// <param name="Input">How to read a graph. <see cref="SearchFlags"/> gives the file's options, for <see cref="InputFlags"/> to add to.</param>
internal sealed record SearchArguments(
    IReadOnlyList<Setting> Settings, int Workers, ReadOptions Input, string? ConfigPath, IReadOnlyList<string> InitialPaths, string? FixedPath)
{
    /// <summary>The node table.</summary>
    public string? NodesPath { get; init; }

    public string? PreviousPath { get; init; }

    /// <summary>Whether the result is to take the place of the previous partition's file.</summary>
    public bool ReplacesPrevious { get; init; }

    /// <summary>The cluster's certificates and key.</summary>
    public IReadOnlyList<string> CertificatePaths { get; init; } = [];

    /// <summary>The options without their partitions. It needs no graph, so a bad option is refused before a long read.</summary>
    public SearchOptions Resolve(params Setting[] more) => OptionCatalog.Resolve([.. Settings, .. more]);

    /// <summary>Reads a graph and the partitions, which it adds to the options, and refuses a search that the graph or the memory does not allow.</summary>
    public FindRequest Load(string graphPath, SearchOptions options) => Checked(Read(graphPath, options, Terminal.Say));

    /// <summary>The same from a checkpoint. A partition that is given again is read, so that a different one is refused.</summary>
    public FindRequest LoadSaved(string checkpointPath, SearchOptions options)
    {
        var saved = CheckpointStore.ReadInputs(checkpointPath) ?? throw new InputException(
            $"The graph in the checkpoint {checkpointPath} is damaged or gone. Resume it with its GRAPH and options, which mends it.");
        var given = StartingPartitions.Of(saved.Graph, Initial(saved.Graph), Fixed(saved.Graph), Previous(saved.Graph, options), Terminal.Say);
        var inputs = saved with
        {
            Initial = given.Initial.Count > 0 ? given.Initial : saved.Initial,
            Fixed = given.Fixed ?? saved.Fixed,
            Previous = ReplacesPrevious ? saved.Previous ?? given.Previous : given.Previous ?? saved.Previous,
        };
        return Checked(new FindRequest(inputs, options));
    }

    /// <summary>Reads a graph, its node table and the partitions, and says how.</summary>
    public FindRequest Read(string graphPath, SearchOptions options, Action<string> say)
    {
        InputFlags.RefuseSharedInput([graphPath, NodesPath, FixedPath, PreviousPath, .. InitialPaths]);
        return For(InputFlags.Load(graphPath, Input, NodesPath, say), options, say);
    }

    /// <summary>Reads the partitions for a graph that has been read.</summary>
    public FindRequest For(LoadedGraph loaded, SearchOptions options, Action<string> say) =>
        FindRequest.Of(loaded, Initial(loaded.Graph), Fixed(loaded.Graph), options, say, Previous(loaded.Graph, options));

    /// <summary>Refuses a search that the graph or the memory does not allow.</summary>
    public FindRequest Checked(FindRequest request)
    {
        request.Check(Workers);
        Garbage.ReleaseAfterReading(request.Graph);
        return request;
    }

    /// <summary>Where outputs are claimed, with the inputs protected.</summary>
    /// <param name="partitionFlags">The flags that write a partition. They may replace an initial one, to improve a result in place.</param>
    public OutputFiles Outputs(string[] graphPaths, params string[] partitionFlags)
    {
        var outputs = new OutputFiles();
        Array.ForEach(graphPaths, path => outputs.Protect("GRAPH", path));
        outputs.Protect("--nodes", NodesPath);
        outputs.Protect("--config", ConfigPath);
        outputs.Protect("--fixed", FixedPath, ReplacesPrevious && IsPrevious(FixedPath) ? ["--output"] : []);
        outputs.Protect("--previous", PreviousPath, ReplacesPrevious ? ["--output"] : []);
        foreach (var path in InitialPaths)
        {
            outputs.Protect("--initial", path, partitionFlags);
        }

        foreach (var path in CertificatePaths)
        {
            outputs.Protect("--certs", path);
        }

        return outputs;
    }

    /// <summary>Whether a path is another name for the previous partition's file.</summary>
    public bool IsPrevious(string? path) => File.Exists(path) && File.Exists(PreviousPath) && FileIdentity.Of(path) == FileIdentity.Of(PreviousPath);

    /// <summary>Refuses to read a file that the result will replace, if the result could not hold all that is in it.</summary>
    public StoredPartition? Previous(Graph? graph, SearchOptions options)
    {
        var previous = PreviousPath is null ? null : PartitionReader.Load(PreviousPath, graph, Input, withLevels: options.Nested);
        return ReplacesPrevious && previous is { Handover.IsReplaceable: false }
            ? throw new InputException(
                $"--output and --previous both name {Printable.Of(PreviousPath!)}, which holds more than the result would. Write the result to another file.")
            : previous;
    }

    private List<StoredPartition> Initial(Graph graph) => [.. InitialPaths.Select(path => PartitionReader.Load(path, graph, Input))];

    private StoredPartition? Fixed(Graph graph) => FixedPath is null ? null : PartitionReader.Load(FixedPath, graph, Input);
}
