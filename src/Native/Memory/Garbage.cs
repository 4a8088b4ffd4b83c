namespace ModCsa.Native.Memory;

/// <summary>Nothing allocates here between calls, so what a large one left would otherwise stay with the interpreter for good.</summary>
internal static class Garbage
{
    private const long Little = 32 << 20;

    private static long _keptAtLastCollection;
    private static long _released;

    /// <param name="bytes">What a handle has stopped keeping.</param>
    public static void NoteReleased(long bytes) => Interlocked.Add(ref _released, bytes);

    /// <summary>Gives memory back to the system. It stops every search, so call it while none runs.</summary>
    public static void CollectIfMuch()
    {
        var unused = Volatile.Read(ref _released) + GC.GetTotalMemory(forceFullCollection: false) - _keptAtLastCollection;
        if (unused > Little)
        {
            Volatile.Write(ref _released, 0);
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            _keptAtLastCollection = GC.GetTotalMemory(forceFullCollection: false);
        }
    }
}
