namespace ModCsa.Formats;

/// <summary>Reads a tab-separated partition with a header.</summary>
internal static class PartitionReader
{
    public static IReadOnlyDictionary<string, string> Read(string path, Graph? graph = null)
    {
        using var stream = File.OpenRead(path);
        return Read(stream, path, null, graph);
    }

    public static IReadOnlyDictionary<string, string> Read(Stream stream, string displayName, ReadLimits? limits = null, Graph? graph = null)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        return reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split('\t')).ToDictionary(row => row[0], row => row[1]);
    }
}
