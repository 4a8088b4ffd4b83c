using System.Runtime.CompilerServices;
using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>
/// Σ [w_c − λ·Out_c·In_c], the form that modularity and the constant Potts model share. Modularity's masses
/// are strengths, and CPM's are sizes.
/// </summary>
internal struct Potts(int capacity, double penalty, double tolerance) : IObjective
{
    private readonly Total[] _totals = HugePages.Array<Total>(capacity);
    private Mass[] _masses = [];
    private double _outPenalty;
    private double _inPenalty;

    public static bool IsLinear => true;

    public static bool IsSeparable => true;

    public static bool MayGainUnlinked => false;

    public readonly bool LooksBeyondLinks => false;

    public readonly double Tolerance => tolerance;

    public void Load(Level level, int[] labels)
    {
        _masses = level.Masses;
        Array.Clear(_totals, 0, level.Count);
        for (var node = 0; node < level.Count; node++)
        {
            Add(node, labels[node], 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int node, int community, long link)
    {
        ref var mass = ref _masses.At(node);
        ref var total = ref _totals.At(community);
        double outward = mass.Out, inward = mass.In;
        total.Out -= outward;
        total.In -= inward;
        _outPenalty = penalty * outward;
        _inPenalty = penalty * inward;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Consider(int node, int community, long link)
    {
        ref var mass = ref _masses.At(node);
        ref var total = ref _totals.At(community);
        (_outPenalty, _inPenalty) = (penalty * mass.Out, penalty * mass.In);
        return link - (_outPenalty * (total.In - mass.In) + _inPenalty * (total.Out - mass.Out));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Gain(int community, long link)
    {
        ref var total = ref _totals.At(community);
        return link - (_outPenalty * total.In + _inPenalty * total.Out);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Add(int node, int community, long link)
    {
        ref var mass = ref _masses.At(node);
        ref var total = ref _totals.At(community);
        total.Out += mass.Out;
        total.In += mass.In;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Prefetch(int community) => Unchecked.Prefetch(ref _totals.At(community));

    public readonly double Attraction(int community) => 0;

    public readonly double Quality(Level level, int[] labels, Team? team)
    {
        var expected = 0.0;
        foreach (var total in _totals.AsSpan(0, level.Count))
        {
            expected += total.Out * total.In;
        }

        return level.InnerWeight(labels, team) - penalty * expected;
    }

    // Whole numbers below 2^53, so these sums are exact.
    private record struct Total(double Out, double In);
}
