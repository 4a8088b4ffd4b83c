using ModCsa.Kernel;

namespace ModCsa.Graphs;

/// <summary>Turns names and edges into the one canonical <see cref="Graph"/>, whatever order they came in.</summary>
/// <param name="Graph">The graph.</param>
/// <param name="Duplicates">How many edges repeated a pair.</param>
/// <param name="Rank">For each id in the name table, its node in the graph.</param>
internal sealed record GraphAssembly(Graph Graph, int Duplicates, int[] Rank)
{
    // With more, it is worth a collection that what follows takes the memory of the sorted blocks.
    private const int VeryManyEdges = 20_000_000;
    private const int NamesAtOnce = 1 << 14;

    /// <summary>
    /// With <paramref name="mirror"/>, each two-way edge of a directed graph becomes two arcs. Repeats add up
    /// with <paramref name="sum"/>; otherwise the heaviest stands for all, since the first depends on the order.
    /// </summary>
    public static GraphAssembly Assemble(NameTable names, EdgeBuffer edges, bool directed, bool mirror, bool sum, bool signed = false)
    {
        var order = names.InNaturalOrder();
        var rank = NaturalOrder.Ranks(order);
        if (!names.HasOnlyNumbers)
        {
            return Assemble(rank, Spell, null, edges, directed, mirror, sum, signed);
        }

        // A string for each node would take as much memory as ten edges do.
        return Assemble(rank, () => null, null, edges, directed, mirror, sum, signed, Array.ConvertAll(order, names.Number));

        string[] Spell()
        {
            var texts = new string[order.Length];
            Team.ForPreparing(order.Length).Run((order.Length + NamesAtOnce - 1) / NamesAtOnce, stretch =>
            {
                for (var node = stretch * NamesAtOnce; node < Math.Min((stretch + 1) * NamesAtOnce, order.Length); node++)
                {
                    texts[node] = names.Text(order[node]);
                }
            });
            return texts;
        }
    }

    /// <summary>A two-mode or layered graph, from edges between the table's ids. A layer's state that is left without an edge goes, and its rank is -1.</summary>
    public static GraphAssembly Assemble(StateTable states, EdgeBuffer edges, bool directed, bool mirror, bool sum, bool signed = false)
    {
        KindOf(states.Kind == GraphKind.TwoMode, states.Kind == GraphKind.Layered, directed);
        var (rank, parts, names) = states.Sort();
        var assembly = Assemble(rank, () => names, parts, edges, directed, mirror, sum, signed);
        return parts.Kind == GraphKind.Layered && assembly.Graph.IsolatedNodes() > 0 ? assembly.WithoutEmptyStates() : assembly;
    }

    /// <exception cref="InputException">No graph is all of these.</exception>
    public static GraphKind KindOf(bool twoMode, bool layered, bool directed) =>
        twoMode && layered ? throw new InputException($"A graph cannot be both two-mode and layered. Leave out {Mention.Of("bipartite")} or the layers.")
        : twoMode && directed ? throw new InputException($"A two-mode graph's edges all join its two sides, so they have no direction. Leave out {Mention.Of("directed")}.")
        : twoMode ? GraphKind.TwoMode : layered ? GraphKind.Layered : GraphKind.OneMode;

    public static GraphAssembly Assemble(
        int[] rank, Func<string[]?> spell, GraphParts? parts, EdgeBuffer edges, bool directed, bool mirror, bool sum, bool signed,
        int[]? nameNumbers = null)
    {
        var (offsets, targets, weights) = new EdgeSorter(rank, directed, mirror).Sort(edges);
        if (edges is { IsUsedOnce: true, Count: > VeryManyEdges })
        {
            GC.Collect();
        }

        // Edges that all weigh 1 were sorted without weights, and need them only if repeats add up.
        if (weights is null && sum && HasRepeats(offsets, targets))
        {
            weights = new double[targets.Length];
            Array.Fill(weights, 1);
        }

        var given = targets.Length;
        var (kept, cancelled) = MergeRepeats(offsets, targets, weights, sum);
        if (kept < given)
        {
            var distinct = HugePages.Uninitialized<int>(kept);
            Array.Copy(targets, distinct, kept);
            targets = distinct;
        }

        var graph = new Graph(spell(), offsets, targets, Settle(weights, kept), directed)
        {
            IsSigned = signed,
            Parts = parts,
            NameNumbers = nameNumbers,
        };
        return new GraphAssembly(graph, given - kept - cancelled, rank);
    }

    private GraphAssembly WithoutEmptyStates()
    {
        var (graph, parts, stays) = (Graph, Graph.Parts!, new bool[Graph.NodeCount]);
        foreach (var (_, source, target) in graph.Edges())
        {
            stays[source] = stays[target] = true;
        }

        var before = new int[stays.Length + 1];
        for (var state = 0; state < stays.Length; state++)
        {
            before[state + 1] = before[state] + (stays[state] ? 1 : 0);
        }

        int[] layers = [.. Enumerable.Range(0, parts.Count).Where(layer => before[parts.Starts[layer]] < before[parts.Starts[layer + 1]])];
        var rest = new Graph(Kept(graph.Names), [.. Kept(graph.Offsets[..^1]), graph.EdgeCount], Array.ConvertAll(graph.Targets, state => before[state]), graph.Weights, graph.IsDirected)
        {
            IsSigned = graph.IsSigned,
            Parts = parts with
            {
                Names = Array.ConvertAll(layers, layer => parts.Names[layer]),
                Starts = [.. layers.Select(layer => before[parts.Starts[layer]]), before[^1]],
                Numbers = Kept(parts.Numbers),
            },
        };
        return new GraphAssembly(rest, Duplicates, Array.ConvertAll(Rank, state => stays[state] ? before[state] : -1));

        T[] Kept<T>(T[] values) => [.. values.Where((_, state) => stays[state])];
    }

    private static bool HasRepeats(int[] offsets, int[] targets)
    {
        for (var node = 0; node < offsets.Length - 1; node++)
        {
            for (var edge = offsets[node] + 1; edge < offsets[node + 1]; edge++)
            {
                if (targets[edge] == targets[edge - 1])
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Returns how many pairs are kept, and how many are left out because their weights cancel.</summary>
    private static (int Kept, int Cancelled) MergeRepeats(int[] offsets, int[] targets, double[]? weights, bool sum)
    {
        var (kept, cancelled) = (0, 0);
        for (var node = 0; node < offsets.Length - 1; node++)
        {
            int start = offsets[node], end = offsets[node + 1];
            offsets[node] = kept;
            for (int first = start, next; first < end; first = next)
            {
                for (next = first + 1; next < end && targets[next] == targets[first]; next++)
                {
                }

                weights?[kept] = next - first == 1 ? weights[first] : Combine(weights, first, next, sum);
                targets[kept] = targets[first];
                _ = weights?[kept] == 0 ? cancelled++ : kept++;
            }
        }

        return (offsets[^1] = kept, cancelled);
    }

    private static double Combine(double[] weights, int start, int end, bool sum)
    {
        // Floating-point addition depends on its order, so fix one.
        Array.Sort(weights, start, end - start);
        var total = 0.0;
        for (var at = start; at < end; at++)
        {
            total += weights[at];
        }

        return sum ? total : -weights[start] > weights[end - 1] ? weights[start] : weights[end - 1];
    }

    private static double[]? Settle(double[]? weights, int count)
    {
        var total = 0.0;
        var uniform = true;
        foreach (var weight in weights.AsSpan(0, weights is null ? 0 : count))
        {
            total += Math.Abs(weight);
            uniform &= weight == 1;
        }

        // Strengths add up to twice the total.
        if (double.IsInfinity(2 * total))
        {
            throw new InputException("The weights add up to more than a number can hold. Scale them down.");
        }

        if (uniform)
        {
            return null;
        }

        Array.Resize(ref weights, count);
        return weights;
    }
}
