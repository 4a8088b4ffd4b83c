using ModCsa.Formats.Text;

namespace ModCsa.Formats.Tables;

/// <summary>One of a table's first rows, as strings.</summary>
internal sealed class SampleRow
{
    // As many as a spreadsheet has. Guessing needs no more, and a matrix may be far wider.
    private const int MostCells = 16_384;

    public SampleRow(Rows rows, SourceText source)
    {
        (Start, End, Count, Width, IsMarked) = (rows.RowStart, rows.RowEnd, rows.Count, rows.Width, rows.IsMarked);
        IsQuoted = source.Bytes[Start] == '"';
        Cells = new string[Math.Min(Count, MostCells)];
        for (var cell = 0; cell < Cells.Length; cell++)
        {
            Cells[cell] = rows.Text(cell);
            Filled += Cells[cell].Length > 0 ? 1 : 0;
        }
    }

    public int Start { get; }

    public int End { get; }

    public string[] Cells { get; }

    /// <inheritdoc cref="Rows.Count"/>
    public int Count { get; }

    /// <inheritdoc cref="Rows.Width"/>
    public int Width { get; }

    /// <summary>The cells that are not empty.</summary>
    public int Filled { get; }

    public bool IsMarked { get; }

    public bool IsQuoted { get; }

    public string this[int cell] => (uint)cell < (uint)Cells.Length ? Cells[cell] : "";
}
