using ModCsa.Bounds;
using ModCsa.Formats;
using ModCsa.Formats.Partitions;
using ModCsa.Formats.Tables;

namespace ModCsa.Requests.Partitions;

/// <summary>Scores anyone's partition.</summary>
/// <param name="Options">The objective, and the limits that the partition is held against.</param>
internal sealed record ScoreRequest(LoadedGraph Graph, StoredPartition Partition, SearchOptions Options)
{
    /// <param name="say">Takes notes on the partition, and warnings that begin with "warning: ".</param>
    public ScoreReply Run(Action<string> say)
    {
        var graph = Graph.Graph;
        var groupsEdges = Options.Definition.GroupsEdges;
        Options.Criterion.Check(graph);
        LayerOrderQuestion.Check(Graph, Options.Criterion);
        StoredPartition.Report([Partition], say);
        var (labels, names) = groupsEdges ? Alignment.OfEdges(Partition, graph) : Alignment.OfNodes(Partition, graph);
        var reply = new ScoreReply(Labelling.Of(graph, Options, labels) with { Attributes = Graph.Attributes }, names, Options);
        foreach (var (limit, cause) in reply.BrokenLimits())
        {
            say($"warning: the partition breaks {Mention.Of(limit)}: {cause}.");
        }

        return reply;
    }
}

/// <summary>Bounds how much better than a scored partition any other can be, for as long as its options say.</summary>
internal sealed record ProveRequest(ScoreReply Scored)
{
    /// <param name="stop">Ends the work early, with the bound so far.</param>
    public ScoreReply Run(ProofMeans means, CancellationToken stop) =>
        Scored with { Proof = Proofs.Of(Scored.Partition.Graph, Scored.Partition.Labels, Scored.Options, means, stop) };
}
