namespace ModCsa.Native.Memory;

/// <summary>Nothing allocates here between calls, so what a large one left would otherwise stay with the interpreter for good.</summary>
internal static class Garbage
{
    private const long Little = 32 << 20;

    private static int _running;
    private static long _keptAtLastCollection;
    private static long _released;

    public static void Enter() => Interlocked.Increment(ref _running);

    /// <summary>Only the last call to end collects, since that stops every search.</summary>
    /// <param name="mayCollect">False where another call is about to follow, and will use the memory again.</param>
    /// <param name="released">The bytes that a handle has stopped keeping.</param>
    public static void Leave(bool mayCollect, long released = 0)
    {
        var unused = Interlocked.Add(ref _released, released) + GC.GetTotalMemory(forceFullCollection: false) - _keptAtLastCollection;
        if (Interlocked.Decrement(ref _running) == 0 && mayCollect && unused > Little)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            _released = 0;
            _keptAtLastCollection = GC.GetTotalMemory(forceFullCollection: false);
        }
    }
}
