using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace ModCsa.Actors.Checkpoints;

/// <summary>A checkpoint's bytes, as docs/checkpoints.md describes them. Every released version must stay readable.</summary>
internal static class CheckpointFormat
{
    public const int Version = 1;

    private static ReadOnlySpan<byte> Magic => "MCSACKPT"u8;

    public static void Write(Stream output, Checkpoint checkpoint)
    {
        using var head = new MemoryStream();
        using var writer = new BinaryWriter(head, Encoding.UTF8);
        writer.Write(Magic);
        writer.Write(Version);
        WriteIdentity(writer, checkpoint.Identity);
        writer.Write(checkpoint.Elapsed.Ticks);
        writer.Write(checkpoint.ElapsedToBest.Ticks);
        WriteList(writer, checkpoint.History, WritePoint);
        writer.Write(checkpoint.State.Length);

        using var checksum = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var part in new[] { head.ToArray(), checkpoint.State })
        {
            output.Write(part);
            checksum.AppendData(part);
        }

        output.Write(checksum.GetHashAndReset());
    }

    /// <exception cref="InvalidDataException">The bytes are damaged, or were never a checkpoint.</exception>
    /// <exception cref="NotSupportedException">A later release wrote them.</exception>
    public static Checkpoint Read(byte[] bytes)
    {
        var start = Magic.Length + sizeof(int);
        var end = bytes.Length - SHA256.HashSizeInBytes;
        if (!bytes.AsSpan().StartsWith(Magic))
        {
            throw new InvalidDataException(bytes.Length == 0 ? "it is empty" : "it does not begin as a checkpoint does");
        }

        if (end < start || !SHA256.HashData(bytes.AsSpan(..end)).AsSpan().SequenceEqual(bytes.AsSpan(end..)))
        {
            throw new InvalidDataException("its checksum does not match");
        }

        if (BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(Magic.Length)) is not Version and var version)
        {
            throw new NotSupportedException($"it has format version {version}, and this release reads version {Version}");
        }

        try
        {
            using var reader = new BinaryReader(new MemoryStream(bytes, start, end - start));
            var identity = ReadIdentity(reader);
            var (elapsed, elapsedToBest) = (ReadTime(reader), ReadTime(reader));
            var history = ReadList(reader, ReadPoint);
            return new Checkpoint(identity, reader.ReadBytes(ReadCount(reader)), elapsed, elapsedToBest, history);
        }
        catch (Exception cause) when (cause is IOException or FormatException)
        {
            throw new InvalidDataException("its content is malformed", cause);
        }
    }

    private static void WriteIdentity(BinaryWriter writer, SearchIdentity identity)
    {
        writer.Write(identity.Graph);
        writer.Write(identity.GraphSummary);
        writer.Write(identity.Initial);
        writer.Write(identity.Fixed);
        WriteList(writer, identity.Settings, static (writer, setting) =>
        {
            writer.Write(setting.Name);
            writer.Write(setting.Text);
            writer.Write(setting.IsDefault);
        });
    }

    private static SearchIdentity ReadIdentity(BinaryReader reader) => new(
        reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadString(),
        ReadList(reader, static reader => new StoredSetting(reader.ReadString(), reader.ReadString(), reader.ReadBoolean())));

    private static void WritePoint(BinaryWriter writer, SearchProgress point)
    {
        writer.Write(point.Score ?? double.NaN);
        writer.Write(point.Communities);
        writer.Write(point.DCut);
        writer.Write(point.Cycle);
        writer.Write(point.Trials);
        writer.Write(point.Elapsed.Ticks);
    }

    private static SearchProgress ReadPoint(BinaryReader reader) => new(
        reader.ReadDouble() is var score && double.IsNaN(score) ? null : score,
        reader.ReadInt32(), reader.ReadDouble(), reader.ReadInt32(), reader.ReadInt64(), ReadTime(reader));

    private static void WriteList<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<BinaryWriter, T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            write(writer, item);
        }
    }

    private static List<T> ReadList<T>(BinaryReader reader, Func<BinaryReader, T> read) => [.. Enumerable.Range(0, ReadCount(reader)).Select(_ => read(reader))];

    private static int ReadCount(BinaryReader reader) =>
        reader.ReadInt32() is >= 0 and var count && count <= reader.BaseStream.Length - reader.BaseStream.Position ? count : throw new FormatException();

    private static TimeSpan ReadTime(BinaryReader reader) => reader.ReadInt64() is >= 0 and var ticks ? new TimeSpan(ticks) : throw new FormatException();
}
