// MSBuild compiles this file by itself, against .NET Standard 2.0, when Notices.targets first needs it.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;

/// <summary>
/// Lists the bundled works, and then each distinct text of their licences and notices once. A work's texts are the files
/// that came with it, the standard text of the licence that its package names, and its supplements. A missing licence is an error.
/// </summary>
public sealed class WriteNotices : Microsoft.Build.Utilities.Task
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
    private const string LicenceName = @"^(LICEN[CS]E|COPYING)(-\w+)?(\.txt|\.md)?$";
    private const string NoticeName = @"^(THIRD.?PARTY.?)?NOTICES?(\.txt|\.md)?$";

    /// <summary>Paths inside NuGet packages, any number for each.</summary>
    public string[] PackageFiles { get; set; } = [];

    /// <summary>The packages of which the compiler leaves nothing in the output.</summary>
    public string[] TrimmedPackages { get; set; } = [];

    /// <summary>The folders in which to look for vendor folders.</summary>
    public string[] Projects { get; set; } = [];

    public ITaskItem[] Supplements { get; set; } = [];

    public string TextFolder { get; set; }

    public string Output { get; set; }

    public override bool Execute()
    {
        var packages = PackageFiles.Select(PackageFolderOf).Distinct().Select(ReadPackage).Where(work => work != null);
        var vendored = Projects
            .SelectMany(project => Directory.GetDirectories(project, "vendor", SearchOption.AllDirectories))
            .SelectMany(vendor => Directory.GetDirectories(vendor))
            .Select(ReadVendored);
        var works = packages.Concat(vendored).OrderBy(work => work.Heading[0], StringComparer.OrdinalIgnoreCase).ToList();
        if (Log.HasLoggedErrors)
        {
            return false;
        }

        // An unchanged file keeps its date, so that the program that embeds it is not compiled again.
        var notices = Format(works);
        if (!File.Exists(Output) || File.ReadAllText(Output) != notices)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Output));
            File.WriteAllText(Output, notices);
        }

        return true;
    }

    private static string PackageFolderOf(string path)
    {
        for (var folder = new DirectoryInfo(path); folder != null; folder = folder.Parent)
        {
            if (folder.Exists && folder.GetFiles("*.nuspec").Length > 0)
            {
                return folder.FullName.TrimEnd('/', '\\');
            }
        }

        throw new FileNotFoundException($"{path} is bundled, but it is in no NuGet package, so its licence cannot be found.");
    }

    /// <summary>Null for a trimmed package.</summary>
    private Work ReadPackage(string folder)
    {
        var manifest = XDocument.Load(Directory.GetFiles(folder, "*.nuspec")[0]);
        XElement Field(string name) => manifest.Descendants().FirstOrDefault(element => element.Name.LocalName == name);
        var id = Field("id").Value;
        if (TrimmedPackages.Contains(id))
        {
            return null;
        }

        var declared = Field("license");
        var isFile = declared?.Attribute("type")?.Value == "file";
        var expression = isFile ? null : declared?.Value;
        var licences = FilesNamed(LicenceName, folder);
        if (isFile)
        {
            licences.Add(Path.Combine(folder, declared.Value.Replace('\\', '/')));
        }
        else if (licences.Count == 0 && expression != null)
        {
            licences.Add(TextPath(expression));
        }

        var notices = FilesNamed(NoticeName, folder).Concat(SupplementsOf(id)).ToList();
        if (licences.Count == 0 || !licences.All(File.Exists))
        {
            Log.LogError($"The package {id} is bundled, but its licence text cannot be found. "
                + (expression == null ? "Use another package." : $"Put the standard text in {TextPath(expression)}."));
        }
        else if (expression == "Apache-2.0" && notices.Count == 0)
        {
            Log.LogError($"The package {id} is bundled without a NOTICE file, which the Apache License makes us pass on. "
                + "Look for one in its sources, and record what you find as a NoticeSupplement in Notices.targets.");
        }

        var holder = Field("copyright")?.Value ?? $"By {Field("authors")?.Value}";
        var source = Field("projectUrl")?.Value ?? Field("repository")?.Attribute("url")?.Value;
        return new Work([$"{id} {Field("version").Value}", holder, source, expression], licences.Concat(notices));
    }

    private Work ReadVendored(string folder)
    {
        var name = Path.GetFileName(folder);
        var licences = FilesNamed(LicenceName, folder);
        if (licences.Count == 0)
        {
            Log.LogError($"{folder} is bundled, but its licence text cannot be found. Put a LICENSE file there.");
        }

        return new Work([name], licences.Concat(FilesNamed(NoticeName, folder)).Concat(SupplementsOf(name)));
    }

    private static List<string> FilesNamed(string pattern, string folder) => Directory.GetFiles(folder)
        .Where(path => Regex.IsMatch(Path.GetFileName(path), pattern, RegexOptions.IgnoreCase))
        .OrderBy(path => path, StringComparer.Ordinal)
        .ToList();

    private IEnumerable<string> SupplementsOf(string name) => Supplements
        .Where(supplement => $"{name}.".StartsWith($"{supplement.ItemSpec}.", AnyCase))
        .SelectMany(supplement => supplement.GetMetadata("Texts").Split(' '))
        .Select(TextPath);

    private string TextPath(string name) => Path.Combine(TextFolder, $"{name}.txt");

    private static string Format(List<Work> works)
    {
        var page = new StringBuilder("Third-party notices\n\n");
        page.Append("This copy of ModCsa holds the following works of others, whole or in part, each under its own licence.\n");
        page.Append("The numbered texts of their licences and notices follow the list.\n");
        var texts = new List<string>();
        foreach (var work in works)
        {
            var own = work.Files.Select(path => File.ReadAllText(path).Replace("\r\n", "\n").Trim('\n')).Distinct().ToList();
            texts.AddRange(own.Except(texts).ToList());
            var numbers = string.Join(", ", own.Select(text => texts.IndexOf(text) + 1));
            var lines = work.Heading.Where(line => !string.IsNullOrWhiteSpace(line)).Append($"Texts: {numbers}");
            page.Append($"\n{string.Join("\n    ", lines)}\n");
        }

        for (var index = 0; index < texts.Count; index++)
        {
            page.Append($"\n\n======== Text {index + 1} ========\n\n{texts[index]}\n");
        }

        return page.ToString();
    }

    private sealed class Work(string[] heading, IEnumerable<string> files)
    {
        /// <summary>The name, and then whatever is known of its holder, source and licence.</summary>
        public string[] Heading => heading;

        public IEnumerable<string> Files => files;
    }
}
