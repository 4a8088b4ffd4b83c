using ModCsa.Formats;
using ModCsa.Options;
using ModCsa.Pictures.Web;
using ModCsa.Requests.Sweeping;

namespace ModCsa.Host.Web;

/// <summary>What only the command line can tell a report: the graph's name, and the command that repeats the result.</summary>
/// <param name="InputFlags">The flags that say how to read the graph, and that name partition files.</param>
internal sealed record ReportContext(string GraphPath, IReadOnlyList<string> InputFlags)
{
    public string GraphName => GraphPath == "-" ? "standard input" : Path.GetFileName(GraphPath);

    public static ReportContext Of(
        string graphPath, ReadOptions input, IEnumerable<string> initialPaths, string? fixedPath, string? nodesPath = null, string? previousPath = null)
    {
        List<string> flags = [];
        foreach (var (name, text) in input.Describe())
        {
            var isSwitch = ReadOptions.Definitions.Single(option => option.Name == name).IsFlag;
            flags.AddRange(isSwitch ? [$"--{name}"] : [$"--{name}", text]);
        }

        flags.AddRange(initialPaths.SelectMany(path => new[] { "--initial", path }));
        flags.AddRange(fixedPath is null ? [] : ["--fixed", fixedPath]);
        flags.AddRange(previousPath is null ? [] : ["--previous", previousPath]);
        flags.AddRange(nodesPath is null ? [] : ["--nodes", nodesPath]);
        return new ReportContext(graphPath, flags);
    }

    public RepeatCommand RepeatRun(SearchResult result)
    {
        // However a search was cut short, the same number of trials ends it in the same place.
        // Trials do not count the work on a multilevel code, so its own limits come closest.
        var options = result is { StopReason: StopReason.Converged } or { Trials: 0 } or { Options.IsMultilevel: true }
            ? result.Options
            : result.Options with { TimeLimit = null, Target = null, MaxTrials = result.Trials };
        return Repeat("run", InputFlags, options, _ => true);
    }

    /// <summary>A score depends on none of the options of a search.</summary>
    public RepeatCommand RepeatScore(SearchOptions options, string partitionPath) => Repeat(
        "score",
        [AsArgument(partitionPath), .. InputFlags],
        options,
        option => option is { Topic: OptionTopic.Objective } or { Name: "prove" });

    /// <param name="range">As it was given.</param>
    public RepeatCommand RepeatSweep(SweepReply sweep, string range) => Repeat(
        "sweep",
        [.. InputFlags, "--resolution", range, .. sweep.TrialsToRepeat is { } trials ? ["--trials", string.Join(',', trials)] : (string[])[]],
        sweep.TrialsToRepeat is null ? sweep.Start.Options : sweep.Start.Options with { TimeLimit = null, MaxTrials = null },
        option => option.Name is not ("resolution" or "target"));

    private RepeatCommand Repeat(string command, IEnumerable<string> arguments, SearchOptions options, Func<Option, bool> isTaken)
    {
        var defaults = new SearchOptions { Tuning = Tuning.For(options.Method) };
        List<string> words = ["modcsa", command, AsArgument(GraphPath), .. arguments];
        var settings = new List<string>();
        foreach (var option in OptionCatalog.All.Where(option => option.AppliesTo(options.Method) && isTaken(option)))
        {
            var isAlwaysGiven = option.Name == "seed" || (option.Name == "resolution" && options.Objective != defaults.Objective);
            if (option.Format(options) is not { } text || (text == option.Format(defaults) && !isAlwaysGiven))
            {
                continue;
            }

            if (option.IsFlag)
            {
                words.AddRange(option.ValueName is null ? [$"--{option.Name}"] : [$"--{option.Name}", text]);
            }
            else
            {
                settings.Add($"  {option.Name} = \"{text}\"\n");
            }
        }

        if (settings.Count > 0)
        {
            words.AddRange("--config", RepeatCommand.ConfigFile);
        }

        var config = settings.Count > 0 ? $"modcsa {{\n{string.Concat(settings)}}}\n" : null;
        return new RepeatCommand(string.Join(' ', words.Select(Quote)), config);
    }

    private static string AsArgument(string path) => path is ['-' or '@', _, ..] ? $"./{path}" : path;

    private static string Quote(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./:+,".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
