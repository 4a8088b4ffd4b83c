namespace ModCsa.Objectives;

/// <summary>
/// How often a random walker takes each edge of a directed graph. The walker teleports to nodes in proportion to
/// their out-strength, and teleporting is not recorded: the flows are one ordinary step from PageRank.
/// </summary>
internal static class Flows
{
    private const double Teleportation = 0.15;

    // The error shrinks by 1 − Teleportation in each step, so this many leave only rounding.
    private const int MaxSteps = 220;

    /// <summary>The flow on each edge, up to a common factor.</summary>
    public static double[] OfDirected(Graph graph)
    {
        var (flows, strengths) = Transitions(graph);
        var ranks = PageRank(graph, flows, strengths);
        for (var node = 0; node < graph.NodeCount; node++)
        {
            for (var edge = graph.Offsets[node]; edge < graph.Offsets[node + 1]; edge++)
            {
                flows[edge] *= ranks[node];
            }
        }

        return flows;
    }

    /// <summary>Each edge's share of its source's out-strength, and those strengths relative to the heaviest edge.</summary>
    private static (double[] Shares, double[] Strengths) Transitions(Graph graph)
    {
        var (shares, strengths) = (new double[graph.EdgeCount], new double[graph.NodeCount]);
        var heaviest = graph.Weights?.Max() ?? 1;
        for (var node = 0; node < graph.NodeCount; node++)
        {
            // Weights are taken relative to the node's own heaviest, so that no sum overflows or vanishes.
            var (start, end, unit, sum) = (graph.Offsets[node], graph.Offsets[node + 1], 0.0, 0.0);
            for (var edge = start; edge < end; edge++)
            {
                unit = Math.Max(unit, graph.Weight(edge));
            }

            for (var edge = start; edge < end; edge++)
            {
                sum += shares[edge] = graph.Weight(edge) / unit;
            }

            for (var edge = start; edge < end; edge++)
            {
                shares[edge] /= sum;
            }

            strengths[node] = unit / heaviest * sum;
        }

        return (shares, strengths);
    }

    private static double[] PageRank(Graph graph, double[] shares, double[] strengths)
    {
        var total = strengths.Aggregate(0.0, (sum, strength) => sum + strength);
        var (ranks, next) = (Array.ConvertAll(strengths, strength => strength / total), new double[strengths.Length]);
        var change = 1.0;
        for (var step = 0; step < MaxSteps && change > 1e-15; step++)
        {
            Array.Clear(next);
            var teleported = 1.0;
            for (var node = 0; node < ranks.Length; node++)
            {
                var (start, end, walking) = (graph.Offsets[node], graph.Offsets[node + 1], (1 - Teleportation) * ranks[node]);
                teleported -= start < end ? walking : 0;
                for (var edge = start; edge < end; edge++)
                {
                    next[graph.Targets[edge]] += walking * shares[edge];
                }
            }

            change = 0;
            for (var node = 0; node < ranks.Length; node++)
            {
                next[node] += teleported * (strengths[node] / total);
                change += Math.Abs(next[node] - ranks[node]);
            }

            (ranks, next) = (next, ranks);
        }

        return ranks;
    }
}
