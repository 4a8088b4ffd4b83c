
namespace ModCsa.Objectives;

/// <summary>The pairs of one node's states in a layered graph: all of them, or with ordered layers those in neighbouring layers (Mucha et al. 2010).</summary>
internal static class Coupling
{
    private const long MaxPairs = 100_000_000;

    public static void Check(Graph graph, Criterion criterion)
    {
        if (Pairs(graph, criterion) is > MaxPairs and var pairs)
        {
            throw new InputException($"Coupling every layer to every other makes {pairs:N0} pairs of states, and the limit is {MaxPairs:N0}. "
                + $"Use fewer layers, or {Mention.Of("ordered")} if they are slices of time.");
        }
    }

    public static long Pairs(Graph graph, Criterion criterion)
    {
        var (next, ordered) = (NextStates(graph, criterion), criterion.IsOrderedOn(graph));
        var (later, pairs) = (new int[next.Length], 0L);
        for (var state = next.Length - 1; state >= 0; state--)
        {
            pairs += later[state] = next[state] < 0 ? 0 : ordered ? 1 : 1 + later[next[state]];
        }

        return pairs;
    }

    /// <summary>The pairs that share a community.</summary>
    public static long Together(Graph graph, Criterion criterion, int[] labels) => All(graph, criterion).LongCount(pair => labels[pair.State] == labels[pair.Later]);

    /// <summary>The graph with an edge for each pair, which ends each state's row. It is the graph itself where nothing is coupled.</summary>
    public static Graph WithEdges(Graph graph, Criterion criterion)
    {
        var pairs = criterion.Coupling == 0 ? 0 : (int)Pairs(graph, criterion);
        if (pairs == 0)
        {
            return graph;
        }

        var (offsets, targets, weights) = (new int[graph.NodeCount + 1], new int[graph.EdgeCount + pairs], new double[graph.EdgeCount + pairs]);
        using var coupled = All(graph, criterion).GetEnumerator();
        var (more, written) = (coupled.MoveNext(), 0);
        for (var state = 0; state < graph.NodeCount; offsets[++state] = written)
        {
            for (var edge = graph.Offsets[state]; edge < graph.Offsets[state + 1]; edge++, written++)
            {
                (targets[written], weights[written]) = (graph.Targets[edge], graph.Weight(edge));
            }

            for (; more && coupled.Current.State == state; more = coupled.MoveNext(), written++)
            {
                (targets[written], weights[written]) = (coupled.Current.Later, criterion.Coupling);
            }
        }

        return new Graph(null, offsets, targets, graph.IsWeighted || criterion.Coupling != 1 ? weights : null, graph.IsDirected);
    }

    private static int[] NextStates(Graph graph, Criterion criterion) => graph.Kind == GraphKind.Layered ? graph.Parts!.NextStates(criterion.IsOrderedOn(graph)) : [];

    private static IEnumerable<(int State, int Later)> All(Graph graph, Criterion criterion)
    {
        var (next, ordered) = (NextStates(graph, criterion), criterion.IsOrderedOn(graph));
        for (var state = 0; state < next.Length; state++)
        {
            for (var later = next[state]; later >= 0; later = ordered ? -1 : next[later])
            {
                yield return (state, later);
            }
        }
    }
}
