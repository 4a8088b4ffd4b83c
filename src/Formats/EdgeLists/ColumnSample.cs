using ModCsa.Formats.Columns;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.EdgeLists;

/// <summary>A table's columns, from short stretches of rows all over the file, since the top of a sorted list shows only one node.</summary>
internal sealed class ColumnSample
{
    /// <summary>Enough to see that the usual reading is sound, which is all that most files need.</summary>
    public const int Small = 1 << 12;

    public const int Large = 1 << 18;

    public const int MostColumns = 64;

    private const int MostCells = 1 << 20;
    private const int Stretch = 16;

    public ColumnSample(TableSample table, int start, int width, int size)
    {
        var source = table.Source;
        Columns = new ColumnProfile[Math.Min(width, MostColumns)];
        for (var column = 0; column < Columns.Length; column++)
        {
            Columns[column] = new ColumnProfile(column);
        }

        var stretches = Math.Min(size, MostCells / Columns.Length) / Stretch;
        if (source is FrameHead { Table: var frame })
        {
            var text = frame.Spell(frame.Spread(stretches * Stretch, Stretch));
            for (var rows = table.RowsOf(text, text.Start); rows.Next();)
            {
                Add(rows);
            }

            Fraction = Math.Min(1, (double)stretches * Stretch / frame.RowCount);
            return;
        }

        var rowBytes = table.Body.Count == 0 ? 1 : (table.Body[^1].End - table.Body[0].Start) / table.Body.Count;
        var isShort = source.End - start <= (long)rowBytes * Stretch * stretches;
        var (end, read) = (start, 0L);
        for (var stretch = 0; stretch < stretches && end < source.End; stretch++)
        {
            var aim = start + (int)((long)(source.End - start) * stretch / stretches);
            var from = isShort || aim <= end ? end : source.AfterBreak(source.EndOfLine(aim));
            var rows = table.RowsFrom(from, isLenient: true);

            // A file that seemed short is read to its end, unless its first rows were misleadingly long.
            for (var count = 0; count < (isShort ? 4 * Stretch : Stretch) && rows.Next(); count++)
            {
                if (!rows.IsMarked || table.IsData(rows.Width))
                {
                    Add(rows);
                }
            }

            (end, read) = (rows.RowEnd, read + rows.RowEnd - from);
        }

        Fraction = source.End > start ? (double)read / (source.End - start) * (source.Rest is null ? 1 : 0.99) : 1;
    }

    public ColumnProfile[] Columns { get; }

    public int RowCount { get; private set; }

    /// <summary>How much of the table the sample holds, up to 1.</summary>
    public double Fraction { get; }

    private void Add(Rows rows)
    {
        RowCount++;
        foreach (var column in Columns)
        {
            column.Add(rows[column.Index]);
        }
    }
}
