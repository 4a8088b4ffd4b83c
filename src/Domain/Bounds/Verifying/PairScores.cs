using System.Numerics;
using ModCsa.Graphs;

namespace ModCsa.Bounds;

/// <summary>One term of a null model. It adds Factor · (Out[u]·In[v] + Out[v]·In[u]) to the pair u, v.</summary>
internal sealed record NullTerm(BigInteger Factor, BigInteger[] Out, BigInteger[] In)
{
    public BigInteger Of(int u, int v) => Factor * (Out[u] * In[v] + Out[v] * In[u]);

    /// <summary>The sum over all pairs of nodes with the same label.</summary>
    public BigInteger Within(int[] labels)
    {
        BigInteger[] outward = new BigInteger[labels.Max() + 1], inward = new BigInteger[outward.Length];
        BigInteger sum = 0;
        for (var node = 0; node < labels.Length; node++)
        {
            sum += Out[node] * inward[labels[node]] + In[node] * outward[labels[node]];
            outward[labels[node]] += Out[node];
            inward[labels[node]] += In[node];
        }

        return Factor * sum;
    }
}

/// <summary>
/// Modularity or CPM in whole numbers: Denominator · score = Constant + Σ c(u, v) over the pairs that share a community.
/// It is written from the definitions, and shares nothing with the search.
/// </summary>
internal sealed class PairScores
{
    private readonly BigInteger _weightOfOne;
    private readonly BigInteger _edgeFactor;
    private readonly BigInteger _loops;
    private readonly bool _isModularity;

    public PairScores(Graph graph, Objective objective, double resolution)
    {
        if (graph.Sizes is not null)
        {
            throw new InputException($"No certificate covers a graph with {Mention.Of("node-sizes")}.");
        }

        (Graph, _isModularity) = (graph, objective == Objective.Modularity);
        _weightOfOne = graph.Weights?.Max(weight => Fraction.Of(weight).Denominator) ?? 1;
        var (gamma, one) = Fraction.Of(resolution);
        BigInteger[] plusOut = Zeros(), plusIn = Zeros(), minusOut = Zeros(), minusIn = Zeros();
        BigInteger plus = 0, minus = 0, divisor = 0;
        var isSymmetric = !graph.IsDirected && graph.Kind != GraphKind.TwoMode;
        foreach (var (edge, u, v) in graph.Edges())
        {
            var weight = Weight(edge);
            var (size, outward, inward) = weight.Sign > 0 ? (weight, plusOut, plusIn) : (-weight, minusOut, minusIn);
            (weight.Sign > 0 ? ref plus : ref minus) += size;
            divisor = divisor.IsOne ? divisor : BigInteger.GreatestCommonDivisor(divisor, size);
            _loops += u == v ? weight : 0;
            outward[u] += size;
            (isSymmetric ? outward : inward)[v] += size;
        }

        if (_isModularity)
        {
            // What each sign's null model divides by. A sign without edges has no strengths, so any number serves.
            var (plusScale, minusScale) = (BigInteger.Max(1, plus * (isSymmetric ? 4 : 1)), BigInteger.Max(1, minus * (isSymmetric ? 4 : 1)));
            _edgeFactor = one * plusScale * minusScale;
            Denominator = _edgeFactor * (plus + minus);
            Penalty = new NullTerm(-gamma * minusScale * plus.Sign, plusOut, isSymmetric ? plusOut : plusIn);
            Reward = minus.IsZero ? null : new NullTerm(gamma * plusScale, minusOut, isSymmetric ? minusOut : minusIn);
        }
        else
        {
            // Each pair counts from both ends, or in a two-mode graph from its left one only.
            var left = CertificateFormat.LeftNodes(graph);
            var isTwoMode = graph.Kind == GraphKind.TwoMode;
            for (var node = 0; node < graph.NodeCount; node++)
            {
                (plusOut[node], plusIn[node]) = !isTwoMode ? (1, 1) : node < left ? (1, 0) : (0, 1);
            }

            _edgeFactor = 2 * one;
            Denominator = _edgeFactor * _weightOfOne;
            Penalty = new NullTerm(-gamma * _weightOfOne * (isSymmetric ? 1 : 2), plusOut, isTwoMode ? plusIn : plusOut);
        }

        Step = Terms.Aggregate(_edgeFactor * divisor, (step, term) =>
            BigInteger.GreatestCommonDivisor(step, term.Factor * (_isModularity ? divisor * divisor : 1) * (term.Out == term.In ? 2 : 1)));
        var unit = Fraction.Of(_isModularity || graph.Weights is null
            ? 1
            : Math.Clamp(resolution, graph.Weights.Min(Math.Abs), graph.Weights.Max(Math.Abs)));
        Tolerance = unit with { Denominator = unit.Denominator * 1_000_000 };
        Merged = WithLeavesMerged(_isModularity && resolution <= 1 && Reward is null);

        BigInteger[] Zeros() => new BigInteger[graph.NodeCount];
    }

    public Graph Graph { get; }

    public BigInteger Denominator { get; }

    /// <summary>It divides every c(u, v), and so the difference between any two partitions.</summary>
    public BigInteger Step { get; }

    /// <summary>
    /// The largest gap that counts as optimal: a millionth of the score's unit. Modularity's unit is 1. CPM's is the resolution, which
    /// says what weights matter, but at least the lightest weight and at most the heaviest.
    /// </summary>
    public Fraction Tolerance { get; }

    /// <summary>The term that is never positive.</summary>
    public NullTerm Penalty { get; private set; }

    /// <summary>The term that is never negative: the null model of the negative edges, if there are any.</summary>
    public NullTerm? Reward { get; }

    /// <summary>The scores to bound. They agree with these on one of the best partitions, so their maximum is no lower.</summary>
    public PairScores Merged { get; }

    public BigInteger Constant => _edgeFactor * _loops + (_isModularity ? Sum(Terms.Select(term => term.Factor * Sum(term.Out.Zip(term.In, BigInteger.Multiply)))) : 0);

    private NullTerm[] Terms => Reward is null ? [Penalty] : [Penalty, Reward];

    /// <summary>c(u, v), and whether an edge joins the two.</summary>
    public (BigInteger Score, bool IsJoined) Of(int u, int v)
    {
        var (forth, back) = (Graph.FindEdge(u, v), Graph.IsDirected ? Graph.FindEdge(v, u) : -1);
        return (OfEdge(forth) + OfEdge(back) + Penalty.Of(u, v) + (Reward?.Of(u, v) ?? 0), forth >= 0 || back >= 0);
    }

    public BigInteger OfEdge(int edge) => edge < 0 ? 0 : _edgeFactor * Weight(edge);

    public BigInteger Of(int[] labels) => Constant + Sum(Terms.Select(term => term.Within(labels))) + _edgeFactor *
        Sum(Graph.Edges().Where(edge => edge.Source != edge.Target && labels[edge.Source] == labels[edge.Target]).Select(edge => Weight(edge.Index)));

    /// <summary>Each pair of different nodes that an edge joins, once.</summary>
    public IEnumerable<(int U, int V)> JoinedPairs() => Graph.Edges()
        .Where(edge => edge.Source < edge.Target || (edge.Source > edge.Target && Graph.FindEdge(edge.Target, edge.Source) < 0))
        .Select(edge => (edge.Source, edge.Target));

    private static BigInteger Sum(IEnumerable<BigInteger> values) => values.Aggregate(BigInteger.Zero, BigInteger.Add);

    private BigInteger Weight(int edge) =>
        Graph.Weights is { } weights && Fraction.Of(weights[edge]) is var weight ? weight.Numerator * (_weightOfOne / weight.Denominator) : 1;

    /// <summary>
    /// A node with one edge never loses by joining its neighbour, since the edge outweighs the node's penalty with all others.
    /// While the two are together, it makes no difference which of them carries the strength.
    /// </summary>
    private PairScores WithLeavesMerged(bool isSafe)
    {
        var ends = new int[Graph.NodeCount];
        foreach (var (_, u, v) in Graph.Edges())
        {
            ends[u]++;
            ends[v]++;
        }

        BigInteger[] outward = [.. Penalty.Out], inward = Penalty.In == Penalty.Out ? outward : [.. Penalty.In];
        foreach (var (_, u, v) in Graph.Edges().Where(edge => isSafe && (ends[edge.Source] == 1) != (ends[edge.Target] == 1)))
        {
            var (leaf, neighbour) = ends[u] == 1 ? (u, v) : (v, u);
            (outward[neighbour], outward[leaf]) = (outward[neighbour] + outward[leaf], 0);
            (inward[neighbour], inward[leaf]) = (inward[neighbour] + inward[leaf], 0);
        }

        var merged = (PairScores)MemberwiseClone();
        merged.Penalty = new NullTerm(Penalty.Factor, outward, inward);
        return merged;
    }
}
