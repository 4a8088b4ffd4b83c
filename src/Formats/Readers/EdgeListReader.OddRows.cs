using ModCsa.Formats.EdgeLists;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>Rows that may be no edges: a header of plain words, a lone node, a total, a comment, or the counts of nodes and edges.</summary>
internal sealed partial class EdgeListReader
{
    // So many comments are enough to tell whether they are edges.
    private const int MostHashtags = 20;

    /// <summary>Words that occur only in the first row are a header, or an edge apart from all others. Only where such edges are common is that safe to assume.</summary>
    private void CheckFirstRow()
    {
        if (_layout.Names is not null || _draft.Options.Header is not null || _draft.Listed <= 2 || !HeaderGuess.IsDoubtful(_sample, _layout.Source, _layout.Target))
        {
            return;
        }

        var degrees = new int[_draft.NodeCount];
        foreach (var (from, to) in _draft.Pairs())
        {
            degrees[from]++;
            degrees[to]++;
        }

        // Only the head of a streamed file was searched for the names.
        if (_draft.Source.Rest is not null && _draft.Pairs().FirstOrDefault() is var first && degrees[first.From] + degrees[first.To] > 2)
        {
            return;
        }

        var apart = _draft.Pairs().Count(pair => degrees[pair.From] == 1 && degrees[pair.To] == 1);
        if (4 * (apart - 1) < _draft.Listed - 1 && !HeaderGuess.FitsIn(_sample, _layout.Source, _layout.Target))
        {
            throw _sample.Ask("the first row may be a header or an edge: its names occur in no other row.",
                new Reading("a header", ("header", "yes")), new Reading("an edge", ("header", "no")));
        }

        _draft.Source.Notes.Add($"The first row was read as an edge, though its nodes have no other. If it names the columns, use {Mention.Of("header", "yes")}.");
    }

    /// <summary>Takes a row in which a node is missing, and keeps the other. A row that was cut short, or is no row of the table, is left to be refused.</summary>
    private bool ReadLoneNode()
    {
        if (_missing is null || _rows.Count > Math.Max(_layout.Width, _sample.Width))
        {
            return false;
        }

        bool lacksSource = _missing.IsMissing(_rows, _layout.Source), lacksTarget = _missing.IsMissing(_rows, _layout.Target);
        if (!(lacksSource || lacksTarget) || (_rows.Width <= Math.Max(_layout.Source, _layout.Target) && !IsBareName()))
        {
            return false;
        }

        _batch.Flush();
        _rows.Source.Position = _rows.RowStart;
        if (IsLastRow && Enumerable.Range(0, _rows.Count).Any(IsSum))
        {
            _draft.Source.Notes.Add($"The last row, on line {_draft.Source.Line}, has a number but no two nodes, as a total does. It was left out.");
            return true;
        }

        if (!(lacksSource && lacksTarget))
        {
            var (known, side) = (_draft.NodeCount, lacksSource ? 1 : 0);
            var node = _draft.Node(Name(lacksSource ? _layout.Target : _layout.Source, side));
            if (node < known && _rows.IsUnfinished && _rows.Count == 1 && _loneRows == 0)
            {
                return false;
            }

            _draft.Sides.Declare(node, side);
        }

        _firstLoneLine = _loneRows++ == 0 ? _rows.Source.LineAt(_rows.RowStart) : _firstLoneLine;
        return true;

        bool IsSum(int column) => column > Math.Max(_layout.Source, _layout.Target) && DecimalMark.IsNumber(_rows.Text(column));
    }

    /// <summary>Whether a row without separators is a name like the others, and not a title, a count, a footer or the end of a list of neighbours.</summary>
    private bool IsBareName()
    {
        if (_layout.Source != 0 || _rows.Width != 1 || _banner.IsKonect || _rows.IsUnfinished || !(IsBelowFirstRow || _layout.Header is not null))
        {
            return false;
        }

        _shapes ??= !_sample.Body.TrueForAll(row => row.Width == 1 || row.Width == _sample.Width) ? []
            : [.. _sample.Body.Where(row => row.Width > 1 && row.Start >= _layout.Start).SelectMany(row => new[] { row[0], row[_layout.Target] }).Select(HeaderGuess.Shape)];
        return _shapes.Contains(HeaderGuess.Shape(_rows.Text(0))) || (_shapes.Any(shape => shape != "9") && _rows.Text(0).All(char.IsLetterOrDigit));
    }

    /// <summary>A first row such as <c>34 78</c> may count the nodes and the edges. Read as an edge, it may have added two nodes.</summary>
    private void CheckCounts()
    {
        if (_layout.Names is null && _draft.Options.Header is null && _draft.Listed > 5 && _sample.Body is [var top, ..] && HeaderGuess.MayBeCounts(top)
            && Numbers.Whole(top.Cells[^1]) == _draft.Listed - 1 && Math.Abs(Numbers.Whole(top[0]) - _draft.Ids.Count) <= 2)
        {
            throw _sample.Ask("the first row may be an edge, or the numbers of nodes and edges.",
                new Reading("the numbers of nodes and edges", ("header", "yes")), new Reading("an edge", ("header", "no")));
        }
    }

    private void SkipComment()
    {
        if (_rows.Width != _sample.Width || !IsBelowFirstRow || _draft.Options.Comments is not null)
        {
            return;
        }

        _lookalikes++;
        if (_hashtags.Count < MostHashtags && _layout.Source == 0 && _rows.Text(0) is [_, var letter, ..] name && char.IsLetter(letter))
        {
            _hashtags.Add((name, _rows.Text(_layout.Target), _rows.Source.LineAt(_rows.RowStart)));
        }
    }

    /// <summary>
    /// In <c>#ann bo</c>, an edge was commented out if ann is a node. If only bo is, or #ann itself, it is as likely the edge
    /// of a hashtag.
    /// </summary>
    private void CheckComments()
    {
        var nodes = _hashtags.Count == 0 ? [] : Enumerable.Range(0, _draft.Ids.Count).Select(_draft.Ids.Text).ToHashSet();
        foreach (var (source, target, line) in _hashtags)
        {
            if (nodes.Contains(source) || (nodes.Contains(target) && !nodes.Contains(source[1..])))
            {
                throw Question.Ask(
                    _draft.Source.ErrorOnLine(line, $"this line may be a comment, or an edge of the node {Printable.Quote(source)}."),
                    new Reading("an edge", ("comments", "no")),
                    new Reading("a comment", ("comments", "yes")));
            }
        }
    }
}
