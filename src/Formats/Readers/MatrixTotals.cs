using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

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
        var (rows, columns) = Measure(matrix);
        var row = rows.FindTotal();
        var column = columns.FindTotal();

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

    /// <summary>One pass over the entries, for the rows and the columns at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Axis Rows, Axis Columns) Measure(LabelledMatrix matrix)
    {
        var rows = new Axis(matrix.Rows, matrix.Columns);
        var columns = new Axis(matrix.Columns, matrix.Rows);
        foreach (var (row, column, weight) in CollectionsMarshal.AsSpan(matrix.Entries))
        {
            if (double.IsFinite(weight))
            {
                rows.Add(row, column, weight);
                columns.Add(column, row, weight);
            }
        }

        return (rows, columns);
    }

    /// <summary>The rows or the columns, here called lines: the first, the last, and the sum of those between them.</summary>
    private sealed class Axis(List<string> labels, List<string> across)
    {
        private readonly int _lastLine = labels.Count - 1;
        private readonly double[] _first = new double[across.Count];
        private readonly double[] _last = new double[across.Count];
        private readonly double[] _between = new double[across.Count];
        private int _entries;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int line, int place, double weight)
        {
            var sums = line == _lastLine ? _last : _between;
            (line == 0 ? _first : sums)[place] += weight;
            _entries++;
        }

        /// <summary>The last or the first line if it is the sum of the others, and otherwise -1.</summary>
        public int FindTotal()
        {
            if (_lastLine > 0 && IsSum(labels[^1], _last, _first))
            {
                return _lastLine;
            }

            return _lastLine > 0 && IsSum(labels[0], _first, _last) ? 0 : -1;
        }

        private bool IsSum(string label, double[] totals, double[] opposite)
        {
            var isNamed = SaysTotal(label);
            if (!isNamed && Math.Min(labels.Count - 1, across.Count) < FewestTerms)
            {
                return false;
            }

            // The grand total is often left blank.
            var corner = isNamed ? across.FindIndex(SaysTotal) : -1;
            var error = isNamed ? RoundingError : Numbers.RelativeError;
            for (var place = 0; place < totals.Length; place++)
            {
                var sum = opposite[place] + _between[place];
                if (Math.Abs(totals[place] - sum) > error * Math.Abs(sum) && !(place == corner && totals[place] == 0))
                {
                    return false;
                }
            }

            // Where no total has two terms, the line may as well be a node that is linked to all.
            var terms = _entries - totals.Count(total => total != 0);
            return terms > (isNamed ? 0 : across.Count);
        }
    }
}
