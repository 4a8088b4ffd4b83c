namespace ModCsa.Formats;

/// <summary>
/// Replaces a file all at once or not at all, by renaming a finished sibling over it. Links are followed and
/// permissions kept. A device or a pipe must not be replaced, so it is written to directly.
/// </summary>
internal static class AtomicFile
{
    private const int BufferSize = 1 << 16;

    /// <summary>Fails now if <see cref="Write"/> would fail later. Leaves any file at the path as it is.</summary>
    public static void Probe(string path) => Explaining(path, () =>
    {
        // Opening a pipe would block, and closing it again would end its reader's input.
        if (Replaceable(path) is { } target)
        {
            if (File.Exists(target))
            {
                File.OpenHandle(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete).Dispose();
            }

            File.OpenHandle(Sibling(target), FileMode.CreateNew, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose).Dispose();
        }
    });

    public static void Write(string path, Action<Stream> write) => Write(path, write, mayReplace: () => true);

    /// <param name="mayReplace">Asked at the last moment, when the new content is on the disk.</param>
    /// <returns>False if <paramref name="mayReplace"/> said no, which leaves the file as it is.</returns>
    public static bool Write(string path, Action<Stream> write, Func<bool> mayReplace)
    {
        var isWritten = true;
        Explaining(path, () =>
        {
            if (Replaceable(path) is { } target)
            {
                isWritten = Replace(target, write, mayReplace);
            }
            else
            {
                Append(path, write);
            }
        });
        return isWritten;
    }

    /// <summary>False for a device, a pipe or an open descriptor, where a second write would follow the first.</summary>
    public static bool IsReplaceable(string path) => !Directory.Exists(path) && !Path.EndsInDirectorySeparator(path) && Replaceable(path) is not null;

    /// <summary>Makes the names in a folder survive a power cut.</summary>
    public static void FlushFolder(string folder) => FolderSync.Flush(folder);

    private static void Append(string path, Action<Stream> write)
    {
        using var stream = path is "/dev/stdout" or "/dev/stderr"
            ? new FileStream(new(path == "/dev/stdout" ? 1 : 2, ownsHandle: false), FileAccess.Write, BufferSize)
            : new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, BufferSize);
        write(stream);
        stream.Flush();

        // Asking for the handle moves the descriptor's own offset past what was written, for whoever writes to it next.
        _ = stream.SafeFileHandle;
    }

    private static bool Replace(string target, Action<Stream> write, Func<bool> mayReplace)
    {
        var temporary = Sibling(target);
        var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, BufferSize);
        try
        {
            using (stream)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            if (!mayReplace())
            {
                return false;
            }

            File.Move(temporary, target, overwrite: true);
            FlushFolder(Path.GetDirectoryName(target)!);
            return true;
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>The regular file, present or not, that the path leads to; null for a device, a pipe or an open descriptor.</summary>
    private static string? Replaceable(string path)
    {
        var file = new FileInfo(path);
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new IOException("it is a folder");
        }

        if (file.FullName is "/dev/stdout" or "/dev/stderr" or @"\\.\NUL" || file.DirectoryName is "/dev/fd" or "/proc/self/fd")
        {
            return null;
        }

        file = file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
        return SpecialFile.Is(path) ? null : file.FullName;
    }

    private static string Sibling(string target) => Path.Combine(Path.GetDirectoryName(target)!, $".modcsa-{Path.GetRandomFileName()}.tmp");

    private static void Explaining(string path, Action action)
    {
        if (path.Length == 0 || path.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException($"Cannot write {Printable.Quote(path)}: it is not a file name.");
        }

        try
        {
            action();
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            var reason = cause switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                FileNotFoundException => "no file can be created there",
                UnauthorizedAccessException => "permission denied",
                _ => cause.Message.Split(" : '")[0].TrimEnd('.'),
            };
            throw new InputException(Printable.Of($"Cannot write {path}: {reason}."), cause);
        }
    }
}
