using System.Security.Cryptography;

namespace ModCsa.Formats.Checkpoints.Migrations;

/// <summary>The file of releases 0.1.0 and 0.2.0: the signature, the version, a save that ends after its state, and a SHA-256 of all that.</summary>
internal static class CheckpointVersion1
{
    private const int HeaderLength = 12;

    // Two empty lists, of run settings and of input arguments, and no proof.
    private static readonly byte[] LaterFields = new byte[(2 * sizeof(int)) + sizeof(bool)];

    /// <summary>The save in today's layout, or null if the checksum does not match.</summary>
    public static byte[]? ReadSave(Stream file)
    {
        var bytes = new byte[file.Length];
        file.Position = 0;
        file.ReadExactly(bytes);
        var end = bytes.Length - SHA256.HashSizeInBytes;
        var isSound = end >= HeaderLength && SHA256.HashData(bytes.AsSpan(..end)).AsSpan().SequenceEqual(bytes.AsSpan(end..));
        return isSound ? [.. bytes.AsSpan(HeaderLength..end), .. LaterFields] : null;
    }
}
