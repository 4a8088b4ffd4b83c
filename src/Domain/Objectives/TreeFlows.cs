using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>
/// How often a random walker visits each node, and enters and leaves each module of a tree, and the length of the code
/// that follows. Flows are in any one unit, of which <see cref="Total"/> make a step.
/// </summary>
internal sealed class TreeFlows
{
    private readonly Graph _graph;
    private readonly int[] _parents;
    private readonly int[] _leaves;
    private readonly double[]? _directedFlows;
    private readonly double _heaviest;

    /// <param name="graph">Has no negative weight.</param>
    /// <param name="parents">Each module's parent, which has a lower index, or <see cref="CommunityTree.Root"/>.</param>
    /// <param name="leaves">Each node's smallest module.</param>
    public TreeFlows(Graph graph, int[] parents, int[] leaves)
    {
        _graph = graph;
        _parents = parents;
        _leaves = leaves;
        _heaviest = graph.Weights is { Length: > 0 } weights ? weights.Max() : 1;
        _directedFlows = graph.IsDirected && graph.EdgeCount > 0 ? Flows.OfDirected(graph) : null;
        Visits = new double[graph.NodeCount];
        Exits = new double[parents.Length];
        Entries = new double[parents.Length];
        for (var node = 0; node < graph.NodeCount; node++)
        {
            for (var edge = graph.Offsets[node]; edge < graph.Offsets[node + 1]; edge++)
            {
                var (flow, target) = (OfEdge(edge), graph.Targets[edge]);
                Step(node, target, flow);
                if (!graph.IsDirected && target != node)
                {
                    Step(target, node, flow);
                }
            }
        }
    }

    public double[] Visits { get; }

    public double[] Exits { get; }

    public double[] Entries { get; }

    public double Total { get; private set; }

    /// <summary>In an undirected graph, the flow each way.</summary>
    public double OfEdge(int edge) => _directedFlows?[edge] ?? _graph.Weight(edge) / _heaviest;

    /// <summary>
    /// The map equation, in bits. Each module has a codebook, whose words are its exit and, for each child, that
    /// submodule's entry or that node's visit. The root has no exit. A word costs its flow times the logarithm of its
    /// codebook's flow over its own.
    /// </summary>
    public double Length()
    {
        // The root's codebook comes first, so a module's is one place after its index.
        double[] codebooks = [0, .. Exits];
        for (var module = 0; module < _parents.Length; module++)
        {
            codebooks[_parents[module] + 1] += Entries[module];
        }

        for (var node = 0; node < Visits.Length; node++)
        {
            codebooks[_leaves[node] + 1] += Visits[node];
        }

        var length = 0.0;
        for (var node = 0; node < Visits.Length; node++)
        {
            length += Cost(Visits[node], codebooks[_leaves[node] + 1]);
        }

        for (var module = 0; module < _parents.Length; module++)
        {
            length += Cost(Exits[module], codebooks[module + 1]) + Cost(Entries[module], codebooks[_parents[module] + 1]);
        }

        return length / (Total * PortableMath.Ln2);

        static double Cost(double word, double codebook) =>
            double.IsNormal(word) ? word * (PortableMath.Log(codebook) - PortableMath.Log(word)) : 0;
    }

    private void Step(int from, int to, double flow)
    {
        Total += flow;
        Visits[to] += flow;

        // Both ends climb to the module that they share. The one with the higher index cannot be the other's ancestor.
        var (left, entered) = (_leaves[from], _leaves[to]);
        while (left != entered)
        {
            if (left > entered)
            {
                Exits[left] += flow;
                left = _parents[left];
            }
            else
            {
                Entries[entered] += flow;
                entered = _parents[entered];
            }
        }
    }
}
