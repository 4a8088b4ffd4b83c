namespace ModCsa.Formats;

/// <summary>Tells devices, pipes and sockets from regular files without opening them.</summary>
internal static class SpecialFile
{
    public static bool Is(string path) => OperatingSystem.IsWindows()
        ? Path.GetFullPath(path).StartsWith(@"\\.\", StringComparison.Ordinal)
        : FileStatus.Of(path) is { IsRegular: false };
}
