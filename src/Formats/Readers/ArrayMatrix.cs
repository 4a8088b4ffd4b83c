using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModCsa.Formats.Columns;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>
/// A matrix from the arrays of one of NumPy's, scipy's or R's layouts, in a file or in memory. Call the method for its layout,
/// and then <see cref="Finish"/>.
/// </summary>
internal sealed class ArrayMatrix
{
    private readonly GraphDraft _draft;
    private readonly int _first;
    private readonly int _rows;
    private readonly int _columns;
    private readonly List<(int Row, int Column, double Weight)> _entries = [];

    // With names, the node of each column. Each row is the node of its own number.
    private readonly int[]? _columnNodes;
    private (int Row, int Column) _last = (-1, -1);
    private bool _risesByRow = true;
    private bool _risesByColumn = true;

    /// <param name="first">The first row's number in messages, and its name if there are no others.</param>
    /// <param name="names">Columns are matched to rows by these.</param>
    public ArrayMatrix(GraphDraft draft, double rows, double columns, int first = 0, (TypedColumn Rows, TypedColumn Columns)? names = null)
    {
        _draft = draft;
        _first = first;
        if (names is null)
        {
            draft.NumberNodes((long)Math.Max(rows, columns), first);
        }

        _rows = Index(rows, int.MaxValue);
        _columns = Index(columns, int.MaxValue);
        if (_rows != _columns && !draft.Options.Bipartite)
        {
            throw draft.Source.Error($"the matrix has {Printable.Count(_rows, "row")} and {Printable.Count(_columns, "column")}. "
                + $"An adjacency matrix is square; {Mention.Of("bipartite")} reads rows and columns as two sides.");
        }

        _columnNodes = names is var (ofRows, ofColumns) ? AddNodes(ofRows, ofColumns) : null;
    }

    /// <summary>Whether its values are truth values, of which two for one cell make one.</summary>
    public bool IsBoolean { get; set; }

    /// <summary>Every cell, row by row.</summary>
    public void AddDense(INumbers values)
    {
        Require(values.Count == (long)_rows * _columns);
        var cells = new NumberReader(values);
        for (var row = 0; row < _rows; row++)
        {
            for (var column = 0; column < _columns; column++)
            {
                Add(row, column, cells.Next());
            }
        }
    }

    /// <summary>scipy's COO.</summary>
    public void AddCoordinates(INumbers rows, INumbers columns, INumbers values)
    {
        Require(rows.Count == values.Count && columns.Count == values.Count);
        _entries.EnsureCapacity(Math.Min(values.Count, _draft.Limits.MaxEdges));
        var (ofRows, ofColumns, cells) = (new NumberReader(rows), new NumberReader(columns), new NumberReader(values));
        for (var left = values.Count; left > 0; left--)
        {
            Add(Index(ofRows.Next(), _rows), Index(ofColumns.Next(), _columns), cells.Next());
        }
    }

    /// <summary>scipy's CSR and CSC, and with blocks of more than one cell its BSR.</summary>
    public void AddCompressed(INumbers starts, INumbers indices, INumbers values, bool isByColumn, int height = 1, int width = 1)
    {
        var lines = (isByColumn ? _columns : _rows) / height;
        var across = (isByColumn ? _rows : _columns) / width;
        var blocks = Math.Min(indices.Count, values.Count / height / width);
        Require(starts.Count == lines + 1 && starts[0] == 0);
        _entries.EnsureCapacity(Math.Min(values.Count, _draft.Limits.MaxEdges));
        var (places, cells) = (new NumberReader(indices), new NumberReader(values));
        var block = 0;
        for (var line = 0; line < lines; line++)
        {
            var end = Index(starts[line + 1], blocks + 1);
            Require(end >= block);
            for (; block < end; block++)
            {
                var first = Index(places.Next(), across) * width;
                for (var major = line * height; major < (line + 1) * height; major++)
                {
                    for (var minor = first; minor < first + width; minor++)
                    {
                        Add(isByColumn ? minor : major, isByColumn ? major : minor, cells.Next());
                    }
                }
            }
        }
    }

    /// <summary>scipy's DIA, whose diagonals are padded to one length with anything.</summary>
    public void AddDiagonals(INumbers offsets, INumbers values, int length)
    {
        for (var at = 0; at < values.Count; at++)
        {
            var column = at % length;
            var row = column - offsets[at / length];
            if (!(row < 0 || row >= _rows || column >= _columns))
            {
                Add(Index(row, _rows), column, values[at]);
            }
        }
    }

    /// <summary>Adds its edges to the draft.</summary>
    public void Finish()
    {
        // Cells that only ever rise cannot repeat.
        if (!_risesByRow && !_risesByColumn)
        {
            SumRepeats();
        }

        foreach (ref var entry in CollectionsMarshal.AsSpan(_entries))
        {
            entry.Column = _columnNodes?[entry.Column] ?? entry.Column;
            if (!(entry.Weight > 0 && double.IsFinite(entry.Weight)))
            {
                entry.Weight = _draft.Entry(entry.Weight, entry.Row + _first, entry.Column + _first);
            }
        }

        if (!_draft.Options.Bipartite || (_rows == _columns && _draft.NodeCount == _rows && IsAdjacency()))
        {
            MatrixRules.Add(_draft, _entries);
            return;
        }

        _draft.Sides.DeclareMatrix(_rows, _columns, _columnNodes);
        _draft.WeightColumn = "matrix entries";
        var isWeighted = _entries.Exists(entry => entry.Weight != 1);
        _entries.ForEach(entry => _draft.Add(entry.Row, entry.Column, isWeighted ? entry.Weight : null, Direction.Edge));
    }

    /// <returns>The node of each column.</returns>
    private int[] AddNodes(TypedColumn rowNames, TypedColumn columnNames)
    {
        var rowNodes = NodesOf(rowNames, "row");
        var columnNodes = ReferenceEquals(rowNames, columnNames) ? rowNodes : NodesOf(columnNames, "column");
        if (Array.FindIndex(columnNodes, node => node >= _rows) is >= 0 and var stranger && !_draft.Options.Bipartite)
        {
            throw _draft.Source.Error($"the column {Printable.Quote(columnNames.Text(stranger))} has no row of that name. "
                + $"An adjacency matrix has the same names on both; {Mention.Of("bipartite")} reads rows and columns as two sides.");
        }

        return columnNodes;
    }

    private int[] NodesOf(TypedColumn names, string line)
    {
        var nodes = new int[names.Count];
        var isTaken = new bool[_draft.NodeCount + names.Count];
        for (var at = 0; at < nodes.Length; at++)
        {
            if (names.IsMissing(at) || isTaken[nodes[at] = _draft.Node(names.Text(at))])
            {
                throw _draft.Source.Error($"{line} {at + 1} has no name, or that of an earlier {line}.");
            }

            isTaken[nodes[at]] = true;
        }

        return nodes;
    }

    /// <summary>A two-mode graph's own adjacency matrix is symmetric with an empty diagonal. Any other has one side as its rows.</summary>
    private bool IsAdjacency()
    {
        var symmetry = new SymmetryCheck(_rows);
        _entries.ForEach(entry => symmetry.Add(entry.Row, entry.Column, entry.Weight));
        var isAdjacency = symmetry.FirstAsymmetry < 0 && _entries.TrueForAll(entry => entry.Row != entry.Column);
        _draft.Source.Notes.Add(isAdjacency
            ? "The matrix is symmetric, so its rows and columns are the same nodes."
            : "The rows are the left side, and the columns the right.");
        return isAdjacency;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int row, int column, double value)
    {
        if (value != 0)
        {
            _risesByRow &= row > _last.Row | (row == _last.Row & column > _last.Column);
            _risesByColumn &= column > _last.Column | (column == _last.Column & row > _last.Row);
            _last = (row, column);
            _draft.ExpectEdges(_entries.Count + 1);
            _entries.Add((row, column, value));
        }
    }

    /// <summary>In scipy, entries for the same cell add up.</summary>
    private void SumRepeats()
    {
        var (sorted, starts) = MatrixRules.SortedBy(_entries, _rows, byLowerNode: false);
        var sums = new double[_columns];
        _entries.Clear();
        for (var row = 0; row < _rows; row++)
        {
            var entries = sorted.AsSpan(starts[row]..starts[row + 1]);
            foreach (var (_, column, weight) in entries)
            {
                sums[column] = IsBoolean ? 1 : sums[column] + weight;
            }

            foreach (var (_, column, _) in entries)
            {
                Add(row, column, sums[column]);
                sums[column] = 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Index(double value, int end) =>
        double.ConvertToIntegerNative<int>(value) is var index && index == value && (uint)index < end ? index : throw Damaged();

    private void Require(bool holds)
    {
        if (!holds)
        {
            throw Damaged();
        }
    }

    private InputException Damaged() => _draft.Source.Error("the matrix is damaged: its arrays do not fit its shape or each other.");
}
