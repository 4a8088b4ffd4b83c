using System.Numerics;
using ModCsa.Kernel;

namespace ModCsa.Bounds;

/// <summary>A pair as one of its nodes sees it.</summary>
/// <param name="Node">The other node.</param>
/// <param name="Together">The pair's x.</param>
/// <param name="Norm">What the pair adds to a star's squared norm: 1 / <see cref="Pair.Weight"/>.</param>
internal readonly record struct Link(int Node, float Together, float Norm);

/// <summary>
/// For each node, the others that the relaxation puts with it to some degree. Those of a positive pair come first.
/// Where most nodes are linked, it has the same as two matrices too, whose rows add up far faster.
/// </summary>
internal sealed class Support
{
    private const double Least = 1e-4;

    // The matrices are made where at least one pair in so many is a variable, so their memory follows the relaxation's.
    private const int MostPairsPerVariable = 10;

    private readonly int[] _starts;
    private readonly int[] _positives;
    private readonly Link[] _links;
    private readonly float[] _together = [];
    private readonly float[] _norms = [];

    /// <param name="model">The pairs' scores.</param>
    /// <param name="pairs">The relaxation's variables.</param>
    /// <param name="positiveAbove">The score from which a pair counts as positive.</param>
    /// <param name="earlier">One that is no longer needed, whose matrices are used again.</param>
    public Support(PairModel model, ReadOnlySpan<Pair> pairs, double positiveAbove, Support? earlier)
    {
        var nodes = model.NodeCount;
        _starts = new int[nodes + 1];
        _positives = new int[nodes];
        foreach (ref readonly var pair in pairs)
        {
            var counts = pair.Together > Least ? 1 : 0;
            _starts[pair.U + 1] += counts;
            _starts[pair.V + 1] += counts;
        }

        for (var node = 0; node < nodes; node++)
        {
            _starts[node + 1] += _starts[node];
        }

        _links = new Link[_starts[nodes]];
        var ends = _starts[1..];
        foreach (ref readonly var pair in pairs)
        {
            if (pair.Together > Least)
            {
                var isPositive = pair.Score > positiveAbove || pair.IsDecided;
                var link = new Link(pair.V, (float)pair.Together, NormOf(model, pair));
                _links[isPositive ? _starts[pair.U] + _positives[pair.U]++ : --ends[pair.U]] = link;
                _links[isPositive ? _starts[pair.V] + _positives[pair.V]++ : --ends[pair.V]] = link with { Node = pair.U };
            }
        }

        if ((long)nodes * nodes / 2 <= (long)MostPairsPerVariable * pairs.Length)
        {
            var cells = nodes * WidthOf(nodes);
            _together = earlier is { IsDense: true } ? earlier._together : new float[cells];
            _norms = earlier is { IsDense: true } ? earlier._norms : new float[cells];
            FillMatrices(model, pairs);
        }
    }

    public bool IsDense => _together.Length > 0;

    /// <summary>The length of a matrix's row: whole vectors.</summary>
    public static int WidthOf(int nodes) => Team.PartsOf(nodes, Vector<float>.Count) * Vector<float>.Count;

    public ReadOnlySpan<Link> Of(int node) => _links.AsSpan(_starts[node], _starts[node + 1] - _starts[node]);

    public ReadOnlySpan<Link> PositiveOf(int node) => _links.AsSpan(_starts[node], _positives[node]);

    public ReadOnlySpan<float> TogetherRow(int node) => RowOf(_together, node);

    public ReadOnlySpan<float> NormRow(int node) => RowOf(_norms, node);

    /// <summary>A partition near the solution: in random order, each node without a community founds one with those that are mostly with it.</summary>
    public int[] Round(RandomStream random)
    {
        int[] order = [.. Enumerable.Range(0, _positives.Length)], labels = new int[order.Length];
        Array.Fill(labels, -1);
        random.Shuffle(order);
        foreach (var node in order.Where(node => labels[node] < 0))
        {
            labels[node] = node;
            foreach (var (other, together, _) in Of(node))
            {
                labels[other] = labels[other] < 0 && together > 0.5 ? node : labels[other];
            }
        }

        return labels;
    }

    // A pair has no weight until the ascent has seen it.
    private static float NormOf(PairModel model, in Pair pair) =>
        1 / (pair.Weight > 0 ? pair.Weight : (float)Math.Min(1e30, Math.Abs(pair.Score) + model.LeastWeight));

    private Span<float> RowOf(float[] matrix, int node) => matrix.AsSpan(node * WidthOf(_positives.Length), WidthOf(_positives.Length));

    private void FillMatrices(PairModel model, ReadOnlySpan<Pair> pairs)
    {
        var lightness = model.Lightness;
        Array.Clear(_together);
        for (var node = 0; node < lightness.Length; node++)
        {
            var row = RowOf(_norms, node);
            for (var other = 0; other < lightness.Length; other++)
            {
                row[other] = lightness[node] * lightness[other];
            }

            row[node] = 0;
        }

        var width = WidthOf(lightness.Length);
        foreach (ref readonly var pair in pairs)
        {
            var (forth, back) = (pair.U * width + pair.V, pair.V * width + pair.U);
            _together[forth] = _together[back] = (float)pair.Together;
            _norms[forth] = _norms[back] = NormOf(model, pair);
        }
    }
}
