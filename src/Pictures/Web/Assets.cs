using System.Reflection;

namespace ModCsa.Pictures.Web;

/// <summary>The text files that are embedded from this folder, and from the Web folder of a page's own project.</summary>
internal sealed class Assets(Assembly owner)
{
    private const string Root = "Web/";

    private readonly Dictionary<string, (Assembly Assembly, string Name)> _resources = (
        from assembly in new[] { typeof(Assets).Assembly, owner }.Distinct()
        from name in assembly.GetManifestResourceNames()
        where name.StartsWith(Root, StringComparison.Ordinal)
        select (assembly, name)).ToDictionary(resource => resource.name[Root.Length..].Replace('\\', '/'));

    /// <summary>The paths of the files in a folder and below it.</summary>
    public IEnumerable<string> In(string folder) =>
        _resources.Keys.Where(path => path.StartsWith($"{folder}/", StringComparison.Ordinal)).Order(StringComparer.Ordinal);

    /// <summary>Line ends are normalised as a browser does before it checks a script's hash.</summary>
    public string Read(string path)
    {
        var (assembly, name) = _resources[path];
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }
}
