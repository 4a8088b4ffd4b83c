using System.Runtime.CompilerServices;
using ModCsa.Kernel;

namespace ModCsa.Graphs;

/// <summary>Edges as they were given, repeats included. They lie in blocks, so that growing copies nothing.</summary>
internal sealed class EdgeBuffer
{
    private const int LargestBlock = 1 << 22;

    private readonly List<Block> _blocks = [];
    private Block _last = new(0);

    public IReadOnlyList<Block> Blocks => _blocks;

    /// <summary>Whether sorting may overwrite the blocks and then let them go, which on a large graph halves the memory that building it takes.</summary>
    public bool IsUsedOnce { get; init; }

    public long Count { get; private set; }

    /// <summary>How many edges were given a weight, zero included.</summary>
    public long Weighted { get; private set; }

    public long ZeroWeights { get; private set; }

    /// <summary>How many of the edges were added as loops.</summary>
    public long Loops { get; private set; }

    public bool IsWeighted => Weighted > 0;

    /// <summary>What is wrong with a weight, as the end of a sentence, or null.</summary>
    public static string? WeightFault(double weight, bool signed = false) =>
        double.IsNaN(weight) ? "is not a number" : double.IsInfinity(weight) ? "is infinite" : weight < 0 && !signed ? "is negative" : null;

    /// <summary>A sentence to follow the fault, after a space, or nothing.</summary>
    public static string WeightAdvice(double weight) =>
        weight < 0 && double.IsFinite(weight) ? $" If negative weights mean conflict or opposition, use {Mention.Of("signed")}." : "";

    /// <summary>Adds an edge. A two-way edge can become a pair of arcs when the graph turns out to be directed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int source, int target, double? weight, bool twoWay)
    {
        Weighted += weight.HasValue ? 1 : 0;
        var value = weight.GetValueOrDefault(1);
        if (value == 0)
        {
            ZeroWeights++;
            return;
        }

        if (_last.Count == _last.Sources.Length)
        {
            _blocks.Add(_last = new Block((int)Math.Clamp(Count / 4, 256, LargestBlock)));
        }

        var block = _last;
        if (value != 1)
        {
            (block.Weights ?? block.StartWeights())[block.Count] = value;
        }

        block.Sources[block.Count] = source;
        block.Targets[block.Count++] = twoWay ? ~target : target;
        Count++;
        Loops += source == target ? 1 : 0;
    }

    public IEnumerable<(int Source, int Target, double Weight)> Edges()
    {
        foreach (var block in _blocks)
        {
            for (var edge = 0; edge < block.Count; edge++)
            {
                yield return (block.Sources[edge], block.TargetOf(edge), block.Weights?[edge] ?? 1);
            }
        }
    }

    /// <summary>Call it after the last edge.</summary>
    public void RemoveLoops()
    {
        foreach (var block in _blocks)
        {
            var kept = 0;
            for (var edge = 0; edge < block.Count; edge++)
            {
                if (block.Sources[edge] != block.TargetOf(edge))
                {
                    block.Weights?[kept] = block.Weights[edge];
                    block.Sources[kept] = block.Sources[edge];
                    block.Targets[kept++] = block.Targets[edge];
                }
            }

            Count -= block.Count - kept;
            block.Count = kept;
        }

        Loops = 0;
    }

    /// <summary>Keeps only the counts.</summary>
    public void Release()
    {
        _blocks.Clear();
        _last = new Block(0);
    }

    internal sealed class Block(int capacity)
    {
        public int[] Sources { get; } = HugePages.Array<int>(capacity);

        /// <summary>Complemented for a two-way edge.</summary>
        public int[] Targets { get; } = HugePages.Array<int>(capacity);

        /// <summary>Null while every weight is 1.</summary>
        public double[]? Weights { get; private set; }

        public int Count { get; set; }

        public int TargetOf(int edge) => Targets[edge] < 0 ? ~Targets[edge] : Targets[edge];

        public double[] StartWeights()
        {
            Weights = HugePages.Uninitialized<double>(Sources.Length);
            Array.Fill(Weights, 1);
            return Weights;
        }
    }
}
