using System.Text;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Columns;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.EdgeLists;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>Reads a table with an edge in each row. Once the layout is known, a row costs no allocation.</summary>
internal sealed partial class EdgeListReader
{
    private readonly GraphDraft _draft;
    private readonly TableSample _sample;
    private readonly EdgeListBanner _banner;
    private readonly EdgeLayout _layout;
    private readonly DecimalMark _mark;
    private readonly PythonDictionary? _dictionaries;
    private readonly byte[][] _header;
    private readonly bool _isOwnCsv;
    private readonly bool _prefixesSides;
    private readonly bool _expectsWeights;
    private readonly bool _isRespelt;
    private readonly Direction _direction;
    private readonly EdgeBatch _batch;
    private readonly EdgeHistory? _history;
    private readonly MissingNames? _missing;
    private readonly List<(string Source, string Target, int Line)> _hashtags = [];
    private Rows _rows;
    private bool _isInLastBlock = true;
    private int _lookalikes;
    private int _headers;
    private int _events;
    private int _loneRows;
    private int _firstLoneLine;
    private int _firstLongLine;
    private HashSet<string>? _shapes;

    private EdgeListReader(GraphDraft draft, TableSample sample)
    {
        (_draft, _sample) = (draft, sample);
        _banner = new EdgeListBanner(sample);
        _layout = new EdgeLayout(sample, draft.Options, _banner);
        _missing = _layout.HasJoinedEnds ? null : new MissingNames(sample, _layout, draft.Options);
        draft.Sides.AreSeparate = true;
        draft.Attributes.DeclaredText = (IsText(_layout.Source) || IsText(_layout.Target) ? DeclaredText.Names : DeclaredText.None)
            | (IsText(_layout.Layer) ? DeclaredText.Layers : DeclaredText.None);
        _prefixesSides = _banner.IsBipartite && !draft.Options.Bipartite;
        if (_banner.IsDynamic && draft.Options is { IsLayered: true } or { Signed: true })
        {
            throw draft.Source.Error(draft.Source.Start, "a dynamic network's rows add and remove edges, so it has neither signs nor layers. "
                + $"Leave out {Mention.Of(draft.Options.Signed ? "signed" : draft.Options.Window is null ? "layer-column" : "window")}.");
        }

        draft.IsPlainTable = !_banner.IsKonect && _layout.Type < 0;
        draft.DeclaresRepeats = _banner.CountsRepeats;
        draft.WeightColumn = _layout.Weight < 0 ? "" : _layout.NameOf(_layout.Weight);
        _dictionaries = _layout is { HasDictionaries: true, Weight: >= 0 } ? new PythonDictionary(draft) : null;
        _mark = _layout.Weight < 0 || _layout.HasDictionaries
            ? DecimalMark.Point
            : DecimalMark.Of(sample, _layout.Start, _layout.Weight, _layout.Weight, draft.Options);
        _header = Array.ConvertAll(_layout.Header?.Cells ?? [], Encoding.UTF8.GetBytes);
        _isOwnCsv = sample.IsOwnCsv;
        _expectsWeights = sample.Body.Exists(row => row[_layout.Weight].Length > 0);
        _rows = sample.RowsFrom(_layout.Start);
        _isRespelt = _prefixesSides || _isOwnCsv || _layout.HasJoinedEnds;
        _direction = _banner.IsDirected ? Direction.Arc : Direction.Edge;
        _batch = new EdgeBatch(draft);
        _history = _banner.IsDynamic ? new EdgeHistory(draft, _direction) : null;

        bool IsText(int column) => draft.Source.ColumnTypes?.ElementAtOrDefault(column) == AttributeType.Text;
    }

    private bool IsBelowFirstRow => _rows.Source.Bytes != _sample.Source.Bytes || (_sample.Body.Count > 0 && _rows.RowStart > _sample.Body[0].Start);

    private bool IsLastRow =>
        _isInLastBlock && !_sample.RowsOf(new SourceText("", new(_rows.Source.Bytes, _rows.RowEnd, _rows.Source.End - _rows.RowEnd)), _rows.RowEnd, isLenient: true).Next();

    private bool IsWeightOptional => _layout.Names is null && _draft.Options.WeightColumn is null;

    public static void Read(GraphDraft draft, TableSample sample) => new EdgeListReader(draft, sample).Read();

    private void Read()
    {
        var source = _draft.Source;
        if (source is FrameHead { Table: var table })
        {
            ReadColumns(table);
        }
        else if (source.Rest is not null || source.End - _layout.Start > 2 * _draft.Limits.BlockBytes)
        {
            ReadBlocks(_rows.RowEnd);
        }
        else
        {
            ReadRows(_rows);
        }

        _dictionaries?.Finish();
        _history?.Finish();
        _banner.Reconcile(_draft, _history is null ? _draft.Listed : _events);
        CheckFirstRow();
        CheckCounts();
        CheckComments();
        Lookalikes.MergeNumbers(_draft);
        Lookalikes.MergeInvisible(_draft);
        if (_loneRows > 0)
        {
            source.Notes.Add((_loneRows > _draft.Listed ? "warning: no" : "No")
                + $" edge was read from {Printable.Count(_loneRows, "row")} where a node is missing, "
                + $"first {(source.Separator is null ? "on line" : "in row")} {_firstLoneLine}."
                + (_draft.Layers is null ? " The nodes there were kept." : ""));
        }

        Note(_lookalikes > 0, $"{Printable.Count(_lookalikes, "line")} starting with # or % taken for comments. {Mention.Of("comments", "no")} reads them as edges.");
        Note(_headers > 0, $"The header recurs {Printable.Count(_headers, "time")}, and was skipped.");
        Note(_firstLongLine > 0, $"A quoted cell runs over several lines, first on line {_firstLongLine}.");

        void Note(bool applies, string note)
        {
            if (applies)
            {
                source.Notes.Add(note);
            }
        }
    }

    private void ReadRows(Rows rows)
    {
        for (_rows = rows; rows.Next();)
        {
            ReadRow();
        }

        _batch.Flush();
        _firstLongLine = _firstLongLine == 0 && rows.FirstLongCell >= 0 ? rows.Source.LineAt(rows.FirstLongCell) : _firstLongLine;
    }

    private void ReadRow()
    {
        var needed = Math.Max(_layout.Source, _layout.Target) + 1;
        if (_rows.IsMarked && !_sample.IsData(_rows.Width))
        {
            SkipComment();
            return;
        }

        if (_header.Length > 0 && RepeatsHeader(_rows))
        {
            _headers++;
            return;
        }

        var from = _rows[_layout.Source];
        var to = _rows[_layout.Target];
        if ((MissingMarkers.MayBeMarker(from) || MissingMarkers.MayBeMarker(to)) && ReadLoneNode())
        {
            return;
        }

        if (_rows.Count < needed || _rows.Count > _layout.Width || (_rows.Width < _layout.Width && _header.Length > 0))
        {
            CheckWidth(needed);
        }

        if (_isRespelt)
        {
            from = Name(_layout.Source, 0);
            to = Name(_layout.Target, 1);
        }

        if (_history is null)
        {
            _draft.Layers?.Add(_rows[_layout.Layer]);
            _batch.Add(from, to, _layout.Weight < 0 ? null : Weight(), _layout.Type < 0 ? _direction : Type());
        }
        else
        {
            _history.Add(_draft.Node(from), _draft.Node(to), _rows[2], _rows[3]);
            _events++;
        }
    }

    private ReadOnlySpan<byte> Name(int column, int side) =>
        _layout.HasJoinedEnds ? JoinedEnd(_rows[column], side)
        : (_prefixesSides || _isOwnCsv) && !_rows[column].IsEmpty ? Respelt(column, side)
        : _rows[column];

    /// <summary>One node of <c>TP53 (pp) MDM2</c>. Where a name has brackets too, only the table's column of interactions tells which are meant.</summary>
    private ReadOnlySpan<byte> JoinedEnd(ReadOnlySpan<byte> cell, int side)
    {
        int open = cell.IndexOf(" ("u8), close = cell.LastIndexOf(") "u8);
        if (cell.Count(" ("u8) > 1 || cell.Count(") "u8) > 1)
        {
            byte[] middle = [.. " ("u8, .. _rows[ColumnWords.Find(_layout.Names!, "interaction", "sharedinteraction")], .. ") "u8];
            (open, close) = (cell.IndexOf(middle), cell.IndexOf(middle) + middle.Length - 2);
        }

        return open <= 0 || close < open ? throw _draft.Source.Error($"expected two nodes around an interaction in brackets, but found {Printable.Quote(cell)}.")
            : side == 0 ? cell[..open] : cell[(close + 2)..];
    }

    private byte[] Respelt(int column, int side) =>
        Encoding.UTF8.GetBytes(_isOwnCsv ? Cells.Unguard(_rows.Text(column)) : EdgeListBanner.SideName(side, _rows.Text(column)));

    private double? Weight()
    {
        var cell = _rows[_layout.Weight];
        if (cell.IsEmpty && IsWeightOptional && (_rows.Width <= _layout.Weight || !_expectsWeights))
        {
            return null;
        }

        if (_dictionaries is not null)
        {
            return _dictionaries.Weight(cell);
        }

        var weight = _mark.Parse(cell);
        if (double.IsNaN(weight))
        {
            _mark.RefuseOtherMark(cell, _draft.Source);
            if (cell is [(byte)'+' or (byte)'-'])
            {
                // Advice to ignore the column would turn enemies into friends.
                throw _draft.Source.Error($"the weight {Printable.Quote(cell)} is not a number. If it is an edge's sign, write 1 or -1, and use {Mention.Of("signed")}.");
            }

            if (_sample.Separator == ' ' && !Numbers.TryParse(cell, out _))
            {
                throw _draft.Source.Error($"the weight {Printable.Quote(cell)} is not a number. Quote names that have spaces, "
                    + $"or use {Mention.Of("unweighted")} to ignore this column, or {Mention.Of("format", "sif")} or adjlist if it holds nodes.");
            }
        }

        return _draft.Checked(weight, cell);
    }

    private Direction Type()
    {
        var cell = _rows[_layout.Type];
        return Ascii.EqualsIgnoreCase(cell, "directed"u8) ? Direction.Arc
            : Ascii.EqualsIgnoreCase(cell, "undirected"u8) || Ascii.EqualsIgnoreCase(cell, "mutual"u8) || _draft.Options.Directed is not null
                ? Direction.Edge
            : throw _draft.Source.Error(
                $"the type {Printable.Quote(cell)} is neither Directed nor Undirected. {Mention.Of("directed")} or {Mention.Of("undirected")} settles it for all edges.");
    }

    /// <summary>Files that were joined end to end have their header more than once.</summary>
    private bool RepeatsHeader(Rows rows)
    {
        for (var column = 0; column < _header.Length; column++)
        {
            if (!rows[column].SequenceEqual(_header[column]))
            {
                return false;
            }
        }

        return rows.Count == _header.Length;
    }

    private void CheckWidth(int needed)
    {
        var source = _rows.Source;
        var separator = ReadOptions.NameOf(_sample.Separator);
        if (_rows.Count < needed)
        {
            var line = source.Bytes.AsSpan(_rows.RowStart, source.EndOfLine(_rows.RowStart) - _rows.RowStart);
            throw source.Error($"expected two nodes (separator: {separator}), but found {Printable.Quote(line)}."
                + (_rows.IsUnfinished && IsBelowFirstRow
                    ? " The file may be truncated."
                    : $" If it is no edge list, use {Mention.Of("format")}; for another separator, {Mention.Of("separator")}."));
        }

        // Columns that were picked by position are trusted, however many follow them.
        if (_rows.Count > Math.Max(_layout.Width, _layout.Header?.Width ?? 0) && (_layout.Names is not null || _draft.Options.TargetColumn is null))
        {
            var expected = _layout.Names is null ? $"others have {_sample.Width}" : $"the header has {_layout.Width}";
            throw source.Error($"this row has {_rows.Count} cells (separator: {separator}), where {expected}. "
                + $"Quote any name or number that holds the separator, or use {Mention.Of("separator")}; for lists of neighbours, {Mention.Of("format", "adjlist")}.");
        }

        if (_rows.Width < _layout.Width && _rows.IsUnfinished && _sample.Width >= _layout.Width && _sample.Separator != ' ')
        {
            throw source.Error($"the last row has {_rows.Width} of {_layout.Width} cells. The file is truncated.");
        }
    }
}
