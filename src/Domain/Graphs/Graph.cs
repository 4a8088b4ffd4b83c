using System.Globalization;
using ModCsa.Graphs;

namespace ModCsa;

/// <summary>What a graph's nodes stand for.</summary>
public enum GraphKind
{
    /// <summary>One set of nodes, each with its own name.</summary>
    OneMode,

    /// <summary>Two sides with separate names, the left one first. Every edge joins the two.</summary>
    TwoMode,

    /// <summary>A node for each state: a name in a layer where it has an edge. Edges stay within their layer.</summary>
    Layered,
}

/// <summary>
/// An immutable network. Nodes are sorted by side or layer and then by name, and edges by node, so that the order in which
/// they were given cannot influence a search.
/// </summary>
public sealed class Graph
{
    private string[]? _names;

    /// <summary>Without <paramref name="names"/>, nodes are named by their <see cref="NameNumbers"/>.</summary>
    internal Graph(string[]? names, int[] offsets, int[] targets, double[]? weights, bool directed)
    {
        _names = names;
        Offsets = offsets;
        Targets = targets;
        Weights = weights;
        IsDirected = directed;
    }

    /// <summary>The nodes' names. In a two-mode or layered graph, a name can recur on another side or in another layer.</summary>
    public IReadOnlyList<string> Nodes => Names;

    /// <summary>The number of nodes, counting each state of a layered graph.</summary>
    public int NodeCount => Offsets.Length - 1;

    /// <summary>Whether the graph has sides or layers.</summary>
    public GraphKind Kind => Parts?.Kind ?? GraphKind.OneMode;

    /// <summary>What <see cref="NodeCount"/> counts, for messages.</summary>
    internal string NodeNoun => Kind == GraphKind.Layered ? "state" : "node";

    /// <summary>Whether weights may be negative.</summary>
    public bool IsSigned { get; internal init; }

    /// <summary>The number of distinct pairs, loops included. In a directed graph, pairs are ordered.</summary>
    public int EdgeCount => Targets.Length;

    /// <summary>Whether edges have a direction.</summary>
    public bool IsDirected { get; }

    /// <summary>Whether edges carry weights.</summary>
    public bool IsWeighted => Weights is not null;

    /// <summary>Where names are numbers, the first use makes a string for each node. <see cref="NameOf"/> keeps none.</summary>
    internal string[] Names => _names ??= [.. Enumerable.Range(0, NodeCount).Select(NameOf)];

    /// <summary>Each node's name, where all are plain numbers. Without these or names, it is the node's own number.</summary>
    internal int[]? NameNumbers { get; init; }

    /// <summary>Null for a one-mode graph.</summary>
    internal GraphParts? Parts { get; init; }

    /// <summary>Node u's edges are those from Offsets[u] up to Offsets[u + 1]. Each is held once; an undirected one at its lower node.</summary>
    internal int[] Offsets { get; }

    /// <summary>Each edge's other end, ascending within a node.</summary>
    internal int[] Targets { get; }

    /// <summary>Finite and not zero, and positive unless the graph is signed, or null when every edge weighs 1.</summary>
    internal double[]? Weights { get; }

    /// <summary>What each node counts as under CPM, or null when each counts as 1.</summary>
    internal double[]? Sizes { get; set; }

    /// <summary>
    /// The nodes in the order that their file declared them, for results that go by position. Null when it declared
    /// none. It is no part of the graph's content, and a search must not read it.
    /// </summary>
    internal int[]? FileOrder { get; set; }

    /// <summary>A graph from arrays of node numbers. It is the graph of a file that names each node by its number.</summary>
    /// <exception cref="InputException">The arrays differ in length, a number is out of range, or a weight is not allowed.</exception>
    public static Graph FromEdges(EdgeArrays edges)
    {
        ArgumentNullException.ThrowIfNull(edges);
        return edges.ToGraph();
    }

    /// <summary>
    /// The place of each name among a graph's nodes, in which 2 comes before 10. Numbering nodes so gives
    /// <see cref="FromEdges"/> the same answer as a file with these names. Equal names keep their order.
    /// </summary>
    public static int[] PlacesOf(IReadOnlyList<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        return NaturalOrder.Places(names);
    }

    /// <summary>The same graph with a size for each node. Under CPM a community is as large as their sum. Other objectives refuse it.</summary>
    /// <param name="sizes">In the order of <see cref="Nodes"/>. They need not be whole.</param>
    /// <exception cref="InputException">There is not one for each node, or one is negative or not a number.</exception>
    public Graph WithNodeSizes(IReadOnlyList<double> sizes)
    {
        ArgumentNullException.ThrowIfNull(sizes);
        if (sizes.Count != NodeCount)
        {
            throw new InputException(
                $"{Mention.Of("node-sizes")} has {Printable.Count(sizes.Count, "value")}, and the graph has {Printable.Count(NodeCount, NodeNoun)}.");
        }

        for (var node = 0; node < NodeCount; node++)
        {
            // Sizes are multiplied, and their products must neither overflow nor vanish.
            if (sizes[node] is not (0 or (>= 1e-100 and <= 1e100)))
            {
                throw new InputException(string.Create(CultureInfo.InvariantCulture,
                    $"{Mention.Of("node-sizes")}: the node {Printable.Quote(NameOf(node))} has the size {sizes[node]}. A size is 0, or from 1e-100 to 1e100."));
            }
        }

        var sized = (Graph)MemberwiseClone();
        sized.Sizes = [.. sizes];
        return sized;
    }

    /// <summary>A node's side (0 for left) or layer, and its number there as <see cref="FromEdges"/> was given it, or else by its name's order.</summary>
    public (int Part, int Node) StateOf(int node) => Parts is null ? (0, node) : (Parts.PartOf(node), Parts.Numbers[node]);

    /// <summary>Each edge's ends, as indices into <see cref="Nodes"/>.</summary>
    public (int[] Sources, int[] Targets) GetEdges() => ([.. this.Edges().Select(edge => edge.Source)], [.. Targets]);

    internal string NameOf(int node) =>
        _names?[node] ?? (NameNumbers?[node] ?? StateOf(node).Node).ToString(CultureInfo.InvariantCulture);

    internal double SizeOf(int node) => Sizes is null ? 1 : Sizes[node];

    internal double Weight(int edge) => Weights is null ? 1 : Weights[edge];
}
