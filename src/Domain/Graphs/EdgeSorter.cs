using System.Numerics;
using ModCsa.Kernel;

namespace ModCsa.Graphs;

/// <summary>
/// Groups edges by source with a counting sort in two steps: first into a few hundred buckets of neighbouring sources,
/// then within each bucket. Either step writes to few enough places to stay in the cache, where a single one would miss it for every edge.
/// </summary>
internal sealed class EdgeSorter(int[] rank, bool directed, bool mirror)
{
    private const int Stretch = 2048;

    private readonly int _shift = Math.Clamp(BitOperations.Log2((uint)rank.Length) - 7, 8, 16);

    /// <summary>Rows as a <see cref="Graph"/> has them, but with their repeats. Each block of edges, and then each bucket, is one core's work.</summary>
    public (int[] Offsets, int[] Targets, double[]? Weights) Sort(EdgeBuffer edges, bool weighted)
    {
        // The first pass counts each block's arcs in each bucket. The second fills those places from their ends, the first block last.
        var (blocks, count) = (edges.Blocks, (rank.Length >> _shift) + 1);
        var ends = new int[blocks.Count][];
        Team.ForPreparing(edges.Count).Run(blocks.Count, block => Distribute(blocks[block], ends[block] = new int[count], null));
        var (starts, total) = (new int[count + 1], 0);
        for (var bucket = 0; bucket < count; starts[++bucket] = total)
        {
            for (var block = blocks.Count - 1; block >= 0; block--)
            {
                ends[block][bucket] = total += ends[block][bucket];
            }
        }

        var all = new Arcs(total, weighted);
        Team.ForPreparing(edges.Count).Run(blocks.Count, block => Distribute(blocks[block], ends[block], all));
        if (edges.IsUsedOnce)
        {
            edges.Release();
        }

        var offsets = new int[rank.Length + 1];
        Stack<Arcs> copies = [];
        Team.ForPreparing(total).Run(count, bucket =>
        {
            var (first, size) = (bucket << _shift, starts[bucket + 1] - starts[bucket]);
            Arcs? copy;
            lock (copies)
            {
                copies.TryPop(out copy);
            }

            copy = copy?.Targets.Length >= size ? copy : new Arcs(size + (size / 8), weighted);
            var rows = offsets.AsSpan(first, Math.Min(1 << _shift, offsets.Length - first));
            SortBucket(all, starts[bucket], starts[bucket + 1], rows, copy);
            lock (copies)
            {
                copies.Push(copy);
            }

            for (var row = 0; row < rows.Length; row++)
            {
                Array.Sort(all.Targets, all.Weights, rows[row], (row + 1 < rows.Length ? rows[row + 1] : starts[bucket + 1]) - rows[row]);
            }
        });
        return (offsets, all.Targets, all.Weights);
    }

    private static void SortBucket(Arcs all, int start, int end, Span<int> offsets, Arcs copy)
    {
        var rows = all.Rows.AsSpan(start, end - start);
        foreach (var row in rows)
        {
            offsets[row]++;
        }

        for (var row = 0; row < offsets.Length; row++)
        {
            offsets[row] += row == 0 ? start : offsets[row - 1];
        }

        Array.Copy(all.Targets, start, copy.Targets, 0, rows.Length);
        if (all.Weights is not null)
        {
            Array.Copy(all.Weights, start, copy.Weights!, 0, rows.Length);
        }

        // Filling from the end again undoes the first reversal, so a file that was sorted stays so.
        for (var arc = 0; arc < rows.Length; arc++)
        {
            var at = --offsets[rows[arc]];
            all.Targets[at] = copy.Targets[arc];
            all.Weights?[at] = copy.Weights![arc];
        }
    }

    private void Distribute(EdgeBuffer.Block block, int[] buckets, Arcs? all)
    {
        int[] sources = new int[2 * Stretch], targets = new int[2 * Stretch], origins = new int[2 * Stretch];
        for (var first = 0; first < block.Count; first += Stretch)
        {
            var count = Translate(block, first, Math.Min(Stretch, block.Count - first), sources, targets, origins);
            for (var arc = 0; arc < count; arc++)
            {
                if (all is null)
                {
                    buckets[sources[arc] >> _shift]++;
                    continue;
                }

                var at = --buckets[sources[arc] >> _shift];
                all.Rows[at] = (ushort)(sources[arc] & ((1 << _shift) - 1));
                all.Targets[at] = targets[arc];
                all.Weights?[at] = block.Weights is null ? 1 : block.Weights[origins[arc]];
            }
        }
    }

    /// <summary>
    /// Turns a stretch of edges into arcs between ranks, and returns how many. The look-ups have a loop of their own so that
    /// their misses overlap.
    /// </summary>
    private int Translate(EdgeBuffer.Block block, int first, int count, int[] left, int[] right, int[] origins)
    {
        int[] from = block.Sources, to = block.Targets, ranks = rank;
        for (var arc = 0; arc < count; arc++)
        {
            left[arc] = ranks[from[first + arc]];
            right[arc] = ranks[to[first + arc] ^ (to[first + arc] >> 31)];
        }

        var total = count;
        for (var arc = 0; arc < count; arc++)
        {
            origins[arc] = first + arc;
            if (!directed)
            {
                // Without a branch, which on shuffled rows would be a coin toss.
                var excess = (right[arc] - left[arc]) & ((right[arc] - left[arc]) >> 31);
                left[arc] += excess;
                right[arc] -= excess;
            }
            else if (mirror && to[first + arc] < 0 && left[arc] != right[arc])
            {
                (left[total], right[total], origins[total]) = (right[arc], left[arc], first + arc);
                total++;
            }
        }

        return total;
    }

    private sealed class Arcs(int count, bool weighted)
    {
        /// <summary>Each source's place in its bucket.</summary>
        public ushort[] Rows { get; } = new ushort[count];

        public int[] Targets { get; } = new int[count];

        public double[]? Weights { get; } = weighted ? new double[count] : null;
    }
}
