using System.Text.RegularExpressions;
using System.Xml.Linq;
using Mono.Cecil;

namespace ModCsa.Host.Tests;

/// <summary>Keeps references pointing one way, between projects and between the folders of each. Uses are read from the compiled code.</summary>
public sealed partial class ArchitectureTests
{
    private static readonly string Source = Path.Combine(Repository.Root, "src");

    private static readonly Dictionary<string, string[]> MayReference = new()
    {
        ["Domain"] = [],
        ["Formats"] = ["Domain"],
        ["Pictures"] = ["Formats", "Domain"],
        ["Requests"] = ["Pictures", "Formats", "Domain"],
        ["Actors"] = ["Formats", "Domain"],
        ["Client"] = ["Requests", "Domain"],
        ["Native"] = ["Client", "Requests", "Pictures", "Formats", "Domain"],
        ["Host"] = ["Actors", "Client", "Requests", "Pictures", "Formats", "Domain"],
    };

    private static IEnumerable<string> Projects => Directory.GetDirectories(Source).SelectMany(folder => Directory.GetFiles(folder, "*.csproj"));

    [Fact]
    public void Projects_refer_only_downwards_and_Domain_ships_no_package() => Assert.All(Projects, path =>
    {
        var (name, project) = (FolderName(path), XDocument.Load(path));
        Assert.Empty(project.Descendants("ProjectReference").Select(reference => FolderName(reference.Attribute("Include")!.Value)).Except(MayReference[name]));
        Assert.True(name != "Domain" || project.Descendants("PackageReference").All(package => package.Attribute("PrivateAssets")?.Value == "all"));
    });

    [Theory]
    [InlineData("Domain")]
    [InlineData("Formats")]
    [InlineData("Pictures")]
    [InlineData("Requests")]
    [InlineData("Host")]
    [InlineData("Actors")]
    public void No_folder_uses_one_that_uses_it(string project)
    {
        var uses = UsesIn(project).Where(use => use.To is not null).ToList();

        Assert.NotEmpty(uses);
        var cycles = Cycles(uses.Select(use => (PartOf(use.From), PartOf(use.To!), $"{use.From} uses {use.To}"))).OrderBy(cycle => cycle.Count(';'.Equals)).ToList();
        Assert.True(cycles.Count == 0, string.Join('\n', cycles.Take(20)));

        // A folder's own files may stand above or below its subfolders, so there each file is a part.
        string PartOf(string file) => Path.GetDirectoryName(file) is { Length: > 0 } folder
            && !Directory.GetDirectories(Path.Combine(Source, project, folder)).Any(inner => Directory.GetFiles(inner, "*.cs").Length > 0) ? folder : file;
    }

    [Fact]
    public void A_cycle_is_found_through_any_number_of_folders()
    {
        Assert.Empty(Cycles([("A", "B", "ab"), ("B", "C", "bc"), ("A", "C", "ac"), ("a.cs", "b.cs", "files"), ("b.cs", "a.cs", "beside each other")]));
        Assert.Contains("ab; bc; ca", Cycles([("A", "B", "ab"), ("B", "c.cs", "bc"), ("c.cs", "A", "ca")]));
    }

    [Fact]
    public void Domain_opens_no_file_socket_or_console() => Assert.DoesNotContain(UsesIn("Domain"), use => Outside().IsMatch(use.Type));

    [Fact]
    public void Only_the_shell_touches_the_console_and_the_search_path_knows_no_shell()
    {
        var uses = UsesIn("Host");

        Assert.Equal(["Service/Client/FilePart.cs", "Shell/StandardStreams.cs"], uses.Where(use => use.Type == "System.Console").Select(use => use.From).Distinct().Order());
        Assert.DoesNotContain(uses, use => use.From.StartsWith("Searching/") && (use.To?.StartsWith("Searching/") == false || use.Type.StartsWith("System.CommandLine")));
    }

    [Theory]
    [InlineData("Domain")]
    [InlineData("Formats")]
    [InlineData("Pictures")]
    [InlineData("Requests")]
    [InlineData("Actors")]
    [InlineData("Client")]
    public void Only_Host_spells_a_flag(string project)
    {
        using var module = Module(project);
        var texts = module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody).SelectMany(method => method.Body.Instructions)
            .Select(instruction => instruction.Operand).OfType<string>();

        Assert.DoesNotContain(texts, Flag().IsMatch);
    }

    private static string FolderName(string path) => Path.GetFileName(Path.GetDirectoryName(path))!;

    private static ModuleDefinition Module(string project) =>
        ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, project == "Host" ? "modcsa.dll" : $"ModCsa.{project}.dll"));

    /// <summary>The shortest way back from each use that leaves its folder.</summary>
    private static IEnumerable<string> Cycles(IEnumerable<(string From, string To, string Why)> uses)
    {
        var arcs = uses.Where(use => use.From != use.To).DistinctBy(use => (use.From, use.To)).ToLookup(use => use.From);
        foreach (var first in arcs.SelectMany(group => group).Where(arc => FolderOf(arc.From) != FolderOf(arc.To)))
        {
            var ways = new Dictionary<string, string> { [first.To] = first.Why };
            for (var queue = new Queue<string>([first.To]); queue.TryDequeue(out var part);)
            {
                arcs[part].Where(arc => ways.TryAdd(arc.To, $"{ways[part]}; {arc.Why}")).ToList().ForEach(arc => queue.Enqueue(arc.To));
            }

            if (ways.TryGetValue(first.From, out var cycle))
            {
                yield return cycle;
            }
        }

        static string? FolderOf(string part) => part.EndsWith(".cs", StringComparison.Ordinal) ? Path.GetDirectoryName(part)!.Replace('\\', '/') : part.Replace('\\', '/');
    }

    /// <summary>Each type that a source file uses, with that type's file if it is in the same project.</summary>
    private static List<(string From, string Type, string? To)> UsesIn(string project)
    {
        var (root, files) = (Path.Combine(Source, project), new Dictionary<string, string>());
        foreach (var file in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(root, path).Replace('\\', '/')))
        {
            var text = file.StartsWith("obj/") || file.StartsWith("bin/") ? "" : File.ReadAllText(Path.Combine(root, file));
            Declaration().Matches(text).ToList().ForEach(type => files[$"{Namespace().Match(text).Groups[1]}.{type.Groups[1]}"] = file);
        }

        using var module = Module(project);
        return
        [
            .. from type in module.GetTypes()
               let file = files.GetValueOrDefault(NameOf(type))
               where file is not null
               from used in Mentioned(type).SelectMany(Within).Select(NameOf).Distinct()
               select (file, used, files.GetValueOrDefault(used)),
        ];

        static string NameOf(TypeReference type) => type.DeclaringType is { } outer ? NameOf(outer) : type.FullName.Split('`')[0];
    }

    private static IEnumerable<object?> Mentioned(TypeDefinition type) =>
    [
        type.BaseType, .. type.Interfaces.Select(face => face.InterfaceType), .. type.Fields, .. type.Methods,
        .. type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions.Select(instruction => instruction.Operand)),
    ];

    private static IEnumerable<TypeReference> Within(object? mention) => mention switch
    {
        GenericParameter => [],
        GenericInstanceType generic => generic.GenericArguments.Append(generic.ElementType).SelectMany(Within),
        TypeSpecification wrapped => Within(wrapped.ElementType),
        TypeReference type => [type],
        FieldReference field => [.. Within(field.DeclaringType), .. Within(field.FieldType)],
        GenericInstanceMethod generic => generic.GenericArguments.SelectMany(Within).Concat(Within(generic.ElementMethod)),
        MethodReference method => method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType).Append(method.DeclaringType).SelectMany(Within),
        _ => [],
    };

    [GeneratedRegex(@"(?m)^(?:[a-z]+ )*(?:class|record|struct|interface|enum|delegate \S+) (?!struct )(\w+)")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"(?m)^namespace ([\w.]+);")]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^System\.(Console|Net\..*|Diagnostics\.Process|IO\.(File.*|Directory.*|Path|Stream(Reader|Writer)|RandomAccess|MemoryMappedFiles\..*))$")]
    private static partial Regex Outside();

    [GeneratedRegex(@"(?<![\w!<-])--[a-z]")]
    private static partial Regex Flag();
}
