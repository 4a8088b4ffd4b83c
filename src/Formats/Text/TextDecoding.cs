using System.Text;
using System.Text.Unicode;
using System.Xml;

namespace ModCsa.Formats.Text;

/// <summary>
/// Brings text to UTF-8, which is all that the readers parse. No encoding is guessed: a byte-order mark, the user or an
/// XML declaration must name it.
/// </summary>
internal static class TextDecoding
{
    private const byte DosEndOfFile = 0x1A;

    // A noncharacter, which stands for bytes that an encoding does not have.
    private const string Undecodable = "\uFFFF";

    /// <summary>The encoding of that name or code page, or null.</summary>
    public static Encoding? Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var fallback = new DecoderReplacementFallback(Undecodable);
        try
        {
            // Python and iconv write a code page as cp1252.
            return int.TryParse(name.ToLowerInvariant().Replace("cp", ""), out var page) && page > 0
                ? Encoding.GetEncoding(page, EncoderFallback.ReplacementFallback, fallback)
                : Encoding.GetEncoding(name.Replace("latin-", "latin"), EncoderFallback.ReplacementFallback, fallback);
        }
        catch (Exception cause) when (cause is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <param name="encoding">For text that is not UTF-8. One command may read a legacy file and our own result.</param>
    public static SourceText Decode(string name, ArraySegment<byte> bytes, string? encoding)
    {
        if (IsUtf8(bytes))
        {
            return Trimmed(name, bytes, firstLine: 1);
        }

        var actual = EncodingOf(bytes, encoding);
        if (actual.CodePage == Encoding.UTF8.CodePage)
        {
            throw NotUtf8(Trimmed(name, bytes, firstLine: 1));
        }

        var source = Trimmed(name, Transcode(name, bytes, actual), firstLine: 1);
        var fault = source.Span.IndexOf(Encoding.UTF8.GetBytes(Undecodable));
        fault = fault >= 0 ? fault : source.Span.IndexOf((byte)0);
        return fault < 0 ? source : throw source.Error(
            source.Start + fault,
            $"this line is not {actual.WebName} text. The file is truncated or damaged, or needs another {Mention.Of("encoding")}.");
    }

    /// <summary>Checks a later block of a file that began as UTF-8.</summary>
    public static SourceText Check(SourceText block) => IsUtf8(block.Span)
        ? Trimmed(block.Name, new ArraySegment<byte>(block.Bytes, block.Start, block.End - block.Start), block.FirstLine)
        : throw NotUtf8(block);

    private static bool IsUtf8(ReadOnlySpan<byte> bytes) => !bytes.Contains((byte)0) && Utf8.IsValid(bytes);

    private static MemoryStream StreamOf(ArraySegment<byte> bytes) => new(bytes.Array!, bytes.Offset, bytes.Count);

    private static SourceText Trimmed(string name, ArraySegment<byte> bytes, int firstLine)
    {
        while (bytes.AsSpan().StartsWith("\uFEFF"u8))
        {
            bytes = bytes["\uFEFF"u8.Length..];
        }

        return new SourceText(name, bytes.AsSpan() is [.., DosEndOfFile] ? bytes[..^1] : bytes) { FirstLine = firstLine };
    }

    private static Encoding EncodingOf(ArraySegment<byte> bytes, string? asked)
    {
        var unmarked = Named(asked ?? DeclaredEncoding(bytes) ?? "utf-8") ?? Encoding.UTF8;
        using var reader = new StreamReader(StreamOf(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        reader.Peek();
        return Named(reader.CurrentEncoding.WebName)!;
    }

    private static string? DeclaredEncoding(ArraySegment<byte> bytes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var xml = XmlReader.Create(StreamOf(bytes));
            return xml.Read() && xml.NodeType == XmlNodeType.XmlDeclaration ? xml.GetAttribute("encoding") : null;
        }
        catch (XmlException)
        {
            return null;
        }
    }

    private static byte[] Transcode(string name, ArraySegment<byte> bytes, Encoding encoding)
    {
        using var text = new MemoryStream();
        try
        {
            using var utf8 = Encoding.CreateTranscodingStream(StreamOf(bytes), encoding, Encoding.UTF8);
            utf8.CopyTo(text);
            return text.ToArray();
        }
        catch (IOException cause)
        {
            throw new InputException($"{Printable.Of(name)}: as UTF-8, the text is larger than the size limit.", cause);
        }
    }

    /// <summary>Names the first line that is not UTF-8, and shows how common encodings would spell it.</summary>
    private static InputException NotUtf8(SourceText source)
    {
        var option = Mention.Of("encoding", "NAME");
        if (source.Span.IndexOf((byte)0) is >= 0 and var zero)
        {
            return source.Error(
                source.Start + zero,
                $"this is binary data, not UTF-8 text: it holds a zero byte. If it is text, give {option}, such as utf-16.");
        }

        var fault = 0;
        while (Rune.DecodeFromUtf8(source.Span[fault..], out _, out var length) == System.Buffers.OperationStatus.Done)
        {
            fault += length;
        }

        // The name around the fault, up to ten bytes before it and twenty after.
        var before = source.Span[Math.Max(0, fault - 10)..fault];
        var after = source.Span[fault..Math.Min(source.Span.Length, fault + 20)];
        var stops = "\r\n\t,;\""u8;
        byte[] excerpt = [.. before[(before.LastIndexOfAny(stops) + 1)..], .. after[..(after.IndexOfAny(stops) is > 0 and var end ? end : after.Length)]];
        (string Name, string Use)[] common =
        [
            ("windows-1252", "Western European"), ("windows-1250", "Central European"), ("windows-1251", "Cyrillic"),
            ("macintosh", "Mac Roman"), ("shift_jis", "Japanese"), ("gb18030", "Chinese"),
        ];
        var readings = common.Select(encoding => new Reading(
            $"{encoding.Use} text, which has {Printable.Quote(Named(encoding.Name)!.GetString(excerpt).Replace(Undecodable, "?"))} there",
            ("encoding", encoding.Name)));
        return Question.Ask(
            source.Error(source.Start + fault, $"this line is not UTF-8. Save the file as UTF-8, or name its encoding with {option}."),
            readings);
    }
}
