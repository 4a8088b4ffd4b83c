using System.Text;
using ModCsa.Kernel;

namespace ModCsa.Graphs;

/// <summary>
/// The order of a graph's nodes: by code point, except that runs of digits compare by value, so that
/// n2 precedes n10. Names that tie (7 and 007) fall back to code points. Each name becomes a key that
/// sorts bytewise, and keys are sorted eight bytes at a time, which spares a million names most of their cache misses.
/// </summary>
internal static class NaturalOrder
{
    public static int[] Sort(NameTable names)
    {
        var (keys, starts) = Keys(names);
        var order = new int[names.Count];
        for (var id = 0; id < order.Length; id++)
        {
            order[id] = id;
        }

        var chunks = new ulong[order.Length];
        var pending = new Stack<Tie>();
        pending.Push(new Tie(0, order.Length, 0));
        while (pending.TryPop(out var tie))
        {
            var remains = false;
            for (var at = tie.Start; at < tie.End; at++)
            {
                var key = keys.AsSpan(starts[order[at]], starts[order[at] + 1] - starts[order[at]]);
                remains |= tie.Depth < key.Length;
                chunks[at] = Chunk(key, tie.Depth);
            }

            if (!remains)
            {
                order.AsSpan(tie.Start, tie.End - tie.Start).Sort((left, right) => names[left].SequenceCompareTo(names[right]));
                continue;
            }

            Array.Sort(chunks, order, tie.Start, tie.End - tie.Start);
            for (int first = tie.Start, end; first < tie.End; first = end)
            {
                for (end = first + 1; end < tie.End && chunks[end] == chunks[first]; end++)
                {
                }

                if (end - first > 1)
                {
                    pending.Push(new Tie(first, end, tie.Depth + sizeof(ulong)));
                }
            }
        }

        return order;
    }

    public static int[] Places(IReadOnlyList<string> names)
    {
        var (table, places) = (new NameTable(), new int[names.Count]);
        int[] ids = [.. names.Select(name => table.Intern(Encoding.UTF8.GetBytes(name)))];
        var next = new int[table.Count];
        Array.ForEach(ids, id => next[id]++);
        var before = 0;
        foreach (var id in table.InNaturalOrder())
        {
            (next[id], before) = (before, before + next[id]);
        }

        for (var index = 0; index < ids.Length; index++)
        {
            places[index] = next[ids[index]]++;
        }

        return places;
    }

    /// <summary>For each item of an order, its place in it.</summary>
    public static int[] Ranks(int[] order)
    {
        var ranks = HugePages.Array<int>(order.Length);
        for (var place = 0; place < order.Length; place++)
        {
            ranks[order[place]] = place;
        }

        return ranks;
    }

    private static ulong Chunk(ReadOnlySpan<byte> key, int depth)
    {
        ulong chunk = 0;
        for (var at = depth; at < depth + sizeof(ulong); at++)
        {
            chunk = (chunk << 8) | (at < key.Length ? key[at] : 0UL);
        }

        return chunk;
    }

    /// <summary>A run of digits is written as '0', its count of significant digits (in bytes of up to 255), and those digits.</summary>
    private static (byte[] Keys, int[] Starts) Keys(NameTable names)
    {
        var keys = new byte[1024];
        var starts = new int[names.Count + 1];
        var length = 0;
        for (var id = 0; id < names.Count; id++)
        {
            var name = names[id];
            Growth.Reserve(ref keys, length + (3L * name.Length));
            for (var at = 0; at < name.Length;)
            {
                if (!char.IsAsciiDigit((char)name[at]))
                {
                    keys[length++] = name[at++];
                    continue;
                }

                var first = at;
                for (; at < name.Length && char.IsAsciiDigit((char)name[at]); at++)
                {
                    first += first == at && name[at] == '0' ? 1 : 0;
                }

                keys[length++] = (byte)'0';
                for (var digits = at - first; digits >= 0; digits -= byte.MaxValue)
                {
                    keys[length++] = (byte)Math.Min(digits, byte.MaxValue);
                }

                name[first..at].CopyTo(keys.AsSpan(length));
                length += at - first;
            }

            starts[id + 1] = length;
        }

        return (keys, starts);
    }

    /// <summary>A stretch of the order whose keys agree in their first <paramref name="Depth"/> bytes.</summary>
    private sealed record Tie(int Start, int End, int Depth);
}
