using System.Collections.Concurrent;

namespace ModCsa.Native.Memory;

/// <summary>The graphs and results that a binding holds. A number is never used twice, so a stale one is found out.</summary>
internal static class Handles
{
    private static readonly ConcurrentDictionary<long, (object Value, long Bytes)> Held = new();
    private static long _last;

    /// <param name="bytes">About how much memory only this handle keeps.</param>
    public static long Add(object value, long bytes)
    {
        var handle = Interlocked.Increment(ref _last);
        Held[handle] = (value, bytes);
        return handle;
    }

    public static T Find<T>(long handle) => Held.TryGetValue(handle, out var held) && held.Value is T found
        ? found
        : throw new RequestException($"The handle {handle} was released, or is of another kind.");

    /// <summary>Ends any work that it stands for, and returns the bytes that it was added with.</summary>
    public static long Release(long handle)
    {
        Held.TryRemove(handle, out var held);
        (held.Value as IDisposable)?.Dispose();
        return held.Bytes;
    }
}
