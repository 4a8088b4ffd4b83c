using ModCsa.Formats;

namespace ModCsa.Host.Web;

/// <summary>What a report tells that a <see cref="SearchResult"/> does not.</summary>
/// <param name="GraphName">For the title.</param>
/// <param name="InputArguments">The graph's path, then the flags that say how to read it and name partition files.</param>
/// <param name="History">In order of time.</param>
internal sealed record ReportContext(string GraphName, IReadOnlyList<string> InputArguments, IReadOnlyList<SearchProgress> History)
{
    /// <summary>The result is the best so far of a search that goes on.</summary>
    public bool IsRunning { get; init; }

    public static ReportContext Of(string graphPath, ReadOptions input, IEnumerable<string> initialPaths, string? fixedPath, IReadOnlyList<SearchProgress> history)
    {
        List<string> arguments = [graphPath];
        foreach (var (name, text) in input.Describe())
        {
            arguments.AddRange(ReadOptions.Definitions.Single(option => option.Name == name).IsFlag ? [$"--{name}"] : [$"--{name}", text]);
        }

        arguments.AddRange(initialPaths.SelectMany(path => new[] { "--initial", path }));
        arguments.AddRange(fixedPath is null ? [] : ["--fixed", fixedPath]);
        return new ReportContext(graphPath == "-" ? "standard input" : Path.GetFileName(graphPath), arguments, history);
    }
}
