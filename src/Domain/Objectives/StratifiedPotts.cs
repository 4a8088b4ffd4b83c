using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>
/// Σ [w_c − Σ_s λ_s·Out_cs·In_cs]: <see cref="Potts{TSymmetry}"/> with a null model for each stratum. Negative edges have a negative λ, which
/// draws a node towards communities that hold many of them, linked to it or not.
/// </summary>
internal struct StratifiedPotts(int capacity, double[] penalties, double tolerance) : IObjective
{
    // A level has room for every total while they are no more than a few for each node or, up to a point, for each arc.
    // Otherwise it keeps only those that are not zero, which takes several times as long to look up.
    private const long LeastDense = 1 << 20, MostDenseByArcs = 1 << 24;

    private readonly Dictionary<long, Total> _sparse = [];
    private readonly double[] _negativeMasses = new double[capacity];
    private Total[] _dense = [];
    private Strata _strata = new(0, [], []);
    private bool _isDense;
    private int _node;
    private int _firstStratum;
    private double _strictness = 1;

    // A community has too many totals to copy, so a draft only names it. Of a block's moves, gains then know the removed node's alone.
    private readonly int[] _drafted = GC.AllocateUninitializedArray<int>(capacity);
    private int _firstDraft;
    private int _home;

    public static bool IsLinear => true;

    public static bool CanDraft => true;

    public static bool HasAdditiveTotals => false;

    public static bool SplitsNeverLose => false;

    public static bool MayGainUnlinked => true;

    public static bool HasAnchors => false;

    public bool LooksBeyondLinks { get; private set; }

    public readonly int AnchoredElsewhere => -1;

    public bool WeighsClusters { get; set; }

    public readonly double Tolerance => tolerance;

    public void Load(Level level, int[] labels, Team? team)
    {
        (_strata, _isDense) = (level.Strata!, (long)level.Count * penalties.Length <= MostDense(level));
        _firstDraft = level.Count;
        _sparse.Clear();
        Array.Clear(_negativeMasses, 0, level.Count);
        if (_isDense)
        {
            Array.Clear(Scratch.Reserve(ref _dense, level.Count * penalties.Length), 0, level.Count * penalties.Length);
        }

        for (var node = 0; node < level.Count; node++)
        {
            Shift(node, labels[node], 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int node, int community, long link)
    {
        _node = node;
        _firstStratum = _strata.Of(node) is [var first, ..] ? first.Stratum : 0;
        _home = community < _firstDraft ? -1 : community;
        LooksBeyondLinks = Shift(node, community, -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Gain(int community, long link)
    {
        var expected = 0.0;
        double stillInside = Unchecked.Bit(community == _home);
        foreach (ref readonly var mass in _strata.Of(_node))
        {
            var place = (long)Original(community) * penalties.Length + mass.Stratum;
            var total = _isDense ? _dense.At((int)place) : _sparse.GetValueOrDefault(place);
            double outward = mass.Out, inward = mass.In;
            expected += penalties.At(mass.Stratum) * (outward * (total.In - stillInside * inward) + inward * (total.Out - stillInside * outward));
        }

        return link - _strictness * expected;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Add(int node, int community, long link) => Shift(node, community, 1);

    public readonly void Copy(int community, int draft) => _drafted.At(draft) = Original(community);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Prefetch(int community) => Unchecked.Prefetch(_dense, _isDense ? community * penalties.Length + _firstStratum : 0);

    public void SetStrictness(double strictness) => _strictness = strictness;

    public readonly double MostGain(long link) => LooksBeyondLinks ? double.PositiveInfinity : link;

    public readonly double Attraction(int community) => _negativeMasses[community];

    public readonly double Quality(Level level, int[] labels, Team? team)
    {
        var expected = 0.0;
        for (var place = 0; _isDense && place < level.Count * penalties.Length; place += penalties.Length)
        {
            for (var stratum = 0; stratum < penalties.Length; stratum++)
            {
                expected += penalties[stratum] * (_dense[place + stratum].Out * _dense[place + stratum].In);
            }
        }

        foreach (var (place, total) in _sparse)
        {
            expected += penalties[place % penalties.Length] * (total.Out * total.In);
        }

        return level.InnerWeight(labels, team) - expected;
    }

    private readonly long MostDense(Level level) =>
        Math.Max(Math.Min(4L * capacity, Array.MaxLength), Math.Clamp(2L * level.ArcCount, LeastDense, MostDenseByArcs));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Original(int community) => community < _firstDraft ? community : _drafted.At(community);

    /// <summary>Adds or takes away a node's masses, and returns whether any is of negative edges.</summary>
    private readonly bool Shift(int node, int community, double direction)
    {
        var negative = 0L;
        foreach (ref readonly var mass in _strata.Of(node))
        {
            negative += penalties.At(mass.Stratum) < 0 ? mass.Out + mass.In : 0;
            if (community >= _firstDraft)
            {
                continue;
            }

            var place = (long)community * penalties.Length + mass.Stratum;
            ref var total = ref _isDense ? ref _dense.At((int)place) : ref CollectionsMarshal.GetValueRefOrAddDefault(_sparse, place, out _);
            total = new Total(total.Out + direction * mass.Out, total.In + direction * mass.In);
            if (!_isDense && total == default)
            {
                _sparse.Remove(place);
            }
        }

        _negativeMasses.At(community) += direction * negative;
        return negative > 0;
    }

    // Whole numbers below 2^53, so these sums are exact.
    private record struct Total(double Out, double In);
}
