using ModCsa.Formats.Text;

namespace ModCsa.Formats.Packing;

/// <summary>Cuts a table into blocks of whole rows: first the text that is in memory, and then any <see cref="SourceText.Rest"/>.</summary>
internal sealed class TextBlocks(SourceText source, int start, bool quotesSpanLines, ReadLimits limits)
{
    private ArraySegment<byte> _left = new(source.Bytes, start, source.End - start);
    private bool _isAtEnd = source.Rest is null;
    private long _streamed = source.End;

    /// <summary>Whether the last block came from the stream, and so is not yet known to be text.</summary>
    public bool IsStreaming { get; private set; }

    /// <summary>The next block, or null at the end. <paramref name="spare"/> is a buffer that may be used for it.</summary>
    public ArraySegment<byte>? Next(ref byte[]? spare)
    {
        for (var size = limits.BlockBytes; ; size *= 2)
        {
            if (_left.Count < size && !_isAtEnd)
            {
                Refill(spare = spare?.Length >= size && spare != _left.Array ? spare : GC.AllocateUninitializedArray<byte>(size));
            }

            // A line past the limit is cut anywhere, for its reader to refuse.
            var length = _isAtEnd && _left.Count <= size ? _left.Count : size > ReadLimits.MaxLineBytes ? size : Cut(_left.AsSpan(0, size));
            if (_left.Count == 0)
            {
                return null;
            }

            if (length > 0)
            {
                var block = _left[..length];

                // What is left of a streamed block is copied out, since its buffer will be used again.
                _left = IsStreaming ? _left[length..].ToArray() : _left[length..];
                return block;
            }
        }
    }

    /// <summary>The length up to the last line break that is outside quotes, or else up to the last of all, or 0.</summary>
    private int Cut(ReadOnlySpan<byte> text)
    {
        var last = text.LastIndexOf((byte)'\n') is >= 0 and var feed ? feed : text[..^2].LastIndexOf((byte)'\r');
        var quotes = quotesSpanLines && last >= 0 ? text[..last].Count((byte)'"') : 0;
        var end = last;
        while (quotes % 2 == 1 && text[..end].LastIndexOf((byte)'\n') is >= 0 and var earlier)
        {
            (quotes, end) = (quotes - text[earlier..end].Count((byte)'"'), earlier);
        }

        return (quotes % 2 == 1 ? last : end) + 1;
    }

    private void Refill(byte[] buffer)
    {
        _left.CopyTo(buffer);
        var wanted = buffer.Length - _left.Count;
        var read = source.Rest!.ReadAtLeast(buffer.AsSpan(_left.Count), wanted, throwOnEndOfStream: false);
        (_left, _isAtEnd, IsStreaming) = (new(buffer, 0, _left.Count + read), read < wanted, true);
        if ((_streamed += read) > limits.MaxStreamedBytes)
        {
            throw ReadLimits.TooLarge(source.Name, limits.MaxStreamedBytes);
        }
    }
}
