using System.Buffers.Binary;
using System.Security.Cryptography;
using ModCsa.Formats.Checkpoints.Migrations;

namespace ModCsa.Formats.Checkpoints;

/// <summary>
/// The layout of a checkpoint's file: a header, the inputs if it holds them, and a save that the header points to.
/// The inputs may be far larger than a save, so <see cref="Update"/> leaves them alone. It writes the new save beside the
/// current one, flushes it, and only then points the header at it. Wherever a crash falls, the header leads to a whole save.
/// </summary>
/// <param name="Save">From <see cref="CheckpointFormat.Encode"/>.</param>
/// <param name="InputsLength">0 for a file without inputs.</param>
/// <param name="SaveOffset">Where the save begins.</param>
internal sealed record CheckpointFile(byte[] Save, int InputsLength, long SaveOffset)
{
    public const int Version = 2;

    // The header's fields follow the signature. Together they fill less than a disk's sector, which is written whole or not at all.
    private const int VersionAt = 8;
    private const int InputsLengthAt = 12;
    private const int SaveOffsetAt = 16;
    private const int SaveLengthAt = 24;
    private const int HeaderLength = 28;

    private static ReadOnlySpan<byte> Signature => "MCSACKPT"u8;

    private long End => SaveOffset + Save.Length + SHA256.HashSizeInBytes;

    public static void Write(Stream output, byte[] inputs, byte[] save)
    {
        var file = new CheckpointFile(save, inputs.Length, HeaderLength + inputs.Length);
        var header = file.Header();
        output.Write(header);
        output.Write(inputs);
        output.Write(save);
        output.Write(Checksum(header, save));
    }

    /// <exception cref="InvalidDataException">The file is damaged, or was never a checkpoint.</exception>
    /// <exception cref="NotSupportedException">A later release wrote it.</exception>
    public static CheckpointFile Read(Stream file)
    {
        var mismatch = new InvalidDataException("its checksum does not match");
        var header = ReadHeader(file);
        var version = BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(VersionAt));
        if (version == 1)
        {
            return new CheckpointFile(CheckpointVersion1.ReadSave(file) ?? throw mismatch, InputsLength: 0, SaveOffset: 0);
        }

        var offset = BinaryPrimitives.ReadInt64LittleEndian(header.AsSpan(SaveOffsetAt));
        var save = ReadPart(file, offset, BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(SaveLengthAt)));
        if (!ReadPart(file, file.Position, SHA256.HashSizeInBytes).AsSpan().SequenceEqual(Checksum(header, save)))
        {
            throw mismatch;
        }

        // Only after the checksum, so that damage is not taken for a later version.
        return version == Version
            ? new CheckpointFile(save, BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(InputsLengthAt)), offset)
            : throw new NotSupportedException($"it has format version {version}, and this release reads version {Version}");
    }

    /// <summary>Empty if there are none. The inputs have a checksum of their own, so they outlive a damaged save.</summary>
    /// <exception cref="InvalidDataException">The header is damaged.</exception>
    public static byte[] ReadInputs(Stream file)
    {
        var header = ReadHeader(file);
        return BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(VersionAt)) == Version
            ? ReadPart(file, HeaderLength, BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(InputsLengthAt)))
            : [];
    }

    /// <summary>Puts a new save into the file that this was read from.</summary>
    public void Update(FileStream file, byte[] save)
    {
        var next = new CheckpointFile(save, InputsLength, HeaderLength + InputsLength);
        if (next.End > SaveOffset)
        {
            next = next with { SaveOffset = End };
        }

        var header = next.Header();
        try
        {
            file.Position = next.SaveOffset;
            file.Write(save);
            file.Write(Checksum(header, save));
        }
        catch (IOException)
        {
            // On a full disk, part of a save would take the room that the run's result needs.
            file.SetLength(End);
            throw;
        }

        // The current save stays until the next update, for whoever is copying the file and has read the old header.
        file.SetLength(Math.Max(End, next.End));
        file.Flush(flushToDisk: true);

        file.Position = 0;
        file.Write(header);
        file.Flush(flushToDisk: true);
    }

    private static byte[] ReadHeader(Stream file)
    {
        var header = new byte[HeaderLength];
        var length = file.ReadAtLeast(header, HeaderLength, throwOnEndOfStream: false);
        if (PlanJournal.Begins(header))
        {
            throw new InputException("That is the checkpoint of a sweep, study or batch. To carry on from it, repeat the command that wrote it.");
        }

        return header.AsSpan().StartsWith(Signature)
            ? header
            : throw new InvalidDataException(length == 0 ? "it is empty" : "it does not begin as a checkpoint does");
    }

    private static byte[] ReadPart(Stream file, long offset, int length)
    {
        if (offset < 0 || length < 0 || offset > file.Length - length)
        {
            throw new InvalidDataException("it is cut short");
        }

        var bytes = new byte[length];
        file.Position = offset;
        file.ReadExactly(bytes);
        return bytes;
    }

    private static byte[] Checksum(byte[] header, byte[] save)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(header);
        hash.AppendData(save);
        return hash.GetHashAndReset();
    }

    private byte[] Header()
    {
        var header = new byte[HeaderLength];
        Signature.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(VersionAt), Version);
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(InputsLengthAt), InputsLength);
        BinaryPrimitives.WriteInt64LittleEndian(header.AsSpan(SaveOffsetAt), SaveOffset);
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(SaveLengthAt), Save.Length);
        return header;
    }
}
