namespace ModCsa.Formats;

/// <summary>Reads an adjacency matrix from scipy.sparse.save_npz, in any of its layouts, or a dense one from NumPy. Nodes are numbered from 0.</summary>
internal sealed class NpzReader(GraphDraft draft)
{
    private readonly SourceText _source = draft.Source;
    private readonly List<(int Row, int Column, double Weight)> _entries = [];
    private ZipContent? _zip;
    private int _rows;
    private int _columns;
    private bool _isBoolean;

    public void Read()
    {
        var bytes = _source.IsBinary
            ? new ArraySegment<byte>(_source.Bytes, _source.Start, _source.End - _source.Start) : throw _source.Error("this is text, not a NumPy file.");
        _zip = bytes[0] == 'P' ? new ZipContent(bytes, _source.Name, draft.Limits.MaxBytes) : null;
        var isDense = _zip is null || _zip.Names.Count == 1
            || !_zip.Names.Exists(name => name is "format.npy" or "data.npy" or "indices.npy" or "row.npy");
        var chosen = GraphChoice.Pick(draft, _zip is not null && isDense ? _zip.Names.ConvertAll(Path.GetFileNameWithoutExtension) : [null]);
        if (isDense)
        {
            ReadDense(new NpyArray(_zip?.Read(_zip.Names[chosen]) ?? bytes, _source));
        }
        else
        {
            ReadSparse();
        }

        var entries = Summed();
        for (var at = 0; at < entries.Count; at++)
        {
            entries[at] = entries[at] with { Weight = Checked(entries[at]) };
        }

        entries.RemoveAll(entry => entry.Weight == 0);
        if (!draft.Options.Bipartite || (_rows == _columns && IsAdjacency(entries)))
        {
            MatrixRules.Add(draft, entries);
            return;
        }

        draft.Sides.DeclareMatrix(_rows, _columns);
        draft.WeightColumn = "matrix entries";
        var isWeighted = entries.Exists(entry => entry.Weight != 1);
        entries.ForEach(entry => draft.Add(entry.Row, entry.Column, isWeighted ? entry.Weight : null, Direction.Edge));
    }

    /// <summary>A two-mode graph's own adjacency matrix is symmetric with an empty diagonal. Any other has one side as its rows.</summary>
    private bool IsAdjacency(List<(int Row, int Column, double Weight)> entries)
    {
        var symmetry = new SymmetryCheck(_rows);
        entries.ForEach(entry => symmetry.Add(entry.Row, entry.Column, entry.Weight));
        var isAdjacency = symmetry.FirstAsymmetry < 0 && entries.TrueForAll(entry => entry.Row != entry.Column);
        _source.Notes.Add(isAdjacency ? "The matrix is symmetric, so its rows and columns are the same nodes." : "The rows are the left side, and the columns the right.");
        return isAdjacency;
    }

    private NpyArray Array(string name) => _zip!.Names.Contains($"{name}.npy")
        ? new NpyArray(_zip.Read($"{name}.npy"), _source)
        : throw _source.Error($"expected one dense matrix, or the arrays that scipy.sparse.save_npz writes, but '{name}' is not among {Printable.List(_zip.Names)}.");

    private void Declare(double rows, double columns)
    {
        (_rows, _columns) = (Index(rows, int.MaxValue), Index(columns, int.MaxValue));
        draft.NumberNodes(Math.Max(_rows, _columns), first: 0);
        if (_rows != _columns && !draft.Options.Bipartite)
        {
            throw _source.Error($"the matrix has {Printable.Count(_rows, "row")} and {Printable.Count(_columns, "column")}. "
                + $"An adjacency matrix is square; {Mention.Of("bipartite")} reads rows and columns as two sides.");
        }
    }

    private void ReadDense(NpyArray matrix)
    {
        Declare(
            matrix.Shape.Length == 2 ? matrix.Shape[0] : throw _source.Error($"the array has {Printable.Count(matrix.Shape.Length, "dimension")}, and a matrix has 2."), matrix.Shape[1]);
        for (var at = 0; at < matrix.Count; at++)
        {
            Add(at / _columns, at % _columns, matrix[at]);
        }
    }

    private void ReadSparse()
    {
        var (layout, shape, data) = (Array("format").Text, Array("shape"), Array("data"));
        Declare(shape[0], shape.Count == 2 ? shape[1] : double.NaN);
        _isBoolean = data.IsBoolean;
        switch (layout)
        {
            case "coo":
                var (rows, columns) = (Array("row"), Array("col"));
                for (var at = 0; at < Math.Max(data.Count, rows.Count); at++)
                {
                    Add(rows[at], columns[at], data[at]);
                }

                break;
            case "csr" or "csc" or "bsr":
                ReadCompressed(data, isByColumn: layout == "csc");
                break;
            case "dia" when data.Shape is [_, var length]:
                var offsets = Array("offsets");
                for (var at = 0; at < data.Count; at++)
                {
                    // Diagonals are padded to one length, with anything.
                    var (row, column) = ((at % length) - offsets[at / length], at % length);
                    Add(row, column, row < 0 || row >= _rows || column >= _columns ? 0 : data[at]);
                }

                break;
            default:
                throw _source.Error($"{Printable.Quote(layout)} is not one of scipy's layouts.");
        }
    }

    /// <summary>Rows or columns of entries, or rows of dense blocks.</summary>
    private void ReadCompressed(NpyArray data, bool isByColumn)
    {
        var (indices, starts) = (Array("indices"), Array("indptr"));
        var (height, width) = data.Shape is [_, > 0 and var high, > 0 and var wide] ? (high, wide) : (1, 1);
        var (at, lines) = (0, (isByColumn ? _columns : _rows) / height);
        for (var line = 0; line < lines; line++)
        {
            for (var end = Index(starts[line] == at ? starts[line + 1] : double.NaN, Math.Min(indices.Count, data.Count / height / width) + 1); at < end; at++)
            {
                for (var cell = 0; cell < height * width; cell++)
                {
                    var (major, minor) = (((double)line * height) + (cell / width), (indices[at] * width) + (cell % width));
                    Add(isByColumn ? minor : major, isByColumn ? major : minor, data[((long)at * height * width) + cell]);
                }
            }
        }

        Index(starts.Count == lines + 1 && starts[lines] == at ? 0 : double.NaN, 1);
    }

    private int Index(double value, int end) =>
        value >= 0 && value < end && double.IsInteger(value) ? (int)value : throw _source.Error("the matrix is damaged: its arrays do not fit its shape or each other.");

    private void Add(double row, double column, double value)
    {
        if (value != 0)
        {
            draft.ExpectEdges(_entries.Count + 1);
            _entries.Add((Index(row, _rows), Index(column, _columns), value));
        }
    }

    /// <summary>In scipy, entries for the same cell add up, and True and True make True.</summary>
    private List<(int Row, int Column, double Weight)> Summed()
    {
        var entries = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_entries);
        var cells = new long[entries.Length];
        for (var at = 0; at < cells.Length; at++)
        {
            cells[at] = ((long)entries[at].Row * _columns) + entries[at].Column;
        }

        cells.AsSpan().Sort(entries);
        var kept = 0;
        for (var at = 0; at < cells.Length; at++)
        {
            if (at > 0 && cells[at] == cells[at - 1])
            {
                entries[kept - 1].Weight += _isBoolean ? 0 : entries[at].Weight;
            }
            else
            {
                entries[kept++] = entries[at];
            }
        }

        _entries.RemoveRange(kept, _entries.Count - kept);
        return _entries;
    }

    private double Checked((int Row, int Column, double Weight) entry) => draft.Entry(
        entry.Weight,
        entry.Weight > 0 && double.IsFinite(entry.Weight) ? default : System.Text.Encoding.UTF8.GetBytes(Labelling.Text(entry.Weight)),
        isDiagonal: entry.Row == entry.Column);
}
