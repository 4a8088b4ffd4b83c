using System.Text;
using System.Text.RegularExpressions;
using ModCsa.Formats.Writers;

namespace ModCsa.Requests.Batching;

/// <summary>Names the files of a batch's results, without their extensions. The names differ, and are safe, on every system.</summary>
internal static partial class ResultNames
{
    /// <summary>That of the summary, which no result takes.</summary>
    public const string Summary = "summary";

    // Most systems allow 255, and a number and an extension may follow.
    private const int MostBytes = 200;

    /// <summary>The summary's file in a folder of results of this format.</summary>
    public static string SummaryBeside(ResultFormat format) => $"{Summary}.{(format == ResultFormat.Csv ? "csv" : "tsv")}";

    /// <summary>Each file's own name. Those that share one get the folders that tell them apart, or else keep their extensions.</summary>
    public static string[] OfFiles(IReadOnlyList<string> paths)
    {
        string[][] parts = [.. paths.Select(path => path.Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries))];
        var names = Array.ConvertAll(parts, path => Extension().Replace(path.LastOrDefault(""), ""));
        foreach (var alike in Alike(names))
        {
            var folders = Array.ConvertAll(alike, file => parts[file].SkipLast(1).Where(folder => folder is not ("." or "..")).ToArray());
            var shared = folders[0].Index().TakeWhile(own => folders.All(other => other.ElementAtOrDefault(own.Index) == own.Item)).Count();
            foreach (var (index, file) in alike.Index())
            {
                names[file] = string.Join('_', [.. folders[index][shared..], names[file]]);
            }
        }

        foreach (var file in Alike(names).SelectMany(alike => alike))
        {
            names[file] += Extension().Match(parts[file].LastOrDefault("")).Value;
        }

        return Of(names);
    }

    /// <summary>Any names, such as a group column's values. One that is fit already stays as it is, unless an earlier one has taken it.</summary>
    public static string[] Of(IReadOnlyList<string> names)
    {
        string[] fit = [.. names.Select(Fit)];
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { Summary };
        var lastNumbers = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        int[] others = [.. Enumerable.Range(0, fit.Length).Where(index => fit[index] != names[index] || !taken.Add(fit[index]))];
        foreach (var index in others)
        {
            var stem = fit[index];
            while (!taken.Add(fit[index]))
            {
                lastNumbers[stem] = lastNumbers.GetValueOrDefault(stem, 1) + 1;
                fit[index] = $"{stem}-{lastNumbers[stem]}";
            }
        }

        return fit;
    }

    private static List<int[]> Alike(string[] names) =>
        [.. Enumerable.Range(0, names.Length).GroupBy(index => names[index], StringComparer.OrdinalIgnoreCase).Select(alike => alike.ToArray()).Where(alike => alike.Length > 1)];

    private static string Fit(string name)
    {
        var fit = Unfit().Replace(name[..Math.Min(name.Length, MostBytes)], "_");
        while (Encoding.UTF8.GetByteCount(fit) > MostBytes)
        {
            fit = fit[..^1];
        }

        return fit.Length == 0 || WindowsDevice().IsMatch(fit) ? $"_{fit}" : fit;
    }

    /// <summary>With any that says how it is compressed.</summary>
    [GeneratedRegex(@"(?<=.)\.[^.]+(\.(gz|bz2|xz|zst))?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Extension();

    /// <summary>A leading dot would hide a file, and a dash make it a flag. macOS takes a separate accent and an accented letter for the same.</summary>
    [GeneratedRegex(@"[^\p{L}\p{M}\p{N} ._+(),-]|[\u0300-\u036F]|\A[ .+-]|[ .]\z")]
    private static partial Regex Unfit();

    [GeneratedRegex(@"\A(con|prn|aux|nul|com\d|lpt\d)(\.|\z)", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsDevice();
}
