using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>
/// Wraps an objective, and subtracts a price for each node and each community by which the <see cref="SizeLimits"/> are
/// broken. A partition that meets the limits has the objective's own quality.
/// </summary>
internal struct Limited<TObjective>(TObjective objective, int capacity, LimitPenalty penalty) : IObjective
    where TObjective : struct, IObjective
{
    private readonly int[] _sizes = new int[capacity];
    private TObjective _objective = objective;
    private int[] _nodeSizes = [];
    private SizeLimits _limits = penalty.Limits;
    private int _count;
    private int _firstDraft;

    // The removed node's size, whether it had no link to its community, and how much excess it would cause if it stayed
    // alone.
    private int _size;
    private bool _isUnlinked;
    private int _spared;

    public static bool IsLinear => TObjective.IsLinear;

    public static bool CanDraft => TObjective.CanDraft;

    public static bool HasAdditiveTotals => false;

    public static bool SplitsNeverLose => false;

    public static bool MayGainUnlinked => true;

    public static bool HasAnchors => TObjective.HasAnchors;

    // A gain's rounding grows with the price in it.
    public double Tolerance => Math.Max(_objective.Tolerance, Math.ScaleB(penalty.Hard, -44));

    public bool LooksBeyondLinks => _objective.LooksBeyondLinks || (_limits.ForceMerges && (_isUnlinked || penalty.Excess > 0));

    public int AnchoredElsewhere => _objective.AnchoredElsewhere;

    public bool WeighsClusters
    {
        get => _objective.WeighsClusters;
        set => _objective.WeighsClusters = value;
    }

    public void Load(Level level, int[] labels, Team? team)
    {
        _objective.Load(level, labels, team);
        _nodeSizes = level.Sizes!;
        _limits = WeighsClusters ? penalty.ClusterLimits : penalty.Limits;
        _count = 0;
        _firstDraft = level.Count;
        Array.Clear(_sizes, 0, level.Count);
        for (var node = 0; node < level.Count; node++)
        {
            _sizes[labels[node]] += _nodeSizes[node];
        }

        long excess = 0;
        foreach (var size in _sizes.AsSpan(0, level.Count))
        {
            _count += Unchecked.Bit(size > 0);
            excess += _limits.Excess(size);
        }

        penalty.Excess = excess + _limits.CountExcess(_count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int node, int community, long link)
    {
        _objective.Remove(node, community, link);
        (_size, _isUnlinked) = (_nodeSizes.At(node), link <= 0);
        Resize(community, -_size);
        _spared = _limits.Excess(_size) + _limits.CountExcess(_count + 1) - _limits.CountExcess(_count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gain(int community, long link)
    {
        var size = _sizes.At(community);
        var spared = size == 0 ? 0 : _spared + _limits.Excess(size) - _limits.Excess(size + _size);
        return _objective.Gain(community, link) + penalty.Price * spared;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Copy(int community, int draft)
    {
        _objective.Copy(community, draft);
        _sizes.At(draft) = _sizes.At(community);
    }

    public void SetStrictness(double strictness) => _objective.SetStrictness(strictness);

    // While merges are forced and a limit is broken, a move may mend another community's excess too, so there is no
    // bound. Otherwise the node can only save the excess that it would cause alone.
    public double MostGain(long link) => _limits.ForceMerges && penalty.Excess > 0 ? double.PositiveInfinity : _objective.MostGain(link) + penalty.Price * Math.Max(0, _spared);

    // A forced merge costs least with a small community.
    public double Attraction(int community) => _objective.Attraction(community) + (_limits.ForceMerges ? 1.0 / _sizes[community] : 0);

    public void Prefetch(int community) => _objective.Prefetch(community);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node, int community, long link)
    {
        _objective.Add(node, community, link);
        Resize(community, _size);
    }

    public double Quality(Level level, int[] labels, Team? team) => _objective.Quality(level, labels, team) - penalty.Price * penalty.Excess;

    private void Resize(int community, int change)
    {
        var (before, count) = (_sizes.At(community), _count);
        var after = _sizes.At(community) = before + change;
        _count += Unchecked.Bit(after > 0) - Unchecked.Bit(before > 0);
        if (community < _firstDraft)
        {
            penalty.Excess += _limits.Excess(after) - _limits.Excess(before) + _limits.CountExcess(_count) - _limits.CountExcess(count);
        }
    }
}
