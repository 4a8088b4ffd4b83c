using System.Runtime.CompilerServices;
using System.Text;

namespace ModCsa.Formats;

/// <summary>Tells a missing name from a node that is called NA, as Namibia is.</summary>
internal sealed class MissingNames(TableSample sample, EdgeLayout layout, ReadOptions options)
{
    private bool? _areNumbers;
    private bool? _areQuoted;

    /// <summary>The same as <see cref="IsMarker"/>, and cheap enough for every row: no marker ends in a digit, and only a sheet's errors are long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool MayBeMarker(ReadOnlySpan<byte> cell) =>
        (cell.Length <= 4 || cell[0] == '#') && (cell.IsEmpty || (!char.IsAsciiDigit((char)cell[^1]) && IsMarker(cell)));

    /// <summary>Whether a cell is empty, or is what R, pandas, a database or a spreadsheet writes for no value.</summary>
    public static bool IsMarker(ReadOnlySpan<byte> cell) => cell.Length switch
    {
        0 => true,
        1 => cell[0] is (byte)'-' or (byte)'?',
        2 => cell.SequenceEqual("NA"u8) || cell.SequenceEqual("\\N"u8),
        3 => Ascii.EqualsIgnoreCase(cell, "n/a"u8) || cell.SequenceEqual("NaN"u8) || cell.SequenceEqual("nan"u8),
        4 => cell.SequenceEqual("NULL"u8) || cell.SequenceEqual("null"u8) || cell.SequenceEqual("None"u8) || cell.SequenceEqual("<NA>"u8) || cell.SequenceEqual("#N/A"u8),
        _ => cell[0] == '#' && cell[^1] is (byte)'!' or (byte)'?'
            && Encoding.UTF8.GetString(cell) is "#REF!" or "#NUM!" or "#NAME?" or "#NULL!" or "#CALC!" or "#DIV/0!" or "#VALUE!" or "#SPILL!",
    };

    /// <summary>A marker means no name where names are numbers, or where they are quoted and it is not. Elsewhere the user must say.</summary>
    public bool IsMissing(Rows rows, int column)
    {
        var cell = rows[column];
        if (cell.IsEmpty || !IsMarker(cell) || (rows.IsQuoted(column) && sample.Source.Separator is null))
        {
            return cell.IsEmpty;
        }

        // Nobody is called \N, <NA> or #N/A.
        if (cell[0] is (byte)'\\' or (byte)'<' or (byte)'#')
        {
            return true;
        }

        if (options.MarkersAreNames is { } areNames)
        {
            return !areNames;
        }

        _areNumbers ??= AllNames((_, text) => Numbers.IsNumber(text));
        return _areNumbers.Value || (!rows.IsQuoted(column) && AreQuoted()) ? true : throw Question.Ask(
            rows.Source.Error(rows.RowStart, $"{Printable.Quote(cell)} may be a node's name, or stand for a missing one."),
            new Reading("a missing name, whose row gives no edge", ("na", "missing")),
            new Reading("a node of that name", ("na", "name")));
    }

    private bool AreQuoted() => _areQuoted ??= AllNames((isQuoted, _) => isQuoted);

    private bool AllNames(Func<bool, string, bool> holds)
    {
        var count = 0;
        for (var rows = sample.RowsFrom(layout.Start); count < 200 && rows.Next();)
        {
            foreach (var column in (int[])[layout.Source, layout.Target])
            {
                if (!rows.IsMarked && !IsMarker(rows[column]) && ++count > 0 && !holds(rows.IsQuoted(column), rows.Text(column)))
                {
                    return false;
                }
            }
        }

        return count > 0;
    }
}
