using ModCsa.Graphs;
using ModCsa.Kernel;

namespace ModCsa.Searching.Migrations;

/// <summary>
/// The reduction of release 0.1.0, whose states hold a label for each reduced node. It is part of that format, so it works from
/// the graph alone and must not follow any change to <see cref="Reduction"/>.
/// </summary>
internal static class FirstReleaseReduction
{
    private const int None = -1, Several = -2;

    /// <summary>The reduced node that held each item.</summary>
    public static int[] Holders(Problem problem)
    {
        var (graph, options, groups) = (problem.Graph, problem.Options, problem.FixedLabels);
        int[] holders = [.. Enumerable.Range(0, options.Objective == Objective.PartitionDensity ? graph.EdgeCount : graph.NodeCount)];
        var firstNodes = new Dictionary<int, int>();
        for (var node = 0; groups is not null && node < groups.Length; node++)
        {
            holders[node] = groups[node] < 0 || firstNodes.TryAdd(groups[node], node) ? node : firstNodes[groups[node]];
        }

        if (options is { Objective: Objective.Modularity, Resolution: null or <= 1, Tuning.MergeLeaves: true })
        {
            var neighbours = OnlyNeighbours(graph);
            for (var node = 0; node < holders.Length; node++)
            {
                if (neighbours[node] is >= 0 and var neighbour && !(groups?[node] >= 0) && holders[neighbour] != node)
                {
                    holders[node] = holders[neighbour];
                }
            }
        }

        new Numbering(holders.Length).Compact(holders, holders.Length);
        return holders;
    }

    /// <summary>Negative for a node with a loop, or without exactly one neighbour.</summary>
    private static int[] OnlyNeighbours(Graph graph)
    {
        int[] neighbours = [.. Enumerable.Repeat(None, graph.NodeCount)];
        foreach (var (_, source, target) in graph.Edges())
        {
            neighbours[source] = source != target && (neighbours[source] == None || neighbours[source] == target) ? target : Several;
            neighbours[target] = source != target && (neighbours[target] == None || neighbours[target] == source) ? source : Several;
        }

        return neighbours;
    }
}
