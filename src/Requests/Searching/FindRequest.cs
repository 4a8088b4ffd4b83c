using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Partitions;
using ModCsa.Formats.Tables;
using ModCsa.Searching;

namespace ModCsa.Requests.Searching;

/// <summary>Searches for a graph's best partition. A service's job is one of these, stored, and so is a checkpoint that holds its graph.</summary>
/// <param name="Inputs">The graph and the given partitions, as they were read.</param>
/// <param name="Settings">The options, without those partitions.</param>
internal sealed record FindRequest(InputsFile Inputs, SearchOptions Settings)
{
    public Graph Graph => Inputs.Graph;

    /// <summary>With the given partitions.</summary>
    public SearchOptions Options => Inputs.AddTo(Settings);

    /// <summary>Fits the partitions to a graph that was just read.</summary>
    /// <param name="say">Takes a line on each partition, and warnings that begin with "warning: ".</param>
    public static FindRequest Of(
        LoadedGraph loaded,
        IReadOnlyList<StoredPartition> initial,
        StoredPartition? fixedNodes,
        SearchOptions settings,
        Action<string> say,
        StoredPartition? previous = null)
    {
        LayerOrderQuestion.Check(loaded, settings.Criterion);
        var start = StartingPartitions.Of(loaded.Graph, initial, fixedNodes, previous, say);
        return new FindRequest(new InputsFile(loaded.Graph, loaded.Attributes, start.Initial, start.Fixed) { Previous = start.Previous }, settings);
    }

    /// <summary>Refuses a search that the graph or this machine's memory does not allow.</summary>
    public void Check(int workers)
    {
        Preconditions.Check(Graph, Options);
        MemoryBudget.Check(Graph, Options, workers);
    }

    /// <summary>Starts afresh, or carries on from the store's checkpoint. Refuses the checkpoint of another search.</summary>
    /// <param name="origin">As <see cref="GraphOrigin.Arguments"/>. With it the checkpoint holds the graph, which a job has stored already.</param>
    public PreparedSearch Open(CheckpointStore? store = null, IReadOnlyList<string>? origin = null) =>
        new(ResumableSearch.Open(Graph, Options, store, origin is null ? null : new GraphOrigin(Inputs.Attributes, origin)), Inputs.Attributes);
}
