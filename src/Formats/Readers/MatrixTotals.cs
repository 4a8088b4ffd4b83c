namespace ModCsa.Formats;

/// <summary>
/// Finds the row and the column of totals that spreadsheets, R's addmargins and pandas' crosstab put at a matrix's edge.
/// They are known by their sums, so that any language will do and a node that is called Total stays.
/// </summary>
internal static class MatrixTotals
{
    // With fewer entries, one is too often the sum of the others by chance.
    private const int FewestTerms = 3;

    // How far a total may be from the sum of rounded entries, as a share of it, where the label says that it is one.
    private const double RoundingError = 0.05;

    public static void Remove(LabelledMatrix matrix, bool isAdjacency)
    {
        var row = Find(matrix, isRow: true);
        var column = Find(matrix, isRow: false);

        // A node has a row and a column, so it is no total unless both are.
        if (isAdjacency && row >= 0 && column < 0 && matrix.Columns.Contains(matrix.Rows[row]))
        {
            return;
        }

        if (isAdjacency && column >= 0 && row < 0 && matrix.HasRow(matrix.Columns[column]))
        {
            return;
        }

        if (row >= 0)
        {
            matrix.Draft.Source.Notes.Add($"The row {Printable.Quote(matrix.Rows[row])} holds totals, and was left out.");
            matrix.RemoveRow(row);
        }

        if (column >= 0)
        {
            matrix.Draft.Source.Notes.Add($"The column {Printable.Quote(matrix.Columns[column])} holds totals, and was left out.");
            matrix.RemoveColumn(column);
        }
    }

    private static bool SaysTotal(string label) =>
        ColumnWords.Normal(label) is var word && (word.Contains("total", StringComparison.Ordinal) || word is "sum" or "all");

    /// <summary>The last or the first row or column if it is the sum of the others, and otherwise -1.</summary>
    private static int Find(LabelledMatrix matrix, bool isRow)
    {
        var (labels, across) = isRow ? (matrix.Rows, matrix.Columns) : (matrix.Columns, matrix.Rows);
        return labels.Count < 2 ? -1 : new[] { labels.Count - 1, 0 }.FirstOrDefault(IsSum, -1);

        bool IsSum(int line)
        {
            var isNamed = SaysTotal(labels[line]);
            if (!isNamed && Math.Min(labels.Count - 1, across.Count) < FewestTerms)
            {
                return false;
            }

            var totals = new double[across.Count];
            var sums = new double[across.Count];
            var terms = 0;
            foreach (var (row, column, weight) in matrix.Entries)
            {
                var (own, other) = isRow ? (row, column) : (column, row);
                (own == line ? totals : sums)[other] += double.IsFinite(weight) ? weight : 0;
                terms += own == line ? 0 : 1;
            }

            // The grand total is often left blank.
            var corner = isNamed ? across.FindIndex(SaysTotal) : -1;
            var error = isNamed ? RoundingError : MatrixRules.RelativeError;
            var addsUp = Enumerable.Range(0, across.Count).All(at =>
                Math.Abs(totals[at] - sums[at]) <= error * Math.Abs(sums[at]) || (at == corner && totals[at] == 0));

            // Where no total has two terms, the line may as well be a node that is linked to all.
            return addsUp && terms > (isNamed ? 0 : across.Count);
        }
    }
}
