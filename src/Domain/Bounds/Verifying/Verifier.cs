using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using static ModCsa.Bounds.CertificateFormat;
using static ModCsa.Bounds.CertificateReader;

namespace ModCsa.Bounds;

/// <summary>What a certificate proves. The gap is 0 when no partition at all is better.</summary>
/// <remarks>The ends are the bounds of the tree's ends, in its order, over the denominator of the score.</remarks>
internal sealed record Verdict(
    Objective Objective, double Resolution, int[] Labels, Fraction Score, Fraction UpperBound, Fraction Tolerance, List<BigInteger> Ends, long Stars)
{
    public int Branches => Ends.Count;

    public Fraction Gap => UpperBound with { Numerator = UpperBound.Numerator - Score.Numerator };

    public bool IsOptimal => Gap.Numerator * Tolerance.Denominator <= Tolerance.Numerator * Gap.Denominator;
}

/// <summary>
/// Recomputes a certificate's bound and its partition's score in exact arithmetic. With x = 1 for a pair in one community, every partition
/// obeys each star's inequality Σ x(centre, leaf) − Σ x(leaf, leaf) − Σ x(centre, centre) ≤ centres. So for any multipliers y ≥ 0,
/// score ≤ constant + Σ y·centres + Σ (c − load)·x, where a pair's load sums y times its coefficient in each star.
/// That holds whatever the stars are, so nothing in a certificate needs to be trusted.
/// </summary>
internal sealed class Verifier
{
    private readonly PairScores _exact;
    private readonly PairScores _scores;
    private readonly bool[] _isListed;
    private readonly int _nodes;
    private readonly BigInteger _withoutStars;

    /// <param name="scores">The graph and its objective.</param>
    /// <param name="listed">Different nodes, whose pairs are each scored even without an edge.</param>
    public Verifier(PairScores scores, int[] listed)
    {
        (_exact, _scores, _nodes) = (scores, scores.Merged, scores.Graph.NodeCount);
        _isListed = new bool[_nodes];
        Array.ForEach(listed, node => _isListed[node] = true);

        // A pair without an edge scores no more than its reward, and the rewards add up without visiting the pairs.
        _withoutStars = _scores.Constant + (_scores.Reward?.Within(new int[_nodes]) ?? 0);
        var listedPairs = listed.SelectMany(u => listed.Where(v => u < v), (u, v) => (U: u, V: v));
        foreach (var (u, v) in _scores.JoinedPairs().Where(pair => !_isListed[pair.U] || !_isListed[pair.V]).Concat(listedPairs))
        {
            _withoutStars += BigInteger.Max(0, _scores.Of(u, v).Score) - (_scores.Reward?.Of(u, v) ?? 0);
        }
    }

    /// <summary>The bound that needs no stars.</summary>
    public Fraction WithoutStars => new(_withoutStars, _scores.Denominator);

    /// <param name="graph">The network.</param>
    /// <param name="certificate">Any bytes.</param>
    /// <param name="prepare">Lets a caller that has the verifier for this objective, resolution and list already save a pass over the graph.</param>
    /// <param name="cancellation">Throws when cancelled.</param>
    public static Verdict Verify(
        Graph graph, ReadOnlySpan<byte> certificate, Func<Objective, double, int[], Verifier?>? prepare = null, CancellationToken cancellation = default)
    {
        CheckSize(certificate.Length);
        Require(certificate.StartsWith(Magic),
            certificate.IsEmpty ? "it is empty" : Magic.StartsWith(certificate) ? "it is cut short" : "it does not begin as a certificate does");
        var reader = new CertificateReader(certificate[Magic.Length..]);
        var version = reader.UpTo(int.MaxValue, "it is damaged");
        Require(version == CertificateFormat.Version, $"its version is {version}, and this program reads version {CertificateFormat.Version}");
        Require(reader.Rest.Length >= 8 && new CertificateReader(certificate[^8..]).Word() == Hash(certificate[..^8]),
            "it is damaged or cut short, as its checksum does not match");
        reader = new CertificateReader(reader.Rest[..^8]);

        var objective = reader.UpTo(1, "its objective is unknown") == 0 ? Objective.Modularity : Objective.Cpm;
        var resolution = BitConverter.UInt64BitsToDouble(reader.Word());
        Require(resolution is >= 0 and <= 1e100, "its resolution is out of range");
        MatchGraph(graph, ref reader);
        var labels = reader.Labels(graph.NodeCount);
        var listed = new int[reader.UpTo(MaxListedNodes, "it lists too many nodes")];
        for (var index = 0; index < listed.Length; index++)
        {
            listed[index] = reader.NodeAfter(index == 0 ? -1 : listed[index - 1], labels.Length);
        }

        var verifier = prepare?.Invoke(objective, resolution, listed) ?? new Verifier(new PairScores(graph, objective, resolution), listed);
        List<BigInteger> ends = [];
        var stars = verifier.Tree(ref reader, [], [], ends, cancellation);
        var bound = ends.Max();
        Require(reader.Rest.IsEmpty, "bytes follow its end");

        // Scores differ by whole steps, so part of a step is no room for a better one.
        var (score, step, denominator) = (verifier._exact.Of(labels), verifier._exact.Step, verifier._exact.Denominator);
        Require(bound >= score, "its bound is below its own partition, which is a fault in this program");
        var upperBound = new Fraction(bound - (bound - score) % step, denominator);
        return new Verdict(objective, resolution, labels, new(score, denominator), upperBound, verifier._exact.Tolerance, ends, stars);
    }

    public static void CheckSize(long bytes) => Require(bytes <= MaxBytes, $"it is larger than the {MaxBytes >> 20} MiB that a certificate can be");

    private static void MatchGraph(Graph graph, ref CertificateReader reader)
    {
        const string Other = "it is for another graph";
        string[] kinds = ["undirected", "directed", "two-mode"];
        var (kind, nodes, edges) = (reader.UpTo(2, "its kind of graph is unknown"), reader.UpTo(int.MaxValue, Other), reader.UpTo(int.MaxValue, Other));
        Require(graph.Kind != GraphKind.Layered, $"{Other}, without layers");
        Require(kind == KindOf(graph), $"{Other}, which is {kinds[kind]}, while this one was read as {kinds[KindOf(graph)]}");
        Require((nodes, edges) == (graph.NodeCount, graph.EdgeCount),
            $"{Other}, with {nodes:N0} nodes and {edges:N0} edges, while this one has {graph.NodeCount:N0} and {graph.EdgeCount:N0}");
        Require(edges > 0, "a graph without edges has no score");
        Require(reader.UpTo(nodes, Other) == LeftNodes(graph), $"{Other}, with other sides");

        // A graph from arrays has numbers for names. It is the same graph as the file that it was numbered from.
        var (areEqual, oursAreNumbers, itsAreNumbers) = (true, true, true);
        for (var node = 0; node < nodes; node++)
        {
            var (name, number) = (Encoding.UTF8.GetString(reader.Bytes(reader.UpTo(MaxBytes, Other))), $"{(node < LeftNodes(graph) ? node : node - LeftNodes(graph))}");
            areEqual &= name == graph.Names[node];
            oursAreNumbers &= graph.Names[node] == number;
            itsAreNumbers &= name == number;
        }

        Require(areEqual || oursAreNumbers || itsAreNumbers, $"{Other}, whose nodes have other names");
        Require(reader.Word() == Hash(graph), $"{Other}, with the same nodes but other edges or weights");
    }

    /// <summary>Bounds the partitions that obey the decisions: for some pairs, whether they are together. Returns the number of stars.</summary>
    private long Tree(
        ref CertificateReader reader, Dictionary<long, bool> decisions, Dictionary<long, long> loads, List<BigInteger> ends, CancellationToken cancellation)
    {
        if (reader.UpTo(SplitTag, "its tree is damaged") == LeafTag)
        {
            Require(ends.Count < MaxBranches, "its tree has too many branches");
            var (bound, stars) = Leaf(ref reader, decisions, loads, cancellation);
            ends.Add(bound);
            return stars;
        }

        var first = reader.NodeAfter(-1, _nodes);
        var pair = (long)first * _nodes + reader.NodeAfter(first, _nodes);
        Require(decisions.Count < MaxDepth, "its tree is too deep");
        Require(decisions.TryAdd(pair, true), "a branch decides one pair twice");
        var together = Tree(ref reader, decisions, loads, ends, cancellation);
        decisions[pair] = false;
        var apart = Tree(ref reader, decisions, loads, ends, cancellation);
        decisions.Remove(pair);
        return together + apart;
    }

    private (BigInteger Bound, long Stars) Leaf(
        ref CertificateReader reader, Dictionary<long, bool> decisions, Dictionary<long, long> loads, CancellationToken cancellation)
    {
        var exponent = reader.UpTo(2 * ExponentBias, "an exponent is out of range") - ExponentBias;
        var stars = reader.UpTo(MaxBytes, "it has too many stars");
        Span<int> members = stackalloc int[MaxStarSize], signs = stackalloc int[MaxStarSize];
        var (allowed, rightSides) = (MaxMultipliers, Int128.Zero);
        for (var star = 0; star < stars; star++)
        {
            cancellation.ThrowIfCancellationRequested();
            var multiplier = reader.Below(allowed, "a branch's multipliers are too large");
            allowed -= multiplier;
            var size = reader.Star(_nodes, members, signs);
            for (var second = 0; second < size; second++)
            {
                rightSides += signs[second] < 0 ? multiplier : 0;
                for (var first = 0; first < second; first++)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(loads, (long)members[first] * _nodes + members[second], out _) -= signs[first] * signs[second] * multiplier;
                }
            }

            Require(loads.Count <= MaxPairs, "a branch touches too many pairs");
        }

        // Everything is multiplied by 2^shift, which makes a multiplier's unit whole.
        var (shift, unit) = (Math.Max(0, -exponent), _scores.Denominator << Math.Max(0, exponent));
        var (whole, load) = (_withoutStars, rightSides);
        foreach (var pair in loads.Keys.Concat(decisions.Keys.Where(pair => !loads.ContainsKey(pair))))
        {
            cancellation.ThrowIfCancellationRequested();
            var (u, v, onPair) = ((int)(pair / _nodes), (int)(pair % _nodes), loads.GetValueOrDefault(pair));
            var (score, isJoined) = _scores.Of(u, v);
            whole -= isJoined || (_isListed[u] && _isListed[v]) ? BigInteger.Max(0, score) : _scores.Reward?.Of(u, v) ?? 0;
            if (decisions.TryGetValue(pair, out var together) ? together : score << shift > onPair * unit)
            {
                (whole, load) = (whole + score, load - onPair);
            }
        }

        // A partition's score is whole, so rounding down is safe.
        loads.Clear();
        return (BigInteger.Min(_withoutStars, whole + (((BigInteger)load * unit) >> shift)), stars);
    }
}
