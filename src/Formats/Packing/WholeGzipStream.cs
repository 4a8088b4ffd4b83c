using System.IO.Compression;

namespace ModCsa.Formats.Packing;

/// <summary>
/// Undoes gzip as it is read. GZipStream takes data that is cut short for its end. So one more gzip member is
/// appended, whose content comes out only if everything before it was whole, and is held back.
/// </summary>
internal sealed class WholeGzipStream(Stream packed, string name) : ForwardStream
{
    private readonly GZipStream _gzip = new(new JoinedStream(packed, LastMember()), CompressionMode.Decompress);
    private readonly byte[] _buffer = new byte[1 << 16];
    private int _start;
    private int _end;

    private static ReadOnlySpan<byte> EndMark => "\0end of the gzip data\0"u8;

    public override int Read(Span<byte> buffer)
    {
        if (_end - _start <= EndMark.Length)
        {
            Refill();
        }

        var length = Math.Min(buffer.Length, _end - _start - EndMark.Length);
        _buffer.AsSpan(_start, length).CopyTo(buffer);
        _start += length;
        return length;
    }

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        base.Dispose(disposing);
    }

    private static MemoryStream LastMember()
    {
        var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.Fastest, leaveOpen: true))
        {
            gzip.Write(EndMark);
        }

        member.Position = 0;
        return member;
    }

    private void Refill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        try
        {
            _end += _gzip.ReadAtLeast(_buffer.AsSpan(_end), EndMark.Length + 1 - _end, throwOnEndOfStream: false);
        }
        catch (InvalidDataException cause)
        {
            throw Unpacking.Damaged(name, "gzip data", cause);
        }

        if (_end <= EndMark.Length && !_buffer.AsSpan(0, _end).SequenceEqual(EndMark))
        {
            throw Unpacking.Damaged(name, "gzip data");
        }
    }
}
