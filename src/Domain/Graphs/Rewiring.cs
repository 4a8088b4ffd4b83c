using ModCsa.Kernel;

namespace ModCsa.Graphs;

/// <summary>
/// Draws a random graph with a given one's degrees, by the switching chain. A step picks two pairs of nodes of one kind, a-b and c-d.
/// If a-d and c-b are both of one other kind, the two kinds change places, which leaves every node with as many pairs of each.
/// A pair's kind is the sign of its edge, or none. So the usual swap of two edges' ends is one case, and an exchange of signs in a
/// complete graph is another.
/// </summary>
/// <remarks>
/// Each step is as likely as its reverse, and a step that fails still counts, so the chain tends to the uniform distribution.
/// Pairs of the commonest kind are not listed: a sparse graph moves its edges, and a dense one its gaps. Either way most steps succeed.
/// Each layer is rewired by itself. Direction and sides are kept by never turning a pair round. Loops stay where they are.
/// The other edges' weights are dealt out at random among the edges of their layer and sign, so strengths are not kept.
/// </remarks>
internal sealed class Rewiring
{
    // Each listed pair then takes part in twenty steps on average.
    private const int StepsPerPair = 10;

    // A tiny graph's steps fail more often, and cost nothing.
    private const int LeastSteps = 1000;

    private readonly Graph _graph;
    private readonly RandomStream _random;
    private readonly bool _pairsHaveOrder;
    private readonly int _start;
    private readonly int _end;
    private readonly List<double>[] _weights = [[], [], []];
    private readonly Kind _commonest;

    // The listed pairs, sorted by kind. A place in the list keeps its kind, and the pair in it changes.
    private readonly PairList _list;
    private readonly int[] _kindStarts = new int[4];

    /// <summary>Lists the pairs of the layer whose nodes are those from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    private Rewiring(Graph graph, int start, int end, RandomStream random)
    {
        _graph = graph;
        _random = random;
        _pairsHaveOrder = graph.IsDirected || graph.Kind == GraphKind.TwoMode;
        _start = start;
        _end = end;

        List<NodePair>[] byKind = [[], [], []];
        for (var source = start; source < end; source++)
        {
            for (var edge = graph.Offsets[source]; edge < graph.Offsets[source + 1]; edge++)
            {
                if (graph.Targets[edge] != source)
                {
                    var kind = (int)(graph.Weight(edge) > 0 ? Kind.Positive : Kind.Negative);
                    byKind[kind].Add(new NodePair(source, graph.Targets[edge]));
                    _weights[kind].Add(graph.Weight(edge));
                }
            }
        }

        long positive = byKind[(int)Kind.Positive].Count, negative = byKind[(int)Kind.Negative].Count;
        _commonest = PairCount() - positive - negative >= Math.Max(positive, negative) ? Kind.None
            : positive >= negative ? Kind.Positive
            : Kind.Negative;
        if (_commonest != Kind.None)
        {
            byKind[(int)Kind.None].AddRange(AllPairs().Where(pair => graph.FindEdge(pair.Source, pair.Target) < 0));
            byKind[(int)_commonest].Clear();
        }

        _list = new PairList([.. byKind[0], .. byKind[1], .. byKind[2]]);
        for (var kind = 0; kind < byKind.Length; kind++)
        {
            _kindStarts[kind + 1] = _kindStarts[kind] + byKind[kind].Count;
        }
    }

    private enum Kind
    {
        Positive,
        Negative,
        None,
    }

    /// <summary>The same seed gives the same graph on every machine. Its nodes have their places, and no names.</summary>
    public static Graph Of(Graph graph, long seed)
    {
        var random = new RandomStream(seed, stream: 0);
        var edges = new DerivedEdges(graph);
        var starts = graph.LayerStarts();
        for (var layer = 0; layer + 1 < starts.Length; layer++)
        {
            var chain = new Rewiring(graph, starts[layer], starts[layer + 1], random);
            chain.Mix();
            chain.AddTo(edges);
        }

        return edges.ToGraph();
    }

    private void Mix()
    {
        var count = _list.Pairs.Length;
        var steps = count < 2 ? 0 : Math.Max(LeastSteps, (long)StepsPerPair * count);
        for (var step = 0L; step < steps; step++)
        {
            var first = _random.Below(count);
            var kind = (int)KindAt(first);
            Step(first, _kindStarts[kind] + _random.Below(_kindStarts[kind + 1] - _kindStarts[kind]));
        }
    }

    private void Step(int first, int second)
    {
        var (a, b) = _list.Pairs[first];
        var (c, d) = _list.Pairs[second];

        // A pair without an order is turned round half of the time. A branch here would be mispredicted as often.
        var turn = _pairsHaveOrder ? 0 : (c ^ d) & -_random.Below(2);
        (c, d) = (c ^ turn, d ^ turn);
        if (a == d || c == b)
        {
            return;
        }

        // Where the two pairs share an end, the crossed pairs are those two again, and so of the same kind.
        var (ad, cb) = (PairOf(a, d), PairOf(c, b));
        var third = _list.Find(ad);
        if (KindAt(third) == KindAt(first))
        {
            return;
        }

        var fourth = _list.Find(cb);
        if (KindAt(fourth) == KindAt(third))
        {
            _list.Exchange(first, ad, third);
            _list.Exchange(second, cb, fourth);
        }
    }

    private void AddTo(DerivedEdges edges)
    {
        foreach (var kind in new[] { Kind.Positive, Kind.Negative })
        {
            var weights = _weights[(int)kind];
            var pairs = kind == _commonest
                ? AllPairs().Where(pair => _list.Find(pair) == PairList.Unlisted).ToArray()
                : _list.Pairs[_kindStarts[(int)kind].._kindStarts[(int)kind + 1]];
            int[] order = [.. Enumerable.Range(0, pairs.Length)];
            _random.Shuffle(order);
            for (var index = 0; index < pairs.Length; index++)
            {
                edges.Add(pairs[index].Source, pairs[index].Target, weights[order[index]]);
            }
        }

        for (var node = _start; node < _end; node++)
        {
            if (_graph.FindEdge(node, node) is >= 0 and var loop)
            {
                edges.Add(node, node, _graph.Weight(loop));
            }
        }
    }

    private Kind KindAt(int place) => place == PairList.Unlisted ? _commonest
        : place < _kindStarts[1] ? Kind.Positive
        : place < _kindStarts[2] ? Kind.Negative
        : Kind.None;

    /// <summary>Without an order, the lower node comes first.</summary>
    private NodePair PairOf(int source, int target)
    {
        var turn = _pairsHaveOrder ? 0 : (source ^ target) & ((target - source) >> 31);
        return new NodePair(source ^ turn, target ^ turn);
    }

    private long PairCount()
    {
        long nodes = _end - _start;
        return _graph.Parts is { Kind: GraphKind.TwoMode, Starts: [_, var left, _] } ? left * (nodes - left)
            : _graph.IsDirected ? nodes * (nodes - 1)
            : nodes * (nodes - 1) / 2;
    }

    /// <summary>Every pair that could have an edge. Only a dense layer asks for them.</summary>
    private IEnumerable<NodePair> AllPairs()
    {
        int? firstRight = _graph.Kind == GraphKind.TwoMode ? _graph.Parts!.Starts[1] : null;
        for (var source = _start; source < (firstRight ?? _end); source++)
        {
            for (var target = firstRight ?? (_graph.IsDirected ? _start : source + 1); target < _end; target++)
            {
                if (target != source)
                {
                    yield return new NodePair(source, target);
                }
            }
        }
    }
}
