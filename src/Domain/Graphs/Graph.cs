namespace ModCsa;

/// <summary>
/// An immutable network. Nodes are sorted by name and edges by node, so that the order in which
/// they were given cannot influence a search.
/// </summary>
public sealed class Graph
{
    internal Graph(string[] names, int[] offsets, int[] targets, double[]? weights, bool directed)
    {
        Names = names;
        Offsets = offsets;
        Targets = targets;
        Weights = weights;
        IsDirected = directed;
    }

    /// <summary>The nodes' names.</summary>
    public IReadOnlyList<string> Nodes => Names;

    /// <summary>The number of distinct pairs, loops included. In a directed graph, pairs are ordered.</summary>
    public int EdgeCount => Targets.Length;

    /// <summary>Whether edges have a direction.</summary>
    public bool IsDirected { get; }

    /// <summary>Whether edges carry weights.</summary>
    public bool IsWeighted => Weights is not null;

    internal int NodeCount => Names.Length;

    internal string[] Names { get; }

    /// <summary>Node u's edges are those from Offsets[u] up to Offsets[u + 1]. Each is held once; an undirected one at its lower node.</summary>
    internal int[] Offsets { get; }

    /// <summary>Each edge's other end, ascending within a node.</summary>
    internal int[] Targets { get; }

    /// <summary>Positive and finite, or null when every edge weighs 1.</summary>
    internal double[]? Weights { get; }

    /// <summary>
    /// The nodes in the order that their file declared them, for results that go by position. Null when it declared
    /// none. It is no part of the graph's content, and a search must not read it.
    /// </summary>
    internal int[]? FileOrder { get; init; }

    internal double Weight(int edge) => Weights is null ? 1 : Weights[edge];
}
