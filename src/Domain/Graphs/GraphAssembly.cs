namespace ModCsa.Graphs;

/// <summary>Turns names and edges into the one canonical <see cref="Graph"/>, whatever order they came in.</summary>
/// <param name="Graph">The graph.</param>
/// <param name="Duplicates">How many edges repeated a pair.</param>
/// <param name="Rank">For each id in the name table, its node in the graph.</param>
internal sealed record GraphAssembly(Graph Graph, int Duplicates, int[] Rank)
{
    // On fewer, starting a second thread costs more than it saves.
    private const int ManyNodes = 100_000;

    /// <summary>
    /// With <paramref name="mirror"/>, each two-way edge of a directed graph becomes two arcs. Repeats add up
    /// with <paramref name="sum"/>; otherwise the heaviest stands for all, since the first depends on the order.
    /// </summary>
    public static GraphAssembly Assemble(NameTable names, EdgeBuffer edges, bool directed, bool mirror, bool sum)
    {
        var order = names.InNaturalOrder();
        var rank = new int[order.Length];
        for (var node = 0; node < order.Length; node++)
        {
            rank[order[node]] = node;
        }

        var isLarge = order.Length > ManyNodes;
        var spelling = isLarge ? Task.Run(Spell) : null;
        var (offsets, targets, weights) = new EdgeSorter(rank, directed, mirror).Sort(edges, sum || edges.IsWeighted);
        var sorted = spelling?.GetAwaiter().GetResult() ?? Spell();
        var half = order.Length / 2;
        if (isLarge)
        {
            Parallel.Invoke(() => SortRows(0, half), () => SortRows(half, order.Length));
        }
        else
        {
            SortRows(0, order.Length);
        }

        var given = targets.Length;
        var kept = MergeRepeats(offsets, targets, weights, sum);
        Array.Resize(ref targets, kept);
        return new GraphAssembly(new Graph(sorted, offsets, targets, Settle(weights, kept), directed), given - kept, rank);

        string[] Spell() => Array.ConvertAll(order, names.Text);

        void SortRows(int first, int end)
        {
            for (var node = first; node < end; node++)
            {
                Array.Sort(targets, weights, offsets[node], offsets[node + 1] - offsets[node]);
            }
        }
    }

    private static int MergeRepeats(int[] offsets, int[] targets, double[]? weights, bool sum)
    {
        var kept = 0;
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
                targets[kept++] = targets[first];
            }
        }

        return offsets[^1] = kept;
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

        return sum ? total : weights[end - 1];
    }

    private static double[]? Settle(double[]? weights, int count)
    {
        var total = 0.0;
        var uniform = true;
        foreach (var weight in weights.AsSpan(0, weights is null ? 0 : count))
        {
            total += weight;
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
