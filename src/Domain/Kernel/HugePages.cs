using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModCsa.Kernel;

/// <summary>
/// Arrays that Linux may back with 2 MB pages. The kernel reads large arrays at random, and with 4 kB pages most of
/// those reads first wait for the page table. It is only advice, so an array that the collector moves loses nothing but speed.
/// </summary>
internal static unsafe class HugePages
{
    private const int Size = 1 << 21, SmallPage = 1 << 16, Advice = 14;

    public static T[] Array<T>(int length)
        where T : unmanaged => (long)length * sizeof(T) < Size ? new T[length] : Advised(new T[length]);

    public static T[] Uninitialized<T>(int length)
        where T : unmanaged => Advised(GC.AllocateUninitializedArray<T>(length));

    private static T[] Advised<T>(T[] array)
        where T : unmanaged
    {
        if ((long)array.Length * sizeof(T) >= Size)
        {
            Advise((nuint)Unsafe.AsPointer(ref array[0]), (nuint)array.Length * (nuint)sizeof(T));
        }

        return array;
    }

    private static void Advise(nuint start, nuint bytes)
    {
        if (OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out var madvise))
        {
            var first = (start + SmallPage - 1) / SmallPage * SmallPage;
            ((delegate* unmanaged<nuint, nuint, int, int>)madvise)(first, (start + bytes - first) / SmallPage * SmallPage, Advice);
        }
    }
}
