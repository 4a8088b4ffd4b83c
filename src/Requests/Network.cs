using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Partitions;
using ModCsa.Formats.Tables;
using ModCsa.Options;
using ModCsa.Requests.Replies;
using ModCsa.Requests.Searching;
using ModCsa.Searching;

namespace ModCsa;

/// <summary>A graph with what its file says about its nodes. Its results can be saved and drawn as the <c>modcsa</c> command's are.</summary>
public sealed class Network
{
    internal Network(LoadedGraph loaded, string? path, string? nodesPath)
    {
        Loaded = loaded;
        Name = path is null ? "a network" : Path.GetFileName(path);
        Paths = [.. new[] { path, nodesPath }.OfType<string>().Select(Path.GetFullPath)];
    }

    /// <summary>The graph, which <see cref="Communities"/> takes too.</summary>
    public Graph Graph => Loaded.Graph;

    /// <summary>What was guessed or left out in reading it, a sentence each.</summary>
    public IReadOnlyList<string> Notes => [.. Loaded.Summary.Notes.Select(Mention.AsProperties)];

    internal LoadedGraph Loaded { get; }

    /// <summary>For a report's title.</summary>
    internal string Name { get; }

    /// <summary>The files that it was read from.</summary>
    internal IReadOnlyList<string> Paths { get; }

    /// <summary>Reads a file in any of the command's formats, by the command's rules.</summary>
    /// <param name="path">The graph's file.</param>
    /// <param name="options">The command's options for reading, such as <c>WeightColumn</c> and <c>flow</c>, or <c>Directed</c> and <c>true</c>.</param>
    /// <param name="nodesPath">A table of nodes, which adds those without edges, and attributes.</param>
    /// <exception cref="InputException">The file cannot be read, or can be read in several ways. The message names the option that settles it.</exception>
    public static Network Read(string path, IEnumerable<KeyValuePair<string, string>>? options = null, string? nodesPath = null)
    {
        using var culture = new InvariantCulture();
        return new(GraphReader.Read(path, ReadOptionsOf(options), nodesPath), path, nodesPath);
    }

    /// <summary>A graph that was built in memory.</summary>
    public static Network Of(Graph graph)
    {
        ArgumentNullException.ThrowIfNull(graph);
        return new(new LoadedGraph(graph, ReadSummary.Of(graph, "the graph", "edgelist")) { HasDeclaredLayerOrder = true }, null, null);
    }

    /// <summary>The options with a file as this network's previous partition, as the command's <c>--previous</c> reads it.</summary>
    /// <param name="path">An earlier result, or any partition.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="InputException">The file cannot be read, or shares hardly any names with the network.</exception>
    public SearchOptions WithPrevious(string path, SearchOptions? options = null)
    {
        options ??= new SearchOptions();
        using var culture = new InvariantCulture();
        var partition = PartitionReader.Load(path, Graph, new ReadOptions(), options.Nested);
        return PreviousFit.Of(partition, Graph, say: _ => { }).AddTo(options);
    }

    /// <summary>As <see cref="Communities.Find"/>.</summary>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="checkpointPath">Saves the search here as it goes, or resumes it from here. The command can resume it too.</param>
    /// <param name="progress">Told of each new best, and a few times a second.</param>
    /// <param name="cancellationToken">Ends the search early. The best partition so far is returned; nothing is thrown.</param>
    /// <exception cref="InputException">As for <see cref="Communities.Find"/>, or the checkpoint is of another search or is in use.</exception>
    public NetworkResult Find(
        SearchOptions? options = null,
        string? checkpointPath = null,
        IProgress<SearchProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        options ??= new SearchOptions();
        using var culture = new InvariantCulture();
        return Find(RequestFor(options), checkpointPath, new LocalRunner(options.Workers, progress), say: null, cancellationToken);
    }

    internal static ReadOptions ReadOptionsOf(IEnumerable<KeyValuePair<string, string>>? options) =>
        ReadOptions.From((options ?? []).Select(option => KeyValuePair.Create(Message.NameOf(option.Key).TrimStart('-'), option.Value)));

    internal FindRequest RequestFor(SearchOptions options)
    {
        Preconditions.Check(Graph, options);
        LayerOrderQuestion.Check(Loaded, options.Criterion);
        var inputs = new InputsFile(Graph, Loaded.Attributes, options.InitialOf(Graph), options.FixedOf(Graph))
        {
            Previous = PreviousPartition.Of(options, Graph),
        };
        return new FindRequest(inputs, options with { Initial = [], Fixed = null });
    }

    /// <param name="say">Takes warnings, as of a checkpoint that could not be saved.</param>
    internal NetworkResult Find(FindRequest request, string? checkpointPath, LocalRunner runner, Action<string>? say, CancellationToken stop)
    {
        request.Check(runner.Workers);
        if (checkpointPath is not null)
        {
            FileIdentity.RefuseToOverwrite(Paths, [checkpointPath, .. CheckpointStore.SideFiles(checkpointPath)]);
        }

        List<string> warnings = [];
        using var store = checkpointPath is null ? null : CheckpointStore.Open(checkpointPath, warnings.Add);
        var search = request.Open(store, origin: [Paths.Count > 0 ? Paths[0] : Name]);
        var end = search.RunAsync(runner, stop).GetAwaiter().GetResult();
        warnings.ForEach(warning => say?.Invoke($"warning: {warning}"));
        return new NetworkResult(this, end.Result!, search.Resumable.Search.Save, [.. warnings.Select(Mention.AsProperties)]);
    }
}
