using System.Net;
using System.Text;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

internal enum GmlToken
{
    End,
    Open,
    Close,
    Word,
    Quoted,
}

/// <summary>Splits GML into brackets, words and quoted strings.</summary>
internal sealed class GmlTokens(SourceText source)
{
    private readonly byte[] _text = source.Bytes;
    private int _position = source.Start;
    private int _start;
    private int _length;

    public GmlToken Kind { get; private set; }

    /// <summary>A word, or a string without its quotes.</summary>
    public ReadOnlySpan<byte> Span => _text.AsSpan(_start, _length);

    public string Text => Unescape(Span);

    /// <summary>Resolves HTML's character references. One that is unknown or names no character stays as it is.</summary>
    public static string Unescape(ReadOnlySpan<byte> escaped)
    {
        var text = Encoding.UTF8.GetString(escaped);
        return escaped.Contains((byte)'&') ? WebUtility.HtmlDecode(text) : text;
    }

    public GmlToken Next()
    {
        while (_position < source.End && (_text[_position] is <= (byte)' ' or (byte)'#' || IsNoBreakSpace(_position)))
        {
            _position = _text[_position] == '#' ? source.EndOfLine(_position) : _position + (_text[_position] <= ' ' ? 1 : 2);
        }

        (source.Position, _start, _length) = (_position, _position, 0);
        var rest = _text.AsSpan(_position, source.End - _position);
        Kind = rest switch
        {
            [] => GmlToken.End,
            [(byte)'[', ..] => GmlToken.Open,
            [(byte)']', ..] => GmlToken.Close,
            [(byte)'"', ..] => GmlToken.Quoted,
            _ => GmlToken.Word,
        };
        if (Kind == GmlToken.Quoted)
        {
            (_start, _length) = (_position + 1, QuotedLength(rest[1..]));
            _position += _length + 2;
        }
        else if (Kind != GmlToken.End)
        {
            for (_length = 1; Kind == GmlToken.Word && _length < rest.Length && !EndsWord(_position + _length); _length++)
            {
            }

            _position += _length;
        }

        return Kind;
    }

    private bool EndsWord(int at) => _text[at] is <= (byte)' ' or (byte)'[' or (byte)']' or (byte)'"' || IsNoBreakSpace(at);

    /// <summary>The text is valid UTF-8, so another byte follows this lead byte.</summary>
    private bool IsNoBreakSpace(int at) => _text[at] == 0xC2 && _text[at + 1] == 0xA0;

    /// <summary>GML has no backslash escapes, but some writers use them: a quote after one is text if the line has a later quote.</summary>
    private int QuotedLength(ReadOnlySpan<byte> rest)
    {
        for (var at = 0; rest[at..].IndexOf((byte)'"') is >= 0 and var distance; at++)
        {
            at += distance;
            if (at == 0 || rest[at - 1] != '\\' || rest[(at + 1)..].IndexOfAny("\"\r\n]"u8) is var next && (next < 0 || rest[at + 1 + next] != '"'))
            {
                return at;
            }
        }

        throw source.Error("a quote is opened here and never closed.");
    }
}
