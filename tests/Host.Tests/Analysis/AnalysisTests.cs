using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ModCsa.Host.Tests.Analysis;

/// <summary><c>--stability</c>, <c>--alternatives</c> and <c>sweep</c> through the tool.</summary>
public sealed class AnalysisTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Stability_is_a_column_and_a_key()
    {
        var graph = _folder.Write("g.edges", string.Join('\n', Cliques.WithMiddle(6)));
        var json = (await Tool.RunAsync("run", graph, "--stability", "-o", _folder["out.tsv"], "--json")).Json;
        var rows = Rows(File.ReadAllText(_folder["out.tsv"]));
        Assert.Equal(["node", "community", "stability"], rows[0]);
        Assert.All(rows.Skip(1), row => Assert.Equal(json.GetProperty("stability").GetProperty(row[0]).GetDouble(), Number(row[2])));
        Assert.Equal(["middle"], rows.Skip(1).Where(row => Number(row[2]) < 0.85).Select(row => row[0]));
    }

    [Fact]
    public async Task Roles_are_columns_and_keys_and_the_table_reads_back()
    {
        var graph = _folder.Write("g.edges", "a b\nb c\na c\nc d\nd e\ne f\nd f");
        var json = (await Tool.RunAsync("run", graph, "--roles", "-o", _folder["out.tsv"], "--json")).Json;
        var rows = Rows(File.ReadAllText(_folder["out.tsv"]));

        Assert.Equal(["node", "community", "participation", "within_z"], rows[0]);
        Assert.Equal(["c", "0", "0.444444", "0"], rows[3]);
        Assert.Equal(0.444444, json.GetProperty("roles").GetProperty("participation").GetProperty("c").GetDouble());
        Assert.Equal(5.0 / 14, (await Tool.RunAsync("score", graph, _folder["out.tsv"], "--json")).Json.GetProperty("score").GetDouble(), 1e-12);
        Assert.Contains("no place for --roles", (await Tool.RunAsync("run", graph, "--roles", "-o", _folder["out.clu"])).Error);
    }

    [Fact]
    public async Task Alternatives_are_the_same_in_files_keys_and_columns()
    {
        string[] run = ["run", _folder.Write("g.edges", Planted.EdgeList(200)), "--max-trials", "20", "--alternatives", "2"];
        var json = (await Tool.RunAsync([.. run, "-o", _folder["out.tsv"], "--json"])).Json;
        var columns = Rows((await Tool.RunAsync(run)).Succeeded().Output);
        var index = Rows(File.ReadAllText(_folder["out.alternatives.tsv"]));
        Assert.Equal(["node", "community", "alternative1", "alternative2"], columns[0]);
        Assert.Equal(["alternative", "score", "communities", "distance", "file"], index[0]);
        for (var number = 1; number <= 2; number++)
        {
            var alternative = json.GetProperty("alternatives")[number - 1];
            Assert.Equal(alternative.GetProperty("score").GetDouble(), Number(index[number][1]));
            Assert.InRange(Number(index[number][1]), 0.3, json.GetProperty("score").GetDouble());
            Assert.Equal(alternative.GetProperty("distance").GetDouble(), Number(index[number][3]));
            Assert.Equal(Membership(alternative), Rows(File.ReadAllText(_folder[index[number][4]])).Skip(1));
            Assert.Equal(Membership(alternative), columns.Skip(1).Select(row => new[] { row[0], row[1 + number] }));
        }
    }

    [Fact]
    public async Task A_sweep_marks_the_range_of_the_single_cliques_and_writes_them()
    {
        var ring = _folder.Write("ring.edges", string.Join('\n', Cliques.Ring(30, 5)));
        var sweep = await Tool.RunAsync("sweep", ring, "--resolution", "0.1:10:20", "--max-trials", "30", "-o", _folder["sweep.tsv"], "--json");
        var cliques = sweep.Json.GetProperty("partitions").EnumerateArray().Last();
        var number = cliques.GetProperty("partition").GetInt32();
        Assert.Contains($"Partition {number} (30 communities) stays best from 1.36364 to 10", sweep.Error);
        Assert.All(Membership(cliques), row => Assert.StartsWith($"c{row[1]}n", row[0], StringComparison.Ordinal));
        Assert.Equal(Membership(cliques), Rows(File.ReadAllText(_folder[$"sweep.partition{number}.tsv"])).Skip(1));

        var rows = Rows(File.ReadAllText(_folder["sweep.tsv"]));
        Assert.Equal(21, rows.Count);
        Assert.Equal(["resolution", "score", "communities", "partition", "from", "to", "descriptionLength", "verdict", "recommended"], rows[0]);
        Assert.Equal(["30", $"{number}", "1.36364", "10"], rows[^1][2..6]);
        Assert.Equal([cliques.GetProperty("descriptionLength").ToString(), "stable", "yes"], rows[^1][6..]);
        Assert.Equal(number, sweep.Json.GetProperty("recommended").GetInt32());
        Assert.Equal(300.0 / 330 - 10.0 / 30, Number(rows[^1][1]), 1e-12);
    }

    [Fact]
    public async Task The_reports_command_repeats_a_sweep_that_the_clock_ended()
    {
        var random = new Random(1);
        var graph = _folder.Write("random.edges", string.Join('\n', Enumerable.Range(0, 2000).Select(_ => $"{random.Next(600)} {random.Next(600)}")));
        var timed = await Tool.RunAsync("sweep", graph, "--resolution", "1,2", "--time-limit", "0.02s", "--json", "--report", _folder["sweep.html"]);
        var repeat = Regex.Match(File.ReadAllText(_folder["sweep.html"]), "--resolution 1,2 --trials [0-9,]+ --seed 1(?=\")");

        Assert.True(repeat.Success);
        Assert.Equal(timed.Succeeded().Output, (await Tool.RunAsync(["sweep", graph, .. repeat.Value.Split(' '), "--json"])).Output);
    }

    [FactNeeding(Needs.Unix)]
    public async Task An_interrupted_sweep_keeps_what_it_has()
    {
        using var sweep = Tool.Start("sweep", Tool.Example("karate.edges"), "--resolution", "1:2:1000", "--time-limit", "1s", "--workers", "1", "--json");
        await sweep.WaitForErrorAsync("Resolution 1:");
        sweep.Send(Signal.Interrupt);
        var json = (await sweep.ExitAsync()).Json;
        Assert.False(json.GetProperty("complete").GetBoolean());
        Assert.InRange(json.GetProperty("resolutions").GetArrayLength(), 1, 999);
    }

    [Theory]
    [InlineData("run --alternatives 0", "from 1 to 100")]
    [InlineData("run --stability --objective partition-density", "groups edges")]
    [InlineData("run --alternatives 1 --objective partition-density", "--output FILE or --json")]
    [InlineData("run --stability -o out.clu", "no place for --stability")]
    [InlineData("run --alternatives 2 -o out.tsv --trace out.alternative2.tsv", "both name")]
    [InlineData("sweep --resolution 1:2:3 --objective map", "no resolution to sweep")]
    [InlineData("sweep --resolution 1,2 --nested", "Give it to a single run")]
    [InlineData("sweep --resolution 1,2 --trials 3,0", "positive whole numbers")]
    [InlineData("sweep --resolution 1:2:3 -o out.gml", ".tsv, .csv or .json")]
    public async Task What_cannot_be_given_is_refused_before_the_search(string line, string cause) =>
        (await Tool.RunAsync([.. line.Split(' ').Select(word => word.StartsWith("out.", StringComparison.Ordinal) ? _folder[word] : word), Tool.Example("karate.edges")])).Refused(cause);

    private static List<string[]> Rows(string table) => [.. table.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\t'))];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<string[]> Membership(JsonElement partition) =>
        partition.GetProperty("membership").EnumerateObject().Select(node => new[] { node.Name, node.Value.GetRawText() });
}
