using ModCsa.Formats.Attributes;

namespace ModCsa.Formats;

internal sealed record LoadedGraph(Graph Graph, ReadSummary Summary)
{
    /// <summary>What the file and the node table say about nodes and edges, besides what a search needs.</summary>
    public GraphAttributes Attributes { get; init; } = GraphAttributes.None;

    /// <summary>Null unless it was read from memory.</summary>
    public InputOrder? Order { get; init; }

    /// <summary>Whether its layers stand in an order that its owner gave, and that was not worked out from their names.</summary>
    public bool HasDeclaredLayerOrder { get; init; }
}
