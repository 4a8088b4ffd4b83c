using System.Text;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Tables;

/// <summary>Where a labelled matrix has its labels.</summary>
/// <param name="Header">The row of column labels, or null if only the rows have labels.</param>
/// <param name="Shift">1 when the header has no corner, as R's write.table leaves it.</param>
/// <param name="LabelColumn">The column of row labels, or -1 if the rows follow the header's order without any.</param>
internal sealed record MatrixLayout(SampleRow? Header, int Shift, int LabelColumn)
{
    // So many labels do not recur by chance.
    private const int ManyLabels = 3;

    /// <summary>Whether the columns stand in the order of the rows, whatever their labels, because one side has only a program's default ones.</summary>
    public bool IsPositional { get; init; }

    /// <summary>Whether the rows' labels are the default ones and the columns' are not.</summary>
    public bool IsNamedByColumns { get; init; }

    /// <summary>Whether the rows' labels are not the columns'.</summary>
    public bool IsMismatched { get; init; }

    /// <summary>1 or 0 for a truth value as R, pandas or a spreadsheet writes it, or else null.</summary>
    public static double? Truth(ReadOnlySpan<byte> cell) => Ascii.EqualsIgnoreCase(cell, "true"u8) ? 1 : Ascii.EqualsIgnoreCase(cell, "false"u8) ? 0 : null;

    /// <summary>A square of entries under R's V1, V2 or pandas' 0, 1, or beside such row labels, or with labels for its rows alone.</summary>
    public static MatrixLayout? FindPositional(TableSample sample, ReadOptions options)
    {
        var rows = sample.Body;
        if (sample.Header is not null || rows.Count < 3 || sample.Width < 3 || rows.Count > sample.Width + 1)
        {
            return null;
        }

        var (top, shift) = (rows[0], sample.Width - rows[0].Width);
        MatrixLayout[] layouts = shift switch { 0 => [new(top, 0, 0), new(top, 0, -1), new(null, 0, 0)], 1 => [new(top, 1, 0)], _ => [] };
        foreach (var layout in layouts.Where(layout => options.Header != (layout.Header is null)))
        {
            var (first, body) = (layout.LabelColumn + 1, layout.Header is null ? rows : rows[1..]);
            var size = (layout.Header is null ? sample.Width : top.Count + shift) - first;
            string[] across = layout.Header is null ? [] : top.Cells[Math.Min(first - shift, top.Cells.Length)..], down = first == 0 ? [] : [.. body.Select(row => row[0])];
            var hasDefaults = layout.Header is null ? Counts(down) || !Array.Exists(down, Numbers.IsNumber)
                : across.Length == size && (Counts(across) || (Counts(down) && !Array.TrueForAll(top.Cells, Numbers.IsNumber)));

            // A few cells that are no entries are faults, for the reader to name.
            if (size < 3 || body.Count > size || !hasDefaults || !body.TrueForAll(row => row.Width == sample.Width)
                || body.Sum(row => row.Cells.Skip(first).Take(200).Count(cell => !IsEntry(cell))) > (size > 3 ? body.Count / 3 : 0))
            {
                continue;
            }

            // A few rows of a few numbers could be edges, unless they have an adjacency matrix's shape.
            var corner = Enumerable.Range(0, body.Count).ToList();
            var isSymmetric = corner.TrueForAll(row => corner.TrueForAll(column =>
                body[row][first + column] is var cell && (cell == body[column][first + row] || !IsEntry(cell) || !IsEntry(body[column][first + row]))));
            var isHollow = corner.TrueForAll(row => IsZero(body[row][first + row]) || body[row][first + row] == "NA");
            var isLikely = size > 8 || options.Format is not null
                || (size > 3 ? isSymmetric || isHollow : isSymmetric && (isHollow || layout.Header is not null) && (sample.Separator != ' ' || top.IsQuoted));
            if (isLikely && sample.CountRows(body[0], size) == size)
            {
                return layout with { IsPositional = true, IsNamedByColumns = layout.Header is not null && Counts(down) && !Counts(across) };
            }
        }

        return null;
    }

    /// <summary>
    /// A header whose labels recur down one column, beside numbers. With <paramref name="isCertain"/>, the table is
    /// known to be a matrix, and its first full row will do.
    /// </summary>
    public static MatrixLayout? Find(TableSample sample, bool isCertain)
    {
        List<SampleRow> rows = sample.Header is null ? sample.Body : [sample.Header, .. sample.Body];
        MatrixLayout? mismatched = null;

        // A row that is all numbers and as wide as the rest is data, and no header follows it.
        for (var at = 0; at < Math.Min(rows.Count - 1, 20) && (isCertain || !IsPlainData(rows[at], sample.Width)); at++)
        {
            var (header, shift) = (rows[at], sample.Width - rows[at].Width);
            if (shift is not (0 or 1) || header.Filled < (isCertain ? 1 : 2))
            {
                continue;
            }

            var below = rows.GetRange(at + 1, Math.Min(rows.Count - at - 1, 10));
            foreach (var column in new[] { 0, Array.FindIndex(below[0].Cells, cell => cell.Length > 0), below[0].Cells.Length - 1 })
            {
                var layout = new MatrixLayout(header, shift, column);
                if (column >= 0 && layout.LabelsRecur(header, below, isCertain) && (isCertain || layout.HasNumbers(below, layout.IsNode(below))))
                {
                    return layout;
                }

                if (column >= 0 && (isCertain || layout.HasNumbers(below, _ => true)))
                {
                    // An empty corner over text is no index, so this is a matrix whose labels disagree.
                    var isMatrix = isCertain ? header.Filled >= below[0].Count - 1 - column
                        : header[column - shift].Length == 0 && header.Filled == below[0].Filled - 1
                            && below.TrueForAll(row => !Numbers.IsNumber(row[column]));
                    mismatched ??= isMatrix ? layout with { IsMismatched = true } : null;
                }
            }

            // The rows below a full header are no headers, though a few of their entries may recur as labels would.
            if (isCertain && mismatched is not null && header.Filled > 2)
            {
                break;
            }
        }

        return rows is [var top, ..] && top.Filled == sample.Width && !Numbers.IsNumber(top[0]) && Truth(Encoding.UTF8.GetBytes(top[0])) is null
            && IsSquare(sample, rows[1..], isCertain)
            ? new MatrixLayout(top, 0, -1)
            : mismatched;
    }

    /// <summary>Whether rows of numbers are as many as their cells, and too wide or too empty on the diagonal to be edges.</summary>
    public static bool IsSquare(TableSample sample, List<SampleRow> rows, bool isCertain = false) =>
        (isCertain || sample.Width >= 3) && (sample.IsWhole ? rows.Count == sample.Width : rows.Count <= sample.Width && rows.Count > 1)
        && rows.TrueForAll(row => row.Count == sample.Width && Array.TrueForAll(row.Cells, IsNumber))
        && (isCertain || sample.Width > 8 || Enumerable.Range(0, rows.Count).All(at => IsZero(rows[at][at])));

    /// <summary>A label in any letter case, and as it survives R's make.names, which turns "1 a" into "X1.a" in the header alone.</summary>
    public static string Mangled(string label) =>
        new string(Array.ConvertAll(label.ToCharArray(), character => char.IsLetterOrDigit(character) ? char.ToUpperInvariant(character) : '.')) is var plain
        && plain is ['X', (>= '0' and <= '9') or '.', ..] ? plain[1..] : plain;

    public static bool IsNumber(string cell) => DecimalMark.IsNumber(cell) || Truth(Encoding.UTF8.GetBytes(cell)) is not null;

    public static bool IsZero(string cell) => cell.Trim('0', '.', ',', 'e', '+').Length == 0 || cell.Equals("false", StringComparison.OrdinalIgnoreCase);

    public static bool IsEntry(string cell) => cell is "" or "NA" || IsNumber(cell);

    /// <summary>Whether labels count from 0 or 1, bare or after the prefix that R, pandas, MATLAB or Julia gives unnamed columns.</summary>
    public static bool Counts(string[] labels) => labels is [[.. var prefix, var start and ('0' or '1')], _, ..]
        && prefix is "" or "V" or "X" or "x" or "Var" or "Column" or "column_" or "Unnamed: " or "..."
        && labels.Index().All(label => label.Item == prefix + Labelling.Text(label.Index + start - '0'));

    private static bool IsPlainData(SampleRow row, int width) => row.Width == width && Array.TrueForAll(row.Cells, Numbers.IsNumber);

    /// <summary>Tells the columns that these rows show to be nodes. The others may hold remarks.</summary>
    private Predicate<int> IsNode(List<SampleRow> below)
    {
        var labels = below.Select(row => Mangled(row[LabelColumn])).ToHashSet();
        return column => below.Count < ManyLabels || labels.Contains(Mangled(Header![column - Shift]));
    }

    private bool HasNumbers(List<SampleRow> below, Predicate<int> isEntry) => 2 * below.Count(row =>
    {
        for (var column = 0; column < Math.Min(row.Cells.Length, 50); column++)
        {
            if (column != LabelColumn && row[column] is not ("" or "NA" or "-") && !IsNumber(row[column]) && isEntry(column))
            {
                return false;
            }
        }

        return true;
    }) > below.Count;

    private bool LabelsRecur(SampleRow header, List<SampleRow> below, bool isCertain)
    {
        var labels = header.Cells.Where((label, column) => label.Length > 0 && column + Shift != LabelColumn).Select(Mangled).ToHashSet();
        var count = labels.Count;

        // Two or three numbers above rows of three are the start of an edge list.
        var isClear = Shift == 0 ? !Numbers.IsNumber(header[LabelColumn]) : header.Width > 2 || header.IsQuoted || !Numbers.IsNumber(header[0]);
        var recurring = below.Take(count).Count(row => labels.Remove(Mangled(row[LabelColumn])));

        // A row of totals has no column, nor has a pivot table's node that is only a source.
        var allowed = recurring >= ManyLabels && !Counts([.. below.Select(row => row[LabelColumn])]) ? 1 : 0;
        return (isCertain || (isClear && count > 1 && below.Count > 1 && below.Count <= count + 1))
            && recurring + allowed >= Math.Min(count, below.Count);
    }
}
