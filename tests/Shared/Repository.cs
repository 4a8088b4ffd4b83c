namespace ModCsa.Tests;

/// <summary>Where tests find the checkout and the optional data folder beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The folder with <c>networks/</c> and <c>formats/</c>: MODCSA_DATA, or <c>../shared</c>.</summary>
    public static string Data { get; } =
        Environment.GetEnvironmentVariable("MODCSA_DATA") ?? Path.GetFullPath(Path.Combine(Root, "..", "shared"));

    public static string Network(string file) => Path.Combine(Data, "networks", file);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ModCsa.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run from inside a checkout.");
        }

        return folder.FullName;
    }
}
