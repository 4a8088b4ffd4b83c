using System.Text;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Tables;

/// <summary>
/// Reads numbers as spreadsheets show them, with either decimal mark and with grouped thousands. One mark holds
/// for a whole file, so that 0,5 anywhere settles what 1,234 means.
/// </summary>
internal sealed class DecimalMark(bool isComma, bool isOpen = false)
{
    public static DecimalMark Point { get; } = new(false);

    private static DecimalMark Comma { get; } = new(true);

    public bool IsComma => isComma;

    /// <summary>Whether a cell is a number under either mark.</summary>
    public static bool IsNumber(string cell)
    {
        var bytes = Encoding.UTF8.GetBytes(cell);
        return Point.TryParse(bytes, out _) || Comma.TryParse(bytes, out _);
    }

    /// <summary>Finds the mark of the columns from <paramref name="first"/> to <paramref name="last"/>, in the rows from an offset on.</summary>
    public static DecimalMark Of(TableSample table, int offset, int first, int last, ReadOptions options)
    {
        var source = table.Source;
        if (options.DecimalComma is { } isComma)
        {
            return isComma ? Comma : Point;
        }

        // Only a comma outside the separators is worth a pass over the file.
        if (table.Separator != ';' && !source.Bytes.AsSpan(offset, source.End - offset).Contains(table.Separator == ',' ? (byte)'"' : (byte)','))
        {
            return Unsettled(table);
        }

        string? doubtful = null;
        var doubtfulAt = 0;
        for (var rows = table.RowsFrom(offset); rows.Next();)
        {
            for (var column = first; column <= last && column < rows.Count && (!rows.IsMarked || table.IsData(rows.Width)); column++)
            {
                if (!rows[column].ContainsAny((byte)',', (byte)'.'))
                {
                    continue;
                }

                bool byPoint = Point.TryParse(rows[column], out _), byComma = Comma.TryParse(rows[column], out _);
                if (byPoint != byComma)
                {
                    return byComma ? Comma : Point;
                }

                if (byPoint && doubtful is null)
                {
                    (doubtful, doubtfulAt) = (rows.Text(column), rows.RowStart);
                }
            }
        }

        return doubtful is null ? Unsettled(table) : Settle(table, doubtful, doubtfulAt, options);
    }

    /// <summary>NaN for what is no number.</summary>
    public double Parse(ReadOnlySpan<byte> cell) => isOpen ? ParseAlone(cell) : TryParse(cell, out var value) ? value : double.NaN;

    /// <summary>Names the option for a cell that only the other mark explains.</summary>
    public void RefuseOtherMark(ReadOnlySpan<byte> cell, SourceText source)
    {
        if (isOpen && Point.TryParse(cell, out var value) && !double.IsNaN(value))
        {
            throw Doubt(source, source.Line, Encoding.UTF8.GetString(cell));
        }

        if (!TryParse(cell, out _) && (isComma ? Point : Comma).TryParse(cell, out _))
        {
            throw source.Error(
                $"{Printable.Quote(cell)} does not fit the decimal {(isComma ? "comma" : "point")} of this file. Use one mark throughout; {Mention.Of("decimal")} names it.");
        }
    }

    /// <summary>
    /// For a file whose every mark is followed by three digits. Semicolons come with decimal commas, and anything else with
    /// points.
    /// </summary>
    private static DecimalMark Settle(TableSample table, string doubtful, int offset, ReadOptions options)
    {
        var hasComma = doubtful.Contains(',', StringComparison.Ordinal);
        if (hasComma == (table.Separator == ';') || options.Unweighted)
        {
            return hasComma ? Comma : Point;
        }

        throw Doubt(table.Source, table.Source.LineAt(offset), doubtful);
    }

    private static InputException Doubt(SourceText source, int line, string cell) => source.ErrorOnLine(
        line, $"the weight {Printable.Quote(cell)} may have a decimal mark or a thousands separator. "
            + $"Say which mark is the decimal one with {Mention.Of("decimal", "point")} or {Mention.Of("decimal", "comma")}.");

    /// <summary>For a text that shows no mark. If it is only a file's head, the question stays open.</summary>
    private static DecimalMark Unsettled(TableSample table) => table.Source.Rest is null ? Point : new DecimalMark(table.Separator == ';', isOpen: true);

    /// <summary>A cell must explain itself: only one mark fits it, or it has the one that goes with the separator.</summary>
    private double ParseAlone(ReadOnlySpan<byte> cell) => TryParse(cell, out var value)
        ? (!cell.Contains(isComma ? (byte)'.' : (byte)',') || !(isComma ? Point : Comma).TryParse(cell, out _) ? value : double.NaN)
        : (isComma ? Point : Comma).Parse(cell);

    private bool TryParse(ReadOnlySpan<byte> cell, out double value)
    {
        if (!(isComma && cell.Contains((byte)'.')) && Numbers.TryParse(cell, out value))
        {
            return true;
        }

        value = 0;
        if (cell.Length > 100 || cell.TrimStart("+-"u8) is not [(>= (byte)'0' and <= (byte)'9') or (byte)',', ..])
        {
            return false;
        }

        var parts = Encoding.UTF8.GetString(cell).Split(isComma ? ',' : '.');
        var groups = parts[0].Split(isComma ? '.' : ',', ' ', '\'', '\u2019', '\u00A0', '\u202F');
        var isGrouped = groups.Length == 1
            || (groups[0].TrimStart('+', '-') is [not '0', ..] and { Length: <= 3 }
                && groups.Skip(1).All(group => group.Length == 3 && Numbers.Whole(group) >= 0));
        parts[0] = string.Concat(groups);
        return isGrouped && Numbers.TryParse(Encoding.UTF8.GetBytes(string.Join('.', parts)), out value);
    }
}
