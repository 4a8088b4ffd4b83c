using System.Text.Json;
using ModCsa.Formats.Checkpoints;
using ModCsa.Options;

namespace ModCsa.Host.Tests.Releases;

/// <summary>The journals in study-0.1.0 were written by that release, with the commands below: the named one with fewer runs, the other ended by SIGTERM.</summary>
public sealed class StudyUpgradeTests : IDisposable
{
    private const string Unnamed = "549dcbfee6fe0888cd90e80d5892b66b.jsonl";

    private static readonly string Fixtures = Path.Combine(Repository.Root, "tests", "Host.Tests", "Releases", "study-0.1.0");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_named_journal_lends_every_run_and_only_the_missing_ones_are_made()
    {
        var stored = File.ReadAllText(Path.Combine(Fixtures, "checkpoint.jsonl"));
        var (journal, config) = (_folder.Write("runs", stored), _folder.Write("study.hocon", "modcsa { csa.bank-size = 4 }"));

        var karate = await Tool.RunAsync(
            "study", Tool.Example("karate.edges"), "--method", "csa,paper,sa", "--runs", "3", "--max-trials", "30", "--config", config, "--checkpoint", journal, "--json");
        var lesmis = await Tool.RunAsync(
            "study", Tool.Example("lesmis.edges"), "--objective", "cpm", "--resolution", "0.5", "--runs", "2", "--time-limit", "100ms", "--checkpoint", journal, "--json");

        Assert.Contains("Resuming with 6 of 9 runs", karate.Error);
        Assert.Contains("warning: Release 0.1.0 made 6 of these runs", karate.Error);
        Assert.Contains("Resuming with 1 of 2 runs", lesmis.Error);
        Assert.True(karate.Json.GetProperty("complete").GetBoolean());
        Assert.Subset(
            new[] { karate, lesmis }.SelectMany(study => study.Json.GetProperty("rows").EnumerateArray())
                .SelectMany(row => row.GetProperty("seeds").EnumerateArray()).Select(Figures).ToHashSet(),
            stored.Split('\n')[1..^1].Select(line => Figures(JsonElement.Parse(line).GetProperty("run"))).ToHashSet());
        Assert.StartsWith(stored, File.ReadAllText(journal));

        static (double, double, double) Figures(JsonElement run) =>
            (run.GetProperty("score").GetDouble(), run.GetProperty("evaluations").GetDouble(), run.GetProperty("seconds").GetDouble());
    }

    /// <summary>Release 0.2.0 wrote the journal with <c>study FILE --runs 2 --max-trials 2</c> for similarity.csv and totals.csv.</summary>
    [Fact]
    public async Task A_study_says_when_a_file_that_reads_differently_leaves_runs_unused()
    {
        var fixtures = Path.Combine(Fixtures, "..", "run-0.2.0");
        string[] study = ["study", "--runs", "2", "--max-trials", "2", "--checkpoint", _folder["runs"]];
        File.Copy(Path.Combine(fixtures, "study.jsonl"), _folder["runs"]);

        var similarity = await Tool.RunAsync([.. study, Path.Combine(fixtures, "similarity.csv")]);
        var totals = await Tool.RunAsync([.. study, Path.Combine(fixtures, "totals.csv")]);
        var restored = await Tool.RunAsync([.. study, Path.Combine(fixtures, "totals.graphml")]);

        Assert.Matches("leaves 2 journalled runs of .*similarity.csv unused.* Add --diagonal keep", similarity.Succeeded().Error);
        Assert.Matches("leaves 4 runs of an earlier release .* unused.*totals.csv differently.*g.graphml", totals.Succeeded().Error);
        Assert.Contains("Resuming with 2 of 2 runs", restored.Error);
        Assert.DoesNotContain("unused", restored.Error);
    }

    [FactNeeding(Needs.Unix)]
    public async Task A_study_without_a_checkpoint_finds_its_journal_in_the_data_folder()
    {
        string[] studies = [_folder["modcsa/studies"], _folder["Library/Application Support/modcsa/studies"]];
        Array.ForEach(studies, folder => File.Copy(Path.Combine(Fixtures, Unnamed), Path.Combine(Directory.CreateDirectory(folder).FullName, Unnamed)));

        var outcome = await Tool.RunAsync(
            ["study", Tool.Example("karate.edges"), "--runs", "2", "--time-limit", "300ms", "--workers", "1"],
            start => start.Environment["HOME"] = start.Environment["XDG_DATA_HOME"] = _folder.Path);

        Assert.Contains("Resuming with 1 of 2 runs", outcome.Succeeded().Error);
    }

    [Fact]
    public void A_key_outlasts_new_settings_retired_ones_and_new_defaults()
    {
        var (options, now) = (new SearchOptions(), OptionCatalog.All);
        var added = now[0] with { Name = "added", Format = given => given.MaxTrials is null ? "off" : "on" };
        var changed = now.Select(option => option.Name == "width" ? option with { Format = given => given.MaxTrials is null ? "64" : "16" } : option).ToList();
        var (settings, other) = (SearchKey.Settings(options, now).ToList(), options with { MaxTrials = 1 });

        Assert.Equal(settings, SearchKey.Settings(options, [.. now, added]));
        Assert.Equal(settings, SearchKey.Settings(options, now.Where(option => option.Name != "width")));
        Assert.Equal(settings, SearchKey.Settings(options, changed));
        Assert.Contains("added=on", SearchKey.Settings(other, [.. now, added]));
        Assert.Contains("width=16", settings);
        Assert.DoesNotContain("width=16", SearchKey.Settings(other, changed));
    }
}
