using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Unicode;
using ModCsa.Formats.Text;
using ParquetSharp;

namespace ModCsa.Formats.Packing;

/// <summary>One column of a Parquet file, and how the values that it stores are spelt as cells.</summary>
/// <param name="IsPlain">False for a part of a list or a record.</param>
internal sealed record ParquetColumn(int Position, string Name, bool IsPlain, AttributeType Type)
{
    private const int JulianDayOfUnixEpoch = 2_440_588;
    private const int MostDecimalBytes = 64;

    /// <summary>An index without a name has none in a CSV file either.</summary>
    public string Heading => Name.StartsWith("__index_level_", StringComparison.Ordinal) ? "" : Name;

    public static ParquetColumn Of(SchemaDescriptor schema, int position)
    {
        var column = schema.Column(position);
        using var root = schema.ColumnRoot(position);
        using var meaning = column.LogicalType;
        var type = (column.PhysicalType, meaning) switch
        {
            (PhysicalType.Boolean, _) => AttributeType.Boolean,
            (_, DecimalLogicalType number) => number.Scale == 0 ? AttributeType.Integer : AttributeType.Real,
            (PhysicalType.Float or PhysicalType.Double, _) or (_, Float16LogicalType) => AttributeType.Real,
            (_, DateLogicalType or TimeLogicalType or TimestampLogicalType) => AttributeType.Text,
            (PhysicalType.Int32 or PhysicalType.Int64, _) => AttributeType.Integer,
            _ => AttributeType.Text,
        };
        return new(position, root.Name, root is ParquetSharp.Schema.PrimitiveNode && column.MaxRepetitionLevel == 0, type);
    }

    public Cursor Open(RowGroupReader group, int batch, CellText cells)
    {
        var reader = group.Column(Position);
        using var meaning = reader.ColumnDescriptor.LogicalType;
        var (whole, bytes) = (ForWholeNumbers(meaning, cells), ForBytes(meaning, cells));
        var (isUnsigned, length) = (meaning is IntLogicalType { IsSigned: false }, reader.ColumnDescriptor.TypeLength);
        var buffer = Array.Empty<byte>();
        return reader.Type switch
        {
            PhysicalType.Boolean => Over<bool>(cells.Add),
            PhysicalType.Int32 => Over<int>(value => whole(isUnsigned ? (uint)value : value)),
            PhysicalType.Int64 => Over(whole),
            PhysicalType.Float => Over<float>(value => cells.Add(value)),
            PhysicalType.Double => Over<double>(cells.Add),

            // Spark's timestamps: nanoseconds in the day, and then the Julian day.
            PhysicalType.Int96 => Over<Int96>(value => cells.Add(
                Time((((Int128)value.C - JulianDayOfUnixEpoch) * TimeSpan.TicksPerDay) + ((((long)value.B << 32) | (uint)value.A) / 100)))),
            PhysicalType.ByteArray => Over<ByteArray>(value => bytes(Copy(value.Pointer, value.Length))),
            _ => Over<FixedLenByteArray>(value => bytes(Copy(value.Pointer, length))),
        };

        Cursor Over<T>(Action<T> add)
            where T : unmanaged => new Cursor<T>((ColumnReader<T>)reader, batch, cells, add);

        ReadOnlySpan<byte> Copy(IntPtr start, int count)
        {
            buffer = count > buffer.Length ? new byte[count] : buffer;
            if (count > 0)
            {
                Marshal.Copy(start, buffer, 0, count);
            }

            return buffer.AsSpan(0, count);
        }
    }

    private static Action<long> ForWholeNumbers(LogicalType meaning, CellText cells) => meaning switch
    {
        DateLogicalType => days => cells.Add(Time((Int128)days * TimeSpan.TicksPerDay)),
        TimestampLogicalType { TimeUnit: var unit } => value => cells.Add(Time(Ticks(value, unit))),
        TimeLogicalType { TimeUnit: var unit } => value => cells.AddPlain(Time(Ticks(value, unit)), "HH:mm:ss.FFFFFFF"),
        DecimalLogicalType { Scale: > 0 and var scale } => value => cells.Add(Scaled(value, scale)),
        IntLogicalType { IsSigned: false } => value => cells.AddPlain((ulong)value),
        _ => value => cells.AddPlain(value),
    };

    private static Action<ReadOnlySpan<byte>> ForBytes(LogicalType meaning, CellText cells) => meaning switch
    {
        DecimalLogicalType { Scale: var scale } => bytes => AddDecimal(cells, bytes, scale),
        Float16LogicalType => bytes => cells.Add((double)BinaryPrimitives.ReadHalfLittleEndian(bytes)),
        UuidLogicalType => bytes => cells.AddPlain(new Guid(bytes, bigEndian: true)),
        _ => meaning is StringLogicalType ? bytes => AddString(cells, bytes) : bytes => AddBinary(cells, bytes),
    };

    private static void AddString(CellText cells, ReadOnlySpan<byte> bytes)
    {
        var text = bytes.Length <= 128 ? stackalloc char[bytes.Length] : new char[bytes.Length];
        cells.Add(text[..System.Text.Encoding.UTF8.GetChars(bytes, text)]);
    }

    /// <summary>Older writers do not mark their strings as such.</summary>
    private static void AddBinary(CellText cells, ReadOnlySpan<byte> bytes) =>
        cells.Add(Utf8.IsValid(bytes) && !bytes.Contains((byte)0)
            ? System.Text.Encoding.UTF8.GetString(bytes)
            : Convert.ToHexStringLower(bytes));

    /// <summary>Databases export ids as decimals without a fraction, and those keep all their digits.</summary>
    private static void AddDecimal(CellText cells, ReadOnlySpan<byte> bytes, int scale)
    {
        var digits = bytes.Length <= MostDecimalBytes ? new BigInteger(bytes, isBigEndian: true) : throw new InvalidDataException();
        if (scale == 0 && digits.GetBitLength() < 128)
        {
            cells.AddPlain((Int128)digits);
        }
        else
        {
            cells.Add(Scaled(digits, scale));
        }
    }

    private static double Scaled(BigInteger digits, int scale) => double.Parse($"{digits}e-{scale}", CultureInfo.InvariantCulture);

    private static Int128 Ticks(Int128 value, TimeUnit unit) => unit switch
    {
        TimeUnit.Millis => value * TimeSpan.TicksPerMillisecond,
        TimeUnit.Micros => value * TimeSpan.TicksPerMicrosecond,
        _ => value / TimeSpan.NanosecondsPerTick,
    };

    /// <summary>Databases have 'infinity' as a time, which becomes the last one that there is.</summary>
    private static DateTime Time(Int128 ticksSince1970) =>
        new((long)Int128.Clamp(ticksSince1970 + DateTime.UnixEpoch.Ticks, 0, DateTime.MaxValue.Ticks));

    /// <summary>Goes down the column in one row group.</summary>
    internal abstract class Cursor(ColumnReader reader) : IDisposable
    {
        public abstract void AddNext();

        public void Dispose() => reader.Dispose();
    }

    private sealed class Cursor<T>(ColumnReader<T> reader, int batch, CellText cells, Action<T> add) : Cursor(reader)
        where T : unmanaged
    {
        private readonly ColumnReader<T> _reader = reader;
        private readonly bool _isOptional = reader.ColumnDescriptor.MaxDefinitionLevel > 0;

        // A batch has a level for each row, which is 0 for a null, and a value for each of the others.
        private readonly short[] _levels = new short[batch];
        private readonly T[] _values = new T[batch];
        private long _rows;
        private int _row;
        private int _value;

        public override void AddNext()
        {
            if (_row == _rows)
            {
                _rows = _reader.ReadBatch(batch, _levels, default, _values, out var values);
                var expected = _isOptional ? _rows - _levels.AsSpan(0, (int)_rows).Count((short)0) : _rows;

                // A value that was not read would be a stale pointer.
                _row = _value = _rows > 0 && values == expected ? 0 : throw new InvalidDataException();
            }

            if (_levels[_row++] == 0 && _isOptional)
            {
                cells.AddEmpty();
            }
            else
            {
                add(_values[_value++]);
            }
        }
    }
}
