using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;

namespace ModCsa.Formats.Packing;

/// <summary>Undoes gzip, bzip2, xz and zstd, to the last of their parts, and stops at the size limit.</summary>
internal static class Decompression
{
    public static string? MethodOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0x1F, 0x8B, ..] => "gzip",
        [(byte)'B', (byte)'Z', (byte)'h', _, (byte)'1', (byte)'A', (byte)'Y', ..] or [(byte)'B', (byte)'Z', (byte)'h', _, 0x17, 0x72, ..] => "bzip2",
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => "xz",

        // pzstd starts with a frame to skip.
        [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => "zstd",
        _ => null,
    };

    public static ArraySegment<byte> Unpack(string method, ArraySegment<byte> packed, string name, long maxBytes)
    {
        try
        {
            var input = new MemoryStream(packed.Array!, packed.Offset, packed.Count);
            return method switch
            {
                "gzip" => Gunzip(input, name, maxBytes),
                "bzip2" => Bzip2.Unpack(input, name, maxBytes),
                "xz" => Xz.Unpack(input, name, maxBytes),
                _ => Zstd.Unpack(input, name, maxBytes),
            };
        }
        catch (Exception cause) when (cause is not InputException)
        {
            throw Unpacking.Damaged(name, $"{method} data", cause);
        }
    }

    /// <summary>Reads a stream to its end.</summary>
    public static ArraySegment<byte> Drain(Stream stream, string name, long maxBytes)
    {
        var known = stream.CanSeek ? stream.Length - stream.Position : 0;
        var bytes = known <= maxBytes
            ? GC.AllocateUninitializedArray<byte>((int)Math.Min(Math.Max(known, 1 << 16), maxBytes) + 1)
            : throw ReadLimits.TooLarge(name, maxBytes);
        var length = 0;
        while (stream.Read(bytes, length, bytes.Length - length) is > 0 and var read)
        {
            length += read;
            if (length > maxBytes)
            {
                throw ReadLimits.TooLarge(name, maxBytes);
            }

            if (length == bytes.Length)
            {
                // No text in any encoding is all zeros, so there is no need to read on.
                if (!bytes.AsSpan().ContainsAnyExcept((byte)0))
                {
                    throw new InputException($"{Printable.Of(name)}: this is binary data, not text.");
                }

                Array.Resize(ref bytes, (int)Math.Min(2L * length, maxBytes + 1));
            }
        }

        return new ArraySegment<byte>(bytes, 0, length);
    }

    private static ArraySegment<byte> Gunzip(MemoryStream input, string name, long maxBytes)
    {
        using var gzip = new WholeGzipStream(input, name);
        return Drain(gzip, name, maxBytes);
    }

    private static class Bzip2
    {
        private const ulong EndOfStream = 0x177245385090;

        /// <summary>The library takes a damaged part for the end. So it must have read on to the last one's mark, checksum and padding.</summary>
        public static ArraySegment<byte> Unpack(MemoryStream input, string name, long maxBytes)
        {
            using var stream = BZip2Stream.Create(input, SharpCompress.Compressors.CompressionMode.Decompress, decompressConcatenated: true, leaveOpen: true);
            var bytes = Drain(stream, name, maxBytes);
            var (isAtEnd, tail) = (input.Position == input.Length, UInt128.Zero);
            for (input.Position = Math.Max(input.Length - 11, 0); input.ReadByte() is >= 0 and var next;)
            {
                tail = (tail << 8) | (byte)next;
            }

            return isAtEnd && Enumerable.Range(32, 8).Any(bits => (ulong)(tail >> bits) << 16 == EndOfStream << 16) ? bytes : throw new InvalidDataException();
        }
    }

    private static class Xz
    {
        /// <summary>The library stops after one stream, and files that were joined have several, with zeros between them.</summary>
        public static ArraySegment<byte> Unpack(MemoryStream input, string name, long maxBytes)
        {
            using var all = new MemoryStream();
            while (input.ReadByte() is >= 0 and var next)
            {
                if (next > 0)
                {
                    input.Position--;
                    var part = Drain(new XZStream(input), name, maxBytes);
                    if (all.Length == 0 && input.Position == input.Length)
                    {
                        return part;
                    }

                    all.Write(all.Length + part.Count <= maxBytes ? part : throw ReadLimits.TooLarge(name, maxBytes));
                }
            }

            return new ArraySegment<byte>(all.GetBuffer(), 0, (int)all.Length);
        }
    }

    private static class Zstd
    {
        public static ArraySegment<byte> Unpack(MemoryStream input, string name, long maxBytes)
        {
            using var stream = new ZstdSharp.DecompressionStream(input);

            // As zstd --long=31 writes. No more of the window is touched than the size limit lets through.
            stream.SetParameter(ZstdSharp.Unsafe.ZSTD_dParameter.ZSTD_d_windowLogMax, Environment.Is64BitProcess ? 31 : 30);
            return Drain(stream, name, maxBytes);
        }
    }
}
