using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>The score that users see, from the graph's real weights and the definitions alone. It shares no total with the kernel.</summary>
internal static class Scoring
{
    public static bool LowerIsBetter(Objective objective) => objective == Objective.Map;

    /// <summary>Null when the graph has no edges. Labels count from 0, per node, or per edge for partition density.</summary>
    public static double? Score(Graph graph, SearchOptions options, int[] labels) => graph.EdgeCount == 0 ? null : options.Objective switch
    {
        Objective.Modularity or Objective.Cpm when Terms(graph, options.Objective, labels) is var terms =>
            terms.Inside - (options.Resolution ?? 1) * terms.Penalty,
        Objective.Map => CodeLength(graph, labels),
        Objective.PartitionDensity => Density(graph, labels),
        _ => throw new InputException($"The objective {options.Objective} is not available."),
    };

    /// <summary>Modularity's or CPM's score is Inside − resolution · Penalty.</summary>
    public static (double Inside, double Penalty) Terms(Graph graph, Objective objective, int[] labels) =>
        objective == Objective.Cpm ? Cpm(graph, labels) : Modularity(graph, labels);

    /// <summary>Two nodes make one possible edge, or two in a directed graph.</summary>
    public static int PairsPerCouple(Graph graph) => graph.IsDirected ? 2 : 1;

    private static (double Inside, double Penalty) Modularity(Graph graph, int[] labels)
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

        return (inside / total, expected / (total * total));
    }

    private static (double Inside, double Penalty) Cpm(Graph graph, int[] labels)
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

        return (inside, couples * PairsPerCouple(graph));
    }

    /// <summary>The index codebook's entropy and each module's, weighted by how often they are used.</summary>
    private static double CodeLength(Graph graph, int[] labels)
    {
        var heaviest = graph.Weights?.Max() ?? 1;
        var flows = graph.IsDirected ? Flows.OfDirected(graph) : null;
        var visits = new double[graph.NodeCount];
        var exits = new double[labels.Max() + 1];
        var entries = new double[exits.Length];
        double total = 0, crossing = 0, length = 0;
        for (var node = 0; node < graph.NodeCount; node++)
        {
            for (var edge = graph.Offsets[node]; edge < graph.Offsets[node + 1]; edge++)
            {
                var (flow, target) = (flows?[edge] ?? graph.Weight(edge) / heaviest, graph.Targets[edge]);
                Step(node, target, flow);
                if (!graph.IsDirected && target != node)
                {
                    Step(target, node, flow);
                }
            }
        }

        var uses = (double[])exits.Clone();
        for (var node = 0; node < graph.NodeCount; node++)
        {
            uses[labels[node]] += visits[node];
        }

        for (var node = 0; node < graph.NodeCount; node++)
        {
            length += Cost(visits[node], uses[labels[node]]);
        }

        for (var label = 0; label < exits.Length; label++)
        {
            length += Cost(exits[label], uses[label]) + Cost(entries[label], crossing);
        }

        return length / (total * PortableMath.Ln2);

        static double Cost(double word, double codebook) => double.IsNormal(word) ? word * (PortableMath.Log(codebook) - PortableMath.Log(word)) : 0;

        void Step(int from, int to, double flow)
        {
            total += flow;
            visits[to] += flow;
            if (labels[from] != labels[to])
            {
                crossing += flow;
                exits[labels[from]] += flow;
                entries[labels[to]] += flow;
            }
        }
    }

    private static double Density(Graph graph, int[] labels)
    {
        DensityModel.Check(graph);
        var edges = new double[labels.Max() + 1];
        var vertices = new double[edges.Length];
        var touched = new HashSet<(int Label, int Node)>();
        foreach (var (edge, source, target) in IncidentEdges.WithoutLoops(graph))
        {
            var label = labels[edge];
            edges[label]++;
            vertices[label] += (touched.Add((label, source)) ? 1 : 0) + (touched.Add((label, target)) ? 1 : 0);
        }

        var sum = edges.Zip(vertices, (m, n) => n <= 2 ? 0 : m * (m - n + 1) / ((n - 2) * (n - 1))).Sum();
        return 2 * sum / Math.Max(1, edges.Sum());
    }
}
