using ModCsa.Formats.Text;

namespace ModCsa.Formats.Columns;

/// <summary>A data frame's first rows as text, on which its layout is judged as a file's is. The readers take the rest from its columns.</summary>
internal sealed class FrameHead : SourceText
{
    public FrameHead(ColumnTable table, SourceText rows)
        : base(rows.Name, new ArraySegment<byte>(rows.Bytes, rows.Start, rows.End - rows.Start))
    {
        Table = table;
        Separator = rows.Separator;
        ColumnTypes = rows.ColumnTypes;
        FirstLine = rows.FirstLine;
        LineNumbers = rows.LineNumbers;
    }

    public ColumnTable Table { get; }
}
