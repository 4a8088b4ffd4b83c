using ModCsa.Graphs;
using ModCsa.Objectives;

namespace ModCsa.Analysis;

/// <summary>A partition whose score is Inside − resolution · Penalty, so that it is known at every resolution.</summary>
internal sealed class SweptPartition
{
    private readonly Lazy<bool> _isTrivial;
    private readonly Lazy<double?> _bits;

    public SweptPartition(Graph graph, Criterion criterion, int[] labels, int communities)
    {
        Labels = labels;
        Communities = communities;
        (Inside, Penalty) = ((ResolutionDefinition)criterion.Definition).Terms(graph, criterion, labels);
        _isTrivial = new(() => SaysNothingOf(graph));
        _bits = new(() => DescriptionLength.IsDefinedFor(graph) ? DescriptionLength.Of(graph, labels) : null);
    }

    public int[] Labels { get; }

    public int Communities { get; }

    public double Inside { get; }

    public double Penalty { get; }

    /// <summary>Whether nine in ten of the nodes that have an edge are in one community, or most of them are alone.</summary>
    public bool IsTrivial => _isTrivial.Value;

    /// <summary>Its description length, where that is defined.</summary>
    public double? Bits => _bits.Value;

    public double ScoreAt(double resolution) => Inside - resolution * Penalty;

    public bool Beats(SweptPartition other, double resolution) =>
        ScoreAt(resolution) - other.ScoreAt(resolution) > 1e-12 * (Math.Abs(Inside) + resolution * Math.Abs(Penalty));

    /// <summary>The resolution at which the two score alike, in six digits so that a user can repeat it.</summary>
    public double Crossing(SweptPartition other) => ResolutionRange.Round((Inside - other.Inside) / (Penalty - other.Penalty));

    private bool SaysNothingOf(Graph graph)
    {
        var hasEdge = new bool[graph.NodeCount];
        foreach (var (_, source, target) in graph.Edges())
        {
            hasEdge[source] = true;
            hasEdge[target] = true;
        }

        var sizes = new int[Communities];
        for (var node = 0; node < hasEdge.Length; node++)
        {
            sizes[Labels[node]] += hasEdge[node] ? 1 : 0;
        }

        var nodes = sizes.Sum();
        return sizes.Max() >= 0.9 * nodes || sizes.Count(size => size == 1) > nodes / 2;
    }
}
