using System.IO.Compression;

namespace ModCsa.Formats.Packing;

/// <summary>The files in a zip archive. Together, those that are read stay within the size limit, and each is held to its checksum.</summary>
internal sealed class ZipContent
{
    private static readonly uint[] CrcTable = [.. Enumerable.Range(0, 256).Select(entry =>
        Enumerable.Range(0, 8).Aggregate((uint)entry, (crc, _) => (crc >> 1) ^ ((crc & 1) * 0xEDB88320)))];

    private readonly List<ZipArchiveEntry> _entries;
    private readonly string _name;
    private readonly long _maxBytes;
    private long _used;

    public ZipContent(ArraySegment<byte> bytes, string name, long maxBytes)
    {
        (_name, _maxBytes) = (name, maxBytes);
        try
        {
            _entries = [.. new ZipArchive(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count)).Entries.Where(entry => !entry.FullName.EndsWith('/'))];
        }
        catch (Exception cause) when (cause is InvalidDataException or IOException or ArgumentException)
        {
            throw Unpacking.Damaged(name, "zip archive or Excel workbook", cause);
        }

        Names = _entries.ConvertAll(entry => entry.FullName);
    }

    public List<string> Names { get; }

    public ArraySegment<byte> Read(string member)
    {
        var entry = _entries[Names.IndexOf(member)];
        Claim(entry);
        using var content = new MemoryStream();
        Copy(entry, content);
        return new ArraySegment<byte>(content.GetBuffer(), 0, (int)content.Length);
    }

    /// <summary>For an archive that a library will open by itself.</summary>
    public void CheckAll()
    {
        _entries.ForEach(Claim);
        _entries.ForEach(entry => Copy(entry, Stream.Null));
    }

    /// <summary>A file as it comes, after <see cref="CheckAll"/>. Workbooks name their parts in any letter case.</summary>
    public Stream Open(string member) =>
        _entries.First(entry => entry.FullName.Equals(member, StringComparison.OrdinalIgnoreCase)).Open();

    private void Claim(ZipArchiveEntry entry) =>
        _used += entry.Length >= 0 && entry.Length <= _maxBytes - _used ? entry.Length : throw ReadLimits.TooLarge(_name, _maxBytes);

    /// <summary>ZipArchive checks neither the length nor the checksum, so a damaged file would pass for a shorter or a different one.</summary>
    private void Copy(ZipArchiveEntry entry, Stream target)
    {
        if (entry.IsEncrypted)
        {
            throw new InputException($"{Printable.Of(_name)}: {Printable.Quote(entry.FullName)} has a password. Unpack it first.");
        }

        try
        {
            using var stream = entry.Open();
            var (buffer, table, crc, length) = (new byte[1 << 14], CrcTable, uint.MaxValue, 0L);
            while (stream.Read(buffer) is > 0 and var read && (length += read) <= entry.Length)
            {
                target.Write(buffer, 0, read);
                foreach (var value in buffer.AsSpan(0, read))
                {
                    crc = table[(byte)(crc ^ value)] ^ (crc >> 8);
                }
            }

            if (length != entry.Length || ~crc != entry.Crc32)
            {
                throw Unpacking.Damaged(_name, "zip archive");
            }
        }
        catch (Exception cause) when (cause is not InputException)
        {
            throw cause is OutOfMemoryException ? Unpacking.Damaged(_name, "zip archive", cause) : new InputException(
                $"{Printable.Of(_name)}: {Printable.Quote(entry.FullName)} is truncated or damaged, or is packed by another method than deflate.", cause);
        }
    }
}
