using System.Text;
using ModCsa.Formats.Columns;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Tables;

/// <summary>A table's first rows, from which its separator, comments and header are worked out.</summary>
internal sealed class TableSample
{
    private const int MostRows = 100;
    private const int MostBytes = 1 << 18;
    private const int LongestTitle = 20;

    private readonly int _start;
    private readonly bool _isEdgeList;

    private TableSample(SourceText source, char separator, int start, bool isEdgeList, Func<SampleRow, bool>? namesColumns, bool? comments)
    {
        (Source, Separator, _start, _isEdgeList) = (source, separator, start, isEdgeList);
        var rows = new Rows(source, separator, start) { IsEdgeList = isEdgeList, KeepsMarked = true, IsLenient = true };
        List<SampleRow> all = [];
        var plain = 0;
        while (plain < MostRows && (plain < 3 || rows.RowEnd - all[0].Start < MostBytes) && !(IsWhole = !rows.Next()))
        {
            if (!rows.IsMarked || all.Count - plain < MostRows)
            {
                all.Add(new SampleRow(rows, source));
                plain += rows.IsMarked ? 0 : 1;
            }
        }

        Header = namesColumns is null ? null : FindHeader(all, namesColumns);
        var below = all.FindAll(row => row.Start > (Header?.Start ?? -1));
        var unmarked = below.FindAll(row => !row.IsMarked);
        Width = Commonest(unmarked.Count > 0 ? unmarked : below);
        HasHashtags = separator is ' ' or '\t' && Header is null
            ? below.Exists(row => row.Count == Width && row[1] is ['#' or '%', _, ..])
            : !unmarked.TrueForAll(row => Numbers.Whole(row[0]) >= 0) || unmarked.Count == 0;
        HasHashtags = !comments ?? HasHashtags;
        Body = below.FindAll(row => !row.IsMarked || IsData(row.Width));
        Title = all.FindAll(row => !row.IsMarked && row.Start < Header?.Start);
    }

    public SourceText Source { get; }

    public char Separator { get; }

    /// <summary>The row that names the columns in words that the caller knows.</summary>
    public SampleRow? Header { get; }

    /// <summary>The rows above <see cref="Header"/>.</summary>
    public List<SampleRow> Title { get; }

    /// <summary>The rows below <see cref="Header"/>, or all if there is none.</summary>
    public List<SampleRow> Body { get; }

    /// <summary>The commonest number of cells in a row.</summary>
    public int Width { get; }

    public bool IsWhole { get; }

    /// <summary>Whether names may start with # or %, so that a line that does is not always a comment.</summary>
    private bool HasHashtags { get; }

    /// <summary>Whether the table may be a .csv result, in which an apostrophe guards names that look like formulas.</summary>
    public bool IsOwnCsv => Separator is ',' or ';' && Header?.Cells.Contains(Labelling.Attribute) == true;

    /// <summary>
    /// The separator is the first of tab, semicolon, comma and pipe under which a known header appears or most rows
    /// split, and otherwise white space.
    /// </summary>
    public static TableSample Take(SourceText source, char? separator, bool isEdgeList, Func<SampleRow, bool>? namesColumns, bool? comments = null)
    {
        var start = source.Start;
        var firstLine = source.Span[..(source.EndOfLine(start) - start)].Trim((byte)'"');
        if (firstLine is [_, _, _, _, var declared] && firstLine.StartsWith("sep="u8) && "\t;,|"u8.Contains(declared))
        {
            (separator, start) = (separator ?? (char)declared, source.AfterBreak(source.EndOfLine(start)));
        }

        if (separator is { } given)
        {
            return new TableSample(source, given, start, isEdgeList, namesColumns, comments);
        }

        var spaced = new TableSample(source, ' ', start, isEdgeList, namesColumns, comments);

        // MovieLens separates numbers by two colons.
        if (isEdgeList && spaced.Body is [_, ..] && spaced.Body.TrueForAll(row => row.Width == 1 && row[0].Split("::") is [_, _, ..] cells && Array.TrueForAll(cells, Numbers.IsNumber)))
        {
            return new TableSample(source, ':', start, isEdgeList, namesColumns, comments);
        }

        var head = source.Bytes.AsSpan(start, (spaced.Body.Count > 0 ? spaced.Body[^1].End : source.End) - start);
        TableSample? best = null;
        foreach (var mark in "\t;,|")
        {
            if (head.Contains((byte)mark))
            {
                var sample = new TableSample(source, mark, start, isEdgeList, namesColumns, comments);
                if (sample.Header is not null && sample.Body.Count(row => row.Width > 1) * 2 >= sample.Body.Count)
                {
                    return sample;
                }

                best ??= sample.Splits() && !sample.YieldsTo(spaced) ? sample : null;
            }
        }

        return spaced.Header is not null && best?.Separator != '\t' ? spaced : best ?? spaced;
    }

    /// <summary>The error that asks which of these readings is meant, and shows the first rows.</summary>
    public InputException Ask(string doubt, params IEnumerable<Reading> readings)
    {
        List<SampleRow> rows = Header is null ? Body : [Header, .. Body];
        return Question.Ask(Source.Error(rows.Count > 0 ? rows[0].Start : Source.Start, doubt), rows.Select(row => row.Cells), readings);
    }

    /// <summary>Reads the table from an offset on. Ask <see cref="IsData"/> about marked rows.</summary>
    public Rows RowsFrom(int offset, bool isLenient = false) => RowsOf(Source, Math.Max(offset, _start), isLenient);

    /// <summary>Reads a later block of the same table.</summary>
    public Rows RowsOf(SourceText block, int offset, bool isLenient = false) =>
        new(block, Separator, offset) { IsEdgeList = _isEdgeList, KeepsMarked = true, IsLenient = isLenient };

    /// <summary>Whether a row of this width that starts with # or % is data.</summary>
    public bool IsData(int width) => HasHashtags && width == Width;

    /// <summary>The comment lines above the first row, without their marks.</summary>
    public List<string> LeadingComments()
    {
        List<string> comments = [];
        var stop = Math.Min(Title.Count > 0 ? Title[0].Start : Header?.Start ?? (Body.Count > 0 ? Body[0].Start : Source.End), _start + MostBytes);
        for (var at = _start; at < stop; at = Source.AfterBreak(Source.EndOfLine(at)))
        {
            if (Encoding.UTF8.GetString(Source.Bytes, at, Source.EndOfLine(at) - at).Trim() is ['#' or '%', ..] line)
            {
                comments.Add(line.TrimStart('#', '%').Trim());
            }
        }

        return comments;
    }

    /// <summary>The last leading comment as column names, as in <c># source target time</c>, if it has one for each column.</summary>
    public string[]? CommentedHeader()
    {
        char[] marks = Separator is ' ' or '\t' ? [' ', '\t'] : [Separator];
        var names = LeadingComments() is [.., var last]
            ? last.Split(marks, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            : null;
        return names?.Length == Width ? names : null;
    }

    /// <summary>As <see cref="CommentedHeader"/>, but names may hold spaces, and a row of data that was commented out does not count.</summary>
    public string[]? CommentedColumns()
    {
        var names = Separator != ' ' && LeadingComments() is [.., var last] && last.Split(Separator, StringSplitOptions.TrimEntries) is var cells && cells.Length == Width
            ? cells
            : CommentedHeader();
        return names is null || Array.Exists(names, Numbers.IsNumber) ? null : Array.ConvertAll(names, name => name.Trim('"'));
    }

    /// <summary>The rows of the whole table, from one of the sample's on, counted up to one more than <paramref name="most"/>.</summary>
    public int CountRows(SampleRow first, int most)
    {
        var count = Source is FrameHead { Table: var frame } ? frame.RowCount - frame.RowsInHead : 0;
        for (var rows = RowsFrom(first.Start, isLenient: true); count <= most && rows.Next();)
        {
            count += !rows.IsMarked || IsData(rows.Width) ? 1 : 0;
        }

        return count;
    }

    private static int Commonest(List<SampleRow> rows)
    {
        int best = 0, most = 0;
        foreach (var row in rows)
        {
            var count = row.Width == best ? most : rows.FindAll(other => other.Width == row.Width).Count;
            if (count > most || (count == most && row.Width > best))
            {
                (best, most) = (row.Width, count);
            }
        }

        return best;
    }

    private SampleRow? FindHeader(List<SampleRow> rows, Func<SampleRow, bool> namesColumns)
    {
        // A table that declares its columns has no title.
        var longestTitle = Source.ColumnTypes is null ? LongestTitle : 1;
        for (int at = 0, title = 0; at < rows.Count && title < longestTitle; title += rows[at++].IsMarked ? 0 : 1)
        {
            var row = rows[at];
            var below = rows.GetRange(at + 1, rows.Count - at - 1);

            // Between spaces, a sentence splits too, so a header must be as wide as its table.
            if (row.Filled < 2 || !namesColumns(row) || (Separator == ' ' && below.Count > 0 && Commonest(below) - row.Width is not (0 or 1)))
            {
                continue;
            }

            // In a network of words, "from to" is an edge, and the rows above it are no title.
            var alike = rows.GetRange(0, at).FindAll(above => !above.IsMarked && above.Filled == row.Filled);
            return alike.Count > 2 || alike.Exists(above => below.Exists(other => other.Cells.Intersect(above.Cells).Any(cell => cell.Length > 0)))
                ? null
                : row;
        }

        return null;
    }

    /// <summary>Whether most rows have the separator. The first row breaks a tie.</summary>
    private bool Splits() => Body.Count > 0 && (2 * Body.Count(row => row.Width > 1)) + (Body[0].Width > 1 ? 1 : 0) > Body.Count;

    /// <summary>Whether the separator is only incidental: a decimal comma, a comma in a dictionary, or a tab among spaces.</summary>
    private bool YieldsTo(TableSample spaced) => Separator == '\t' ? TabsArePadding(spaced.Body) : spaced.Body.TrueForAll(row =>
        row.Count >= 2 && row.Cells.Take(2).All(name => !name.Contains(Separator) || name is ['(', .., ')'])
        && row.Cells.Skip(2).All(cell => !cell.Contains(Separator) || cell[0] == '{' || DecimalMark.IsNumber(cell)));

    private bool TabsArePadding(List<SampleRow> spaced)
    {
        // Where all rows have the same tabs and some are full, a gap is an empty cell.
        if (_isEdgeList && Body.TrueForAll(row => row.Width == Width || row.Width == 1) && Body.Exists(row => row.Filled == Width)
            && Body.Exists(row => row.Width == Width && row[1].Length == 0) && !Body.Exists(row => row.Width == 1 && row[0].Contains(' ')))
        {
            return false;
        }

        // Some rows have no tab, or several in a row to line their columns up.
        if (Body.Exists(row => row.Count < 2 || (row[0].Length > 0 && row[1].Length == 0)))
        {
            return spaced.TrueForAll(row => row.Count is 2 or 3 || row.Count == spaced[0].Count);
        }

        // Or what would be a name with a space in it is two numbers, or two nodes before their weight.
        return Body.Exists(row => row[0].Contains(' ') || row[1].Contains(' '))
            && (spaced.TrueForAll(row => Array.TrueForAll(row.Cells, Numbers.IsNumber))
                || (_isEdgeList && spaced.TrueForAll(row => row.Count == 3 && Numbers.IsNumber(row[2]))
                    && Body.Exists(row => row.Count == 3 || Numbers.IsNumber(row[1]))));
    }
}
