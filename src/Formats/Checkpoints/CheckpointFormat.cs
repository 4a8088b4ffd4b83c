using System.Text;
using ModCsa.Bounds;

namespace ModCsa.Formats.Checkpoints;

/// <summary>The fields of one save. <see cref="CheckpointFile"/> places them in a file.</summary>
/// <remarks>
/// Numbers are little-endian. A string is UTF-8 after its length in bytes as a 7-bit varint. A list is an int32 count and then its
/// items. A time is an int64 count of 100 ns. <c>Search.Save</c> defines the search's state, and <c>ProverState</c> the prover's.
/// </remarks>
internal static class CheckpointFormat
{
    public static byte[] Encode(Checkpoint checkpoint)
    {
        using var bytes = new MemoryStream(ExpectedBytes(checkpoint));
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        WriteIdentity(writer, checkpoint.Identity);
        writer.Write(checkpoint.Elapsed.Ticks);
        writer.Write(checkpoint.ElapsedToBest.Ticks);
        WriteList(writer, checkpoint.History, WritePoint);
        WriteBytes(writer, checkpoint.State);
        WriteList(writer, checkpoint.RunSettings, WriteSetting);
        WriteList(writer, checkpoint.InputArguments, static (writer, argument) => writer.Write(argument));
        writer.Write(checkpoint.Proof is not null);
        if (checkpoint.Proof is { } proof)
        {
            WriteBytes(writer, proof.Certificate);
            writer.Write(proof.UpperBound);
            WriteBytes(writer, proof.State);
        }

        return bytes.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are not those of <see cref="Encode"/>.</exception>
    public static Checkpoint Decode(byte[] bytes)
    {
        try
        {
            using var reader = new BinaryReader(new MemoryStream(bytes));
            return new Checkpoint(ReadIdentity(reader), [], ReadTime(reader), ReadTime(reader), ReadList(reader, ReadPoint))
            {
                State = ReadBytes(reader),
                RunSettings = ReadList(reader, ReadSetting),
                InputArguments = ReadList(reader, static reader => reader.ReadString()),
                Proof = reader.ReadBoolean() ? new StoredProof(ReadBytes(reader), reader.ReadDouble()) { State = ReadBytes(reader) } : null,
            };
        }
        catch (Exception cause) when (cause is IOException or FormatException)
        {
            throw new InvalidDataException("its content is malformed", cause);
        }
    }

    // A proof may be large, and a stream that outgrows its buffer doubles it.
    private static int ExpectedBytes(Checkpoint checkpoint) => checkpoint.Proof is not { } proof ? 0
        : checkpoint.State.Length + proof.Certificate.Length + proof.State.Length + 64 * checkpoint.History.Count + (1 << 16);

    private static void WriteIdentity(BinaryWriter writer, SearchIdentity identity)
    {
        writer.Write(identity.Graph);
        writer.Write(identity.GraphSummary);
        writer.Write(identity.Initial);
        writer.Write(identity.Fixed);
        WriteList(writer, identity.Settings, WriteSetting);
    }

    private static SearchIdentity ReadIdentity(BinaryReader reader) =>
        new(reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadString(), ReadList(reader, ReadSetting));

    private static void WriteSetting(BinaryWriter writer, StoredSetting setting)
    {
        writer.Write(setting.Name);
        writer.Write(setting.Text);
        writer.Write(setting.IsDefault);
    }

    private static StoredSetting ReadSetting(BinaryReader reader) => new(reader.ReadString(), reader.ReadString(), reader.ReadBoolean());

    internal static void WritePoint(BinaryWriter writer, SearchProgress point)
    {
        writer.Write(point.Score ?? double.NaN);
        writer.Write(point.Communities);
        writer.Write(point.DCut);
        writer.Write(point.Cycle);
        writer.Write(point.Trials);
        writer.Write(point.Elapsed.Ticks);
    }

    internal static SearchProgress ReadPoint(BinaryReader reader) => new(
        reader.ReadDouble() is var score && double.IsNaN(score) ? null : score,
        reader.ReadInt32(), reader.ReadDouble(), reader.ReadInt32(), reader.ReadInt64(), ReadTime(reader));

    private static void WriteBytes(BinaryWriter writer, byte[] bytes)
    {
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }

    private static byte[] ReadBytes(BinaryReader reader) => reader.ReadBytes(ReadCount(reader));

    private static void WriteList<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<BinaryWriter, T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            write(writer, item);
        }
    }

    private static List<T> ReadList<T>(BinaryReader reader, Func<BinaryReader, T> read) =>
        [.. Enumerable.Range(0, ReadCount(reader)).Select(_ => read(reader))];

    private static int ReadCount(BinaryReader reader)
    {
        var count = reader.ReadInt32();
        return count >= 0 && count <= reader.BaseStream.Length - reader.BaseStream.Position ? count : throw new FormatException();
    }

    private static TimeSpan ReadTime(BinaryReader reader) =>
        reader.ReadInt64() is >= 0 and var ticks ? new TimeSpan(ticks) : throw new FormatException();
}
