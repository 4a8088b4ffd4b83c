namespace ModCsa.Objectives;

/// <summary>The nodes' sizes under CPM in fixed point, so that a community's size is exact in any order of summing.</summary>
internal sealed class WholeSizes
{
    // The kernel adds sizes as doubles, which hold whole numbers up to 2^53.
    private const int Bits = 50;

    private readonly long[]? _values;

    public WholeSizes(Graph graph)
    {
        if (graph.Sizes is not { } sizes)
        {
            Total = graph.NodeCount;
            Squares = graph.NodeCount;
            return;
        }

        var total = sizes.Sum();
        if (total >= 1L << Bits || !Array.TrueForAll(sizes, double.IsInteger))
        {
            Unit = Math.ScaleB(1, Math.ILogB(total) + 1 - Bits);
        }

        _values = Array.ConvertAll(sizes, size => size == 0 ? 0 : Math.Max(1, (long)Math.Round(size / Unit)));
        Total = _values.Sum();
        Squares = _values.Sum(size => (double)size * size);
        Smallest = _values.Where(size => size > 0).DefaultIfEmpty(1).Min();
    }

    /// <summary>The real size that 1 stands for.</summary>
    public double Unit { get; } = 1;

    public double Total { get; }

    /// <summary>The sum of each size times itself.</summary>
    public double Squares { get; }

    /// <summary>Of those above 0.</summary>
    public double Smallest { get; } = 1;

    public long this[int node] => _values?[node] ?? 1;
}
