using System.Buffers;
using System.Globalization;
using System.Text;

namespace ModCsa.Formats.Text;

/// <summary>Spells typed cells out as tab-separated text, so that a sheet or a Parquet file is judged like any other table.</summary>
internal sealed class CellText(string name, long maxBytes)
{
    private const int LongestNumber = 64;

    private readonly ArrayBufferWriter<byte> _text = new(1 << 12);
    private bool _isInRow;

    public void AddEmpty() => Open(0);

    /// <summary>Text is always quoted, so that it is taken for neither a comment nor a missing value.</summary>
    public void Add(ReadOnlySpan<char> text)
    {
        text = text.Contains('"') ? text.ToString().Replace("\"", "\"\"", StringComparison.Ordinal) : text;
        Open(text.Length);
        if (text.Contains('\0'))
        {
            throw new InputException($"{Printable.Of(name)}: the cell {Printable.Quote(text.ToString())} is binary data, not text.");
        }

        if (!text.IsEmpty)
        {
            _text.Write("\""u8);
            Encoding.UTF8.GetBytes(text, _text);
            _text.Write("\""u8);
        }
    }

    public void Add(bool flag)
    {
        Open(0);
        _text.Write(flag ? "TRUE"u8 : "FALSE"u8);
    }

    /// <summary>Excel has no other numbers, and pandas turns ids into these beside a missing value: whole ones get all their digits.</summary>
    public void Add(double number) => AddPlain(number, double.IsInteger(number) && Math.Abs(number) < 1e18 ? "F0" : null);

    public void Add(DateTime time) => AddPlain(time, FormatOf(time));

    public static string Spell(DateTime time) => time.ToString(FormatOf(time), CultureInfo.InvariantCulture);

    public void AddPlain<T>(T value, string? format = null)
        where T : IUtf8SpanFormattable
    {
        Open(0);
        value.TryFormat(_text.GetSpan(LongestNumber), out var length, format, CultureInfo.InvariantCulture);
        _text.Advance(length);
    }

    public void EndRow()
    {
        _text.Write("\n"u8);
        _isInRow = false;
    }

    public SourceText Finish(IReadOnlyList<AttributeType?>? types = null)
    {
        Open(-1);
        System.Runtime.InteropServices.MemoryMarshal.TryGetArray(_text.WrittenMemory, out var bytes);
        return new SourceText(name, bytes) { Separator = '\t', ColumnTypes = types };
    }

    private static string FormatOf(DateTime time) => time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFFFF";

    private void Open(int length)
    {
        if ((long)_text.WrittenCount + length > maxBytes)
        {
            throw ReadLimits.TooLarge(name, maxBytes);
        }

        _text.Write(_isInRow ? "\t"u8 : default);
        _isInRow = true;
    }
}
