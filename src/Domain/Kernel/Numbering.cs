namespace ModCsa.Kernel;

/// <summary>Renumbers labels, so that equal partitions get equal numbers: in order of first appearance.</summary>
internal sealed class Numbering(int capacity)
{
    private readonly int[] _table = HugePages.Array<int>(capacity);

    /// <summary>Labels each node with its own number, counting from <paramref name="first"/>.</summary>
    public static void Singletons(Span<int> labels, int first = 0)
    {
        for (var node = 0; node < labels.Length; node++)
        {
            labels[node] = first + node;
        }
    }

    /// <summary>
    /// Gives each item the index of the first item that has its label. An item with a negative label gets its own
    /// index.
    /// </summary>
    public static int[] FirstMembers(int[] labels)
    {
        var (numbers, count) = WithoutGaps(labels);
        var (firsts, met) = (new int[count], 0);
        for (var item = 0; item < numbers.Length; item++)
        {
            if (numbers[item] == met)
            {
                firsts[met++] = item;
            }

            numbers[item] = numbers[item] < 0 ? item : firsts[numbers[item]];
        }

        return numbers;
    }

    /// <summary>Numbers the communities from 0 by falling size, then by first member. The labels are below <paramref name="bound"/>, and are changed.</summary>
    public static int[] ByFallingSize(int[] labels, int bound)
    {
        // Each key has a community's negated size in its high half, and its number by first member in the low one.
        var count = new Numbering(bound).Compact(labels, bound);
        var keys = new long[count];
        for (var label = 0; label < count; label++)
        {
            keys[label] = label;
        }

        foreach (var label in labels)
        {
            keys[label] -= 1L << 32;
        }

        Array.Sort(keys);
        var ranks = new int[count];
        for (var rank = 0; rank < count; rank++)
        {
            ranks[(int)keys[rank]] = rank;
        }

        return Array.ConvertAll(labels, label => ranks[label]);
    }

    /// <summary>Numbers labels of any kind, with -1 for an item that has none.</summary>
    public static int[] FromZero<TLabel>(IEnumerable<(bool IsGiven, TLabel Label)> items)
        where TLabel : notnull
    {
        var numbers = new Dictionary<TLabel, int>();
        return [.. items.Select(item => !item.IsGiven ? -1 : numbers.TryAdd(item.Label, numbers.Count) ? numbers.Count - 1 : numbers[item.Label])];
    }

    /// <summary>A copy with the labels numbered in order of first appearance, and how many there are. A negative label becomes -1.</summary>
    public static (int[] Labels, int Count) WithoutGaps(int[] labels)
    {
        var bound = 0L;
        foreach (var label in labels)
        {
            bound = Math.Max(bound, label + 1L);
        }

        if (bound > labels.Length)
        {
            return WithoutGaps(FromZero(labels.Select(label => (label >= 0, label))));
        }

        // The table counts from 1, so that 0 is a label not met yet.
        var (table, numbers, count) = (new int[bound], HugePages.Uninitialized<int>(labels.Length), 0);
        for (var item = 0; item < labels.Length; item++)
        {
            var label = labels[item];
            if (label >= 0 && table[label] == 0)
            {
                table[label] = ++count;
            }

            numbers[item] = label < 0 ? -1 : table[label] - 1;
        }

        return (numbers, count);
    }

    /// <summary>Numbers communities from 0 by falling size. Those of one size keep the order in which they first appear.</summary>
    public static int[] BySize(int[] labels)
    {
        var ranks = labels.CountBy(label => label).OrderByDescending(size => size.Value).Index().ToDictionary(size => size.Item.Key, size => size.Index);
        return Array.ConvertAll(labels, label => ranks[label]);
    }

    /// <summary>
    /// Renumbers the first <paramref name="nodes"/> labels without gaps. Unlike <see cref="Compact"/>, it keeps their
    /// numerical order, which threads can work out together.
    /// </summary>
    public int CloseGaps(int[] labels, int nodes, int bound, Team team)
    {
        var table = _table;
        team.RunStretches(bound, (first, end) => Array.Clear(table, first, end - first));
        team.RunStretches(nodes, (first, end) =>
        {
            foreach (var label in labels.AsSpan(first, end - first))
            {
                table[label] = 1;
            }
        });
        var count = team.RunWithOffsets(bound, (first, end) => table.AsSpan(first, end - first).Count(1), (first, end, number) =>
        {
            foreach (ref var entry in table.AsSpan(first, end - first))
            {
                (entry, number) = (number, number + entry);
            }
        });
        team.RunStretches(nodes, (first, end) =>
        {
            foreach (ref var label in labels.AsSpan(first, end - first))
            {
                label = table[label];
            }
        });
        return count;
    }

    /// <summary>Renumbers labels that lie below <paramref name="bound"/>, and returns how many there are.</summary>
    public int Compact(Span<int> labels, int bound)
    {
        var table = _table.AsSpan(0, bound);
        table.Clear();
        var count = 0;
        foreach (ref var label in labels)
        {
            // The table counts from 1, so that 0 is a label not met yet.
            ref var renumbered = ref table[label];
            var isNew = Unchecked.Bit(renumbered == 0);
            count += isNew;
            renumbered += count & -isNew;
            label = renumbered - 1;
        }

        return count;
    }
}
