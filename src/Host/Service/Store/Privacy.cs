using System.Runtime.InteropServices;

namespace ModCsa.Host.Service.Store;

/// <summary>Keeps files from the machine's other users. On Windows, files take the permissions of the folder that holds them.</summary>
internal static class Privacy
{
    private const UnixFileMode ReadWrite = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const UnixFileMode Others = UnixFileMode.GroupRead | UnixFileMode.GroupWrite | UnixFileMode.GroupExecute
        | UnixFileMode.OtherRead | UnixFileMode.OtherWrite | UnixFileMode.OtherExecute;

    /// <summary>A folder that exists is left as it is.</summary>
    public static string CreateFolder(string path) => OperatingSystem.IsWindows()
        ? Directory.CreateDirectory(path).FullName
        : Directory.CreateDirectory(path, ReadWrite | UnixFileMode.UserExecute).FullName;

    /// <summary>Makes an empty file, and fails if there is one.</summary>
    public static void CreateFile(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = ReadWrite;
        }

        new FileStream(path, options).Dispose();
    }

    public static void Restrict(FileSystemInfo entry)
    {
        if (!OperatingSystem.IsWindows() && (entry.UnixFileMode & Others) != 0)
        {
            entry.UnixFileMode &= ~Others;
        }
    }

    /// <summary>Restricts a file, or a folder with all that it holds. Links inside the folder are not followed.</summary>
    public static void RestrictAll(FileSystemInfo entry)
    {
        Restrict(entry);
        if (entry is DirectoryInfo folder)
        {
            var withoutLinks = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
            foreach (var inner in folder.EnumerateFileSystemInfos("*", withoutLinks))
            {
                Restrict(inner);
            }
        }
    }

    /// <summary>Makes every file private that this process creates from now on, whichever code creates it.</summary>
    public static void RestrictNewFiles()
    {
        if (!OperatingSystem.IsWindows())
        {
            _ = umask((uint)Others);
        }
    }

    [DllImport("libc")]
    private static extern uint umask(uint mask);
}
