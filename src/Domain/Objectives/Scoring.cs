namespace ModCsa.Objectives;

/// <summary>The score that users see, from the graph's real weights and the definitions alone. It shares nothing with the kernel.</summary>
internal static class Scoring
{
    public static bool LowerIsBetter(Objective objective) => objective == Objective.Map;

    /// <summary>Null when the graph has no edges. Labels count from 0, per node, or per edge for partition density.</summary>
    public static double? Score(Graph graph, SearchOptions options, int[] labels) => graph.EdgeCount == 0 ? null : options.Objective switch
    {
        Objective.Modularity => Modularity(graph, options.Resolution ?? 1, labels),
        Objective.Cpm => Cpm(graph, options.Resolution!.Value, labels),
        _ => throw new InputException($"The objective {options.Objective} is not available."),
    };

    /// <summary>Two nodes make one possible edge, or two in a directed graph.</summary>
    public static int PairsPerCouple(Graph graph) => graph.IsDirected ? 2 : 1;

    private static double Modularity(Graph graph, double resolution, int[] labels)
    {
        var heaviest = graph.Weights?.Max() ?? 1;
        var outward = new double[labels.Max() + 1];
        var inward = new double[outward.Length];
        double inside = 0, total = 0, expected = 0;
        for (var node = 0; node < graph.NodeCount; node++)
        {
            for (var edge = graph.Offsets[node]; edge < graph.Offsets[node + 1]; edge++)
            {
                var (weight, from, to) = (graph.Weight(edge) / heaviest, labels[node], labels[graph.Targets[edge]]);
                total += weight;
                outward[from] += weight;
                inward[to] += weight;
                inside += from == to ? weight : 0;
            }
        }

        for (var label = 0; label < outward.Length; label++)
        {
            var half = (outward[label] + inward[label]) / 2;
            expected += graph.IsDirected ? outward[label] * inward[label] : half * half;
        }

        return inside / total - resolution * (expected / (total * total));
    }

    private static double Cpm(Graph graph, double resolution, int[] labels)
    {
        var sizes = new int[labels.Max() + 1];
        var inside = 0.0;
        long couples = 0;
        for (var node = 0; node < graph.NodeCount; node++)
        {
            couples += sizes[labels[node]]++;
            for (var edge = graph.Offsets[node]; edge < graph.Offsets[node + 1]; edge++)
            {
                inside += labels[node] == labels[graph.Targets[edge]] ? graph.Weight(edge) : 0;
            }
        }

        return inside - resolution * (couples * PairsPerCouple(graph));
    }
}
