using System.Runtime.CompilerServices;
using System.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Text;

/// <summary>
/// Splits text into rows of cells without copying it, for every line-based format. A space as the separator
/// stands for any run of spaces and tabs. Cells may be quoted; those that are not are trimmed. Blank rows and
/// comments (lines that start with # or %) are skipped.
/// </summary>
internal sealed class Rows(SourceText source, char separator, int? start = null)
{
    private const int LongestTuple = 200;

    private readonly byte[] _text = source.Bytes;
    private readonly int _end = source.End;
    private int _position = start ?? source.Start;

    // Each cell's start and length. A negative start is the complement of a place in the unescaped copies.
    private int[] _cells = new int[16];
    private byte[] _unescaped = [];
    private int _unescapedLength;

    /// <summary>Keeps blank rows, which in METIS are nodes.</summary>
    public bool KeepsBlanks { get; init; }

    /// <summary>From the third cell on, a # starts a comment and a Python dictionary runs to the end of the line.</summary>
    public bool IsEdgeList { get; init; }

    /// <summary>Returns lines like <c>#tag other</c>, which may be comments or may start with a hashtag. See <see cref="IsMarked"/>.</summary>
    public bool KeepsMarked { get; init; }

    /// <summary>Takes a quote that is never closed as text, for trying a separator out.</summary>
    public bool IsLenient { get; init; }

    /// <summary>The cells in this row, without empty ones at its end.</summary>
    public int Count { get; private set; }

    /// <summary>The cells in this row, empty or not.</summary>
    public int Width { get; private set; }

    public SourceText Source => source;

    public int RowStart { get; private set; }

    /// <summary>Where the next row starts.</summary>
    public int RowEnd => _position;

    public bool IsMarked { get; private set; }

    /// <summary>Whether the file ends in this row, without a line break.</summary>
    public bool IsUnfinished => _position == _end && !IsBreak(_text[_end - 1]);

    /// <summary>Where the first quoted cell that spans lines starts, or -1.</summary>
    public int FirstLongCell { get; private set; } = -1;

    /// <summary>A cell, which is empty past the row's end.</summary>
    public ReadOnlySpan<byte> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)cell >= (uint)Count ? default
            : _cells[2 * cell] >= 0 ? new ReadOnlySpan<byte>(_text, _cells[2 * cell], _cells[(2 * cell) + 1])
            : new ReadOnlySpan<byte>(_unescaped, ~_cells[2 * cell], _cells[(2 * cell) + 1]);
    }

    public string Text(int cell) => Encoding.UTF8.GetString(this[cell]);

    /// <summary>Where a cell that is not empty starts in the text. Negative for one that had to be unescaped.</summary>
    public int StartOf(int cell) => _cells[2 * cell];

    public bool IsQuoted(int cell) => cell < Count && _cells[2 * cell] is var first && (first < 0 || (first > RowStart && _text[first - 1] == '"'));

    /// <summary>Goes on from the start of another row.</summary>
    public void MoveTo(int offset) => _position = offset;

    public bool Next()
    {
        while (_position < _end)
        {
            source.Position = RowStart = _position;
            (Count, Width, _unescapedLength) = (0, 0, 0);
            var at = SkipPadding(_position);
            IsMarked = at < _end && _text[at] is (byte)'#' or (byte)'%';
            var isComment = IsMarked && !(KeepsMarked && at + 1 < _end && _text[at + 1] is > (byte)' ' and not ((byte)'#' or (byte)'%'));
            at = isComment ? source.EndOfLine(at) : Split(at);
            CheckLength(at);
            _position = at < _end && _text[at] == '\n' ? at + 1 : source.AfterBreak(at);
            if (Count > 0 || (KeepsBlanks && !isComment))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBreak(byte character) => character is (byte)'\n' or (byte)'\r';

    /// <summary>The length of the no-break space or stray byte-order mark that the text starts with, or 0.</summary>
    private static int WidePadding(ReadOnlySpan<byte> bytes) => bytes is [0xC2, 0xA0, ..] ? 2 : bytes is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPadding(byte character) => character == ' ' || (character == '\t' && separator != '\t');

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SkipPadding(int at)
    {
        while (at < _end)
        {
            var length = IsPadding(_text[at]) ? 1 : _text[at] < 0xC2 ? 0 : WidePadding(_text.AsSpan(at, _end - at));
            if (length == 0)
            {
                break;
            }

            at += length;
        }

        return at;
    }

    private int Split(int at)
    {
        var spaced = separator == ' ';
        while (at < _end && !IsBreak(_text[at]))
        {
            if (IsEdgeList && Width >= 2 && (_text[at] == '{' || (spaced && _text[at] == '#')) && TakeRest(at) is >= 0 and var stop)
            {
                return stop;
            }

            at = _text[at] == '"' && Quoted(at) is >= 0 and var after ? after : Plain(at, _text[at] == '(' && IsEdgeList ? AfterTuple(at) : at);
            if (at == _end || IsBreak(_text[at]))
            {
                return at;
            }

            at = SkipPadding(spaced ? at : at + (separator == ':' && at + 1 < _end && _text[at + 1] == ':' ? 2 : 1));
        }

        Width += spaced ? 0 : 1;
        return at;
    }

    private int TakeRest(int at)
    {
        if (_text[at] == '#')
        {
            return source.EndOfLine(at);
        }

        if (at + 1 == _end || _text[at + 1] is not ((byte)'\'' or (byte)'}') || Width > 2)
        {
            return -1;
        }

        var stop = source.EndOfLine(at);
        Add(at, Trimmed(at, stop));
        return stop;
    }

    /// <summary>networkx writes a node such as (0, 1) without quotes.</summary>
    private int AfterTuple(int open)
    {
        var rest = _text.AsSpan(open, Math.Min(_end - open, LongestTuple));
        return rest is [_, (>= (byte)'0' and <= (byte)'9') or (byte)'-' or (byte)'\'', ..] && rest.IndexOfAny(")\r\n"u8) is > 0 and var close
            && rest[close] == ')' && rest[..close].IndexOf(", "u8) > 0 ? open + close : open;
    }

    /// <summary>Adds the cell from <paramref name="first"/> to the next separator after <paramref name="at"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Plain(int first, int at)
    {
        var (bytes, mark, other) = (_text, (byte)separator, separator == ' ' ? (byte)'\t' : (byte)separator);
        while (at < _end && bytes[at] != mark && (bytes[at] > '\r' || !(IsBreak(bytes[at]) || bytes[at] == other)))
        {
            at++;
        }

        Add(first, at > first && bytes[at - 1] is > (byte)' ' and < 0x80 ? at - first : Trimmed(first, at));
        return at;
    }

    private int Trimmed(int first, int stop)
    {
        while (stop > first && (IsPadding(_text[stop - 1]) || _text.AsSpan(first, stop - first) is [.., 0xC2, 0xA0]))
        {
            stop -= _text[stop - 1] == 0xA0 ? 2 : 1;
        }

        return stop - first;
    }

    /// <summary>Adds a quoted cell and returns its end, or -1 if the quote is part of the text, as in <c>"Buzz" Aldrin</c>.</summary>
    private int Quoted(int open)
    {
        var close = ClosingQuote(open + 1, out var isEscaped);
        var content = _text.AsSpan(open + 1, Math.Max(close - open - 1, 0));
        var isLong = content.ContainsAny((byte)'\n', (byte)'\r');
        if (close < 0 || (isLong && (separator == ' ' || IsMarked)))
        {
            return IsLenient || IsMarked ? -1 : throw source.Error(open, "a quote is opened here and never closed.");
        }

        var after = SkipPadding(close + 1);
        if (after < _end && !IsBreak(_text[after]) && (separator == ' ' ? after == close + 1 : _text[after] != separator))
        {
            return -1;
        }

        FirstLongCell = isLong && FirstLongCell < 0 ? open : FirstLongCell;
        if (!isEscaped)
        {
            Add(open + 1, content.Length);
            return after;
        }

        var first = _unescapedLength;
        Growth.Reserve(ref _unescaped, (long)first + content.Length);
        for (var at = 0; at < content.Length; at++)
        {
            at += content[at] == '"' || (separator == ' ' && content[at..] is [(byte)'\\', (byte)'"', ..]) ? 1 : 0;
            _unescaped[_unescapedLength++] = content[at];
        }

        Add(~first, _unescapedLength - first);
        return after;
    }

    /// <summary>A quote inside quotes is doubled, or, between spaces, follows a backslash as R writes it.</summary>
    private int ClosingQuote(int at, out bool isEscaped)
    {
        isEscaped = false;
        while (_text.AsSpan(at, _end - at).IndexOf((byte)'"') is >= 0 and var distance)
        {
            at += distance + 1;
            var rest = _text.AsSpan(at, _end - at);
            if (separator == ' ' && _text[at - 2] == '\\' && rest.IndexOfAny("\"\r\n"u8) is >= 0 and var next && rest[next] == '"')
            {
                isEscaped = true;
            }
            else if (rest is [(byte)'"', ..])
            {
                isEscaped = true;
                at++;
            }
            else
            {
                return at - 1;
            }
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int first, int length)
    {
        if (2 * Width == _cells.Length)
        {
            CheckLength(first);
            Growth.Reserve(ref _cells, _cells.Length + 1L);
        }

        _cells[2 * Width] = first;
        _cells[(2 * Width) + 1] = length;
        Width++;
        Count = length > 0 ? Width : Count;
    }

    private void CheckLength(int at)
    {
        if (at >= 0 && at - RowStart > ReadLimits.MaxLineBytes)
        {
            throw source.Error($"the line is longer than the limit of {Printable.Count(ReadLimits.MaxLineBytes, "byte")}.");
        }
    }
}
