using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>Turns a graph into the kernel's finest level.</summary>
internal static class Levels
{
    /// <summary>Masses are the weight of the edges that leave and enter each node, as the graph holds them, loops included.</summary>
    /// <remarks>A node's arcs are those of the edges that enter it, by source, and then its own, however many threads share the work.</remarks>
    public static Level Of(Graph graph, long[]? weights)
    {
        var (count, starts, targets) = (graph.NodeCount, graph.Offsets, graph.Targets);

        // Each part counts the edges from its sources into every node, so there are never more counters than edges.
        var parts = Math.Clamp(targets.Length / Math.Max(1, count), 1, Team.ForPreparing(targets.Length).Count);
        var (places, firsts, loops) = (new int[parts][], new int[parts + 1], new bool[count]);
        for (var part = 1; part <= parts; part++)
        {
            var found = Array.BinarySearch(starts, (int)((long)targets.Length * part / parts));
            firsts[part] = part == parts ? count : Math.Max(firsts[part - 1], found < 0 ? ~found : found);
        }

        Team.ForPreparing(targets.Length).Run(parts, part => places[part] = CountEntering(graph, firsts[part], firsts[part + 1], loops));
        var offsets = HugePages.Array<int>(count + 1);
        for (var node = 0; node < count; node++)
        {
            var place = offsets[node];
            foreach (var next in places)
            {
                (next[node], place) = (place, place + next[node]);
            }

            offsets[node + 1] = place + starts[node + 1] - starts[node] - Unchecked.Bit(loops[node]);
        }

        var level = new Level { Count = count, Offsets = offsets, Arcs = HugePages.Uninitialized<Arc>(offsets[count]), Masses = HugePages.Array<Mass>(count), Pinned = new bool[count] };
        Team.ForPreparing(targets.Length).Run(parts, part => WriteEntering(graph, weights, firsts[part], firsts[part + 1], places[part], level.Arcs));
        Team.ForPreparing(targets.Length).RunStretches(count, (first, end) => WriteLeaving(graph, weights, first, end, places[^1], level));
        return graph.IsDirected ? WithOppositeArcsJoined(level) : level;
    }

    private static int[] CountEntering(Graph graph, int first, int end, bool[] loops)
    {
        var (counts, starts, targets) = (HugePages.Array<int>(graph.NodeCount), graph.Offsets, graph.Targets);
        for (int node = first, edge = starts[first]; node < end; node++)
        {
            for (var last = starts[node + 1]; edge < last; edge++)
            {
                if (targets[edge] == node)
                {
                    loops[node] = true;
                }
                else
                {
                    counts[targets[edge]]++;
                }
            }
        }

        return counts;
    }

    private static void WriteEntering(Graph graph, long[]? weights, int first, int end, int[] places, Arc[] arcs)
    {
        var (starts, targets) = (graph.Offsets, graph.Targets);
        for (int node = first, edge = starts[first]; node < end; node++)
        {
            for (var last = starts[node + 1]; edge < last; edge++)
            {
                if (edge + 2 * Lookahead.Edges < targets.Length)
                {
                    Unchecked.Prefetch(ref places.At(targets.At(edge + 2 * Lookahead.Edges)));
                    Unchecked.Prefetch(ref arcs.At(Math.Min(arcs.Length - 1, places.At(targets.At(edge + Lookahead.Edges)))));
                }

                if (targets[edge] != node)
                {
                    arcs[places[targets[edge]]++] = new Arc(node, weights?[edge] ?? 1);
                }
            }
        }
    }

    /// <summary>Writes each node's own edges at its place, after those that enter it, and adds up both.</summary>
    private static void WriteLeaving(Graph graph, long[]? weights, int first, int end, int[] places, Level level)
    {
        var (starts, targets, arcs) = (graph.Offsets, graph.Targets, level.Arcs);
        for (var node = first; node < end; node++)
        {
            var (place, mass) = (places[node], default(Mass));
            for (var entering = level.Offsets[node]; entering < place && weights is not null; entering++)
            {
                mass.In += arcs[entering].Weight;
            }

            mass.In += weights is null ? place - level.Offsets[node] : 0;
            for (var edge = starts[node]; edge < starts[node + 1]; edge++)
            {
                var weight = weights?[edge] ?? 1;
                mass.Out += weight;
                if (targets[edge] == node)
                {
                    (mass.In, mass.Inner) = (mass.In + weight, weight);
                }
                else
                {
                    arcs[place++] = new Arc(targets[edge], weight);
                }
            }

            level.Masses[node] = mass;
        }
    }

    private static Level WithOppositeArcsJoined(Level level)
    {
        var same = new int[level.Count];
        Numbering.Singletons(same);
        var joined = Contraction.Once(level, same, level.Count);
        (joined.Finer, joined.Holders) = (null, []);
        return joined;
    }
}
