using ModCsa.Options;

namespace ModCsa.Requests.Studying;

/// <summary>What a study's options and files' names mean, for the command and the service alike.</summary>
internal static class StudyDesign
{
    public const string MethodsHelp = "The methods to compare, out of csa, paper and sa; csa by default.";

    private const int MostRuns = 100_000;

    public static string RunsHelp =>
        $"Runs of each method, with seeds that count up from {Mention.Of("seed")}; 50 by default. Give one number, or one for each method.";

    /// <summary>Each method's options, and its number of runs.</summary>
    /// <param name="methods">Names between commas, or null for the method of the settings.</param>
    /// <param name="runs">Numbers between commas, or null.</param>
    public static List<(SearchOptions Options, int Runs)> MethodsOf(IReadOnlyList<Setting> settings, string? methods, string? runs)
    {
        List<SearchOptions> all = methods is null
            ? [OptionCatalog.Resolve(settings)]
            : [.. methods.Split(',', StringSplitOptions.TrimEntries).Select(name => OptionCatalog.Resolve([.. settings, new("method", name, Mention.Of("method"))]))];
        if (all.CountBy(options => options.Method).FirstOrDefault(method => method.Value > 1) is { Value: > 1 } repeated)
        {
            throw new InputException($"{Mention.Of("method")} names {OptionText.Of(repeated.Key)} twice.");
        }

        var counts = Array.ConvertAll((runs ?? "50").Split(',', StringSplitOptions.TrimEntries), CountOf);
        return counts.Length == 1 || counts.Length == all.Count
            ? [.. all.Select((options, index) => (options, counts[index % counts.Length]))]
            : throw new InputException(
                $"{Mention.Of("runs")} has {counts.Length} numbers for {Printable.Count(all.Count, "method")}. Give one number, or one for each method.");
    }

    /// <summary>What the table calls each network: its file's name without the extension, or its path if another has that name too.</summary>
    public static List<string> NamesOf(IReadOnlyList<string> paths)
    {
        if (paths.CountBy(path => path).FirstOrDefault(path => path.Value > 1).Key is { } repeated)
        {
            throw new InputException($"The study names {Printable.Of(repeated)} twice.");
        }

        var names = paths.Select(path => Path.GetFileNameWithoutExtension(path)).ToList();
        var counts = names.CountBy(name => name).ToDictionary();
        return [.. names.Zip(paths, (name, path) => name.Length > 0 && counts[name] == 1 ? name : path)];
    }

    public static void RequireEdges(string name, Graph graph)
    {
        if (graph.EdgeCount == 0)
        {
            throw new InputException($"{Printable.Of(name)} has no edges, so there is nothing to study.");
        }
    }

    private static int CountOf(string text) => OptionText.ParseWhole(text) is >= 1 and <= MostRuns and var count
        ? (int)count
        : throw new InputException($"{Mention.Of("runs")}: expected a whole number from 1 to {MostRuns}, but got {Printable.Quote(text)}.");
}
