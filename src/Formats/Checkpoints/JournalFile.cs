namespace ModCsa.Formats.Checkpoints;

/// <summary>A journal's file, open for one plan to write. The lock is on FILE.lock, so that others can read FILE meanwhile.</summary>
internal sealed class JournalFile : FileStream
{
    private readonly FileStream _exclusive;

    private JournalFile(string path, FileStream exclusive)
        : base(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0) => _exclusive = exclusive;

    public static JournalFile OpenToWrite(string path)
    {
        FileStream? exclusive = null;
        try
        {
            exclusive = new FileStream(CheckpointStore.LockFileOf(path), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
            return new JournalFile(path, exclusive);
        }
        catch (IOException cause)
        {
            exclusive?.Dispose();
            throw new InputException($"The checkpoint {path} is in use by another run.", cause);
        }
    }

    public static FileStream OpenToRead(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <summary>A file without a name that anyone needs, which goes when it is closed.</summary>
    public static FileStream OpenTemporary() => new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);

    /// <summary>The stream's remaining lines that have an end, without it. Each is valid until the next is read.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> WholeLines(Stream stream)
    {
        var buffer = new byte[1 << 16];
        var filled = 0;
        while (stream.Read(buffer, filled, buffer.Length - filled) is > 0 and var count)
        {
            var rest = buffer.AsMemory(0, filled + count);
            while (rest.Span.IndexOf((byte)'\n') is >= 0 and var end)
            {
                yield return rest[..end];
                rest = rest[(end + 1)..];
            }

            filled = rest.Length;
            buffer = filled == buffer.Length ? new byte[2L * filled] : buffer;
            rest.CopyTo(buffer);
        }
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        _exclusive?.Dispose();
    }
}
