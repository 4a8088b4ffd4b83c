using System.Runtime.CompilerServices;
using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>
/// The planted partition's <see cref="DescriptionLength"/>, less what no partition changes. Quality is its negative. It has a term for each
/// community, in its size n, its degrees K and its edges w_c, and one for the whole, in the number of communities B and the edges w inside them:
/// <code>
/// ln (K+n−1)! − ln (n−1)! − ln n! − ln w_c! − w_c·ln 2
/// ln C(N−1, B−1) + ln C(B+w−1, w) + (m−w)·ln(B(B−1)/2) − ln (m−w)! + ln(m+1)
/// </code>
/// Among clusters, B and w are not those of any partition that is sought. So clusters are weighed by modularity, to which
/// the model's likelihood comes down once its rates of edges inside and between communities are held fixed (Newman 2016).
/// Those rates, and so the resolution, are taken from the communities that are being refined.
/// </summary>
/// <remarks>A mass's Out is its degrees, and its In is its size.</remarks>
internal struct PlantedPartition(int capacity, int nodes, int edges, LogFactorials logs, double tolerance) : IObjective
{
    private readonly Community[] _communities = HugePages.Array<Community>(capacity);
    private Mass[] _masses = [];
    private int _labelCount;
    private double _clusterResolution = 1;

    // B and w. Between Remove and Add, the removed node is a community of its own.
    private int _count;
    private int _inside;

    // The terms in B, with the removed node alone and with it in company. They take logarithms, and B seldom changes.
    private CountTerms _alone;
    private CountTerms _joined;

    private Community _node;
    private double _lengthAlone;
    private double _clusterPenalty;

    public static bool IsLinear => false;

    public static bool CanDraft => true;

    public static bool HasAdditiveTotals => false;

    public static bool SplitsNeverLose => false;

    public static bool MayGainUnlinked => true;

    public static bool HasAnchors => false;

    public bool WeighsClusters
    {
        get;
        set
        {
            _clusterResolution = value && !field ? ImpliedResolution() : _clusterResolution;
            field = value;
        }
    }

    /// <summary>Communities cost bits, and like degrees save some, so a node that its links hardly hold may do best among others with few links.</summary>
    public readonly bool LooksBeyondLinks => !WeighsClusters;

    public readonly int AnchoredElsewhere => -1;

    public readonly double Tolerance => tolerance;

    public void Load(Level level, int[] labels, Team? team)
    {
        _masses = level.Masses;
        _labelCount = level.Count;
        Array.Clear(_communities, 0, level.Count);
        for (var node = 0; node < level.Count; node++)
        {
            var label = labels[node];
            var link = 0L;
            foreach (var arc in WeighsClusters ? default : level.ArcsOf(node))
            {
                link += arc.Weight & -(long)Unchecked.Bit((arc.Target < node) & (labels.At(arc.Target) == label));
            }

            _communities[label] = _communities[label].With(Alone(node), link);
        }

        _count = 0;
        _inside = 0;
        foreach (ref var community in _communities.AsSpan(0, WeighsClusters ? 0 : level.Count))
        {
            _count += Unchecked.Bit(community.Size > 0);
            _inside += community.Edges;
            community.Length = LengthOf(community);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int node, int community, long link)
    {
        ref var home = ref _communities.At(community);
        _node = Alone(node);
        home = home.Without(_node, link);
        if (WeighsClusters)
        {
            _clusterPenalty = _clusterResolution * _node.Degrees / (2.0 * edges);
            return;
        }

        home.Length = LengthOf(home);
        _count += Unchecked.Bit(home.Size > 0);
        _inside -= (int)link;
        if (_alone.Count != _count)
        {
            _alone = TermsOf(_count);
            _joined = TermsOf(Math.Max(1, _count - 1));
        }

        _lengthAlone = LengthOf(_node) + LengthOfWhole(_alone, _inside);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Gain(int community, long link)
    {
        ref var other = ref _communities.At(community);
        if (WeighsClusters)
        {
            return link - _clusterPenalty * other.Degrees;
        }

        return other.Size == 0 ? 0 : _lengthAlone + other.Length - (LengthOf(other.With(_node, link)) + LengthOfWhole(_joined, _inside + (int)link));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node, int community, long link)
    {
        ref var home = ref _communities.At(community);
        _count -= Unchecked.Bit(home.Size > 0);
        _inside += (int)link;
        home = home.With(_node, link);
        home.Length = WeighsClusters ? 0 : LengthOf(home);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Copy(int community, int draft) => _communities.At(draft) = _communities.At(community);

    public void SetStrictness(double strictness) => _clusterResolution = strictness;

    public readonly void Prefetch(int community) => Unchecked.Prefetch(ref _communities.At(community));

    public readonly double MostGain(long link) => WeighsClusters ? link : double.PositiveInfinity;

    public readonly double Attraction(int community) =>
        (double)_communities[community].Size / (_communities[community].Size + _communities[community].Degrees);

    public readonly double Quality(Level level, int[] labels, Team? team)
    {
        var length = 0.0;
        foreach (ref var community in _communities.AsSpan(0, level.Count))
        {
            length += community.Length;
        }

        return -(length + LengthOfWhole(TermsOf(Math.Max(1, _count)), _inside));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Community Alone(int node)
    {
        ref var mass = ref _masses.At(node);
        return new Community((int)mass.In, (int)mass.Inner, mass.Out);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double LengthOf(in Community community) => community.Size == 0 ? 0
        : logs[community.Degrees + community.Size - 1] - logs[community.Size - 1] - logs[community.Size]
            - logs[community.Edges] - community.Edges * logs[2];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double LengthOfWhole(in CountTerms terms, int inside) =>
        terms.Length + logs[(long)terms.Count + inside - 1] - logs[inside] + (edges - inside) * terms.PerEdgeBetween - logs[edges - inside];

    /// <summary>The logarithmic mean of the two rates. Each is a share of the edges over the share that chance would put there.</summary>
    private readonly double ImpliedResolution()
    {
        var squares = 0.0;
        foreach (ref var community in _communities.AsSpan(0, _labelCount))
        {
            squares += (double)community.Degrees * community.Degrees;
        }

        var byChance = squares / (4.0 * edges * edges);
        var inside = (_inside + 0.5) / (edges + 1.0);
        if (byChance <= 0 || inside <= 1.001 * byChance)
        {
            return 1;
        }

        var rateInside = inside / byChance;
        var rateBetween = (1 - inside) / (1 - byChance);
        return (rateInside - rateBetween) / PortableMath.Log(rateInside / rateBetween);
    }

    private readonly CountTerms TermsOf(int count)
    {
        var length = logs[nodes - 1] - logs[nodes - count] - 2 * logs[count - 1];
        return count == 1
            ? new CountTerms(count, length, 0)
            : new CountTerms(count, length + LogFactorials.Log(edges + 1.0), LogFactorials.Log(count * (count - 1.0) / 2));
    }

    /// <summary>A community's totals, and its term of the length.</summary>
    private record struct Community(int Size, int Edges, long Degrees, double Length = 0)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Community With(in Community node, long link) => new(Size + node.Size, Edges + node.Edges + (int)link, Degrees + node.Degrees);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Community Without(in Community node, long link) => new(Size - node.Size, Edges - node.Edges - (int)link, Degrees - node.Degrees);
    }

    /// <summary>What so many communities cost, and what each edge between them costs to name its two.</summary>
    private readonly record struct CountTerms(int Count, double Length, double PerEdgeBetween);
}
