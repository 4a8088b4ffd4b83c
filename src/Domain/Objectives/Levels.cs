using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>Turns a graph into the kernel's finest level.</summary>
internal static class Levels
{
    /// <summary>Masses are the weight of the edges that leave and enter each node, as the graph holds them, loops included.</summary>
    public static Level Of(Graph graph, long[]? weights)
    {
        var count = graph.NodeCount;
        var (starts, targets) = (graph.Offsets, graph.Targets);
        var offsets = new int[count + 2];
        var masses = new Mass[count];
        for (var node = 0; node < count; node++)
        {
            for (var edge = starts[node]; edge < starts[node + 1]; edge++)
            {
                var (target, weight) = (targets[edge], weights?[edge] ?? 1);
                masses[node].Out += weight;
                masses[target].In += weight;
                if (target == node)
                {
                    masses[node].Inner += weight;
                }
                else
                {
                    offsets[node + 2]++;
                    offsets[target + 2]++;
                }
            }
        }

        for (var node = 2; node < offsets.Length; node++)
        {
            offsets[node] += offsets[node - 1];
        }

        var arcs = GC.AllocateUninitializedArray<Arc>(offsets[^1]);
        for (var node = 0; node < count; node++)
        {
            for (var edge = starts[node]; edge < starts[node + 1]; edge++)
            {
                var (target, weight) = (targets[edge], weights?[edge] ?? 1);
                if (target != node)
                {
                    arcs[offsets[node + 1]++] = new Arc(target, weight);
                    arcs[offsets[target + 1]++] = new Arc(node, weight);
                }
            }
        }

        var level = new Level { Count = count, Offsets = offsets, Arcs = arcs, Masses = masses, Pinned = new bool[count] };
        return graph.IsDirected ? WithOppositeArcsJoined(level) : level;
    }

    private static Level WithOppositeArcsJoined(Level level)
    {
        var (same, joined) = (new int[level.Count], new Level());
        Numbering.Singletons(same);
        new Contraction(new Links(level.Count), new Effort()).Contract(level, same, level.Count, joined);
        (joined.Finer, joined.Holders) = (null, []);
        return joined;
    }
}
