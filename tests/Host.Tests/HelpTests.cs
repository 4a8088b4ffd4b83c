using System.CommandLine;
using System.Text.RegularExpressions;
using ModCsa.Host.Shell;

namespace ModCsa.Host.Tests;

public sealed partial class HelpTests
{
    public static TheoryData<string> CommandNames => [.. All().Select(Help.NameOf)];

    [Theory]
    [MemberData(nameof(CommandNames))]
    public async Task Help_lists_every_flag_and_ends_with_examples_that_parse(string name)
    {
        var (command, words) = (All().Single(command => Help.NameOf(command) == name), name.Split(' ')[1..]);

        var help = (await Tool.RunAsync([.. words, "--help"])).Succeeded().Output;

        Assert.Equal(help, (await Tool.RunAsync(["help", .. words])).Succeeded().Output);
        Assert.All(Help.FlagsOf(command), flag => Assert.Matches($@"\n  (-\w, )?{flag.Name}\s", help));
        Assert.All(Help.FlagsOf(command), flag => Assert.NotEmpty(flag.Description ?? ""));
        Assert.Matches(@"\nExamples:\n(  modcsa .*\n){2,3}\z", help);
        Assert.All(Help.ExamplesOf(command), line =>
        {
            var arguments = Word().Matches(line.Split(" > ")[0].Split(" | ")[0]).Select(word => word.Value.Trim('\'', '"')).ToArray();
            Assert.StartsWith(name, Help.NameOf(Invocation.Parse(Commands.Create(), arguments).CommandResult.Command));
        });
    }

    [Fact]
    public async Task Flags_stand_under_their_headings_with_the_common_ones_first()
    {
        var help = (await Tool.RunAsync("help", "run")).Output;

        Assert.Matches(
            @"(?s)\nOptions:\n  -o, --output FILE .*--time-limit TIME.*\nWhat to optimise:\n  --objective.*\nReading the graph:\n.*\nOther machines:\n  --listen", help);
        Assert.All(help.Split('\n'), line => Assert.InRange(line.Length, 0, 120));
    }

    [Theory]
    [InlineData("run", true)]
    [InlineData("submit", true)]
    [InlineData("batch", false)]
    [InlineData("sweep", false)]
    [InlineData("study", false)]
    [InlineData("submit batch", false)]
    [InlineData("submit sweep", false)]
    [InlineData("submit study", false)]
    public async Task Only_a_single_search_offers_the_options_that_a_series_refuses(string command, bool isOffered)
    {
        var help = (await Tool.RunAsync(["help", .. command.Split(' ')])).Succeeded().Output;

        Assert.All(
            (string[])["--nested", "--leaf-size", "--significance", "--robustness"],
            flag => Assert.Equal(isOffered, help.Contains($"\n  {flag} ", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("rnu", "Unknown command 'rnu'. Did you mean 'run'?")]
    [InlineData("help swep", "Did you mean 'sweep'?")]
    [InlineData("jobs lsit", "Did you mean 'list'?")]
    [InlineData("GRAPH", "To find its communities: modcsa run ")]
    [InlineData("run GRAPH --resoluton 2", "Unknown option '--resoluton'. Did you mean '--resolution'?")]
    [InlineData("run GRAPH --timeLimit=2", "Did you mean '--time-limit'?")]
    [InlineData("run GRAPH --time 2", "Did you mean '--time-limit'?")]
    [InlineData("run GRAPH -json", "Did you mean '--json'?")]
    [InlineData("run GRAPH --objective modularty", "Did you mean 'modularity'?")]
    [InlineData("study GRAPH --method csa,papr", "Did you mean 'paper'?")]
    [InlineData("run GRAPH --format grapml", "Did you mean 'graphml'?")]
    [InlineData("run GRAPH --zebra", "Unknown option '--zebra'. See")]
    public async Task A_slip_gets_a_suggestion(string line, string message) =>
        (await Tool.RunAsync(Array.ConvertAll(line.Split(' '), word => word == "GRAPH" ? Tool.Example("karate.edges") : word))).Refused(message);

    private static IEnumerable<Command> All() => Below(Invocation.Parse(Commands.Create(), ["--help"]).RootCommandResult.Command);

    private static IEnumerable<Command> Below(Command command) => command.Subcommands.SelectMany(Below).Prepend(command);

    [GeneratedRegex("""'[^']*'|"[^"]*"|\S+""")]
    private static partial Regex Word();
}
