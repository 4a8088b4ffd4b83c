namespace ModCsa.Graphs;

/// <summary>Grows an array by doubling, so that appending stays linear.</summary>
internal static class Growth
{
    public static void Reserve<T>(ref T[] array, long length)
    {
        if (length > array.Length)
        {
            Array.Resize(
                ref array,
                length <= Array.MaxLength
                    ? (int)Math.Min(Math.Max(length, 2L * array.Length), Array.MaxLength)
                    : throw new InputException("The graph is too large to hold."));
        }
    }
}
