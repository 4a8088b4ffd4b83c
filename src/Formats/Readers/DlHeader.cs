using System.Buffers;
using System.Text;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>The words of a UCINET DL file, and what those before <c>data:</c> declare. Spaces, commas and equals signs all separate.</summary>
internal sealed class DlHeader
{
    private static readonly SearchValues<byte> Separators = SearchValues.Create(" \t\r\n,="u8);
    private static readonly string[] Layouts = ["fullmatrix", "upperhalf", "lowerhalf", "edgelist1", "edgelist2", "nodelist1", "nodelist2", "nodelist1b"];

    private readonly SourceText _source;

    public DlHeader(GraphDraft draft)
    {
        (_source, Position) = (draft.Source, draft.Source.Start);
        if (Keyword() != "dl")
        {
            throw _source.Error("expected the word DL.");
        }

        for (var word = Keyword(); word != "data"; word = Keyword())
        {
            ReadPhrase(word, draft);
        }

        if (RowCount == 0 || ColumnCount == 0)
        {
            throw _source.Error("the header does not say how many nodes there are. Expected N, or NR and NC.");
        }
    }

    public int RowCount { get; private set; }

    public int ColumnCount { get; private set; }

    /// <summary>Whether the size is given as NR and NC, as it is for two modes.</summary>
    public bool CountsAxes { get; private set; }

    /// <summary>The relations, each of which has a matrix of its own. Null for one without a name.</summary>
    public string?[] Matrices { get; private set; } = [null];

    /// <summary>Where the next word is sought.</summary>
    public int Position { get; set; }

    public string Layout { get; private set; } = Layouts[0];

    public bool HasDiagonal { get; private set; } = true;

    public List<string> RowLabels { get; private set; } = [];

    public List<string> ColumnLabels { get; private set; } = [];

    /// <summary>Whether the labels stand among the data.</summary>
    public bool EmbedsRows { get; private set; }

    /// <inheritdoc cref="EmbedsRows"/>
    public bool EmbedsColumns { get; private set; }

    /// <summary>Whether the word that was last read is the first on its line.</summary>
    public bool StartsLine { get; private set; }

    public static bool Fits(ReadOnlySpan<byte> text) =>
        text.Length > 3 && Ascii.EqualsIgnoreCase(text[..2], "dl"u8) && SourceText.SkipBlanks(text[2..].TrimStart((byte)',')) is var rest && rest.Length < text.Length - 2
        && Encoding.Latin1.GetString(rest[..Math.Min(rest.Length, 20)]).Split('=') is [var key, _, ..]
            && key.Trim().ToLowerInvariant() is "n" or "nr" or "nc" or "nm" or "format";

    /// <summary>The next word, without its quotes, or null at the end of the file.</summary>
    public string? Next()
    {
        var rest = _source.Bytes.AsSpan(Position, _source.End - Position);
        var gap = rest.IndexOfAnyExcept(Separators) is >= 0 and var start ? start : rest.Length;
        StartsLine = rest[..gap].ContainsAny((byte)'\n', (byte)'\r');
        rest = rest[gap..];
        if (rest.IsEmpty)
        {
            return null;
        }

        _source.Position = Position += gap;
        var quotes = rest[0] == '"' ? 1 : 0;
        var length = quotes > 0 ? rest[1..].IndexOf((byte)'"') : rest.IndexOfAny(Separators) is >= 0 and var end ? end : rest.Length;
        Position += length >= 0 ? length + (2 * quotes) : throw _source.Error("a quote is opened here and never closed.");
        return Encoding.UTF8.GetString(rest.Slice(quotes, length));
    }

    /// <summary>A keyword ends at its colon, even if no space follows.</summary>
    private string Keyword()
    {
        var word = Next() ?? throw _source.ErrorAtEnd("the file ends before 'data:'.");
        if (word.IndexOf(':', StringComparison.Ordinal) is >= 0 and var colon && _source.Bytes[_source.Position] != '"')
        {
            (Position, word) = (_source.Position + Encoding.UTF8.GetByteCount(word[..colon]) + 1, word[..colon]);
        }

        return word.ToLowerInvariant();
    }

    private void ReadPhrase(string word, GraphDraft draft)
    {
        switch (word)
        {
            case "n" or "nr" or "nc":
                var count = draft.ExpectNodes(
                    Numbers.Whole(Keyword()) is > 0 and var size ? size : throw _source.Error($"expected a number after {word.ToUpperInvariant()}."));
                CountsAxes = word != "n";
                (RowCount, ColumnCount) = (word == "nc" ? RowCount : count, word == "nr" ? ColumnCount : count);
                break;
            case "nm":
                Matrices = new string?[Numbers.Whole(Keyword()) is > 0 and var matrices && matrices <= _source.Span.Length
                    ? matrices
                    : throw _source.Error("expected the number of matrices after NM.")];
                break;
            case "format":
                Layout = Keyword() switch
                {
                    "fm" or "full" => "fullmatrix",
                    "uh" => "upperhalf",
                    "lh" => "lowerhalf",
                    "el1" or "edgelist" => "edgelist1",
                    "el2" => "edgelist2",
                    "nl1" or "nodelist" => "nodelist1",
                    "nl2" => "nodelist2",
                    var other => Layouts.Contains(other) ? other : throw _source.Error($"the format {Printable.Quote(other)} is not one of {Printable.List(Layouts)}."),
                };
                break;
            case "diagonal":
                HasDiagonal = Keyword() is var state && state is "present" or "absent" ? state == "present" : throw _source.Error("DIAGONAL is PRESENT or ABSENT.");
                break;
            case "labels":
                ReadLabels(ofRows: true, ofColumns: true);
                break;
            case "row" or "col" or "column" when Keyword() == "labels":
                ReadLabels(ofRows: word == "row", ofColumns: word != "row");
                break;
            case "matrix" or "level" when Keyword() == "labels":
                var afterLabels = Position;
                Position = Keyword().Length == 0 ? Position : afterLabels;
                Matrices = Array.ConvertAll(Matrices, _ => Next());
                break;
            case not "":
                throw _source.Error($"{Printable.Quote(word)} is not a word of a DL header. Is there one label for each node?");
        }
    }

    private void ReadLabels(bool ofRows, bool ofColumns)
    {
        var before = Position;
        var word = Keyword();
        if (word == "embedded")
        {
            (EmbedsRows, EmbedsColumns) = (EmbedsRows || ofRows, EmbedsColumns || ofColumns);
            return;
        }

        Position = word.Length == 0 ? Position : before;
        List<string> labels = [];
        while (labels.Count < (ofRows ? RowCount : ColumnCount))
        {
            labels.Add(
                Next() is { } label && !label.Equals("data:", StringComparison.OrdinalIgnoreCase) ? label : throw _source.Error("there are fewer labels than nodes."));
        }

        (RowLabels, ColumnLabels) = (ofRows ? labels : RowLabels, ofColumns ? labels : ColumnLabels);
    }
}
