using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ModCsa.Kernel;

/// <summary>
/// Minimum, maximum and absolute value without a branch or a call, for finite numbers. <see cref="double.MaxNative"/>
/// would not do, because it stays a call in precompiled code.
/// </summary>
internal static class Branchless
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Abs(long value) => (value ^ (value >> 63)) - (value >> 63);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Max(long first, long second) => first - ((first - second) & ((first - second) >> 63));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Min(long first, long second) => second + ((first - second) & ((first - second) >> 63));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Max(double first, double second) =>
        Sse2.IsSupported ? Sse2.MaxScalar(Vector128.CreateScalarUnsafe(first), Vector128.CreateScalarUnsafe(second)).ToScalar() : Math.Max(first, second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Min(double first, double second) =>
        Sse2.IsSupported ? Sse2.MinScalar(Vector128.CreateScalarUnsafe(first), Vector128.CreateScalarUnsafe(second)).ToScalar() : Math.Min(first, second);
}
