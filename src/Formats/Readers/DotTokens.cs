using System.Text;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>Splits Graphviz's DOT into names and marks, and looks one token ahead.</summary>
internal sealed class DotTokens
{
    private readonly SourceText _source;
    private int _position;

    public DotTokens(SourceText source)
    {
        (_source, _position) = (source, source.Start);
        Take();
    }

    /// <summary>The next token, without its quotes. Empty at the end of the file.</summary>
    public string Text { get; private set; } = "";

    public bool IsName { get; private set; }

    public bool IsQuoted { get; private set; }

    public bool IsAtEnd => !IsName && Text.Length == 0;

    private ReadOnlySpan<byte> Rest => _source.Bytes.AsSpan(_position, _source.End - _position);

    /// <summary>Whether this mark or keyword comes next. Keywords have any case, and in quotes they are names.</summary>
    public bool Is(string word) => !IsQuoted && Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    public bool Skip(string word) => Is(word) && Take() is not null;

    public void Expect(string mark) => _ = Skip(mark) ? mark : throw Unexpected($"'{mark}'");

    public string TakeName() => IsName ? Take() : throw Unexpected("a name");

    /// <summary>Steps over a pair of braces and all that is in them.</summary>
    public void SkipBody()
    {
        Expect("{");
        for (var open = 1; open > 0; Take())
        {
            open += Is("{") ? 1 : Is("}") ? -1 : IsAtEnd ? throw Unexpected("'}'") : 0;
        }
    }

    public InputException Unexpected(string expected) => IsAtEnd
        ? _source.ErrorAtEnd($"the file ends where {expected} should follow. It is truncated.")
        : _source.Error($"expected {expected}, but found {Printable.Quote(Text)}.");

    private static bool IsInName(byte character) => char.IsAsciiLetterOrDigit((char)character) || character is (byte)'_' or (byte)'.' or >= 0x80;

    private string Take()
    {
        var taken = Text;
        SkipBlanks();
        _source.Position = _position;
        IsQuoted = Rest is [(byte)'"' or (byte)'<', ..];
        IsName = IsQuoted || (Rest is [var first, ..] && IsInName(first)) || Rest is [(byte)'-', (byte)'.' or (>= (byte)'0' and <= (byte)'9'), ..];
        Text = Rest switch
        {
            [] => "",
            [(byte)'"', ..] => Quoted(),
            [(byte)'<', ..] => Html(),
            [(byte)'-', (byte)'-' or (byte)'>', ..] => Advance(2),
            _ => Advance(IsName ? NameLength() : 1),
        };
        return taken;
    }

    private string Advance(int length)
    {
        _position += length;
        return Encoding.UTF8.GetString(_source.Bytes, _position - length, length);
    }

    /// <summary>The grammar has no exponents, but some writers leave 1e-05 bare.</summary>
    private int NameLength()
    {
        var rest = Rest;
        var (length, isNumber) = (1, rest[0] is (byte)'-' or (byte)'.' or (>= (byte)'0' and <= (byte)'9'));
        while (length < rest.Length && (IsInName(rest[length])
            || (isNumber && rest[(length - 1)..] is [(byte)'e' or (byte)'E', (byte)'-' or (byte)'+', >= (byte)'0' and <= (byte)'9', ..])))
        {
            length++;
        }

        return length;
    }

    private void SkipBlanks()
    {
        while (true)
        {
            var rest = SourceText.SkipBlanks(Rest);
            _position = _source.End - rest.Length;
            if (rest is [(byte)'#', ..] or [(byte)'/', (byte)'/', ..])
            {
                _position = _source.EndOfLine(_position);
            }
            else if (rest is [0xC2, 0xA0, ..])
            {
                _position += 2;
            }
            else if (rest is [(byte)'/', (byte)'*', ..])
            {
                _position += rest[2..].IndexOf("*/"u8) is >= 0 and var length ? length + 4 : throw _source.Error(_position, "a comment is opened here and never closed.");
            }
            else
            {
                return;
            }
        }
    }

    /// <summary>A backslash only escapes a quote or a line's end, and a plus joins two strings.</summary>
    private string Quoted()
    {
        var text = new StringBuilder();
        while (true)
        {
            var (length, open) = (1, _position);
            while (length < Rest.Length && Rest[length] != '"')
            {
                length += Rest[length] == '\\' ? 2 : 1;
            }

            text.Append(length < Rest.Length ? Advance(length + 1)[1..^1] : throw _source.Error(open, "a quote is opened here and never closed."));
            SkipBlanks();
            if (Rest is not [(byte)'+', .. var after] || SourceText.SkipBlanks(after) is not [(byte)'"', ..] next)
            {
                return text.Replace("\\\"", "\"").Replace("\\\r\n", "").Replace("\\\n", "").ToString();
            }

            _position = _source.End - next.Length;
        }
    }

    private string Html()
    {
        for (int length = 1, open = 1; length < Rest.Length; length++)
        {
            open += Rest[length] == '<' ? 1 : Rest[length] == '>' ? -1 : 0;
            if (open == 0)
            {
                return Advance(length + 1)[1..^1];
            }
        }

        throw _source.Error("a '<' is opened here and never closed.");
    }
}
