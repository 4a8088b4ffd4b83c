using System.Buffers;

namespace ModCsa.Graphs;

/// <summary>Parts of a graph without layers, as graphs of their own.</summary>
internal static class Subgraphs
{
    /// <summary>The edges that the graph holds at these nodes. All the edges among them are among those.</summary>
    public static long EdgesAt(this Graph graph, int[] members)
    {
        var edges = 0L;
        foreach (var node in members)
        {
            edges += graph.Offsets[node + 1] - graph.Offsets[node];
        }

        return edges;
    }

    /// <summary>
    /// Some nodes, without their names, and the edges among them. Its cost does not grow with the rest of the graph.
    /// </summary>
    /// <param name="graph">One-mode or two-mode.</param>
    /// <param name="members">Ascending.</param>
    public static Graph Subgraph(this Graph graph, int[] members)
    {
        // The other nodes' places are left over from earlier uses, so a place counts only if its member is that node.
        var places = ArrayPool<int>.Shared.Rent(graph.NodeCount);
        for (var place = 0; place < members.Length; place++)
        {
            places[members[place]] = place;
        }

        var offsets = new int[members.Length + 1];
        var targets = new int[graph.EdgesAt(members)];
        var weights = graph.IsWeighted ? new double[targets.Length] : null;
        var count = 0;
        for (var source = 0; source < members.Length; source++)
        {
            for (var edge = graph.Offsets[members[source]]; edge < graph.Offsets[members[source] + 1]; edge++)
            {
                var place = places[graph.Targets[edge]];
                if ((uint)place < (uint)members.Length && members[place] == graph.Targets[edge])
                {
                    weights?[count] = graph.Weights![edge];
                    targets[count++] = place;
                }
            }

            offsets[source + 1] = count;
        }

        ArrayPool<int>.Shared.Return(places);
        return new Graph(names: null, offsets, targets[..count], weights?[..count], graph.IsDirected)
        {
            IsSigned = graph.IsSigned,
            Sizes = graph.Sizes is null ? null : Array.ConvertAll(members, graph.SizeOf),
            Parts = graph.Parts is { } sides ? SidesOf(sides, members) : null,
        };
    }

    private static GraphParts SidesOf(GraphParts sides, int[] members) => sides with
    {
        Starts = [0, members.Count(node => node < sides.Starts[1]), members.Length],
        Numbers = Array.ConvertAll(members, node => sides.Numbers[node]),
    };
}
