using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ModCsa.Kernel;

namespace ModCsa.Graphs;

/// <summary>
/// Groups edges by source with a counting sort in two steps: first into a few hundred buckets of neighbouring sources,
/// then within each bucket. Either step writes to few enough places to stay in the cache, where a single one would miss it for every edge.
/// </summary>
internal sealed class EdgeSorter(int[] rank, bool directed, bool mirror)
{
    private const int ShortRow = 64;

    private readonly int _shift = Math.Clamp(BitOperations.Log2((uint)rank.Length) - 7, 8, 16);

    /// <summary>
    /// Rows as a <see cref="Graph"/> has them, but with their repeats, and without weights if all are 1. Each block of edges,
    /// and then each bucket, is one core's work.
    /// </summary>
    public (int[] Offsets, int[] Targets, double[]? Weights) Sort(EdgeBuffer edges)
    {
        // The first pass counts each block's arcs in each bucket. The second fills those places from their ends, the first block last.
        var (blocks, count) = (edges.Blocks, (rank.Length >> _shift) + 1);
        var weighted = blocks.Any(block => block.Weights is not null);
        var (ranked, ends) = (new EdgeBuffer.Block[blocks.Count], new int[blocks.Count][]);
        Team.ForPreparing(edges.Count).Run(blocks.Count, block =>
        {
            ranked[block] = edges.IsUsedOnce ? blocks[block] : new EdgeBuffer.Block(blocks[block].Count);
            Translate(blocks[block], ranked[block]);
            ends[block] = CountArcs(ranked[block], count);
        });
        var (starts, total) = (new int[count + 1], 0);
        for (var bucket = 0; bucket < count; starts[++bucket] = total)
        {
            for (var block = blocks.Count - 1; block >= 0; block--)
            {
                ends[block][bucket] = total += ends[block][bucket];
            }
        }

        var all = new Arcs(total, weighted);
        Team.ForPreparing(edges.Count).Run(blocks.Count, block => Distribute(ranked[block], blocks[block].Weights, ends[block], all));
        Array.Clear(ranked);
        if (edges.IsUsedOnce)
        {
            edges.Release();
        }

        var offsets = HugePages.Array<int>(rank.Length + 1);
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

            var scratch = new int[ShortRow + Vector128<int>.Count];
            for (var row = 0; row < rows.Length; row++)
            {
                var length = (row + 1 < rows.Length ? rows[row + 1] : starts[bucket + 1]) - rows[row];
                if (weighted || length > ShortRow)
                {
                    Array.Sort(all.Targets, all.Weights, rows[row], length);
                }
                else if (length > 1)
                {
                    SortShortRow(all.Targets.AsSpan(rows[row], length), scratch);
                }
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

    /// <summary>
    /// A target's place is the number of smaller ones. Counting them takes no branch that depends on a comparison, and
    /// such branches are most of what an ordinary sort of a short row costs.
    /// </summary>
    private static void SortShortRow(Span<int> row, int[] given)
    {
        for (var at = 0; at < row.Length; at++)
        {
            given[at] = row[at];
            row[at] = 0;
        }

        Vector128.Create(int.MaxValue).CopyTo(given, row.Length);
        for (var at = 0; at < row.Length; at++)
        {
            // A comparison that holds gives -1.
            var (target, smaller) = (Vector128.Create(given[at]), Vector128<int>.Zero);
            for (var first = 0; first < row.Length; first += Vector128<int>.Count)
            {
                smaller -= Vector128.LessThan(Vector128.Create(given, first), target);
            }

            row[Vector128.Sum(smaller)] = given[at];
        }

        // Equal targets went to one place, and left those after it empty.
        for (int at = 0, largest = 0; at < row.Length; at++)
        {
            row[at] = largest = Math.Max(largest, row[at]);
        }
    }

    /// <summary>Turns edges between ids into arcs between ranks. A target stays complemented if its arc is to be mirrored.</summary>
    private void Translate(EdgeBuffer.Block block, EdgeBuffer.Block ranked)
    {
        var (sources, targets, ranks) = (block.Sources, block.Targets, rank);
        ranked.Count = block.Count;
        for (var edge = 0; edge < block.Count; edge++)
        {
            // No branch depends on a rank, so that the look-ups' misses overlap.
            var twoWay = targets[edge] >> 31;
            var (source, target) = (ranks[sources[edge]], ranks[targets[edge] ^ twoWay]);
            var excess = directed ? 0 : (target - source) & ((target - source) >> 31);
            ranked.Sources[edge] = source + excess;
            ranked.Targets[edge] = directed && mirror && source != target ? target ^ twoWay : target - excess;
        }
    }

    private int[] CountArcs(EdgeBuffer.Block ranked, int buckets)
    {
        var (sources, targets, counts) = (ranked.Sources, ranked.Targets, new int[buckets]);
        for (var edge = 0; edge < ranked.Count; edge++)
        {
            counts[sources[edge] >> _shift]++;
            if (targets[edge] < 0)
            {
                counts[~targets[edge] >> _shift]++;
            }
        }

        return counts;
    }

    private void Distribute(EdgeBuffer.Block ranked, double[]? weights, int[] ends, Arcs all)
    {
        var (sources, targets) = (ranked.Sources, ranked.Targets);
        for (var edge = 0; edge < ranked.Count; edge++)
        {
            var (source, target, weight) = (sources[edge], targets[edge], weights?[edge] ?? 1);
            if (target < 0)
            {
                target = ~target;
                Place(all, ends, target, source, weight);
            }

            Place(all, ends, source, target, weight);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(Arcs all, int[] ends, int source, int target, double weight)
    {
        var at = --ends[source >> _shift];
        all.Rows[at] = (ushort)(source & ((1 << _shift) - 1));
        all.Targets[at] = target;
        all.Weights?[at] = weight;
    }

    private sealed class Arcs(int count, bool weighted)
    {
        /// <summary>Each source's place in its bucket.</summary>
        public ushort[] Rows { get; } = HugePages.Uninitialized<ushort>(count);

        public int[] Targets { get; } = HugePages.Uninitialized<int>(count);

        public double[]? Weights { get; } = weighted ? HugePages.Uninitialized<double>(count) : null;
    }
}
