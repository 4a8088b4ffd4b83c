using System.Net;
using System.Text;

namespace ModCsa.Formats;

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
    private readonly byte[] text = source.Bytes;
    private int position = source.Start;
    private int start;
    private int length;

    public GmlToken Kind { get; private set; }

    /// <summary>A word, or a string without its quotes.</summary>
    public ReadOnlySpan<byte> Span => text.AsSpan(start, length);

    public string Text => Unescape(Span);

    /// <summary>Resolves HTML's character references. One that is unknown or names no character stays as it is.</summary>
    public static string Unescape(ReadOnlySpan<byte> escaped)
    {
        var text = Encoding.UTF8.GetString(escaped);
        return escaped.Contains((byte)'&') ? WebUtility.HtmlDecode(text) : text;
    }

    public GmlToken Next()
    {
        while (position < source.End && (text[position] is <= (byte)' ' or (byte)'#' || IsNoBreakSpace(position)))
        {
            position = text[position] == '#' ? source.EndOfLine(position) : position + (text[position] <= ' ' ? 1 : 2);
        }

        (source.Position, start, length) = (position, position, 0);
        var rest = text.AsSpan(position, source.End - position);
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
            (start, length) = (position + 1, QuotedLength(rest[1..]));
            position += length + 2;
        }
        else if (Kind != GmlToken.End)
        {
            for (length = 1; Kind == GmlToken.Word && length < rest.Length && !EndsWord(position + length); length++)
            {
            }

            position += length;
        }

        return Kind;
    }

    private bool EndsWord(int at) => text[at] is <= (byte)' ' or (byte)'[' or (byte)']' or (byte)'"' || IsNoBreakSpace(at);

    /// <summary>The text is valid UTF-8, so another byte follows this lead byte.</summary>
    private bool IsNoBreakSpace(int at) => text[at] == 0xC2 && text[at + 1] == 0xA0;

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
