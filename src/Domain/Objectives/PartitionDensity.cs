using System.Runtime.CompilerServices;
using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>
/// Σ m_c(m_c − n_c + 1) / ((n_c − 2)(n_c − 1)), for communities of m_c edges that touch n_c vertices. The nodes of
/// a level are sets of edges, and a mass's Out counts them.
/// </summary>
/// <remarks>
/// Every tree scores 0, so no single move could lead from lone edges to a first cycle. Gains therefore break ties
/// by the link, with a weight just above rounding. The quality leaves that out.
/// </remarks>
internal struct PartitionDensity(int capacity, Level edges, Incidence edgeIncidence, double tolerance) : IObjective
{
    private readonly Community[] _communities = new Community[capacity];
    private readonly ConditionalWeakTable<Level, Incidence> _incidences = [];
    private Incidence _incidence = new();
    private Mass[] _masses = [];
    private int[] _labels = [];

    // Every look at a junction has its own number, so that nothing needs clearing between moves.
    private long _look;
    private long _lookBeforeMove;
    private Community _node;

    public static bool IsLinear => false;

    // Weighing a move marks the neighbouring communities, which threads cannot do at once.
    public static bool CanDraft => false;

    public static bool HasAdditiveTotals => false;

    public static bool SplitsNeverLose => false;

    public static bool MayGainUnlinked => false;

    public static bool HasAnchors => false;

    public readonly bool LooksBeyondLinks => false;

    public readonly int AnchoredElsewhere => -1;

    public bool WeighsClusters { get; set; }

    public readonly double Tolerance => tolerance;

    public void Load(Level level, int[] labels, Team? team)
    {
        (_incidence, _masses, _labels) = (IncidenceOf(level), level.Masses, labels);
        Array.Clear(_communities, 0, level.Count);
        for (var node = 0; node < level.Count; node++)
        {
            ref var community = ref _communities[labels[node]];
            community.Edges += (int)_masses[node].Out;
            community.Vertices += _incidence.OwnVertices(node);
        }

        for (var junction = 0; junction < _incidence.Junctions; junction++)
        {
            _look++;
            foreach (var node in _incidence.NodesAt(junction))
            {
                ref var community = ref _communities.At(labels.At(node));
                community.Vertices += Unchecked.Bit(community.LastLook != _look);
                community.LastLook = _look;
            }
        }

        foreach (ref var community in _communities.AsSpan(0, level.Count))
        {
            community.Term = TermOf(community.Edges, community.Vertices);
        }
    }

    public void Remove(int node, int community, long link)
    {
        var places = _incidence.PlacesOf(node);
        _node = default;
        Grow(ref _node, (int)_masses.At(node).Out, _incidence.OwnVertices(node) + places.Length);
        _lookBeforeMove = _look;
        foreach (var place in places)
        {
            _look++;
            foreach (var other in _incidence.NodesAt(_incidence.JunctionAt(place)))
            {
                ref var neighbour = ref _communities.At(_labels.At(other));
                if (other != node && neighbour.LastLook != _look)
                {
                    neighbour.Shared = SharedWith(neighbour) + 1;
                    neighbour.LastLook = _look;
                }
            }
        }

        ref var home = ref _communities.At(community);
        Grow(ref home, -_node.Edges, SharedWith(home) - _node.Vertices);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Gain(int community, long link)
    {
        ref var target = ref _communities.At(community);
        var joined = TermOf(target.Edges + _node.Edges, target.Vertices + _node.Vertices - SharedWith(target));
        return joined - target.Term - _node.Term + 2 * tolerance * link;
    }

    public readonly void Add(int node, int community, long link)
    {
        ref var target = ref _communities.At(community);
        Grow(ref target, _node.Edges, _node.Vertices - SharedWith(target));
    }

    public readonly void Prefetch(int community) => Unchecked.Prefetch(ref _communities.At(community));

    public readonly double MostGain(long link) => double.PositiveInfinity;

    public readonly double Attraction(int community) => 0;

    public readonly double Quality(Level level, int[] labels, Team? team)
    {
        var quality = 0.0;
        foreach (ref var community in _communities.AsSpan(0, level.Count))
        {
            quality += community.Term;
        }

        return quality;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double TermOf(long edges, long vertices) =>
        vertices <= 2 ? 0 : (double)(edges * (edges - vertices + 1)) / ((vertices - 2) * (vertices - 1));

    private static void Grow(ref Community community, int edges, int vertices)
    {
        community.Edges += edges;
        community.Vertices += vertices;
        community.Term = TermOf(community.Edges, community.Vertices);
    }

    /// <summary>How many of the removed node's vertices the community touches without it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int SharedWith(in Community community) => community.Shared & -Unchecked.Bit(community.LastLook > _lookBeforeMove);

    private readonly Incidence IncidenceOf(Level level)
    {
        if (level == edges)
        {
            return edgeIncidence;
        }

        var incidence = _incidences.GetValue(level, _ => new Incidence());
        incidence.Follow(level, IncidenceOf(level.Finer ?? throw new InvalidOperationException("The level is no contraction of the graph's edges.")));
        return incidence;
    }

    private record struct Community(int Edges, int Vertices, double Term, long LastLook, int Shared);
}
