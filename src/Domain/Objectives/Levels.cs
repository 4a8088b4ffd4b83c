using System.Runtime.CompilerServices;
using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>Turns a graph into the kernel's finest level.</summary>
internal static class Levels
{
    /// <summary>
    /// Masses are the weight of the edges that leave and enter each node, as the graph holds them, loops included.
    /// With <paramref name="joinsMasses"/>, both are the sum of the two: the strength.
    /// </summary>
    /// <remarks>A node's arcs are those of the edges that enter it, by source, and then its own, however many threads share the work.</remarks>
    public static Level Of(Graph graph, long[]? weights, bool joinsMasses = false)
    {
        var (count, starts, edges) = (graph.NodeCount, graph.Offsets, graph.EdgeCount);
        var team = Team.ForPreparing(edges);

        // Each part counts the edges from its sources into every node, so there are hardly more counters than edges.
        var parts = Math.Clamp(2 * (edges / Math.Max(1, count)), 1, team.Count);
        var (places, firsts) = (new int[parts + 1][], new int[parts + 1]);
        for (var part = 1; part <= parts; part++)
        {
            var found = Array.BinarySearch(starts, (int)((long)edges * part / parts));
            firsts[part] = part == parts ? count : Math.Max(firsts[part - 1], found < 0 ? ~found : found);
        }

        // The last counts are of each node's own edges.
        var own = places[parts] = HugePages.Uninitialized<int>(count);
        team.Run(parts, part => places[part] = Count(graph, firsts[part], firsts[part + 1], own));
        var offsets = HugePages.Uninitialized<int>(count + 1);
        offsets[count] = CountingSort.TurnIntoPlaces(places, count, offsets, team);

        var hasLoops = offsets[count] < 2 * edges;
        var strengthsAreArcs = joinsMasses && weights is null && !hasLoops;
        var level = new Level
        {
            Count = count,
            Offsets = offsets,
            UnitTargets = weights is null ? HugePages.Uninitialized<int>(offsets[count]) : null,
            Arcs = weights is null ? [] : HugePages.Uninitialized<Arc>(offsets[count]),
            Masses = strengthsAreArcs ? [] : HugePages.Uninitialized<Mass>(count),
            Pinned = new bool[count],
        };
        team.Run(parts, part => WriteEntering(graph, weights, firsts[part], firsts[part + 1], places[part], level));
        team.RunStretches(count, strengthsAreArcs
            ? (first, end) => CopyLeaving(graph, first, end, own, level.UnitTargets!)
            : (first, end) => WriteLeaving(graph, weights, first, end, own, level, joinsMasses));
        return graph.IsDirected ? WithOppositeArcsJoined(level) : level;
    }

    /// <summary>Returns how many edges from these sources enter each node, and puts how many leave each source into <paramref name="own"/>. Loops do neither.</summary>
    private static int[] Count(Graph graph, int first, int end, int[] own)
    {
        var (entering, starts, targets) = (HugePages.Array<int>(graph.NodeCount), graph.Offsets, graph.Targets);
        foreach (var target in targets.AsSpan(starts[first]..starts[end]))
        {
            entering.At(target)++;
        }

        for (var node = first; node < end; node++)
        {
            var loops = Unchecked.Bit(HasLoop(graph, node));
            entering[node] -= loops;
            own[node] = starts[node + 1] - starts[node] - loops;
        }

        return entering;
    }

    /// <summary>An undirected edge is held at its lower node, so a loop comes first there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasLoop(Graph graph, int node)
    {
        var (start, end) = (graph.Offsets.At(node), graph.Offsets.At(node + 1));
        return graph.IsDirected
            ? graph.Targets.AsSpan(start, end - start).Contains(node)
            : graph.Targets.Length > start && (start < end) & (graph.Targets.At(start) == node);
    }

    private static void WriteEntering(Graph graph, long[]? weights, int first, int end, int[] places, Level level)
    {
        var (starts, targets, unitTargets, arcs) = (graph.Offsets, graph.Targets, level.UnitTargets, level.Arcs);
        var lastFetched = Lookahead.Pays(level) ? targets.Length - 2 * Lookahead.Edges : 0;
        for (int node = first, edge = starts[first]; node < end; node++)
        {
            for (var last = starts.At(node + 1); edge < last; edge++)
            {
                if (edge < lastFetched)
                {
                    Unchecked.Prefetch(ref places.At(targets.At(edge + 2 * Lookahead.Edges)));
                    level.PrefetchArc(places.At(targets.At(edge + Lookahead.Edges)));
                }

                var target = targets.At(edge);
                if (target == node)
                {
                    continue;
                }

                if (weights is null)
                {
                    unitTargets!.At(places.At(target)++) = node;
                }
                else
                {
                    arcs.At(places.At(target)++) = new Arc(node, weights.At(edge));
                }
            }
        }
    }

    /// <summary>All that <see cref="WriteLeaving"/> has to do where there are no weights, loops or masses.</summary>
    private static void CopyLeaving(Graph graph, int first, int end, int[] places, int[] unitTargets)
    {
        var written = unitTargets.Unbounded();
        for (var node = first; node < end; node++)
        {
            var place = places.At(node);
            foreach (var target in graph.Targets.Run(graph.Offsets.At(node), graph.Offsets.At(node + 1)))
            {
                written[place++] = target;
            }
        }
    }

    /// <summary>Writes each node's own edges at its place, after those that enter it, and adds up both.</summary>
    private static void WriteLeaving(Graph graph, long[]? weights, int first, int end, int[] places, Level level, bool joinsMasses)
    {
        var (starts, targets, unitTargets, arcs) = (graph.Offsets, graph.Targets, level.UnitTargets, level.Arcs);
        for (var node = first; node < end; node++)
        {
            var (place, mass) = (places.At(node), default(Mass));
            for (var entering = level.Offsets.At(node); weights is not null && entering < place; entering++)
            {
                mass.In += arcs.At(entering).Weight;
            }

            mass.In += weights is null ? place - level.Offsets.At(node) : 0;
            for (int edge = starts.At(node), last = starts.At(node + 1); edge < last; edge++)
            {
                var (target, weight) = (targets.At(edge), weights?[edge] ?? 1);
                mass.Out += weight;
                if (target == node)
                {
                    (mass.In, mass.Inner) = (mass.In + weight, weight);
                }
                else if (weights is null)
                {
                    unitTargets!.At(place++) = target;
                }
                else
                {
                    arcs.At(place++) = new Arc(target, weight);
                }
            }

            level.Masses.At(node) = joinsMasses ? mass with { Out = mass.Out + mass.In, In = mass.Out + mass.In } : mass;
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
