using System.Xml;

namespace ModCsa.Formats.Text;

/// <summary>
/// An input file as UTF-8, or the head or a block of a long one, and the place that is being read. Lines are only counted for a message,
/// so no reader pays for them.
/// </summary>
internal class SourceText(string name, ArraySegment<byte> text)
{
    public string Name => name;

    /// <summary>The text lies from <see cref="Start"/> up to <see cref="End"/>.</summary>
    public byte[] Bytes { get; } = text.Array!;

    public int Start { get; } = text.Offset;

    public int End { get; } = text.Offset + text.Count;

    public ReadOnlySpan<byte> Span => text;

    /// <summary>The offset that <see cref="Error(string)"/> blames.</summary>
    public int Position { get => Block?.Position ?? field; set => _ = Block is null ? field = value : Block.Position = value; } = text.Offset;

    /// <summary>The bytes after <see cref="End"/>, if this is only the head of a file.</summary>
    public Stream? Rest { get; init; }

    /// <summary>While a file is read in blocks, the one that <see cref="Position"/> and messages refer to.</summary>
    public SourceText? Block { get; set; }

    /// <summary>The number in the file of the line at <see cref="Start"/>.</summary>
    public int FirstLine { get; set; } = 1;

    /// <summary>Where the lines were picked from a larger table: for each line from 0, the number that messages give it.</summary>
    public int[]? LineNumbers { get; set; }

    /// <summary>While XML is read, the parser's place, counted from <see cref="Position"/>.</summary>
    public IXmlLineInfo? XmlPosition { get; set; }

    /// <summary>Whether these are NumPy's bytes, and no text.</summary>
    public bool IsBinary { get; init; }

    /// <summary>The separator, where the text was made from a file of cells and so needs no guess.</summary>
    public char? Separator { get; init; }

    /// <summary>The types that a Parquet file declares. Its first row is then a header for certain.</summary>
    public IReadOnlyList<AttributeType?>? ColumnTypes { get; init; }

    /// <summary>What was guessed or left out, for the summary.</summary>
    public List<string> Notes { get; } = [];

    public int Line => (Block ?? this).LineAt(Position) + (XmlPosition is { LineNumber: > 0 and var line } ? line - 1 : 0);

    /// <summary>The extension in lower case, under any of compression.</summary>
    public string Extension => Path.GetExtension(name).ToLowerInvariant() is var last && last is ".gz" or ".bz2" or ".xz" or ".zst"
        ? Path.GetExtension(name[..^last.Length]).ToLowerInvariant()
        : last;

    public static ReadOnlySpan<byte> SkipBlanks(ReadOnlySpan<byte> text)
    {
        while (text is [(byte)' ' or (byte)'\t' or (byte)'\r' or (byte)'\n', ..])
        {
            text = text[1..];
        }

        return text;
    }

    public InputException Error(string cause) => ErrorOnLine(Line, cause);

    public InputException Error(int offset, string cause) => ErrorOnLine(LineAt(offset), cause);

    public InputException ErrorAtEnd(string cause) => Block?.ErrorAtEnd(cause) ?? Error(Start + Span.TrimEnd("\r\n"u8).Length, cause);

    public InputException ErrorOnLine(int line, string cause) =>
        new(IsBinary || line < 0 ? $"{Printable.Of(name)}: {cause}" : $"{Printable.Of(name)}, {(Separator is null ? "line" : "row")} {line}: {cause}");

    /// <summary>Where the line that holds an offset ends, before its line break.</summary>
    public int EndOfLine(int offset) =>
        Bytes.AsSpan(offset, End - offset).IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var length ? offset + length : End;

    /// <summary>Steps over the line break at an offset: LF, CR, CR LF, or the CR CR LF of a file that was converted twice.</summary>
    public int AfterBreak(int offset) => Bytes.AsSpan(offset, End - offset) switch
    {
        [] => offset,
        [(byte)'\r', (byte)'\n', ..] => offset + 2,
        [(byte)'\r', (byte)'\r', (byte)'\n', ..] => offset + 3,
        _ => offset + 1,
    };

    public int CountLineBreaks() => Span.Count((byte)'\r') is var returns && (returns == 0 || returns == Span.Count("\r\n"u8)) ? Span.Count((byte)'\n') : LineAt(End) - FirstLine;

    public virtual int LineAt(int offset)
    {
        var line = FirstLine;
        for (var at = EndOfLine(Start); at < offset; at = EndOfLine(AfterBreak(at)))
        {
            line++;
        }

        return LineNumbers is { } numbers && line >= 0 ? numbers[Math.Min(line, numbers.Length - 1)] : line;
    }
}
