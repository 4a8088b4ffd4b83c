namespace ModCsa.Graphs;

/// <summary>Turns names and edges into the one canonical <see cref="Graph"/>, whatever order they came in.</summary>
/// <param name="Graph">The graph.</param>
/// <param name="Duplicates">How many edges repeated a pair.</param>
/// <param name="Rank">For each id in the name table, its node in the graph.</param>
internal sealed record GraphAssembly(Graph Graph, int Duplicates, int[] Rank)
{
    /// <summary>
    /// With <paramref name="mirror"/>, each two-way edge of a directed graph becomes two arcs. Repeats add up
    /// with <paramref name="sum"/>; otherwise the heaviest stands for all, since the first depends on the order.
    /// </summary>
    public static GraphAssembly Assemble(NameTable names, EdgeBuffer edges, bool directed, bool mirror, bool sum)
    {
        var order = names.InNaturalOrder();
        var rank = new int[order.Length];
        var sorted = new string[order.Length];
        for (var node = 0; node < order.Length; node++)
        {
            rank[order[node]] = node;
            sorted[node] = names.Text(order[node]);
        }

        // A counting sort by source: the first pass sizes the rows, and the second fills each from its end.
        var offsets = new int[order.Length + 1];
        var weighted = false;
        foreach (var block in edges.Blocks)
        {
            Distribute(block, rank, directed, mirror, offsets, null, null);
            weighted |= block.Weights is not null;
        }

        for (var node = 0; node < order.Length; node++)
        {
            offsets[node + 1] += offsets[node];
        }

        var targets = new int[offsets[^1]];
        var weights = weighted || sum ? new double[targets.Length] : null;
        foreach (var block in edges.Blocks)
        {
            Distribute(block, rank, directed, mirror, offsets, targets, weights);
        }

        var given = targets.Length;
        var kept = MergeRepeats(offsets, targets, weights, sum);
        Array.Resize(ref targets, kept);
        return new GraphAssembly(new Graph(sorted, offsets, targets, Settle(weights, kept), directed), given - kept, rank);
    }

    private static void Distribute(EdgeBuffer.Block block, int[] rank, bool directed, bool mirror, int[] offsets, int[]? targets, double[]? weights)
    {
        int[] sources = block.Sources, ends = block.Targets;
        var given = block.Weights;
        for (var edge = 0; edge < block.Count; edge++)
        {
            var twoWay = ends[edge] < 0;
            int source = rank[sources[edge]], target = rank[twoWay ? ~ends[edge] : ends[edge]];
            if (!directed)
            {
                // Without a branch, which on shuffled rows would be a coin toss.
                var excess = (target - source) & ((target - source) >> 31);
                (source, target) = (source + excess, target - excess);
            }

            for (var arcs = directed && mirror && twoWay && source != target ? 2 : 1; arcs > 0; arcs--)
            {
                if (targets is null)
                {
                    offsets[source]++;
                }
                else
                {
                    var at = --offsets[source];
                    targets[at] = target;
                    weights?[at] = given is null ? 1 : given[edge];
                }

                (source, target) = (target, source);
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
            if (weights is null)
            {
                Array.Sort(targets, start, end - start);
            }
            else
            {
                Array.Sort(targets, weights, start, end - start);
            }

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
