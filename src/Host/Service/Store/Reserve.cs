using System.Security.Cryptography;

namespace ModCsa.Host.Service.Store;

/// <summary>A file that only takes up room, and gives it to the database when the disk is full, so that jobs can still be ended and deleted.</summary>
/// <remarks>A folder that an earlier release has filled has no reserve. There, cancelling works once a few jobs are deleted.</remarks>
internal sealed class Reserve(string path)
{
    public const string FileName = "reserve";

    private const int Bytes = 256 << 10;

    // It is given up a piece at a time, since whatever filled the disk will take what the database does not.
    private const int Piece = 32 << 10;

    private readonly Lock _gate = new();

    private long Length => new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    /// <summary>Throws if the disk has no room for all of it.</summary>
    public void Fill()
    {
        lock (_gate)
        {
            if (Length < Bytes)
            {
                // Zeros would take no room on a file system that compresses.
                var filling = RandomNumberGenerator.GetBytes(Bytes - (int)Length);
                using var file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.None, bufferSize: 0);
                file.Write(filling);
            }
        }
    }

    /// <summary>Returns false if nothing is left.</summary>
    public bool ReleasePiece()
    {
        lock (_gate)
        {
            if (Length == 0)
            {
                return false;
            }

            using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Write);
            RandomAccess.SetLength(file, Math.Max(0, Length - Piece));
            return true;
        }
    }
}
