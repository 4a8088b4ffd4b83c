using System.Text.Unicode;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Packing;

/// <summary>Opens a long text by its head alone, where the reader can take the rest as it comes. Anything else is loaded whole.</summary>
internal static class Streaming
{
    /// <summary>A file, or standard input for <c>-</c>. Null for anything else, which loading it whole will read or explain.</summary>
    public static Stream? TryOpen(string path)
    {
        try
        {
            return path == "-" ? Console.OpenStandardInput() : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary><paramref name="canStream"/> judges the head, which is plain UTF-8 and ends with a line.</summary>
    public static SourceText Open(Stream stream, string name, ReadLimits limits, PartChoice choice, Func<SourceText, bool> canStream, bool isUnzipped = false)
    {
        if (stream.CanSeek && (stream.Length - stream.Position is var length && (length <= limits.HeadBytes || length > limits.MaxStreamedBytes)))
        {
            return SourceText.Load(stream, name, limits, choice);
        }

        var bytes = GC.AllocateUninitializedArray<byte>(limits.HeadBytes);
        var read = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (read < bytes.Length)
        {
            return SourceText.Load(new MemoryStream(bytes, 0, read), name, limits, choice);
        }

        if (Decompression.MethodOf(bytes) == "gzip" && !isUnzipped)
        {
            return Open(new WholeGzipStream(From(0), name), name, limits, choice, canStream, isUnzipped: true);
        }

        var (start, end) = (bytes.AsSpan().StartsWith("\uFEFF"u8) ? 3 : 0, bytes.AsSpan().LastIndexOf((byte)'\n') + 1);
        if (end > start && !bytes.AsSpan().Contains((byte)0) && Utf8.IsValid(bytes.AsSpan(0, end))
            && new SourceText(name, new(bytes, start, end - start)) { Rest = From(end) } is var head && canStream(head))
        {
            return choice.Confirm(head);
        }

        if (stream.CanSeek)
        {
            stream.Position -= read;
        }

        return SourceText.Load(stream.CanSeek ? stream : From(0), name, limits, choice);

        JoinedStream From(int offset) => new(new MemoryStream(bytes, offset, read - offset), stream);
    }
}
