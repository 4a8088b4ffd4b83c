using ModCsa.Formats.EdgeLists;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>Finds the labels of an incidence matrix, whose rows are one side of a two-mode graph and whose columns are the other.</summary>
internal static class IncidenceLayout
{
    /// <summary>Null for a matrix without labels.</summary>
    public static MatrixLayout? Of(TableSample sample, ReadOptions options)
    {
        if (sample.Body.Count == 0)
        {
            return null;
        }

        var top = HeaderGuess.Candidate(sample);
        var (shift, below) = (sample.Width - top.Width, sample.Body.FindAll(row => row.Start > top.Start));
        var hasCorner = top[0].Length == 0 && below.TrueForAll(row => row[0].Length > 0);
        var hasHeader = options.Header ?? (shift == 1 || hasCorner || (top.Width > 3 && MatrixLayout.Counts(top.Cells)) || !top.Cells.Skip(1).All(MatrixLayout.IsEntry));
        var rows = hasHeader ? below : sample.Body;

        // Under a header, a first column of distinct whole numbers holds ids.
        var hasLabels = rows.Exists(row => !MatrixLayout.IsEntry(row[0])) || (hasHeader && (shift == 1 || hasCorner
            || (rows.Count > 2 && !MatrixLayout.Counts(top.Cells) && rows.TrueForAll(row => Numbers.Whole(row[0]) >= 0)
                && rows.DistinctBy(row => row[0]).Count() == rows.Count)));
        return hasHeader || hasLabels ? new MatrixLayout(hasHeader ? top : null, hasHeader && shift == 1 ? 1 : 0, hasLabels ? 0 : -1) : null;
    }

    /// <summary>Whether a table that is read as two-mode is such a matrix, and not a list of edges: it has zeros in most columns, or is very wide.</summary>
    public static bool Fits(TableSample sample, ReadOptions options)
    {
        var layout = Of(sample, options);
        var (first, rows) = ((layout?.LabelColumn ?? -1) + 1, sample.Body.FindAll(row => row.Start >= (layout?.Header?.End ?? 0)));
        var columns = Enumerable.Range(first, Math.Clamp(sample.Width - first, 0, 200)).ToList();
        if (sample.Width < 3 || rows.Count == 0 || !rows.TrueForAll(row => row.Width == sample.Width && columns.TrueForAll(column => MatrixLayout.IsEntry(row[column])))
            || (first > 0 && rows.DistinctBy(row => row[0]).Count() < rows.Count))
        {
            return false;
        }

        var zeros = columns.ConvertAll(column => rows.Count(row => MatrixLayout.IsZero(row[column])));
        var isBinary = rows.TrueForAll(row => columns.TrueForAll(column => MatrixLayout.IsZero(row[column]) || row[column].ToLowerInvariant() is "1" or "1.0" or "true"));
        var isLabelled = layout is { Header: not null, LabelColumn: 0 } && !Numbers.IsNumber(rows[0][0]);
        return columns.Count > 8 || (isBinary && (layout is not null || columns.Count > 3 || rows.Count > 4 || sample.Separator != ' '))
            || (isLabelled && layout!.Header![0].Length == 0)
            || ((isLabelled || columns.Count > 4) && 5 * zeros.Count(count => count > 0) >= 3 * columns.Count && 7 * zeros.Sum() >= rows.Count * columns.Count);
    }
}
