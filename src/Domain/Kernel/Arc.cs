using System.Runtime.CompilerServices;

namespace ModCsa.Kernel;

/// <summary>A neighbour and the whole-number weight that links to it, of either sign, in one word.</summary>
internal readonly struct Arc
{
    public const int MaxNodes = 1 << TargetBits;

    /// <summary>The most that all edges may weigh together, by magnitude, so that any contraction of them fits.</summary>
    public const long MaxTotalWeight = 1L << (63 - TargetBits);

    private const int TargetBits = 28;

    private readonly long _bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Arc(int target, long weight) => _bits = (weight << TargetBits) | (uint)target;

    private Arc(long bits) => _bits = bits;

    public int Target => (int)_bits & (MaxNodes - 1);

    public long Weight => _bits >> TargetBits;

    /// <summary>One of two arcs, without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Arc Pick(bool isFirst, Arc first, Arc second) => new(second._bits ^ ((first._bits ^ second._bits) & -(long)Unchecked.Bit(isFirst)));

    /// <summary>The same weight with another target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Arc To(int target) => new((_bits & -(long)MaxNodes) | (uint)target);

    /// <summary>The same target, with another arc's weight added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Arc Plus(Arc other) => new(_bits + (other._bits & -(long)MaxNodes));

    /// <summary>
    /// How much of its margin this arc's target loses when the node at the other end moves. For a positive weight, a
    /// target in the old community loses it twice, since its own link shrinks and a rival's grows. A target in a third
    /// community loses it once, and one in the new community loses nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Disturbance(int label, int from, int to) =>
        Branchless.Abs(Weight) + Weight * (Unchecked.Bit(label == from) - Unchecked.Bit(label == to));
}

/// <summary>A run of a level's arcs, whether or not the level stores their weights. It is its own enumerator.</summary>
internal struct ArcRange(Arc[] arcs, int[]? unitTargets, int start, int end)
{
    private int _beforeNext = start - 1;

    public readonly int Length => end - _beforeNext - 1;

    public readonly bool IsEmpty => Length == 0;

    public readonly Arc Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => this[-1];
    }

    public readonly Arc this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => unitTargets is null ? arcs.At(_beforeNext + 1 + index) : new Arc(unitTargets.At(_beforeNext + 1 + index), 1);
    }

    public readonly ArcRange GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext() => ++_beforeNext < end;
}
