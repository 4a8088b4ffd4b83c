namespace ModCsa.Formats;

/// <summary>A key that is the same for every name of one file: through links, linked folders, mounts, and standard input.</summary>
internal static class FileIdentity
{
    /// <summary>Null unless it is a regular file that the system can identify.</summary>
    public static string? OfStandardInput() => FileStatus.OfStandardInput() is { IsRegular: true } status ? KeyOf(status) : null;

    /// <summary>A file that does not exist yet is known by its folder and its name.</summary>
    public static string Of(string path)
    {
        if (FileStatus.Of(path) is { } status && KeyOf(status) is { } key)
        {
            return key;
        }

        var target = Target(path);
        var name = OperatingSystem.IsWindows() ? target.Name.ToUpperInvariant() : target.Name;
        return target.DirectoryName is { } folder ? $"{Of(folder)}/{name}" : target.FullName;
    }

    /// <exception cref="InputException">An output is one of the inputs, under any name.</exception>
    public static void RefuseToOverwrite(IEnumerable<string> inputs, params string[] outputs)
    {
        var read = inputs.Select(Of).ToHashSet();
        if (Array.Find(outputs, output => read.Contains(Of(output))) is { } same)
        {
            throw new InputException($"Cannot write {Printable.Of(same)}: it is an input, which would be lost.");
        }
    }

    public static string OfFolderOf(string path) => Of(Target(path).DirectoryName!);

    private static FileInfo Target(string path) =>
        new FileInfo(path) is var file && file.LinkTarget is null ? file : new FileInfo(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);

    // Some file systems number no files.
    private static string? KeyOf(FileStatus status) => status.Inode == 0 ? null : $"{status.Device}:{status.Inode}";
}
