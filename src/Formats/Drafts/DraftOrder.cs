using ModCsa.Graphs;

namespace ModCsa.Formats.Drafts;

/// <summary>Collects an <see cref="InputOrder"/>.</summary>
internal sealed class DraftOrder(bool withEdges)
{
    private (int From, int To)[]? _pairs;

    /// <inheritdoc cref="InputOrder.HasNumbers"/>
    public bool HasNumbers { get; set; } = true;

    /// <inheritdoc cref="InputOrder.Columns"/>
    public int[] Columns { get; set; } = [];

    /// <summary>Call it before the graph is assembled, which uses the draft's edges up.</summary>
    public void KeepEdges(GraphDraft draft) => _pairs = withEdges ? [.. draft.Pairs()] : null;

    /// <param name="graph">The finished graph.</param>
    /// <param name="rank">The node of each of the draft's ids, or of its states' where it has sides or layers.</param>
    /// <param name="names">The draft's, in the order of their first appearance.</param>
    /// <param name="sidesAreSeparate">Whether a two-mode graph's sides come one after the other.</param>
    public InputOrder Finish(Graph graph, int[] rank, NameTable names, bool sidesAreSeparate)
    {
        int[] nodes = graph.Parts switch
        {
            { Kind: GraphKind.Layered } layers =>
                [.. Enumerable.Range(0, graph.NodeCount).OrderBy(layers.PartOf).ThenBy(state => names.Intern(System.Text.Encoding.UTF8.GetBytes(graph.Names[state])))],
            { } sides when sidesAreSeparate => [.. rank.OrderBy(sides.PartOf)],
            _ => rank,
        };
        var edges = graph.Parts is not null ? null : _pairs?
            .Select(pair => (Index: graph.FindEdge(rank[pair.From], rank[pair.To]), Source: rank[pair.From], Target: rank[pair.To]))
            .Where(edge => edge.Index >= 0).DistinctBy(edge => edge.Index).ToArray();
        return new InputOrder(nodes, edges, HasNumbers, Columns);
    }
}
