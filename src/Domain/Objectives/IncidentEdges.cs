using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>The edges at each vertex of an undirected graph, without its loops.</summary>
internal sealed class IncidentEdges
{
    private readonly int[] _starts;
    private readonly int[] _edges;

    // Both ends of each edge, xored: either end then gives the other.
    private readonly int[] _ends;

    public IncidentEdges(Graph graph)
    {
        VertexCount = graph.NodeCount;
        var degrees = Degrees(graph);
        _starts = new int[VertexCount + 2];
        for (var vertex = 0; vertex < VertexCount; vertex++)
        {
            _starts[vertex + 2] = _starts[vertex + 1] + degrees[vertex];
        }

        (_edges, _ends) = (new int[_starts[^1]], new int[graph.EdgeCount]);
        foreach (var (edge, source, target) in WithoutLoops(graph))
        {
            _edges[_starts[source + 1]++] = _edges[_starts[target + 1]++] = edge;
            _ends[edge] = source ^ target;
        }
    }

    public int VertexCount { get; }

    public static IEnumerable<(int Edge, int Source, int Target)> WithoutLoops(Graph graph)
    {
        for (var source = 0; source < graph.NodeCount; source++)
        {
            for (var edge = graph.Offsets[source]; edge < graph.Offsets[source + 1]; edge++)
            {
                if (graph.Targets[edge] != source)
                {
                    yield return (edge, source, graph.Targets[edge]);
                }
            }
        }
    }

    /// <summary>The pairs of edges that share a vertex: the edges of the line graph.</summary>
    public static long Wedges(Graph graph) => Degrees(graph).Sum(degree => degree * (degree - 1L) / 2);

    public ReadOnlySpan<int> At(int vertex) => _edges.AsSpan(_starts[vertex], _starts[vertex + 1] - _starts[vertex]);

    public int OtherEnd(int edge, int vertex) => _ends.At(edge) ^ vertex;

    private static int[] Degrees(Graph graph)
    {
        var degrees = new int[graph.NodeCount];
        foreach (var (_, source, target) in WithoutLoops(graph))
        {
            degrees[source]++;
            degrees[target]++;
        }

        return degrees;
    }
}
