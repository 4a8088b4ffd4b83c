using System.Text;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>Reads UCINET's DL. Every layout describes a matrix, so a listed pair is an arc; labels are the same in any letter case.</summary>
internal sealed class DlReader
{
    private readonly GraphDraft _draft;
    private readonly SourceText _source;
    private readonly DlHeader _header;
    private readonly int _matrix;
    private readonly bool _isTwoMode;
    private readonly bool _areColumnsReordered;
    private readonly Axis _rows;
    private readonly Axis _columns;

    private DlReader(GraphDraft draft)
    {
        (_draft, _source, _header) = (draft, draft.Source, new DlHeader(draft));
        _matrix = GraphChoice.Pick(draft, _header.Matrices);
        var (rowLabels, columnLabels) = (_header.RowLabels, _header.ColumnLabels);
        _isTwoMode = _header.RowCount != _header.ColumnCount || _header.Layout.EndsWith('2') || IsSquareOfTwoModes();
        _areColumnsReordered = !_isTwoMode && rowLabels.Count > 0 && columnLabels.Count > 0 && !rowLabels.SequenceEqual(columnLabels);
        _rows = new Axis(0, _header.RowCount, rowLabels.Count > 0 || _isTwoMode ? rowLabels : columnLabels);
        _columns = _isTwoMode ? new Axis(_header.RowCount, _header.ColumnCount, columnLabels) : _rows;
        draft.NumberNodes((long)_columns.First + _columns.Count);
    }

    public static void Read(GraphDraft draft) => new DlReader(draft).Read();

    private void Read()
    {
        _draft.WeightColumn = "values";
        for (var matrix = 0; matrix < _header.Matrices.Length; matrix++)
        {
            if (_header.Layout.Contains("list", StringComparison.Ordinal))
            {
                ReadList(isWanted: matrix == _matrix);
            }
            else
            {
                ReadMatrix(isWanted: matrix == _matrix);
            }
        }

        if (_header.Next() is not null)
        {
            throw _source.Error(_header.Layout.Contains("list", StringComparison.Ordinal)
                ? "another relation follows, which the header's NM does not count."
                : "the matrix has more entries than its size allows.");
        }

        if (_isTwoMode && !_draft.Options.Bipartite)
        {
            _source.Notes.Add($"The file declares two modes, and was read as one. {Mention.Of("bipartite")} scores it as two-mode.");
        }

        foreach (var axis in new[] { _rows, _columns }.Distinct())
        {
            foreach (var (at, label) in axis.Labels.Index())
            {
                _draft.Label(axis.First + at, label);
            }

            for (var at = 0; _isTwoMode && _draft.Options.Bipartite && at < axis.Count; at++)
            {
                _draft.Sides.Declare(axis.First + at, axis == _rows ? 0 : 1);
            }

            if (axis.Labels.Count > 0 && axis.Labels.Count < axis.Count)
            {
                _source.Notes.Add($"The data name {Printable.Number(axis.Labels.Count)} of {Printable.Count(axis.Count, "node")}. The others go by their numbers.");
            }
        }
    }

    /// <summary>A square matrix has two modes if its rows and its columns have other labels. Without labels, only the user can say.</summary>
    private bool IsSquareOfTwoModes()
    {
        List<string> rows = [.. _header.RowLabels], columns = [.. _header.ColumnLabels];
        if (_header is { Layout: "fullmatrix", CountsAxes: true })
        {
            var start = _header.Position;
            columns = _header.EmbedsColumns ? [.. Enumerable.Range(0, _header.ColumnCount).Select(_ => Word())] : columns;
            for (var row = 0; _header.EmbedsRows && row < _header.RowCount; row++)
            {
                rows.Add(Word());
                for (var cell = _header.HasDiagonal ? 0 : 1; cell < _header.ColumnCount; cell++)
                {
                    Word();
                }
            }

            _header.Position = start;
        }

        return rows.Count > 0 && columns.Count > 0
            ? !rows.ToHashSet(StringComparer.OrdinalIgnoreCase).SetEquals(columns)
            : _header.CountsAxes && _draft.Options.Bipartite;
    }

    private string Word() => _header.Next() ?? throw _source.ErrorAtEnd("the file ends inside the matrix.");

    /// <summary>A relation that is not wanted is still read, since its labels name nodes.</summary>
    private void ReadList(bool isWanted)
    {
        var (direction, row) = (_isTwoMode ? Direction.Edge : Direction.Arc, 0);
        _draft.DeclaresDirected = !_isTwoMode;
        for (var word = _header.Next(); word is not (null or "!"); row++)
        {
            var start = _source.Position;
            List<string> line = [word];
            while ((word = _header.Next()) is not null && !_header.StartsLine)
            {
                line.Add(word);
            }

            (start, _source.Position) = (_source.Position, start);
            var isCounted = _header.Layout == "nodelist1b";
            var isPair = _header.Layout.StartsWith("edge", StringComparison.Ordinal);
            if (isCounted ? Numbers.Whole(line[0]) != line.Count - 1 : isPair && line.Count > 3)
            {
                throw _source.Error(isPair ? "expected two nodes and at most a value." : "expected the number of neighbours, and that many.");
            }

            var from = isCounted ? Node(_rows, Labelling.Text(row + 1), isLabel: false) : Node(_rows, line[0], _header.EmbedsRows);
            foreach (var neighbour in line.Skip(1).Take(isPair ? 1 : line.Count))
            {
                var to = Column(neighbour, _header.EmbedsColumns);
                if (isWanted)
                {
                    _draft.Add(from, to, isPair && line.Count == 3 ? _draft.Weight(line[2]) : null, direction);
                }
            }

            _source.Position = start;
        }
    }

    private void ReadMatrix(bool isWanted)
    {
        var (isUpper, isLower) = (_header.Layout == "upperhalf", _header.Layout == "lowerhalf");
        var columns = _header.EmbedsColumns || _areColumnsReordered
            ? Enumerable.Range(1, _columns.Count)
                .Select(column => Column(_header.EmbedsColumns ? Word() : Labelling.Text(column), _header.EmbedsColumns)).ToList()
            : null;
        List<(int Row, int Column, double Weight)> entries = [];
        for (var row = 0; row < _rows.Count; row++)
        {
            var from = _header.EmbedsRows ? Node(_rows, Word(), isLabel: true) : row;
            for (var column = isUpper ? row : 0; column < (isLower ? Math.Min(row + 1, _columns.Count) : _columns.Count); column++)
            {
                if ((column != row || _header.HasDiagonal || _isTwoMode) && Word() is var word
                    && isWanted && _draft.Entry(Encoding.UTF8.GetBytes(word), column == row && !_isTwoMode) is not 0 and var weight)
                {
                    _draft.ExpectEdges(entries.Count + 1);
                    entries.Add((from, columns?[column] ?? _columns.First + column, weight));
                }
            }
        }

        if (_isTwoMode || isUpper || isLower)
        {
            MatrixDiagonal.Settle(_draft, entries);
            entries.ForEach(entry => _draft.Add(entry.Row, entry.Column, entry.Weight, _isTwoMode ? Direction.Edge : Direction.Symmetric));
        }
        else if (isWanted)
        {
            MatrixRules.Add(_draft, entries);
        }
    }

    /// <summary>In one mode, the columns may have the rows' labels in another order.</summary>
    private int Column(string word, bool isLabel)
    {
        var node = Node(_columns, word, isLabel);
        return !isLabel && _areColumnsReordered ? Node(_columns, _header.ColumnLabels[node], isLabel: true) : node;
    }

    private int Node(Axis axis, string word, bool isLabel)
    {
        if (!isLabel)
        {
            return Numbers.Whole(word) is > 0 and var number && number <= axis.Count
                ? axis.First + (int)number - 1
                : throw _source.Error(
                    $"expected a node's number from 1 to {axis.Count}, but found {Printable.Quote(word)}. With names in the data, the header needs LABELS EMBEDDED.");
        }

        if (axis.ByLabel.TryAdd(word, axis.Labels.Count))
        {
            axis.Labels.Add(
                axis.Labels.Count < axis.Count ? word : throw _source.Error($"{Printable.Quote(word)} is one label more than the {axis.Count} that the header declares."));
        }

        return axis.First + axis.ByLabel[word];
    }

    /// <summary>The rows or the columns, which in one mode are the same nodes.</summary>
    private sealed class Axis(int first, int count, List<string> labels)
    {
        public int First => first;

        public int Count => count;

        public List<string> Labels { get; } = [.. labels];

        public Dictionary<string, int> ByLabel { get; } = labels.Index().DistinctBy(label => label.Item, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(label => label.Item, label => label.Index, StringComparer.OrdinalIgnoreCase);
    }
}
