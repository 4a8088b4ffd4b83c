using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using ModCsa.Kernel;

namespace ModCsa.Graphs;

/// <summary>
/// Numbers UTF-8 names in order of first appearance, without a string per occurrence. A name is either a text, which is
/// stored and hashed, or a plain number, which is kept as its value. Most large files number their nodes with few gaps,
/// so numbers index an array directly as far as they fill a fair share of it. Only those beyond it are hashed.
/// </summary>
internal sealed class NameTable
{
    /// <summary>A larger number is a text.</summary>
    public const int LargestNumber = 999_999_999;

    private const int MostDigits = 9;
    private const int MostEntriesPerName = 16;

    // Each text lies in one array, after its id and its length.
    private const int HeadBytes = 2 * sizeof(int);

    // Drawn for each process, so that no file can be made to collide. Ids do not depend on it.
    private static readonly ulong Secret = (ulong)Random.Shared.NextInt64();

    // By number: its id + 1, or zero.
    private int[] _direct = new int[256];

    // A slot holds a key in its upper half. In its lower is where the text starts, or the number's id + 1. Zero is free.
    private ulong[] _slots = new ulong[256];
    private int _hashed;
    private int _texts;
    private byte[] _bytes = new byte[1024];
    private int _used;

    // By id: where its text starts, or the complement of its number.
    private int[] _names = new int[256];

    public int Count { get; private set; }

    public bool HasOnlyNumbers => _texts == 0;

    /// <summary>A number is spelt anew each time.</summary>
    public ReadOnlySpan<byte> this[int id] => _names[id] >= 0 ? TextAt(_names[id]) : Encoding.UTF8.GetBytes(Text(id));

    /// <summary>A small integer in its one plain spelling (7, but not 007) is its own key. Any other name's is a negative hash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int KeyOf(ReadOnlySpan<byte> name)
    {
        if (name.Length is 0 or > MostDigits || (name[0] == '0' && name.Length > 1))
        {
            return Hash(name);
        }

        var value = 0;
        foreach (var character in name)
        {
            var digit = character - '0';
            if ((uint)digit > 9)
            {
                return Hash(name);
            }

            value = (value * 10) + digit;
        }

        return value;
    }

    public string Text(int id) =>
        _names[id] >= 0 ? Encoding.UTF8.GetString(TextAt(_names[id])) : Number(id).ToString(CultureInfo.InvariantCulture);

    /// <summary>The value of a name that is a plain number.</summary>
    public int Number(int id) => ~_names[id];

    public int Intern(ReadOnlySpan<byte> name) => Intern(name, KeyOf(name));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Intern(ReadOnlySpan<byte> name, int key) => key < 0 ? InternText(name, key) : InternNumber(key);

    /// <summary>Interns the name whose <see cref="KeyOf"/> is this number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int InternNumber(int number)
    {
        var direct = _direct;
        if ((uint)number >= (uint)direct.Length)
        {
            return InternLargeNumber(number);
        }

        if (direct[number] == 0)
        {
            direct[number] = Append(~number) + 1;
        }

        return direct[number] - 1;
    }

    /// <summary>
    /// Loads what interning these few keys will touch. In loops this tight the cache misses overlap, where one
    /// look-up at a time would wait for each. The sum only keeps the loads from being optimised away.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public long Prefetch(ReadOnlySpan<int> keys)
    {
        long sum = 0;
        var (direct, table, mask) = (_direct, _slots, _slots.Length - 1);
        foreach (var key in keys)
        {
            sum += (uint)key < (uint)direct.Length ? direct[key] : (long)table[Home(key) & mask];
        }

        Span<int> found = stackalloc int[_texts > 0 ? keys.Length : 0];
        for (var at = 0; at < found.Length; at++)
        {
            found[at] = keys[at] < 0 ? Math.Max((int)table[Probe(keys[at], keys[at])], HeadBytes) : HeadBytes;
        }

        // A name and its head may straddle two cache lines.
        var names = _bytes;
        foreach (var start in found)
        {
            sum += names[start - HeadBytes] + names[Math.Min(start + HeadBytes, names.Length - 1)];
        }

        return sum;
    }

    /// <summary>The ids, sorted by name.</summary>
    public int[] InNaturalOrder()
    {
        if (!HasOnlyNumbers)
        {
            return NaturalOrder.Sort(this);
        }

        var order = new int[Count];
        var next = 0;
        foreach (var entry in _direct)
        {
            if (entry != 0)
            {
                order[next++] = entry - 1;
            }
        }

        // Hashed numbers are larger than all the others, and their slots sort as they do.
        var hashed = Array.FindAll(_slots, slot => slot != 0);
        Array.Sort(hashed);
        foreach (var slot in hashed)
        {
            order[next++] = (int)slot - 1;
        }

        return order;
    }

    /// <summary>Eight bytes at a time, where <see cref="HashCode"/> takes a call for every four.</summary>
    private static int Hash(ReadOnlySpan<byte> name)
    {
        var hash = RandomStream.Mix(Secret + (ulong)name.Length);
        ulong last = 0;
        if (name.Length < sizeof(ulong))
        {
            foreach (var character in name)
            {
                last = (last << 8) | character;
            }
        }
        else
        {
            // The last word overlaps the one before it, which spares a loop over the odd bytes.
            last = MemoryMarshal.Read<ulong>(name[^sizeof(ulong)..]);
            for (; name.Length > sizeof(ulong); name = name[sizeof(ulong)..])
            {
                hash = RandomStream.Mix(hash ^ MemoryMarshal.Read<ulong>(name));
            }
        }

        return (int)RandomStream.Mix(hash ^ last) | int.MinValue;
    }

    /// <summary>Where the search for a key's slot begins. A text's key is a hash already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Home(int key) => key < 0 ? key : (int)RandomStream.Mix(Secret + (ulong)key);

    private ReadOnlySpan<byte> TextAt(int start) => _bytes.AsSpan(start, MemoryMarshal.Read<int>(_bytes.AsSpan(start - sizeof(int))));

    /// <summary>The next slot that is free or has this key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Probe(int key, int at)
    {
        var (table, mask) = (_slots, _slots.Length - 1);
        for (at &= mask; table[at] != 0 && table[at] >> 32 != (uint)key; at = (at + 1) & mask)
        {
        }

        return at;
    }

    private int InternText(ReadOnlySpan<byte> name, int key)
    {
        var at = Probe(key, key);
        for (; _slots[at] != 0; at = Probe(key, at + 1))
        {
            if (TextAt((int)_slots[at]).SequenceEqual(name))
            {
                return MemoryMarshal.Read<int>(_bytes.AsSpan((int)_slots[at] - HeadBytes));
            }
        }

        Growth.Reserve(ref _bytes, (long)_used + HeadBytes + name.Length);
        var start = _used + HeadBytes;
        BitConverter.TryWriteBytes(_bytes.AsSpan(_used), Count);
        BitConverter.TryWriteBytes(_bytes.AsSpan(_used + sizeof(int)), name.Length);
        name.CopyTo(_bytes.AsSpan(start));
        _used = start + name.Length;
        _texts++;
        Occupy(at, key, start);
        return Append(start);
    }

    private int InternLargeNumber(int number)
    {
        var at = Probe(number, Home(number));
        if (_slots[at] != 0)
        {
            return (int)_slots[at] - 1;
        }

        var id = Append(~number);
        Occupy(at, number, id + 1);
        var length = BitOperations.RoundUpToPowerOf2((uint)number + 1);
        if (length <= (long)MostEntriesPerName * (Count - _texts))
        {
            var direct = HugePages.Array<int>((int)length);
            _direct.CopyTo(direct, 0);
            _direct = direct;
            Rehash(_slots.Length);
        }

        return id;
    }

    private void Occupy(int at, int key, int value)
    {
        _slots[at] = ((ulong)(uint)key << 32) | (uint)value;
        if (++_hashed > _slots.Length / 2)
        {
            Rehash(2 * _slots.Length);
        }
    }

    /// <summary>Numbers that the direct array has grown to reach move there.</summary>
    private void Rehash(int length)
    {
        var old = _slots;
        _slots = HugePages.Array<ulong>(length);
        var mask = length - 1;
        foreach (var slot in old)
        {
            if (slot == 0)
            {
                continue;
            }

            var key = (int)(slot >> 32);
            if ((uint)key < (uint)_direct.Length)
            {
                _direct[key] = (int)slot;
                _hashed--;
                continue;
            }

            var at = Home(key) & mask;
            while (_slots[at] != 0)
            {
                at = (at + 1) & mask;
            }

            _slots[at] = slot;
        }
    }

    private int Append(int name)
    {
        Growth.Reserve(ref _names, Count + 1);
        _names[Count] = name;
        return Count++;
    }
}
