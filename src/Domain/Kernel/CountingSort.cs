namespace ModCsa.Kernel;

/// <summary>The middle step of a counting sort that threads share. Each thread has counted the keys of one part of the items.</summary>
internal static class CountingSort
{
    /// <summary>Turns each part's count of each key into the place of its first item with that key, and returns the number of items.</summary>
    /// <param name="counts">For each part, in order.</param>
    /// <param name="keys">How many keys there are.</param>
    /// <param name="starts">Gets the place of each key's first item.</param>
    /// <param name="team">The threads.</param>
    public static int TurnIntoPlaces(int[][] counts, int keys, int[] starts, Team team) => team.RunWithOffsets(
        keys,
        (first, end) =>
        {
            var items = 0;
            foreach (var part in counts)
            {
                foreach (var count in part.AsSpan(first, end - first))
                {
                    items += count;
                }
            }

            return items;
        },
        (first, end, place) =>
        {
            for (var key = first; key < end; key++)
            {
                starts[key] = place;
                foreach (var part in counts)
                {
                    (part[key], place) = (place, place + part[key]);
                }
            }
        });
}
