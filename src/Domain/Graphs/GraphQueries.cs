namespace ModCsa.Graphs;

/// <summary>Counts and look-ups that a graph does not store.</summary>
internal static class GraphQueries
{
    public static int SelfLoops(this Graph graph)
    {
        var loops = 0;
        for (var node = 0; node < graph.NodeCount; node++)
        {
            loops += graph.FindEdge(node, node) >= 0 ? 1 : 0;
        }

        return loops;
    }

    /// <summary>Nodes without any edge. One with only a loop is not isolated.</summary>
    public static int IsolatedNodes(this Graph graph)
    {
        var reached = new bool[graph.NodeCount];
        foreach (var target in graph.Targets)
        {
            reached[target] = true;
        }

        var isolated = 0;
        for (var node = 0; node < graph.NodeCount; node++)
        {
            isolated += !reached[node] && graph.Offsets[node] == graph.Offsets[node + 1] ? 1 : 0;
        }

        return isolated;
    }

    /// <summary>Where each layer's nodes start, and the last one's end. A graph without layers is one.</summary>
    public static int[] LayerStarts(this Graph graph) => graph.Kind == GraphKind.Layered ? graph.Parts!.Starts : [0, graph.NodeCount];

    /// <summary>The largest magnitude of a weight.</summary>
    public static double Heaviest(this Graph graph) => graph.Weights is { Length: > 0 } weights ? Math.Max(weights.Max(), graph.IsSigned ? -weights.Min() : 0) : 1;

    /// <summary>The edge's index, or a negative number.</summary>
    public static int FindEdge(this Graph graph, int source, int target)
    {
        if (!graph.IsDirected && source > target)
        {
            (source, target) = (target, source);
        }

        return Array.BinarySearch(graph.Targets, graph.Offsets[source], graph.Offsets[source + 1] - graph.Offsets[source], target);
    }

    /// <summary>Every edge, in the order of their indices.</summary>
    public static EdgeSequence Edges(this Graph graph) => new(graph);

    public static Dictionary<string, int> IndexByName(this Graph graph)
    {
        var index = new Dictionary<string, int>(graph.NodeCount, StringComparer.Ordinal);
        for (var node = 0; node < graph.NodeCount; node++)
        {
            index.Add(graph.Names[node], node);
        }

        return index;
    }
}
