using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Grouping;

/// <summary>A table's header and one group's rows. Messages give the lines of the whole table.</summary>
internal sealed class GroupText : SourceText
{
    private readonly List<Row> _rows;

    public GroupText(SourceText whole, SampleRow? header, List<Row> rows)
        : this(whole, header is null ? rows : [new Row(header.Start, header.End, whole.LineAt(header.Start)), .. rows])
    {
    }

    private GroupText(SourceText whole, List<Row> rows)
        : base(whole.Name, Join(whole, rows))
    {
        _rows = rows;
        Separator = whole.Separator;
        ColumnTypes = whole.ColumnTypes;
    }

    public override int LineAt(int offset)
    {
        foreach (var row in _rows)
        {
            offset -= row.End - row.Start;
            if (offset < 0)
            {
                return row.Line;
            }
        }

        return _rows[^1].Line;
    }

    private static byte[] Join(SourceText whole, List<Row> rows)
    {
        var text = new byte[rows.Sum(row => row.End - row.Start)];
        var length = 0;
        foreach (var row in rows)
        {
            whole.Bytes.AsSpan(row.Start..row.End).CopyTo(text.AsSpan(length));
            length += row.End - row.Start;
        }

        return text;
    }

    /// <summary>Where a row lies in the whole table, with its line break.</summary>
    internal readonly record struct Row(int Start, int End, int Line);
}
