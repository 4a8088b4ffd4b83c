using System.Runtime.CompilerServices;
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
        // So the tests check every index.
        return ref array[index];
#else
        return ref Unsafe.Add(ref System.Runtime.InteropServices.MemoryMarshal.GetArrayDataReference(array), (nint)(uint)index);
#endif
    }

    /// <summary>Asks for a value to be brought into the cache. It is only a hint, so an address that the collector has since moved does no harm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ref T value)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref value));
        }
    }

    /// <summary>1 or 0 without a branch: the JIT does not turn conditionals in loops into conditional moves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Bit(bool condition) => Unsafe.BitCast<bool, byte>(condition);
}
