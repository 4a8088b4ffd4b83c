using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace ModCsa.Kernel;

/// <summary>
/// Array access without bounds checks, for the inner loops. It is safe because every node and label of a
/// <see cref="Level"/> is below its count, and scratch arrays are sized to the finest level. Labels from
/// outside the process are validated by <see cref="Partition.Unpack"/> and checked for size by the runner.
/// </summary>
internal static class Unchecked
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this T[] array, int index)
    {
#if DEBUG
        // A debug build, which the tests use, checks every index.
        return ref array[index];
#else
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (nint)(uint)index);
#endif
    }

    /// <summary>The items from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<T> Run<T>(this T[] array, int start, int end)
    {
#if DEBUG
        return array.AsSpan(start..end);
#else
        return MemoryMarshal.CreateReadOnlySpan(ref array.At(start), end - start);
#endif
    }

    /// <summary>For a loop that indexes the array again and again, where <see cref="At"/> would test it for null each time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Unbounded<T> Unbounded<T>(this T[] array) => new(array);

    /// <summary>Asks for a value to be brought into the cache. It is only a hint, so an address that the collector has since moved does no harm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ref T value)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref value));
        }
    }

    /// <summary>The same for an item of an array, or for the place just past its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(T[] array, int index) =>
        Prefetch(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (nint)(uint)index));

    /// <summary>1 or 0 without a branch: the JIT does not turn conditionals in loops into conditional moves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Bit(bool condition) => Unsafe.BitCast<bool, byte>(condition);
}

/// <summary>An array without its bounds. It is safe for the same reason as <see cref="Unchecked"/>.</summary>
internal readonly ref struct Unbounded<T>(T[] array)
{
    private readonly ref T _first = ref MemoryMarshal.GetArrayDataReference(array);

#if DEBUG
    public ref T this[int index] => ref array[index];
#else
    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref _first, (nint)(uint)index);
    }
#endif
}
