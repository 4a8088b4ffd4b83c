using ModCsa.Graphs;
using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>
/// The bits that describe a simple undirected graph together with a partition of it, under the degree-corrected planted partition
/// model (Zhang and Peixoto 2020). This is the definition, term by term, and shares no total with the kernel.
/// </summary>
internal static class DescriptionLength
{
    public static bool IsDefinedFor(Graph graph) =>
        graph is { Kind: GraphKind.OneMode, IsDirected: false, IsWeighted: false, EdgeCount: > 0 } && graph.SelfLoops() == 0;

    /// <summary>The length with all nodes in one community, which a partition must undercut to be more than chance.</summary>
    public static double OfOneCommunity(Graph graph) => Of(graph, new int[graph.NodeCount]);

    /// <summary>Labels count from 0, and may leave numbers out.</summary>
    public static double Of(Graph graph, int[] labels)
    {
        var degrees = new int[graph.NodeCount];
        var edgesInside = new long[labels.Max() + 1];
        foreach (var (_, source, target) in graph.Edges())
        {
            degrees[source]++;
            degrees[target]++;
            edgesInside[labels[source]] += labels[source] == labels[target] ? 1 : 0;
        }

        var sizes = new long[edgesInside.Length];
        var degreeSums = new long[edgesInside.Length];
        var nats = 0.0;
        for (var node = 0; node < graph.NodeCount; node++)
        {
            sizes[labels[node]]++;
            degreeSums[labels[node]] += degrees[node];
            nats -= LogFactorial(degrees[node]);
        }

        long communities = 0;
        for (var label = 0; label < sizes.Length; label++)
        {
            if (sizes[label] > 0)
            {
                communities++;
                nats += LogFactorial(degreeSums[label] + sizes[label] - 1) - LogFactorial(sizes[label] - 1) - LogFactorial(sizes[label]);
                nats -= LogFactorial(edgesInside[label]) + edgesInside[label] * PortableMath.Ln2;
            }
        }

        long nodes = graph.NodeCount;
        var inside = edgesInside.Sum();
        var between = graph.EdgeCount - inside;
        nats += LogFactorial(nodes) + LogChoose(nodes - 1, communities - 1) + PortableMath.Log(nodes);
        nats += LogChoose(communities + inside - 1, inside);
        if (communities > 1)
        {
            nats += between * PortableMath.Log(communities * (communities - 1) / 2) - LogFactorial(between) + PortableMath.Log(graph.EdgeCount + 1L);
        }

        return nats / PortableMath.Ln2;
    }

    private static double LogChoose(long all, long chosen) => LogFactorial(all) - LogFactorial(chosen) - LogFactorial(all - chosen);

    private static double LogFactorial(long count) => PortableMath.LogFactorial(count);
}
