using System.Runtime.CompilerServices;
using System.Text;

namespace ModCsa.Graphs;

/// <summary>
/// Numbers UTF-8 names in order of first appearance, without a string per occurrence. Small plain
/// integers, which most large files use, index pages directly; other names are hashed.
/// </summary>
internal sealed class NameTable
{
    private const int PageBits = 12;
    private const int PageSize = 1 << PageBits;
    private const int DirectLimit = 1 << 24;

    // Pages and slots hold id + 1, so that zero means free. A slot has the name's hash in its upper half.
    private readonly int[]?[] pages = new int[DirectLimit >> PageBits][];
    private ulong[] slots = new ulong[256];
    private int hashed;
    private byte[] bytes = new byte[1024];
    private int[] starts = new int[256];

    public int Count { get; private set; }

    public ReadOnlySpan<byte> this[int id] => bytes.AsSpan(starts[id], starts[id + 1] - starts[id]);

    public string Text(int id) => Encoding.UTF8.GetString(this[id]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Intern(ReadOnlySpan<byte> name)
    {
        var number = DirectIndex(name);
        if (number < 0)
        {
            return InternHashed(name);
        }

        ref var entry = ref (pages[number >> PageBits] ??= new int[PageSize])[number & (PageSize - 1)];
        if (entry == 0)
        {
            entry = Append(name) + 1;
        }

        return entry - 1;
    }

    /// <summary>The ids, sorted by name.</summary>
    public int[] InNaturalOrder()
    {
        if (hashed > 0)
        {
            return NaturalOrder.Sort(this);
        }

        var order = new int[Count];
        var next = 0;
        foreach (var page in pages)
        {
            foreach (var entry in page ?? [])
            {
                if (entry != 0)
                {
                    order[next++] = entry - 1;
                }
            }
        }

        return order;
    }

    /// <summary>The value of a small integer in its one plain spelling (7, but not 007), or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DirectIndex(ReadOnlySpan<byte> name)
    {
        if (name.Length is 0 or > 8 || (name[0] == '0' && name.Length > 1))
        {
            return -1;
        }

        var value = 0;
        foreach (var character in name)
        {
            var digit = character - '0';
            if ((uint)digit > 9)
            {
                return -1;
            }

            value = (value * 10) + digit;
        }

        return value < DirectLimit ? value : -1;
    }

    private int InternHashed(ReadOnlySpan<byte> name)
    {
        // HashCode is seeded per process, so no file can be made to collide. Ids do not depend on it.
        var hasher = default(HashCode);
        hasher.AddBytes(name);
        var hash = (uint)hasher.ToHashCode();
        var mask = slots.Length - 1;
        var at = (int)hash & mask;
        for (; slots[at] != 0; at = (at + 1) & mask)
        {
            if (slots[at] >> 32 == hash && this[(int)slots[at] - 1].SequenceEqual(name))
            {
                return (int)slots[at] - 1;
            }
        }

        var id = Append(name);
        slots[at] = ((ulong)hash << 32) | (uint)(id + 1);
        if (++hashed > slots.Length / 2)
        {
            Rehash();
        }

        return id;
    }

    private void Rehash()
    {
        var old = slots;
        slots = new ulong[old.Length * 2];
        var mask = slots.Length - 1;
        foreach (var slot in old)
        {
            if (slot != 0)
            {
                var at = (int)(slot >> 32) & mask;
                while (slots[at] != 0)
                {
                    at = (at + 1) & mask;
                }

                slots[at] = slot;
            }
        }
    }

    private int Append(ReadOnlySpan<byte> name)
    {
        var start = starts[Count];
        Growth.Reserve(ref bytes, (long)start + name.Length);
        Growth.Reserve(ref starts, Count + 2);
        name.CopyTo(bytes.AsSpan(start));
        starts[Count + 1] = start + name.Length;
        return Count++;
    }
}
