using System.Text.Json;

namespace ModCsa.Host.Tests;

public sealed class StudyTests : IDisposable
{
    private static readonly string Karate = Tool.Example("karate.edges");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Each_run_is_the_one_that_run_makes_with_its_seed_and_the_row_sums_them_up()
    {
        var graph = _folder.Write("planted.edges", Planted.EdgeList(100));

        var study = (await StudyAsync(graph, "--method", "paper,sa", "--runs", "3,2", "--seed", "7", "--max-trials", "60", "--json")).Json;

        var (paper, sa) = (study.GetProperty("rows")[0], study.GetProperty("rows")[1]);
        var scores = Column(paper, "score");
        Assert.True(study.GetProperty("complete").GetBoolean());
        Assert.Equal([7, 8, 9, 7, 8], [.. Column(paper, "seed"), .. Column(sa, "seed")]);
        Assert.Equal((scores.Max(), 1), (paper.GetProperty("best").GetDouble(), paper.GetProperty("reached").GetInt32()));
        Assert.Equal(scores.Average(), paper.GetProperty("mean").GetDouble(), 12);
        Assert.Equal(Column(paper, "evaluationsToBest").Average(), paper.GetProperty("evaluationsToBest").GetDouble(), 6);
        Assert.Equal(scores.Count(score => score >= sa.GetProperty("best").GetDouble()), paper.GetProperty("equalledSa").GetInt32());
        foreach (var row in new[] { paper, sa })
        {
            var run = (await Tool.RunAsync("run", graph, "--method", row.GetProperty("method").GetString()!, "--seed", "8", "--max-trials", "60", "--json")).Json;
            Assert.Equal((run.GetProperty("score").GetDouble(), run.GetProperty("evaluations").GetDouble()), (Column(row, "score")[1], Column(row, "evaluations")[1]));
        }
    }

    [Fact]
    public async Task A_networks_name_stays_text_in_every_table()
    {
        var graph = _folder.Write("=a,[b].edges", File.ReadAllText(Karate));

        var text = (await StudyAsync(graph, Karate, "--runs", "2", "-o", _folder["table.md"])).Succeeded();
        (await StudyAsync(graph, "--runs", "2", "-o", _folder["table.csv"])).Succeeded();

        Assert.Matches(@"^network +method +Q_max +Q_avg +σ .*\n=a,\[b\] +csa +0.419790 +0.419790 +0 +2/2 +4 .*\nkarate .*\n$", text.Output);
        Assert.Contains("karate, csa: 2 of 2 runs reached 0.419790. They agree, which is evidence for an optimum and no proof.", text.Error);
        Assert.StartsWith(@"| =a,\[b\] | csa ", File.ReadAllLines(_folder["table.md"])[2]);
        Assert.StartsWith("\"'=a,[b]\",csa,34,78,2,0.41978", File.ReadAllLines(_folder["table.csv"])[1]);
    }

    [TheoryNeeding(Needs.Unix)]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_study_that_is_stopped_or_killed_resumes_with_the_runs_it_had(bool killed)
    {
        string[] arguments = [Karate, "--runs", "6", "--time-limit", "300ms", "--workers", "1", "--json"];
        using (var first = Start(arguments))
        {
            await first.WaitForErrorAsync("Run 1 of 6");
            first.Send(killed ? Signal.Kill : Signal.Interrupt);
            var stopped = await first.ExitAsync();
            Assert.True(killed || !stopped.Json.GetProperty("complete").GetBoolean());
        }

        using var second = Start(arguments);
        var resumed = await second.ExitAsync();

        Assert.Equal([1, 2, 3, 4, 5, 6], Column(resumed.Json.GetProperty("rows")[0], "seed"));
        Assert.Contains("Resuming with", resumed.Error);
        Assert.DoesNotContain("seed 1:", resumed.Error);
        Assert.Empty(Directory.GetFiles(_folder["home"], "*.jsonl", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task A_checkpoint_survives_a_torn_line_and_lends_its_runs_only_to_the_same_search()
    {
        string[] arguments = [Karate, "--checkpoint", _folder["runs"], "--max-trials"];
        (await StudyAsync([.. arguments, "20", "--runs", "2"])).Succeeded();
        File.WriteAllBytes(_folder["runs"], File.ReadAllBytes(_folder["runs"])[..^10]);

        Assert.Contains("Resuming with 1 of 3 runs", (await StudyAsync([.. arguments, "20", "--runs", "3"])).Succeeded().Error);
        Assert.DoesNotContain("Resuming", (await StudyAsync([.. arguments, "21", "--runs", "1"])).Succeeded().Error);
        Assert.Contains("Resuming with 3 of 3 runs", (await StudyAsync([.. arguments, "20", "--runs", "3"])).Succeeded().Error);
    }

    [Fact]
    public async Task Another_file_is_not_taken_for_a_checkpoint()
    {
        var notes = _folder.Write("notes.txt", "precious");

        (await StudyAsync(Karate, "--checkpoint", notes)).Refused("not the checkpoint of a sweep, study or batch");

        Assert.Equal("precious", File.ReadAllText(notes));
    }

    [Theory]
    [InlineData("the sa method has no use for cycles", "--method", "paper,sa", "--cycles", "3")]
    [InlineData("expected csa, paper or sa, but got 'leiden'", "--method", "csa,leiden")]
    [InlineData("names sa twice", "--method", "sa,sa")]
    [InlineData("--runs: expected a whole number", "--runs", "0")]
    [InlineData("2 numbers for 1 method", "--runs", "5,5")]
    [InlineData("must be .md, .csv, .json or .txt", "-o", "table.xlsx")]
    [InlineData("absent.edges", "absent.edges")]
    public async Task Bad_input_is_refused_before_any_run(string message, params string[] arguments)
    {
        var outcome = await StudyAsync([Karate, .. arguments]);

        outcome.Refused(message);
        Assert.DoesNotContain("Run 1", outcome.Error);
    }

    private static double[] Column(JsonElement row, string key) => [.. row.GetProperty("seeds").EnumerateArray().Select(run => run.GetProperty(key).GetDouble())];

    private Tool Start(string[] arguments) => Tool.Start(["study", .. arguments], start => start.Environment["HOME"] = start.Environment["XDG_DATA_HOME"] = _folder["home"]);

    // A checkpoint of its own keeps the journal out of the user's data folder.
    private Task<Outcome> StudyAsync(params string[] arguments) =>
        Tool.RunAsync(["study", .. arguments, .. arguments.Contains("--checkpoint") ? [] : new[] { "--checkpoint", _folder[$"{Guid.NewGuid()}.runs"] }]);
}
