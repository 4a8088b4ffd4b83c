namespace ModCsa.Host.Tests.Releases;

/// <summary>
/// Each release wrote the checkpoints in its folder, with <c>run FILE --max-trials N --checkpoint NAME.checkpoint</c> and the flags
/// below, and wrote the .graphml files by the upgrade step. The times.checkpoint of 0.2.0 is that of 0.1.0 after two more trials.
/// </summary>
public sealed class RunUpgradeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Saved => _folder["saved"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_checkpoint_of_state_2_opens_whole_with_its_files_and_from_then_on_without_them()
    {
        File.Copy(Fixture("0.2.0/lesmis.checkpoint"), Saved);
        (await Tool.RunAsync("run", "--checkpoint", Saved)).Refused("does not hold its graph");
        string[] run = ["run", Tool.Example("lesmis.edges"), "--method", "paper", "--max-trials", "3", "--checkpoint", Saved];
        (await Tool.RunAsync(run)).Refused("the fixed nodes differ", "Repeat the original command");

        var opened = (await Tool.RunAsync([.. run, "--fixed", Fixture("0.2.0/fixed.tsv")])).Succeeded();
        var extended = await Tool.RunAsync("run", "--checkpoint", Saved, "--max-trials", "2000", "--json");

        Assert.Equal(File.ReadAllText(Fixture("0.2.0/lesmis.tsv")), opened.Output);
        Assert.Contains("after 3 trials", extended.Error);
        Assert.True(extended.Json.GetProperty("score").GetDouble() > 0.554512);
    }

    [Theory]
    [InlineData("0.1.0/triangle", "0.1.0/triangle.csv", "--directed")]
    [InlineData("0.1.0/times", "0.1.0/times.txt", "--source-column 1 --target-column 2")]
    [InlineData("0.2.0/times", "0.1.0/times.txt", "--source-column 1 --target-column 2")]
    [InlineData("0.2.0/names", "0.2.0/names.csv", "--encoding windows-1252")]
    [InlineData("0.2.0/similarity", "0.2.0/similarity.csv", "--diagonal keep")]
    [InlineData("0.2.0/months", "0.2.0/months.csv", "--layer-order name", "--layer-column", "month", "--ordered")]
    public async Task A_file_that_reads_differently_stops_the_run_with_the_option_that_resumes_it(
        string checkpoint, string graph, string flags, params string[] original)
    {
        await RefusedAsync(checkpoint, Fixture(graph), $"Add {flags} to", original);

        await ResumedAsync([Fixture(graph), .. original, .. flags.Split(' ')]);
    }

    [Fact]
    public async Task Where_no_option_restores_the_reading_the_step_is_the_earlier_releases_graphml()
    {
        await RefusedAsync("0.2.0/totals", Fixture("0.2.0/totals.csv"), "-o g.graphml");

        await ResumedAsync(Fixture("0.2.0/totals.graphml"));
    }

    [Theory]
    [InlineData("0.1.0")]
    [InlineData("0.2.0")]
    public async Task Another_graph_is_refused_and_the_graphml_of_either_release_resumes_its_checkpoint(string release)
    {
        await RefusedAsync($"{release}/times", Tool.Example("karate.edges"), "a different graph: it has 12 nodes");

        await ResumedAsync(Fixture($"{release}/times.graphml"));
    }

    /// <summary>That release rounded the light edges to nothing, and ran without a limit until it had converged.</summary>
    [Theory]
    [InlineData("csa")]
    [InlineData("paper")]
    [InlineData("sa")]
    public async Task A_search_that_converged_in_other_units_goes_on(string method)
    {
        var resumed = await ResumeHeavyAsync(method);

        Assert.Equal(1e11 + 43, resumed.Json.GetProperty("score").GetDouble(), 1e-3);
    }

    [Fact]
    public async Task A_change_of_units_is_no_gain()
    {
        var resumed = await ResumeHeavyAsync("sa", "--max-trials", "1241");

        Assert.Contains("It stopped too soon to tell", resumed.Error);
    }

    private Task<Outcome> ResumeHeavyAsync(string method, params string[] flags)
    {
        File.Copy(Fixture($"0.2.0/heavy-{method}.checkpoint"), Saved);
        string[] search = ["--objective", "cpm", "--resolution", "0.1", "--method", method];
        return Tool.RunAsync(["run", Fixture("0.2.0/heavy.txt"), .. search, "--checkpoint", Saved, "--json", .. flags]);
    }

    private static string Fixture(string name) => Path.Combine(Repository.Root, "tests", "Host.Tests", "Releases", $"run-{name}");

    private async Task RefusedAsync(string checkpoint, string graph, string step, params string[] flags)
    {
        File.Copy(Fixture($"{checkpoint}.checkpoint"), Saved);

        (await Tool.RunAsync(["run", graph, .. flags, "--checkpoint", Saved, "-o", _folder["out.tsv"]])).Refused(step);

        Assert.Equal([Saved], Directory.GetFiles(_folder.Path));
        Assert.Equal(File.ReadAllBytes(Fixture($"{checkpoint}.checkpoint")), File.ReadAllBytes(Saved));
    }

    private async Task ResumedAsync(params string[] input)
    {
        var resumed = await Tool.RunAsync(["run", .. input, "--checkpoint", Saved, "--max-trials", "6", "--json"]);

        Assert.Matches("Resuming .* after [24] trials", resumed.Error);
        Assert.Equal(6, resumed.Json.GetProperty("trials").GetInt32());
    }
}
