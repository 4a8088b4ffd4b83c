namespace ModCsa.Host.Web;

/// <summary>The text files of this folder, embedded in the program.</summary>
internal static class Assets
{
    /// <summary>Line ends are normalised as a browser does before it checks a script's hash.</summary>
    public static string Read(string path)
    {
        var assembly = typeof(Assets).Assembly;
        var name = assembly.GetManifestResourceNames().Single(resource => resource.Replace('\\', '/') == $"Web/{path}");
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }
}
