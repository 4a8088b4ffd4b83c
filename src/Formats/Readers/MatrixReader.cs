using System.Text;
using ModCsa.Formats.Columns;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>
/// Reads the cells of a matrix in a table, labelled as R and pandas write it or bare as NumPy does.
/// <see cref="LabelledMatrix"/> makes a graph of them.
/// </summary>
internal sealed class MatrixReader
{
    private readonly GraphDraft _draft;
    private readonly TableSample _sample;
    private readonly MatrixLayout? _layout;
    private readonly List<Column> _columns;
    private readonly DecimalMark _mark;
    private readonly LabelledMatrix _matrix;
    private int _frameRow;
    private bool _hasBlanks;
    private bool _isRagged;

    private MatrixReader(GraphDraft draft, TableSample sample, MatrixLayout? layout)
    {
        (_draft, _sample, _layout) = (draft, sample, layout);
        _columns = FindColumns();
        _mark = DecimalMark.Of(sample, Start, _columns.FirstOrDefault()?.Cell ?? 0, _columns.LastOrDefault()?.Cell ?? 0, draft.Options);
        _matrix = new LabelledMatrix(draft, [], _columns.ConvertAll(column => column.Label), []);
    }

    private int Start => _layout?.Header?.End ?? _draft.Source.Start;

    private bool HasRowLabels => _layout is { LabelColumn: >= 0, IsNamedByColumns: false };

    /// <summary>Whether the columns stand in the order of the rows, so that only one side's labels count.</summary>
    private bool IsPositional => !HasRowLabels || _layout!.IsPositional;

    /// <summary>Whether the table is a labelled matrix. A bare one could as well be an edge list, so it must be asked for.</summary>
    public static bool Fits(TableSample sample, ReadOptions options)
    {
        if (FindLayout(sample, options) is not null || (options.Bipartite && IncidenceLayout.Fits(sample, options)))
        {
            return true;
        }

        if (MatrixLayout.IsSquare(sample, sample.Body) && sample.LeadingComments().Count == 0)
        {
            throw sample.Ask("this square table of numbers may be an adjacency matrix or an edge list.",
                new Reading("an adjacency matrix", ("format", "matrix")), new Reading("an edge list", ("format", "edgelist")));
        }

        return false;
    }

    public static void Read(GraphDraft draft, TableSample sample)
    {
        var (source, options) = (draft.Source, draft.Options);
        if (options.Bipartite && !HasSameLabelsOnBothSides(sample))
        {
            new MatrixReader(draft, sample, IncidenceLayout.Of(sample, options)).ReadIncidence();
            return;
        }

        var startsWithNumbers = sample.Body is [var top, ..] && top.Width == sample.Width && Array.TrueForAll(top.Cells, MatrixLayout.IsNumber);
        var layout = options.Header ?? !startsWithNumbers
            ? FindLayout(sample, options) ?? MatrixLayout.Find(sample, isCertain: true)
                ?? throw source.Error(source.Start, "expected a row that labels the matrix's columns, and rows of one width below it.")
            : MatrixLayout.FindPositional(sample, options);
        new MatrixReader(draft, sample, layout).ReadAdjacency();
    }

    /// <summary>Numbers do not count, since users and films may both have them. The very last label may be a total's.</summary>
    private static bool HasSameLabelsOnBothSides(TableSample sample) =>
        MatrixLayout.Find(sample, isCertain: false) is { IsMismatched: false, LabelColumn: >= 0, Header: { } top }
        && !top.Cells.TakeLast(2).Any(Numbers.IsNumber) && sample.CountRows(top, sample.Width) == sample.Width;

    private static MatrixLayout? FindLayout(TableSample sample, ReadOptions options)
    {
        var labelled = MatrixLayout.Find(sample, isCertain: false);
        return labelled is { IsMismatched: false } ? labelled : MatrixLayout.FindPositional(sample, options) ?? labelled;
    }

    private List<Column> FindColumns()
    {
        if (_layout?.Header is not { } header)
        {
            var cells = Enumerable.Range(0, _draft.ExpectNodes(_sample.Width)).Skip(_layout is null ? 0 : 1);
            return [.. cells.Select((cell, at) => new Column(cell, Labelling.Text(at + 1)))];
        }

        var rows = _sample.RowsFrom(header.Start);
        rows.Next();
        return [.. Enumerable.Range(0, rows.Count).Select(cell => new Column(cell + _layout.Shift, rows.Text(cell)))
            .Where(column => column.Cell != _layout.LabelColumn && column.Label.Length > 0)];
    }

    private void ReadRows(Action<Rows, int> read)
    {
        foreach (var rows in _draft.Source is FrameHead { Table: var frame } ? RowsOf(frame) : RowsOfText())
        {
            read(rows, _draft.ExpectNodes(_matrix.Rows.Count));
        }

        _draft.Source.Position = _layout?.Header?.Start ?? Start;
    }

    private IEnumerable<Rows> RowsOfText()
    {
        for (var rows = _sample.RowsFrom(Start); rows.Next();)
        {
            if (!rows.IsMarked || _sample.IsData(rows.Width))
            {
                yield return rows;
            }
        }
    }

    /// <summary>A data frame's rows have only their labels and text spelt out. <see cref="Entry"/> takes the numbers from its columns.</summary>
    private IEnumerable<Rows> RowsOf(ColumnTable frame)
    {
        var labels = HasRowLabels ? _layout!.LabelColumn : (int?)null;
        _draft.Order!.HasNumbers = labels is not null && frame.Columns[labels.Value].IsNumeric;
        _draft.Order.Columns = labels is null ? [] : [labels < frame.IndexColumns ? InputOrder.RowLabels : labels.Value];
        for (_frameRow = frame.FirstRow + (_layout?.Header is null ? 0 : 1); _frameRow < frame.RowCount; _frameRow++)
        {
            var text = _draft.Source.Block = frame.Spell([_frameRow], cell => cell != _layout?.LabelColumn && frame.Columns[cell].IsNumeric);
            var rows = _sample.RowsOf(text, text.Start);
            if (rows.Next())
            {
                yield return rows;
            }
        }

        _draft.Source.Block = null;
    }

    /// <summary>The checked entry of a cell that is not blank, or null if it holds no number.</summary>
    private double? Entry(Rows rows, Column column, bool isDiagonal)
    {
        if (_frameRow >= 0 && (_draft.Source as FrameHead)?.Table.Columns[column.Cell] is { IsNumeric: true } numbers)
        {
            var number = numbers[_frameRow];
            var isSound = double.IsFinite(number) && (number >= 0 || _draft.Options.Signed);
            return isSound ? number : _draft.Entry(number, Encoding.UTF8.GetBytes(Labelling.Text(number)), isDiagonal);
        }

        var cell = rows[column.Cell];
        var value = MatrixLayout.Truth(cell) ?? _mark.Parse(cell);
        return double.IsNaN(value) ? null : _draft.Entry(value, cell, isDiagonal);
    }

    private void ReadIncidence()
    {
        ReadRows((rows, row) =>
        {
            CheckWidth(rows, mayBeShort: false);
            _matrix.Rows.Add(HasRowLabels ? RowLabel(rows) : Labelling.Text(row + 1));
            for (var column = 0; column < _columns.Count; column++)
            {
                if (rows[_columns[column].Cell] is [_, ..] cell)
                {
                    Add(row, column, Entry(rows, _columns[column], isDiagonal: false) ?? _draft.Checked(double.NaN, cell));
                }
            }
        });
        _draft.Source.Notes.Add($"It is an incidence matrix: the rows are the left side{(HasRowLabels ? ", named in the first column," : "")} "
            + $"and the columns the right{(_layout?.Header is null ? "" : ", named in the header")}.");
        _matrix.AddAsIncidence();
    }

    private void ReadAdjacency()
    {
        ReadRows(ReadAdjacencyRow);
        if (IsPositional && _matrix.Rows.Count == _columns.Count)
        {
            _matrix.Columns.Clear();
            _matrix.Columns.AddRange(_matrix.Rows);
        }

        if (_layout is { IsPositional: true })
        {
            _draft.Source.Notes.Add($"The columns were taken in the order of the rows, and the nodes are named by the {(HasRowLabels ? "rows" : "header")}.");
        }

        LeaveOutRemarks();
        CheckCellsWithoutNumbers();
        _matrix.AddAsAdjacency(_hasBlanks);
    }

    private void ReadAdjacencyRow(Rows rows, int row)
    {
        // The rows of a lower triangle may end at the diagonal, or just before it.
        var isTriangular = row < _columns.Count && rows.Width - _columns[row].Cell is 0 or 1 && (row == 0 || _isRagged);
        _isRagged |= isTriangular && rows.Width < _sample.Width;
        CheckWidth(rows, mayBeShort: isTriangular);
        var label = HasRowLabels ? RowLabel(rows) : _columns.ElementAtOrDefault(row)?.Label ?? $"row {row + 1}";
        _matrix.Rows.Add(label);
        var diagonal = IsPositional ? row : OwnColumn(label, row);
        for (var at = 0; at < _columns.Count; at++)
        {
            var column = _columns[at];
            var cell = rows[column.Cell];
            if (!MissingMarkers.MayBeMarker(cell))
            {
                if (Entry(rows, column, isDiagonal: at == diagonal) is not { } entry)
                {
                    column.Texts++;
                    column.FirstText ??= new Cell(rows.RowStart, rows.Text(column.Cell));
                    continue;
                }

                column.Numbers++;
                Add(row, at, entry);
            }
            else if (at != diagonal)
            {
                _hasBlanks = true;
                if (!cell.IsEmpty)
                {
                    column.FirstMarkers[at > row ? 0 : 1] ??= new Cell(rows.RowStart, rows.Text(column.Cell));
                }
            }
            else if (!_draft.Options.Bipartite)
            {
                Add(row, at, double.NaN);
            }
        }
    }

    /// <summary>The column with a row's label, or the one in the row's place if that respells it. A pivot table may have none.</summary>
    private int OwnColumn(string label, int row)
    {
        var named = _matrix.Columns.IndexOf(label);
        return named < 0 && row < _columns.Count && Plain(_columns[row].Label) == Plain(label) ? row : named;

        static string Plain(string text) => MatrixLayout.Mangled(KnownNames.Decompose(text));
    }

    private string RowLabel(Rows rows)
    {
        _draft.CheckName(rows[_layout!.LabelColumn]);
        return rows.Text(_layout.LabelColumn);
    }

    private void CheckWidth(Rows rows, bool mayBeShort)
    {
        var lastCell = Math.Max(_columns.LastOrDefault()?.Cell ?? 0, _layout?.LabelColumn ?? 0);
        if ((rows.Width != _sample.Width && !mayBeShort) || rows.Count > lastCell + 1)
        {
            throw _draft.Source.Error($"this row does not have one entry for each of the matrix's {_columns.Count} columns.");
        }
    }

    private void Add(int row, int column, double weight)
    {
        if (weight != 0)
        {
            _draft.ExpectEdges(_matrix.Entries.Count + 1);
            _matrix.Entries.Add((row, column, weight));
        }
    }

    /// <summary>A column that has no row, and more text than numbers, describes the nodes and is none of them.</summary>
    private void LeaveOutRemarks()
    {
        foreach (var column in _columns.FindAll(column => !IsPositional && column.Texts > column.Numbers && !_matrix.HasRow(column.Label)))
        {
            _draft.Source.Notes.Add($"The column {Printable.Quote(column.Label)} holds text, and was left out.");
            _matrix.RemoveColumn(_columns.IndexOf(column));
            _columns.Remove(column);
        }
    }

    private void CheckCellsWithoutNumbers()
    {
        if (_columns.Select(column => column.FirstText).MinBy(cell => cell?.Position) is { } text)
        {
            _draft.Source.Position = text.Position;
            _draft.Checked(double.NaN, Encoding.UTF8.GetBytes(text.Text));
        }

        for (var triangle = 0; triangle < 2; triangle++)
        {
            if (_columns.Select(column => column.FirstMarkers[triangle]).MinBy(cell => cell?.Position) is { } marker
                && _matrix.Entries.Exists(entry => triangle == 0 ? entry.Row < entry.Column : entry.Row > entry.Column))
            {
                throw _draft.Source.Error(
                    marker.Position,
                    $"the entry {Printable.Quote(marker.Text)} is not a number. Only the diagonal, or one whole triangle, may be marked as missing.");
            }
        }
    }

    /// <param name="Position">Where its row starts.</param>
    private sealed record Cell(int Position, string Text);

    /// <summary>What a column holds. Its faults wait until all rows are read, since it may turn out to be no part of the matrix.</summary>
    private sealed class Column(int cell, string label)
    {
        public int Cell => cell;

        public string Label => label;

        public int Numbers { get; set; }

        public int Texts { get; set; }

        public Cell? FirstText { get; set; }

        /// <summary>The first NA or the like above the diagonal, and the first below it.</summary>
        public Cell?[] FirstMarkers { get; } = new Cell?[2];
    }
}
