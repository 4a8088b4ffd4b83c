using ModCsa.Formats.Drafts;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>
/// A matrix with a label for each row and column, from a table or a data frame. It leaves out totals, and turns the
/// labels into the nodes of an adjacency or an incidence matrix.
/// </summary>
/// <param name="entries">Those that are not zero, by their places among the labels. The lists are changed.</param>
internal sealed class LabelledMatrix(GraphDraft draft, List<string> rows, List<string> columns, List<(int Row, int Column, double Weight)> entries)
{
    private static string IncidenceAdvice => $" If its rows and columns are different things, use {Mention.Of("bipartite")}.";

    public GraphDraft Draft => draft;

    public List<string> Rows => rows;

    public List<string> Columns => columns;

    public List<(int Row, int Column, double Weight)> Entries => entries;

    /// <summary>Whether a column's label is a row's too, if only as R or another letter case respells it.</summary>
    public bool HasRow(string label) => rows.Exists(row => MatrixLayout.Mangled(row) == MatrixLayout.Mangled(label));

    public void RemoveRow(int row)
    {
        rows.RemoveAt(row);
        entries.RemoveAll(entry => entry.Row == row);
        Renumber(other => other > row ? other - 1 : other, column => column);
    }

    public void RemoveColumn(int column)
    {
        columns.RemoveAt(column);
        entries.RemoveAll(entry => entry.Column == column);
        Renumber(row => row, other => other > column ? other - 1 : other);
    }

    /// <summary>Rows and columns are the same nodes, matched by their labels. <see cref="MatrixRules"/> makes the edges.</summary>
    /// <param name="hasBlanks">Whether cells off the diagonal were left blank.</param>
    public void AddAsAdjacency(bool hasBlanks)
    {
        MatrixTotals.Remove(this, isAdjacency: true);
        foreach (var (row, label) in rows.Index())
        {
            if (draft.Node(label) != row)
            {
                throw draft.Source.Error($"two rows are labelled {Printable.Quote(label)}.");
            }
        }

        var nodes = RowsOfColumns();
        if (rows.Count != columns.Count || nodes.Contains(-1))
        {
            AddPivotNodes(nodes);
        }

        if (!nodes.SequenceEqual(Enumerable.Range(0, nodes.Length)))
        {
            Renumber(row => row, column => nodes[column]);
        }

        draft.DeclaresOrder = true;
        MatrixRules.Add(draft, entries, hasBlanks);
    }

    /// <summary>The rows are the left side of a two-mode graph, and the columns the right.</summary>
    public void AddAsIncidence()
    {
        MatrixTotals.Remove(this, isAdjacency: false);
        var right = Side(columns, 1);
        var left = Side(rows, 0);
        var isWeighted = entries.Exists(entry => entry.Weight != 1);
        draft.WeightColumn = "matrix entries";
        draft.Sides.AreSeparate = true;
        entries.ForEach(entry => draft.Add(left[entry.Row], right[entry.Column], isWeighted ? entry.Weight : null, Direction.Edge));
    }

    private static bool IsSorted(List<string> labels) => labels.Zip(labels.Skip(1)).All(pair =>
        Numbers.Whole(pair.First) >= 0 && Numbers.Whole(pair.Second) >= 0
            ? Numbers.Whole(pair.First) < Numbers.Whole(pair.Second)
            : string.CompareOrdinal(pair.First, pair.Second) < 0);

    private List<int> Side(List<string> labels, int side)
    {
        HashSet<int> seen = [];
        return labels.ConvertAll(label =>
        {
            var node = draft.Node(label);
            draft.Sides.Declare(node, side);
            return seen.Add(node) ? node : throw draft.Source.Error($"two {(side == 0 ? "rows" : "columns")} are labelled {Printable.Quote(label)}.");
        });
    }

    private void Renumber(Func<int, int> row, Func<int, int> column)
    {
        for (var at = 0; at < entries.Count; at++)
        {
            entries[at] = (row(entries[at].Row), column(entries[at].Column), entries[at].Weight);
        }
    }

    /// <summary>For each column, the row with its label, or else the row in its place if R respelt that label, or else -1.</summary>
    private int[] RowsOfColumns()
    {
        var unclaimed = rows.Index().ToDictionary(row => row.Item, row => row.Index);
        var known = new KnownNames(rows);
        var nodes = new int[columns.Count];
        foreach (var (column, label) in columns.Index())
        {
            var isClaimed = unclaimed.Remove(known.Spell(label), out var row)
                || (column < rows.Count && MatrixLayout.Mangled(label) == MatrixLayout.Mangled(rows[column]) && unclaimed.Remove(rows[column], out row));
            nodes[column] = isClaimed ? row : -1;
        }

        return nodes;
    }

    /// <summary>Gives the columns without a row nodes of their own, if the matrix is a pivot table. Any other must be square.</summary>
    private void AddPivotNodes(int[] nodes)
    {
        var rowless = Enumerable.Range(0, columns.Count).Where(column => nodes[column] < 0).ToList();
        if (!IsPivot(nodes, rowless))
        {
            throw Mismatch(rowless);
        }

        string[] lone = [.. rows.Except(columns), .. rowless.Select(column => columns[column])];
        draft.Source.Notes.Add($"As in a pivot table, some nodes have only a row or only a column: {Printable.List(lone)}.");
        rowless.ForEach(column => nodes[column] = draft.Node(columns[column]));
    }

    /// <summary>
    /// A pivot of an edge list sorts its labels, and has no row for a node that is only a target, nor a column for one that
    /// is only a source. That must be told from a truncated matrix, a mistyped label and a column of attributes.
    /// </summary>
    private bool IsPivot(int[] nodes, List<int> rowless)
    {
        var shared = nodes.Where(node => node >= 0).ToHashSet();
        var symmetry = new SymmetryCheck(rows.Count);
        var filled = new int[columns.Count];
        foreach (var (row, column, weight) in entries)
        {
            filled[column]++;
            if (shared.Contains(row) && nodes[column] >= 0)
            {
                symmetry.Add(row, nodes[column], weight);
            }
        }

        var sharesMost = 2 * shared.Count > Math.Max(rows.Count, columns.Count);
        var looksTruncated = rowless.Count > 1 && rowless[0] == rows.Count;
        var looksMistyped = rows.Count == columns.Count && rowless.TrueForAll(column => !shared.Contains(column));
        var looksLikeAttribute = rowless.Exists(column => filled[column] == 0 || filled[column] == rows.Count);
        return sharesMost && IsSorted(rows) && IsSorted(columns) && symmetry.FirstAsymmetry >= 0
            && !looksTruncated && !looksMistyped && !looksLikeAttribute;
    }

    private InputException Mismatch(List<int> rowless)
    {
        if (rows.Count > columns.Count)
        {
            return draft.Source.ErrorAtEnd($"the matrix has {columns.Count} columns, and more rows. It must be square.{IncidenceAdvice}");
        }

        var rowlessLabel = Printable.Quote(columns[rowless[0]]);
        return rowless[0] == rows.Count
            ? draft.Source.ErrorAtEnd($"the matrix has {columns.Count} columns, but ends after {Printable.Count(rows.Count, "row")}. "
                + $"It must be square, and {rowlessLabel} has no row.{IncidenceAdvice}")
            : draft.Source.Error(
                $"the column {rowlessLabel} has no row of its own. An adjacency matrix has the same labels on both sides.{IncidenceAdvice}");
    }
}
