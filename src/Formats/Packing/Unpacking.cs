using System.Formats.Tar;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Packing;

/// <summary>
/// Opens whatever a file is packed in, by its content, down to the text or the matrix inside. The size limit holds for every layer.
/// Each library is only named in a class of its own, so that a plain file loads none of them.
/// </summary>
internal static class Unpacking
{
    // Such as a gzipped table in a tar archive, itself compressed and then zipped.
    private const int MostLayers = 4;

    private static ReadOnlySpan<byte> Hdf5 => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A];

    public static SourceText Open(Stream stream, string name, ReadLimits limits, PartChoice choice)
    {
        var maxBytes = Math.Min(limits.MaxBytes, ReadLimits.Default.MaxBytes);
        RefuseLargeHdf5(stream, name);
        var bytes = Decompression.Drain(stream, name, maxBytes);
        for (var layer = 0; layer <= MostLayers; layer++)
        {
            var before = bytes;
            if (Decompression.MethodOf(bytes) is { } method)
            {
                bytes = Decompression.Unpack(method, bytes, name, maxBytes);
            }
            else if (bytes.AsSpan() is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..])
            {
                var zip = new ZipContent(bytes, name, maxBytes);
                if (zip.Names.Contains("xl/workbook.xml"))
                {
                    zip.CheckAll();
                    return choice.Confirm(Workbook.Read(bytes, zip, name, maxBytes, choice));
                }

                if (zip.Names.Count > 0 && zip.Names.TrueForAll(member => member.EndsWith(".npy", StringComparison.Ordinal)))
                {
                    return choice.ConfirmMatrix(new SourceText(name, bytes) { IsBinary = true });
                }

                RefuseOtherWorkbook(zip, name);
                var member = choice.Member(zip.Names, name);
                (bytes, name) = (zip.Read(member), $"{name}/{member}");
            }
            else if (bytes.Count > 263 && bytes.AsSpan(256).StartsWith("\0ustar"u8))
            {
                (bytes, name) = Untar(bytes, name, choice);
            }

            if (bytes == before)
            {
                return bytes.AsSpan() is [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', ..]
                    ? choice.ConfirmMatrix(new SourceText(name, bytes) { IsBinary = true })
                    : choice.Confirm(Decode(bytes, name, maxBytes, choice.Encoding));
            }
        }

        throw new InputException($"{Printable.Of(name)}: this is packed more than {MostLayers} times over. Unpack it.");
    }

    /// <summary>For a library's failure on a file: each has exceptions of its own, and allocates what a damaged header claims.</summary>
    public static InputException Damaged(string name, string what, Exception? cause = null) => new(
        cause is OutOfMemoryException
            ? $"{Printable.Of(name)}: unpacking the {what} needs more memory than there is. It is too large for this machine, or damaged."
            : $"{Printable.Of(name)}: the {what} is truncated or damaged.",
        cause);

    private static SourceText Decode(ArraySegment<byte> bytes, string name, long maxBytes, string? encoding)
    {
        // PAR1 is a gene too, but text has no zero byte.
        if (bytes.AsSpan().StartsWith("PAR1"u8) && bytes.AsSpan().Contains((byte)0))
        {
            return Libraries.HasParquet ? ParquetTable.Read(bytes, name, maxBytes) : throw Libraries.WithoutParquet(name);
        }

        var kind = bytes.AsSpan() switch
        {
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel workbook in the old .xls form, or one with a password. Save it as .xlsx, without one",
            [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] or [(byte)'R', (byte)'a', (byte)'r', (byte)'!', 0x1A, ..] => "a 7z or RAR archive. Unpack it",
            [(byte)'A', (byte)'R', (byte)'R', (byte)'O', (byte)'W', (byte)'1', 0, ..] => "an Arrow (Feather) file. Save the table as Parquet",
            [(byte)'X', (byte)'\n', 0, ..] or [(byte)'R', (byte)'D', (byte)'X', _, (byte)'\n', (byte)'X', (byte)'\n', 0, ..] =>
                "R's own data format. Export the graph from R, for example with igraph's write_graph",
            var other when other.StartsWith(Hdf5) => throw PointerToPython(name),
            _ => null,
        };
        return kind is null ? TextDecoding.Decode(name, bytes, encoding) : throw new InputException($"{Printable.Of(name)}: this is {kind}.");
    }

    private static InputException PointerToPython(string name) => new(
        $"{Printable.Of(name)}: this is an HDF5 file, such as AnnData's .h5ad. Cluster it with the Python package: modcsa.tl.cluster(adata). "
        + "Or save its neighbour graph with scipy.sparse.save_npz, and give that file.");

    /// <summary>They are often past the size limit, which is not what their owner needs to hear.</summary>
    private static void RefuseLargeHdf5(Stream stream, string name)
    {
        if (stream.CanSeek)
        {
            Span<byte> head = stackalloc byte[Hdf5.Length];
            var read = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
            stream.Position -= read;
            if (head[..read].SequenceEqual(Hdf5))
            {
                throw PointerToPython(name);
            }
        }
    }

    private static void RefuseOtherWorkbook(ZipContent zip, string name)
    {
        if (zip.Names.Contains("xl/workbook.bin") || (zip.Names.Contains("mimetype") && zip.Names.Contains("content.xml")))
        {
            throw new InputException($"{Printable.Of(name)}: this is an OpenDocument file or a binary Excel workbook. Save it as .xlsx or CSV.");
        }
    }

    private static (ArraySegment<byte> Bytes, string Name) Untar(ArraySegment<byte> bytes, string name, PartChoice choice)
    {
        try
        {
            using var tar = new TarReader(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count));
            OrderedDictionary<string, (long Offset, long Length)> files = [];
            while (tar.GetNextEntry() is { } entry)
            {
                if (entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile)
                {
                    files[entry.Name] = entry.DataOffset + entry.Length <= bytes.Count ? (entry.DataOffset, entry.Length) : throw new EndOfStreamException();
                }
            }

            var member = choice.Member([.. files.Keys], name);
            return (files[member].Length == 0 ? new([]) : bytes.Slice((int)files[member].Offset, (int)files[member].Length), $"{name}/{member}");
        }
        catch (Exception cause) when (cause is not InputException)
        {
            throw Damaged(name, "tar archive", cause);
        }
    }
}
