using ModCsa.Host.Web;
using ModCsa.Pictures.Web;

namespace ModCsa.Host.Tests.Web;

public sealed class ReportCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("run", "--max-trials", "1")]
    [InlineData("sweep", "--max-trials", "1", "--resolution", "1,2")]
    public async Task A_saved_page_carries_the_licence_of_each_library_in_it(params string[] command)
    {
        (await Tool.RunAsync([.. command, Tool.Example("karate.edges"), "--report", _folder["report.html"]])).Succeeded();

        var page = File.ReadAllText(_folder["report.html"]);
        var libraries = Directory.GetDirectories(Path.Combine(Repository.Root, "src", "Pictures", "Web", "vendor"));
        Assert.NotEmpty(libraries);
        Assert.All(libraries, library => Assert.Contains(File.ReadAllText(Path.Combine(library, "LICENSE")).ReplaceLineEndings("\n"), page));
    }

    [FactNeeding(Needs.Unix)]
    public async Task The_reports_command_repeats_a_run_that_the_clock_ended()
    {
        var random = new Random(1);
        var graph = _folder.Write("it's $(a) \"graph\".edges", string.Concat(Enumerable.Range(0, 1500).Select(_ => $"{random.Next(500)} {random.Next(500)} {random.Next(1, 9)}\n")));
        string[] arguments =
        [
            "run", graph, "--json", "--report", _folder["report.html"], "--seed", "-5", "--resolution", "1.5", "--unweighted",
            "--config", _folder.Write("mine.hocon", "modcsa { bank-size = 7 }"), "--fixed", _folder.Write("fixed.tsv", "node\tcommunity\n1\t0\n2\t0\n"),
        ];

        // A busy machine needs longer to get past the first bank.
        var first = await Tool.RunAsync([.. arguments, "--time-limit", "500ms"]);
        for (var seconds = 2; first.Json.GetProperty("trials").GetInt32() < 10; seconds *= 4)
        {
            first = await Tool.RunAsync([.. arguments, "--time-limit", $"{seconds}s"]);
        }

        var command = Pages.DataOf(_folder["report.html"]).GetProperty("command");
        _folder.Write("repeat.hocon", command.GetProperty("config").GetString()!);

        var script = $"cd \"$1\"; host=$2 tool=$3; modcsa() {{ \"$host\" \"$tool\" \"$@\" --json; }}; {command.GetProperty("line")}";
        var second = await Tool.RunOtherAsync("sh", ["-c", script, "sh", _folder.Path, .. Tool.CommandLine]);

        Assert.DoesNotContain("--time-limit", script);
        Assert.All(["membership", "score", "trials"], key => Assert.Equal(first.Json.GetProperty(key).ToString(), second.Json.GetProperty(key).ToString()));
    }

    [Theory]
    [InlineData(Objective.Modularity, null, Method.Csa, "modcsa run ./-g.txt --seed 1")]
    [InlineData(Objective.Cpm, 1.0, Method.Paper, "modcsa run ./-g.txt --objective cpm --resolution 1 --method paper --seed 1")]
    public void A_run_that_ended_by_itself_needs_only_the_options_that_were_changed(Objective objective, double? resolution, Method method, string line)
    {
        var result = Communities.Find(Networks.BowTie().Build(), new SearchOptions { Objective = objective, Resolution = resolution, Method = method });

        Assert.Equal(new RepeatCommand(line, null), new ReportContext("-g.txt", []).RepeatRun(result));
    }

    [Fact]
    public async Task A_report_that_cannot_be_written_or_would_replace_the_graph_is_refused_before_the_search()
    {
        var graph = _folder.Write("graph.edges", "a b\n");

        (await Tool.RunAsync("run", graph, "--time-limit", "1h", "--report", _folder["missing/report.html"])).Refused("report.html");
        (await Tool.RunAsync("run", graph, "--time-limit", "1h", "--report", graph)).Refused("--report");
        Assert.Equal("a b\n", File.ReadAllText(graph));
    }
}
