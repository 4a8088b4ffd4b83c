namespace ModCsa.Kernel;

/// <summary>Buffers that grow to their working size and are then reused, so that a warm worker allocates nothing.</summary>
internal static class Scratch
{
    /// <summary>Makes room for <paramref name="length"/> items. The contents do not survive growth.</summary>
    public static T[] Reserve<T>(ref T[] buffer, int length)
        where T : unmanaged
    {
        if (buffer.Length < length)
        {
            buffer = HugePages.Array<T>(buffer.Length == 0 ? length : WithSlack(length));
        }

        return buffer;
    }

    /// <summary>
    /// Replaces <see cref="Span{T}.Fill"/>, which cannot be precompiled, and so would run unoptimised through all of a
    /// quick search.
    /// </summary>
    public static void Fill<T>(Span<T> items, T value)
        where T : unmanaged
    {
        foreach (ref var item in items)
        {
            item = value;
        }
    }

    /// <summary>A length that leaves a buffer room for slightly larger uses.</summary>
    public static int WithSlack(int length) => (int)Math.Min(length + (long)length / 4, Array.MaxLength);
}
