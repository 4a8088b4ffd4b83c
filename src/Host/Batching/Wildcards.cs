using ModCsa.Graphs;

namespace ModCsa.Host.Batching;

/// <summary>Expands * and ?, which Windows' shells leave to the program, and any shell does in quotes or when nothing matches.</summary>
internal static class Wildcards
{
    private static readonly EnumerationOptions AsInShells = new() { MatchType = MatchType.Simple, AttributesToSkip = 0 };

    /// <summary>The paths that the arguments stand for. A file that several of them name is listed once.</summary>
    /// <exception cref="InputException">A pattern matches nothing.</exception>
    public static List<string> Expand(IEnumerable<string> arguments) =>
        [.. arguments.SelectMany(Expand).DistinctBy(path => path.Length == 0 ? path : Path.GetFullPath(path))];

    /// <summary>Someone who gives only a folder means its files, and is told the pattern for them.</summary>
    public static void RefuseLoneFolder(IReadOnlyList<string> paths)
    {
        if (paths is [var only] && Directory.Exists(only))
        {
            throw new InputException($"{Printable.Of(only)} is a folder. Name its files, as in {Printable.Of(Path.Join(only, "*.csv"))}.");
        }
    }

    private static IEnumerable<string> Expand(string argument)
    {
        if (!IsPattern(argument))
        {
            return [argument];
        }

        var matches = Matches(argument).ToList();
        return matches.Count > 0
            ? NaturalOrder.Ranks(NaturalOrder.Places(matches)).Select(index => matches[index])
            : throw new InputException($"No file matches {Printable.Of(argument)}.");
    }

    private static bool IsPattern(string path) => path.AsSpan().ContainsAny('*', '?') && !Path.Exists(path);

    private static IEnumerable<string> Matches(string pattern)
    {
        if (!IsPattern(pattern))
        {
            return Path.Exists(pattern) || pattern.Length == 0 ? [pattern] : [];
        }

        var last = Path.GetFileName(Path.TrimEndingDirectorySeparator(pattern));
        return from folder in Matches(Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(pattern)) ?? "")
               where folder.Length == 0 || Directory.Exists(folder)
               from entry in new DirectoryInfo(folder.Length == 0 ? "." : folder).EnumerateFileSystemInfos(last, AsInShells)
               where last.StartsWith('.') || !entry.Name.StartsWith('.')
               select Path.Join(folder, entry.Name);
    }
}
