using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.EdgeLists;

/// <summary>Tells a missing name from a node that is called NA, as Namibia is.</summary>
internal sealed class MissingNames(TableSample sample, EdgeLayout layout, ReadOptions options)
{
    private bool? _areNumbers;
    private bool? _areQuoted;

    /// <summary>A marker means no name where names are numbers, or where they are quoted and it is not. Elsewhere the user must say.</summary>
    public bool IsMissing(Rows rows, int column)
    {
        var cell = rows[column];
        if (cell.IsEmpty || !MissingMarkers.IsMarker(cell) || (rows.IsQuoted(column) && sample.Source.Separator is null))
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
                if (!rows.IsMarked && !MissingMarkers.IsMarker(rows[column]) && ++count > 0 && !holds(rows.IsQuoted(column), rows.Text(column)))
                {
                    return false;
                }
            }
        }

        return count > 0;
    }
}
