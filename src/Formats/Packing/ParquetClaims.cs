using System.Buffers.Binary;

namespace ModCsa.Formats.Packing;

/// <summary>
/// Holds a Parquet file to the size limit before the library opens it. The library has no limit of its own: it unpacks whatever
/// a page's header asks for, outside the managed heap, and recurses as deep as a schema nests. It does not show those headers,
/// so they are read here, in Thrift's compact protocol.
/// </summary>
internal sealed class ParquetClaims
{
    private const int LeastBytesPerValue = 8;
    private const int MostGroups = 1000;

    // A field is known by the ids that lead to it, as hexadecimal digits. These are in the footer.
    private const int ChildrenOfSchemaElement = 0x25;
    private const int Chunk = 0x41;
    private const int ChunkSize = 0x4137;
    private const int FirstDataPage = 0x4139;
    private const int DictionaryPage = 0x413B;

    // These are in a page's header.
    private const int UncompressedSize = 0x2;
    private const int CompressedSize = 0x3;
    private const int DictionaryValues = 0x71;

    private readonly ArraySegment<byte> _bytes;
    private readonly string _name;
    private readonly long _maxBytes;
    private readonly Dictionary<long, long> _fields = [];
    private readonly List<(long Start, long Length)> _chunks = [];
    private int _at;
    private int _groups;
    private long _cells;
    private long _unpacked;

    public ParquetClaims(ArraySegment<byte> bytes, string name, long maxBytes)
    {
        (_bytes, _name, _maxBytes) = (bytes, name, maxBytes);
        Require(bytes.AsSpan().EndsWith("PAR1"u8));
        _at = bytes.Count - 8 - BinaryPrimitives.ReadInt32LittleEndian(bytes[^8..]);
        ReadStruct(0, 0);
        Require(_groups <= MostGroups);
    }

    /// <summary>Returns the unpacked size of a row group's chunks, which are numbered through the file.</summary>
    public long CheckGroup(long rows, int[] chunks)
    {
        Require(rows >= 0);
        Limit(rows <= _maxBytes / LeastBytesPerValue / chunks.Length && (_cells += rows * chunks.Length) <= _maxBytes);
        var before = _unpacked;
        foreach (var (start, length) in chunks.Where(_ => rows > 0).Select(chunk => _chunks[chunk]))
        {
            for (_at = checked((int)start); _at < start + length;)
            {
                _fields.Clear();
                ReadStruct(0, 0);
                var (size, packed) = (_fields[UncompressedSize], _fields[CompressedSize]);
                Require(size is >= 0 and <= int.MaxValue && packed >= 0 && _fields.GetValueOrDefault(DictionaryValues) <= 8 * size);
                Limit((_unpacked += Math.Max(size, packed)) <= _maxBytes);
                _at = checked(_at + (int)packed);
            }
        }

        return _unpacked - before;
    }

    private static void Require(bool isSound)
    {
        if (!isSound)
        {
            throw new InvalidDataException();
        }
    }

    private void Limit(bool isWithin)
    {
        if (!isWithin)
        {
            throw ReadLimits.TooLarge(_name, _maxBytes);
        }
    }

    private void ReadStruct(int path, int depth)
    {
        for (long id = 0; _bytes[_at++] is > 0 and var head;)
        {
            id = head >> 4 == 0 ? Signed() : id + (head >> 4);

            // A field that is true or false has no bytes of its own.
            if ((head & 15) is not (1 or 2))
            {
                ReadValue(head & 15, path is >= 0 and < 0x1000 && id is > 0 and < 16 ? (16 * path) + (int)id : -1, depth + 1);
            }
        }

        if (path == Chunk)
        {
            var (data, dictionary) = (_fields.GetValueOrDefault(FirstDataPage), _fields.GetValueOrDefault(DictionaryPage));
            _chunks.Add((dictionary > 0 && dictionary < data ? dictionary : data, _fields.GetValueOrDefault(ChunkSize)));
            _fields.Clear();
        }
    }

    private void ReadValue(int type, int path, int depth)
    {
        Require(depth <= ReadLimits.MaxNesting);
        switch (type)
        {
            case 1 or 2 or 3 or 7:
                _at += type == 7 ? sizeof(double) : 1;
                break;
            case 4 or 5 or 6:
                _fields[path] = Signed();
                _groups += path == ChildrenOfSchemaElement && _fields[path] > 0 ? 1 : 0;
                break;
            case 8:
                var length = Count();
                _at += length;
                break;
            case 9 or 10:
                var head = _bytes[_at++];
                for (var count = head >> 4 == 15 ? Count() : head >> 4; count > 0; count--)
                {
                    ReadValue(head & 15, path, depth + 1);
                }

                break;
            default:
                Require(type == 12);
                ReadStruct(path, depth);
                break;
        }
    }

    private int Count() => Unsigned() is var count && count <= (ulong)(_bytes.Count - _at) ? (int)count : throw new InvalidDataException();

    private long Signed()
    {
        var zigzag = Unsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    private ulong Unsigned()
    {
        ulong value = 0;
        for (var shift = 0; ; shift += 7)
        {
            Require(shift < 64);
            value |= (ulong)(_bytes[_at] & 0x7F) << shift;
            if (_bytes[_at++] < 0x80)
            {
                return value;
            }
        }
    }
}
