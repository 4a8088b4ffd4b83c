using System.Runtime.CompilerServices;
using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>Whether every mass has Out equal to In. One total for each community then halves what a sweep reads at random.</summary>
internal interface ISymmetry
{
    static abstract bool IsSymmetric { get; }
}

internal readonly struct Symmetric : ISymmetry
{
    public static bool IsSymmetric => true;
}

internal readonly struct Asymmetric : ISymmetry
{
    public static bool IsSymmetric => false;
}

/// <summary>
/// Σ [w_c − λ·Out_c·In_c], the form that modularity and the constant Potts model share. Modularity's masses
/// are strengths, and CPM's are sizes.
/// </summary>
internal struct Potts<TSymmetry>(int capacity, double penalty, double tolerance) : IObjective
    where TSymmetry : struct, ISymmetry
{
    // Whole numbers below 2^53, so their sums are exact in any order.
    private readonly double[] _totals = HugePages.Array<double>(OutAt(capacity));
    private Level _level = new();
    private double _strictness = 1;
    private double _outPenalty;
    private double _inPenalty;

    public static bool IsLinear => true;

    public static bool HasAdditiveTotals => true;

    public static bool SplitsNeverLose => true;

    public static bool CanDraft => true;

    public static bool MayGainUnlinked => false;

    public static bool HasAnchors => false;

    public readonly bool LooksBeyondLinks => false;

    public readonly int AnchoredElsewhere => -1;

    public bool WeighsClusters { get; set; }

    public readonly double Tolerance => tolerance;

    public void Load(Level level, int[] labels, Team? team)
    {
        _level = level;
        if (team?.Helps(level) == true)
        {
            LoadShared(this, level, labels, team);
        }
        else
        {
            LoadRange(this, level, labels, ..);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int node, int community, long link)
    {
        var mass = _level.MassOf(node);
        double outward = mass.Out;
        _totals.At(OutAt(community)) -= outward;
        if (TSymmetry.IsSymmetric)
        {
            _outPenalty = 2 * penalty * _strictness * outward;
            return;
        }

        double inward = mass.In;
        _totals.At(InAt(community)) -= inward;
        _outPenalty = penalty * _strictness * outward;
        _inPenalty = penalty * _strictness * inward;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Gain(int community, long link) => TSymmetry.IsSymmetric
        ? link - _outPenalty * _totals.At(community)
        : link - (_outPenalty * _totals.At(InAt(community)) + _inPenalty * _totals.At(OutAt(community)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Add(int node, int community, long link)
    {
        var mass = _level.MassOf(node);
        _totals.At(OutAt(community)) += mass.Out;
        if (!TSymmetry.IsSymmetric)
        {
            _totals.At(InAt(community)) += mass.In;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Copy(int community, int draft)
    {
        _totals.At(OutAt(draft)) = _totals.At(OutAt(community));
        if (!TSymmetry.IsSymmetric)
        {
            _totals.At(InAt(draft)) = _totals.At(InAt(community));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Prefetch(int community) => Unchecked.Prefetch(ref _totals.At(OutAt(community)));

    public void SetStrictness(double strictness) => _strictness = strictness;

    public readonly double MostGain(long link) => link;

    public readonly double Attraction(int community) => 0;

    public readonly double Quality(Level level, int[] labels, Team? team)
    {
        var expected = 0.0;
        for (var community = 0; community < level.Count; community++)
        {
            expected += _totals.At(OutAt(community)) * _totals.At(InAt(community));
        }

        return level.InnerWeight(labels, team) - penalty * expected;
    }

    private static void LoadShared(Potts<TSymmetry> potts, Level level, int[] labels, Team team) =>
        team.RunOwners(level.Count, owned => LoadRange(potts, level, labels, owned));

    private static void LoadRange(Potts<TSymmetry> potts, Level level, int[] labels, Range communities)
    {
        var (first, length) = communities.GetOffsetAndLength(level.Count);
        Array.Clear(potts._totals, OutAt(first), OutAt(length));
        for (var node = 0; node < level.Count; node++)
        {
            var label = labels[node];
            if ((uint)(label - first) < (uint)length)
            {
                potts.Add(node, label, 0);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int OutAt(int community) => TSymmetry.IsSymmetric ? community : 2 * community;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int InAt(int community) => TSymmetry.IsSymmetric ? community : 2 * community + 1;
}
