using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ModCsa.Formats.Columns;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>An array in NumPy's .npy format: a Python dictionary that describes it, then its items. Pickled objects are never opened.</summary>
internal sealed partial class NpyArray : INumbers
{
    private const int LongestHeader = 10_000;

    private readonly ArraySegment<byte> _items;
    private readonly char _kind;
    private readonly int _size;
    private readonly bool _isBigEndian;
    private readonly bool _isByColumn;

    public NpyArray(ArraySegment<byte> bytes, SourceText source)
    {
        var (start, length) = bytes.AsSpan() switch
        {
            [0x93, _, _, _, _, _, 1, _, _, _, ..] => (10, BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..])),
            [0x93, _, _, _, _, _, 2 or 3, _, _, _, _, _, ..] => (12, BinaryPrimitives.ReadInt32LittleEndian(bytes[8..])),
            _ => (0, -1),
        };
        var header = length is >= 0 and <= LongestHeader && start + length <= bytes.Count ? Encoding.Latin1.GetString(bytes.Slice(start, length)) : "";
        if (ShapeEntry().Match(header) is not { Success: true } shape)
        {
            throw Damaged();
        }

        if (TypeEntry().Match(header) is not { Success: true } type)
        {
            throw source.Error("an array holds complex numbers, records or Python objects. A graph's matrix holds real numbers.");
        }

        (_isBigEndian, _kind) = (type.Groups["order"].Value == ">", type.Groups["type"].Value[0]);
        _size = int.Parse(type.Groups["type"].ValueSpan[1..], CultureInfo.InvariantCulture) * (_kind == 'U' ? 4 : 1);
        _isByColumn = header.Contains("'fortran_order': True", StringComparison.Ordinal);
        Shape = [.. shape.Groups["length"].Captures.Select(digits => (int)Math.Min(Numbers.Whole(digits.Value), int.MaxValue))];
        _items = bytes[(start + length)..];
        Count = Shape.Aggregate((double)_size, (product, side) => product * side) == _items.Count ? _items.Count / _size : throw Damaged();

        InputException Damaged() => source.Error("a NumPy array is truncated or damaged.");
    }

    public int[] Shape { get; }

    public int Count { get; }

    public bool IsBoolean => _kind == 'b';

    public string Text => (_kind == 'U' ? Encoding.UTF32 : Encoding.Latin1).GetString(_items).TrimEnd('\0');

    /// <summary>An item, counted row by row whichever way the array is stored. NaN past the end, and for text.</summary>
    public double this[long index]
    {
        get
        {
            if (index < 0 || index >= Count || _kind is 'S' or 'U')
            {
                return double.NaN;
            }

            Span<byte> item = stackalloc byte[sizeof(long)];
            _items.AsSpan((int)(_isByColumn ? ByColumn(index) : index) * _size, _size).CopyTo(item);
            if (_isBigEndian)
            {
                item[.._size].Reverse();
            }

            var (bits, unused) = (BinaryPrimitives.ReadUInt64LittleEndian(item), 64 - (8 * _size));
            return (_kind, _size) switch
            {
                ('f', 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
                ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
                ('f', _) => BitConverter.UInt64BitsToDouble(bits),
                ('i', _) => (double)((long)bits << unused >> unused),
                _ => (double)bits,
            };
        }
    }

    [GeneratedRegex(@"'descr':\s*'(?<order>[<>|=])(?<type>b1|[iu][1248]|f[248]|[SU][1-9][0-9]?)'")]
    private static partial Regex TypeEntry();

    [GeneratedRegex(@"'shape':\s*\((?:(?<length>[0-9]+)L?(?:,\s*|(?=\))))*\)")]
    private static partial Regex ShapeEntry();

    private long ByColumn(long index)
    {
        long place = 0;
        for (var axis = Shape.Length - 1; axis >= 0; index /= Shape[axis--])
        {
            place = (place * Shape[axis]) + (index % Shape[axis]);
        }

        return place;
    }
}
