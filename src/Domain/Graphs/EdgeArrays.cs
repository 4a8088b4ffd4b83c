using System.Text;
using ModCsa.Graphs;

namespace ModCsa;

/// <summary>A graph's edges as arrays of node numbers, for <see cref="Graph.FromEdges"/>. A repeated pair counts once without weights, and adds up with them.</summary>
public sealed class EdgeArrays
{
    /// <summary>Nodes are numbered from 0 up to this. In a two-mode graph it counts the left side.</summary>
    public required int NodeCount { get; init; }

    /// <summary>Each edge's first node.</summary>
    public required ReadOnlyMemory<int> Sources { get; init; }

    /// <summary>Each edge's second node.</summary>
    public required ReadOnlyMemory<int> Targets { get; init; }

    /// <summary>Each edge's weight, or nothing. An edge of weight 0 is left out.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>Whether each edge leads from its source to its target.</summary>
    public bool IsDirected { get; init; }

    /// <summary>Whether weights may be negative.</summary>
    public bool IsSigned { get; init; }

    /// <summary>Makes the graph two-mode: targets are then numbered from 0 up to this, apart from the sources.</summary>
    public int? RightNodeCount { get; init; }

    /// <summary>Each edge's layer, from 0, for a layered graph. Layers without edges are left out, and the others keep their order.</summary>
    public ReadOnlyMemory<int> Layers { get; init; }

    internal Graph ToGraph()
    {
        ReadOnlySpan<int> sources = Sources.Span, targets = Targets.Span, layers = Layers.Span;
        var weights = Weights.Span;
        var (kind, right) = (GraphAssembly.KindOf(RightNodeCount is not null, !layers.IsEmpty, IsDirected), RightNodeCount ?? NodeCount);
        if (targets.Length != sources.Length || (!weights.IsEmpty && weights.Length != sources.Length) || (!layers.IsEmpty && layers.Length != sources.Length))
        {
            throw new InputException("The edges' arrays differ in length.");
        }

        if (NodeCount < 0 || right < 0 || (long)NodeCount + RightNodeCount.GetValueOrDefault() >= Kernel.Arc.MaxNodes)
        {
            throw new InputException($"A graph has from 0 to {Kernel.Arc.MaxNodes - 1:N0} nodes.");
        }

        var (edges, states, parts) = (new EdgeBuffer { IsUsedOnce = true }, new StateTable(kind), new Dictionary<int, int>());
        for (var edge = 0; edge < sources.Length; edge++)
        {
            var (source, target, weight) = (sources[edge], targets[edge], weights.IsEmpty ? (double?)null : weights[edge]);
            if ((uint)source >= (uint)NodeCount || (uint)target >= (uint)right || (!layers.IsEmpty && layers[edge] < 0))
            {
                throw new InputException($"Edge {edge}, from {source} to {target}, has a node or a layer that is out of range.");
            }

            if (weight is { } value && EdgeBuffer.WeightFault(value, IsSigned) is { } fault)
            {
                throw new InputException($"The weight of edge {edge} {fault}.{EdgeBuffer.WeightAdvice(value)}");
            }

            if (kind == GraphKind.Layered)
            {
                if (!parts.TryGetValue(layers[edge], out var part))
                {
                    parts[layers[edge]] = part = states.Layers.Intern(Encoding.UTF8.GetBytes($"{layers[edge]}"));
                }

                (source, target) = (states.Intern(part, source), states.Intern(part, target));
            }

            edges.Add(source, kind == GraphKind.TwoMode ? NodeCount + target : target, weight, twoWay: false);
        }

        if (kind == GraphKind.Layered)
        {
            return GraphAssembly.Assemble(states, edges, IsDirected, mirror: false, edges.IsWeighted, IsSigned).Graph;
        }

        int[] rank = [.. Enumerable.Range(0, NodeCount + RightNodeCount.GetValueOrDefault())];
        var sides = kind == GraphKind.OneMode ? null
            : new GraphParts(kind, GraphParts.Sides, [0, NodeCount, rank.Length], Array.ConvertAll(rank, node => node < NodeCount ? node : node - NodeCount));
        return GraphAssembly.Assemble(rank, () => null, sides, edges, IsDirected, mirror: false, edges.IsWeighted, IsSigned).Graph;
    }
}
