namespace ModCsa.Host.Tests.Analysis;

public sealed class BitsSavedTests : IDisposable
{
    private static readonly string Examples = Path.Combine(Repository.Root, "examples");
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_run_its_report_and_score_give_the_bits_saved()
    {
        string[] graph = [Path.Combine(Examples, "lesmis.edges"), "--objective", "planted", "--unweighted"];

        var run = await Tool.RunAsync(["run", .. graph, "--max-trials", "9", "-o", _folder["best.tsv"], "--report", _folder["best.html"], "--json"]);
        var scored = await Tool.RunAsync(["score", .. graph, _folder["best.tsv"], "--json"]);

        var saved = run.Json.GetProperty("bitsSaved").GetDouble();
        var sentence = FormattableString.Invariant($"This partition saves {saved:F1} bits over one community.");
        Assert.Equal(saved, scored.Json.GetProperty("bitsSaved").GetDouble(), 1e-9);
        Assert.All([run.Error, scored.Error, File.ReadAllText(_folder["best.html"])], text => Assert.Contains(sentence, text));
    }

    [Fact]
    public async Task Parting_the_hubs_of_a_random_graph_saves_no_bits_and_is_called_no_evidence()
    {
        int[] ends = [.. Enumerable.Range(0, 300).SelectMany(node => Enumerable.Repeat(node, node < 10 ? 80 : 2))];
        new Random(1).Shuffle(ends);
        var edges = ends.Chunk(2).Where(pair => pair[0] != pair[1]).Select(pair => $"{pair.Min()} {pair.Max()}\n").Distinct().ToList();
        var nodes = edges.SelectMany(edge => edge.TrimEnd().Split(' ')).Distinct();
        string[] graph = [_folder.Write("random.edges", string.Concat(edges)), "--objective", "planted"];
        var hubs = _folder.Write("hubs.tsv", string.Concat(nodes.Select(node => $"{node}\t{(node.Length == 1 ? 1 : 0)}\n")));

        var scored = await Tool.RunAsync(["score", .. graph, hubs, "--report", _folder["hubs.html"], "--json"]);
        var run = await Tool.RunAsync(["run", .. graph, "--initial", hubs, "--effort", "quick", "--json"]);

        Assert.All([scored.Json, run.Json], json => Assert.Equal(0, json.GetProperty("bitsSaved").GetDouble()));
        Assert.All([scored.Error, run.Error, File.ReadAllText(_folder["hubs.html"])], text => Assert.Contains("but not by the edges inside", text));
    }

    [Theory]
    [InlineData("--max-trials", "No communities were found")]
    [InlineData("--communities", "saves no bits: it takes")]
    public async Task Saving_nothing_is_said_in_plain_words(string flag, string expected)
    {
        var run = await Tool.RunAsync(["run", Path.Combine(Examples, "karate.edges"), "--objective", "planted", flag, "3"]);

        Assert.Contains(expected, run.Succeeded().Error);
    }
}
