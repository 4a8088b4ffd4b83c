using System.Numerics;
using ModCsa.Graphs;

namespace ModCsa.Bounds;

/// <summary>
/// The verifier's <see cref="PairScores"/> in doubles, for the prover to compute with. A gain is a sum of pair scores,
/// in a unit that makes the average edge weigh about 1.
/// </summary>
internal sealed class PairModel
{
    private readonly Graph _graph;
    private readonly Term _penalty;
    private readonly Term? _reward;
    private readonly bool[] _isListed;
    private readonly int _weightExponent;
    private readonly PairScores _scores;

    public PairModel(PairScores exact)
    {
        (_graph, _scores) = (exact.Graph, exact.Merged);
        var heaviest = _graph.Weights?.Max(Math.Abs) ?? 1;
        _weightExponent = Math.Max(-1000, Math.ILogB(heaviest) + Math.ILogB(_graph.Weights?.Average(weight => Math.Abs(weight) / heaviest) ?? 1));
        var (edge, weight) = (_scores.OfEdge(0), Fraction.Of(_graph.Weight(0)));
        var one = BigInteger.Max(1, edge * weight.Denominator / weight.Numerator << _weightExponent);
        _penalty = new Term(_scores.Penalty, one);
        _reward = _scores.Reward is { } reward ? new Term(reward, one) : null;
        Listed = ListOf(exact);
        _isListed = new bool[NodeCount];
        Array.ForEach(Listed, node => _isListed[node] = true);
        Unit = new Fraction(one, _scores.Denominator).RoundUp();
        Step = new Fraction(exact.Step, one).RoundUp();

        var joined = _scores.JoinedPairs().Where(pair => !IsMerged(pair.U) && !IsMerged(pair.V)).Select(pair => (Math.Min(pair.U, pair.V), Math.Max(pair.U, pair.V)));
        var rewarded = Listed.SelectMany(u => Listed.Where(v => u < v && Null(u, v) > 0 && Weight(u, v) is null), (u, v) => (u, v));
        Pairs = [.. joined.Concat(rewarded)];
        Lightness = [.. Enumerable.Range(0, NodeCount).Select(node =>
            (float)(1 / Math.Sqrt(Math.Min(1e12, _penalty.Size(node) + (_reward?.Size(node) ?? 0)) + LeastWeight)))];
        Ceiling = Pairs.Sum(pair => Of(pair.U, pair.V).Untouched);
        if (_reward is not null)
        {
            Ceiling += _reward.Within(new int[NodeCount]) - _reward.Within([.. _isListed.Select((isListed, node) => isListed ? Listed[0] : node)])
                - Pairs.Sum(pair => _isListed[pair.U] && _isListed[pair.V] ? 0 : _reward.Of(pair.U, pair.V));
        }

        // A little under what counts as optimal, but no finer than doubles resolve.
        var optimal = new Fraction(exact.Tolerance.Numerator * _scores.Denominator, exact.Tolerance.Denominator * one).RoundUp();
        Tolerance = Math.Max(0.9 * Math.Max(Step, optimal), 1e-13 * Ceiling);
    }

    public int NodeCount => _graph.NodeCount;

    /// <summary>The nodes whose pairs the verifier scores one by one, ascending.</summary>
    public int[] Listed { get; }

    /// <summary>The pairs that count even when no star touches them, lower node first.</summary>
    public (int U, int V)[] Pairs { get; }

    /// <summary>Added to every <see cref="Pair.Weight"/>, so that none is 0.</summary>
    public double LeastWeight => 0.1 / (Pairs.Length + 1);

    /// <summary>For each node. The product of two is about 1 / <see cref="Pair.Weight"/>, where no edge joins them.</summary>
    public float[] Lightness { get; }

    /// <summary>The score that a gain of 1 stands for.</summary>
    public double Unit { get; }

    /// <summary>No two partitions differ by a smaller gain.</summary>
    public double Step { get; }

    /// <summary>The bound on the gain without any star.</summary>
    public double Ceiling { get; }

    /// <summary>A gap this small counts as closed.</summary>
    public double Tolerance { get; }

    /// <summary>A closed gap is worth further rounds down to this, since no partition at all is better then.</summary>
    public double ExactGap => Step < 1e-3 * Tolerance ? Tolerance : 0.9 * Step;

    /// <summary>Those with the most negative strength, since the others' pairs have little reward to overstate.</summary>
    public static int[] ListOf(PairScores scores) => scores.Reward is not { Factor.IsZero: false } reward ? [] :
    [
        .. Enumerable.Range(0, scores.Graph.NodeCount).Where(node => reward.Out[node] + reward.In[node] > 0)
            .OrderByDescending(node => reward.Out[node] + reward.In[node]).Take(CertificateFormat.MaxListedNodes).Order(),
    ];

    /// <summary>A pair's score, and what the verifier allows for it while no star touches it.</summary>
    public (double Score, double Untouched) Of(int u, int v)
    {
        var weight = Weight(u, v);
        var score = (weight ?? 0) + Null(u, v);
        return (score, weight is not null || (_isListed[u] && _isListed[v]) ? Math.Max(0, score) : _reward?.Of(u, v) ?? 0);
    }

    /// <summary>Puts each merged leaf with its neighbour, and returns the partition's gain.</summary>
    public double Complete(int[] labels)
    {
        var gain = 0.0;
        foreach (var (edge, u, v) in _graph.Edges())
        {
            if (IsMerged(u) || IsMerged(v))
            {
                labels[u] = labels[v] = labels[IsMerged(u) ? v : u];
            }
            else if (u != v && labels[u] == labels[v])
            {
                gain += Math.ScaleB(_graph.Weight(edge), -_weightExponent);
            }
        }

        return gain + _penalty.Within(labels) + (_reward?.Within(labels) ?? 0);
    }

    private bool IsMerged(int node) => _reward is null && _scores.Penalty.Out[node].IsZero && _scores.Penalty.In[node].IsZero;

    private double Null(int u, int v) => _penalty.Of(u, v) + (_reward?.Of(u, v) ?? 0);

    private double? Weight(int u, int v)
    {
        var (forth, back) = (_graph.FindEdge(u, v), _graph.IsDirected ? _graph.FindEdge(v, u) : -1);
        return forth < 0 && back < 0 ? null : Math.ScaleB((forth < 0 ? 0 : _graph.Weight(forth)) + (back < 0 ? 0 : _graph.Weight(back)), -_weightExponent);
    }

    private sealed class Term
    {
        private readonly double _factor;
        private readonly double[] _out;
        private readonly double[] _in;

        public Term(NullTerm term, BigInteger one)
        {
            var shift = (int)Math.Max(0, term.Out.Concat(term.In).Max().GetBitLength() - 200);
            _factor = Math.Clamp(new Fraction(term.Factor << (2 * shift), one).RoundUp(), -1e120, 1e120);
            _out = Array.ConvertAll(term.Out, strength => (double)(strength >> shift));
            _in = term.In == term.Out ? _out : Array.ConvertAll(term.In, strength => (double)(strength >> shift));
        }

        public double Of(int u, int v) => _factor * (_out[u] * _in[v] + _out[v] * _in[u]);

        /// <summary>About the size of the term between two nodes like this one.</summary>
        public double Size(int node) => Math.Abs(_factor) * (_out[node] + _in[node]) * (_out[node] + _in[node]) / 2;

        public double Within(int[] labels)
        {
            double[] outward = new double[labels.Length], inward = new double[labels.Length];
            var sum = 0.0;
            for (var node = 0; node < labels.Length; node++)
            {
                sum += _out[node] * inward[labels[node]] + _in[node] * outward[labels[node]];
                outward[labels[node]] += _out[node];
                inward[labels[node]] += _in[node];
            }

            return _factor * sum;
        }
    }
}
