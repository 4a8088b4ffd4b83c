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
        Options.Criterion.Check(graph);
        LayerOrderQuestion.Check(Graph, Options.Criterion);
        StoredPartition.Report([Partition], say);
        var reply = Options.Nested ? ScoreTree(say) : ScorePartition();
        foreach (var (limit, cause) in reply.BrokenLimits())
        {
            say($"warning: the partition breaks {Mention.Of(limit)}: {cause}.");
        }

        return reply;
    }

    private ScoreReply ScorePartition()
    {
        var graph = Graph.Graph;
        var (labels, names) = Options.Definition.GroupsEdges ? Alignment.OfEdges(Partition, graph) : Alignment.OfNodes(Partition, graph);
        return new ScoreReply(Labelling.Of(graph, Options, labels) with { Attributes = Graph.Attributes }, names, Options);
    }

    private ScoreReply ScoreTree(Action<string> say)
    {
        var (tree, names) = Alignment.OfTree(Partition, Graph.Graph);
        if (tree.Depth == 1)
        {
            say($"{Printable.Of(Partition.Name)}: It has one level, so no community is divided.");
        }

        // The top level comes first in a tree, so its indices are its labels.
        var partition = new Labelling(Graph.Graph, tree.CommunitiesAt(1)) { Tree = tree, StepNames = names, Attributes = Graph.Attributes };
        return new ScoreReply(partition, names[..tree.Parents.Count(CommunityTree.Root)], Options);
    }
}

/// <summary>Bounds how much better than a scored partition any other can be, for as long as its options say.</summary>
internal sealed record ProveRequest(ScoreReply Scored)
{
    /// <param name="stop">Ends the work early, with the bound so far.</param>
    public ScoreReply Run(ProofMeans means, CancellationToken stop) =>
        Scored with { Proof = Proofs.Of(Scored.Partition.Graph, Scored.Partition.Labels, Scored.Options, means, stop) };
}
