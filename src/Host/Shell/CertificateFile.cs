using System.CommandLine;
using ModCsa.Bounds;

namespace ModCsa.Host.Shell;

/// <summary>A certificate on the disk, and the flag that asks for one.</summary>
internal static class CertificateFile
{
    public const string Extension = ".proof";

    private const string Name = "--certificate";

    public static Option<string> Flag() => new(Name) { HelpName = "FILE.proof", Description = "With --prove, write the proof here, for 'modcsa verify' to check." };

    public static void RequireProof(string? path, SearchOptions options)
    {
        if (path is not null && options.Prove is null)
        {
            throw new InputException($"{Name} needs --prove TIME, such as --prove 30s.");
        }
    }

    /// <param name="isStored">Whether a checkpoint has a proof already, so that none needs to be asked for.</param>
    public static void Claim(OutputFiles files, string? path, SearchOptions options, Func<bool>? isStored = null)
    {
        if (path is not null && isStored?.Invoke() != true)
        {
            RequireProof(path, options);
        }

        files.Claim(Name, path, Extension);
    }

    public static void Write(OutputFiles files, string? path, Proof? proof)
    {
        if (path is not null && proof is not null)
        {
            files.Write(path, stream => stream.Write(proof.Certificate.Span));
        }
        else if (path is not null && !files.IsProvisional)
        {
            Terminal.Warn($"There is no proof, so {path} was not written.");
        }
    }

    /// <summary>It stops as soon as the file turns out to be something else or too large, which also ends an endless stream.</summary>
    public static ReadOnlyMemory<byte> Read(string path)
    {
        try
        {
            using var file = Directory.Exists(path) ? throw new IOException("It is a folder.") : File.OpenRead(path);
            var (bytes, block) = (new MemoryStream(), new byte[1 << 16]);
            Verifier.CheckSize(file.CanSeek ? file.Length : 0);
            while (file.ReadAtLeast(block, block.Length, throwOnEndOfStream: false) is > 0 and var count)
            {
                Verifier.CheckSize(bytes.Length + count);
                bytes.Write(block, 0, count);
                if (!bytes.GetBuffer().AsSpan().StartsWith(CertificateFormat.Magic))
                {
                    break;
                }
            }

            return bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot read the certificate {path}: {(cause is FileNotFoundException or DirectoryNotFoundException ? "There is no such file." : cause.Message)}", cause);
        }
    }
}
