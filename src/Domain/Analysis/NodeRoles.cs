using ModCsa.Graphs;

namespace ModCsa;

/// <summary>
/// How each node is tied to its own community and to the others (Guimerà and Amaral 2005), in the order of the graph's nodes.
/// Both measures go by weight and ignore direction. Loops and negative edges are left out.
/// </summary>
public sealed class NodeRoles
{
    private const int Decimals = 6;

    internal NodeRoles(Graph graph, int[] labels)
    {
        var (starts, ties) = TiesByNode(graph, labels);
        var participation = new double[graph.NodeCount];
        var inside = new double[graph.NodeCount];
        var toCommunity = new double[graph.NodeCount];
        for (var node = 0; node < graph.NodeCount; node++)
        {
            var own = ties.AsSpan(starts[node]..starts[node + 1]);
            var strength = 0.0;
            foreach (var (community, weight) in own)
            {
                toCommunity[community] += weight;
                strength += weight;
            }

            inside[node] = toCommunity[labels[node]];

            // Clearing each community's total as it is read counts it once, and leaves the array ready for the next node.
            var squares = 0.0;
            foreach (var (community, _) in own)
            {
                var share = toCommunity[community] / strength;
                squares += share * share;
                toCommunity[community] = 0;
            }

            participation[node] = strength > 0 ? Math.Round(Math.Max(0, 1 - squares), Decimals) : 0;
        }

        Participation = participation;
        WithinZ = ZScores(graph, labels, inside);
    }

    /// <summary>1 − Σ (the share of the node's strength that goes to a community)². It is 0 for a node tied to one community, or to none.</summary>
    public IReadOnlyList<double> Participation { get; }

    /// <summary>
    /// The node's strength within its community, in standard deviations above the mean of the members that share its side or layer.
    /// It is 0 where they are all equal.
    /// </summary>
    public IReadOnlyList<double> WithinZ { get; }

    /// <summary>Each edge from both of its ends, as the other end's community and a weight. The unit keeps squares in range.</summary>
    private static (int[] Starts, (int Community, double Weight)[] Ties) TiesByNode(Graph graph, int[] labels)
    {
        var unit = graph.Heaviest();
        var starts = new int[graph.NodeCount + 1];
        foreach (var (edge, source, target) in graph.Edges())
        {
            if (Counts(edge, source, target))
            {
                starts[source]++;
                starts[target]++;
            }
        }

        // Each entry is first the end of its node's ties, and reaches their start as they are filled in backwards.
        for (var node = 1; node < starts.Length; node++)
        {
            starts[node] += starts[node - 1];
        }

        var ties = new (int, double)[starts[^1]];
        foreach (var (edge, source, target) in graph.Edges())
        {
            if (Counts(edge, source, target))
            {
                ties[--starts[source]] = (labels[target], graph.Weight(edge) / unit);
                ties[--starts[target]] = (labels[source], graph.Weight(edge) / unit);
            }
        }

        return (starts, ties);

        bool Counts(int edge, int source, int target) => source != target && graph.Weight(edge) / unit > 0;
    }

    private static double[] ZScores(Graph graph, int[] labels, double[] inside)
    {
        var scores = new double[inside.Length];
        foreach (var peers in Enumerable.Range(0, inside.Length).GroupBy(node => (labels[node], graph.Parts?.PartOf(node) ?? 0)))
        {
            var mean = peers.Average(node => inside[node]);
            var deviation = Math.Sqrt(peers.Average(node => (inside[node] - mean) * (inside[node] - mean)));

            // Equal strengths can differ in their last digit, when they were summed in another order.
            if (deviation > 1e-12 * mean)
            {
                foreach (var node in peers)
                {
                    // Adding 0 turns a negative zero into a plain one.
                    scores[node] = Math.Round((inside[node] - mean) / deviation, Decimals) + 0.0;
                }
            }
        }

        return scores;
    }
}
