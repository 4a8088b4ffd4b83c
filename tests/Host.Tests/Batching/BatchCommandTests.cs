using ModCsa.Host.Tests.Running;
using ModCsa.Requests.Batching;

namespace ModCsa.Host.Tests.Batching;

/// <summary><c>modcsa batch</c> and the library's batch, with single searches as the judge.</summary>
public sealed class BatchCommandTests : RunTest
{
    private static readonly string[] Short = ["--max-trials", "3", "--seed", "5"];

    [Theory]
    [InlineData("tsv")]
    [InlineData("gexf")]
    [InlineData("csv", "--stability")]
    public async Task Each_file_is_that_of_a_run_and_a_bad_graph_loses_no_other(string format, params string[] more)
    {
        var (first, second) = (Write("site1/day.txt", nodes: 40), Write("site2/day.txt", nodes: 50));
        var bad = Folder.Write("site1/negative.txt", "a b 1\nb c -1\n");

        var batch = await BatchAsync([Folder["site?/*.txt"], first, "-o", Folder["out/"], "--output-format", format, .. more]);

        Assert.Equal(1, batch.ExitCode);
        Assert.Contains($"error: {bad}, line 2: the weight '-1' is negative", batch.Error);
        var rows = Rows(batch.Output);
        Assert.Equal([first, bad, second], rows.Select(row => row["graph"]));
        Assert.Equal([$"site1_day.{format}", "", $"site2_day.{format}"], rows.Select(row => row["file"]));
        Assert.Contains("--signed", rows[1]["error"]);
        foreach (var row in rows.Where(row => row["error"].Length == 0))
        {
            var alone = await JsonAsync([row["graph"], "-o", Folder[$"alone.{format}"], .. Short, .. more]);
            Assert.Equal(File.ReadAllText(Folder[$"alone.{format}"]), File.ReadAllText(Folder[$"out/{row["file"]}"]));
            Assert.Equal(alone.GetProperty("score").GetRawText(), row["score"]);
        }
    }

    [Fact]
    public async Task A_tables_groups_give_the_results_of_their_rows_in_the_command_and_the_library()
    {
        string[] names = ["2", "10", "=sum(A1)"];
        var edges = Array.ConvertAll([30, 40, 50], nodes => RandomNetwork.Of(nodes, 3 * nodes).Edges.Select(edge => $"{edge.Source} {edge.Target}"));
        var rows = edges.SelectMany((group, at) => group.Select((edge, row) => (Row: row, Text: $"{names[at]},{edge.Replace(' ', ',')}\n")));
        var table = Folder.Write("contacts.csv", "school,source,target\n" + string.Concat(rows.OrderBy(row => -row.Row).Select(row => row.Text)));

        var results = (await BatchAsync(table, "--group-column", "school", "--json")).Json.GetProperty("results");
        (await BatchAsync(table, "--group-column", "1", "-o", Folder["all.csv"], "--summary", Folder["summary.csv"])).Succeeded();
        List<IReadOnlyDictionary<string, int>> found = [];
        var options = new SearchOptions { MaxTrials = 3, Seed = 5 };
        Batch.Find(Batch.ReadGroups(table, "school"), (_, result) => found.Add(result.Search.Membership), options).Save(Folder["library.csv"]);

        Assert.Equal(names, results.EnumerateArray().Select(result => result.GetProperty("name").GetString()));
        foreach (var (at, group) in edges.Index())
        {
            var alone = Network.Read(Folder.Write("alone.txt", string.Join('\n', group))).Find(options).Search.Membership;
            Assert.Equal(alone, Membership(results[at]));
            Assert.Equal(alone, found[at]);
        }

        var all = File.ReadAllLines(Folder["all.csv"]);
        Assert.Equal(("school,node,community", 1 + found.Sum(membership => membership.Count)), (all[0], all.Length));
        Assert.StartsWith("\"'=sum(A1)\",", all[^1]);
        Assert.StartsWith("\"'=sum(A1)\",", File.ReadAllLines(Folder["summary.csv"])[^1]);
        Assert.Equal(File.ReadAllText(Folder["summary.csv"]), File.ReadAllText(Folder["library.csv"]));
    }

    [Fact]
    public async Task The_whole_table_settles_how_a_group_is_read_and_messages_give_its_lines()
    {
        // By itself, 1,250 could be more than a thousand.
        var table = Folder.Write(
            "days.tsv", "from\tto\tweight\tday\na\tb\t0,5\tmon\n\nc\td\t1,250\ttue\ne\tf\t1\ttue\nx\ty\t1\t\nfrom\tto\tweight\tday\np\tq\tlots\twed\n");

        var batch = await BatchAsync(table, "--group-column", "day", "-o", Folder["out"], "--output-format", "gml");

        Assert.Equal(["", "mon", "tue", "wed"], Rows(batch.Output).Select(row => row["graph"]));
        Assert.Contains("weight 1.25", File.ReadAllText(Folder["out/tue.gml"]));
        Assert.Contains("warning: 'day' is empty in 1 row", batch.Error);
        Assert.Contains($"error: day 'wed': {table}, line 8: the weight 'lots'", batch.Error);
    }

    [Fact]
    public async Task Groups_may_have_layers_and_their_column_is_never_taken_for_nodes_or_weights()
    {
        var table = Folder.Write("visits.csv", "1,2020,a,b\n1,2021,a,b\n2,2020,c,d\n");

        var batch = (await BatchAsync(table, "--group-column", "1", "--layer-column", "2", "--header", "no")).Succeeded();

        Assert.Equal(["1 a 2020", "1 b 2020", "1 a 2021", "1 b 2021", "2 c 2020", "2 d 2020"], Rows(batch.Output).Select(row => string.Join(' ', row.Values.Take(3))));
    }

    [Fact]
    public async Task Groups_that_nobody_can_tell_apart_are_one_and_those_that_differ_by_case_are_pointed_out()
    {
        var table = Folder.Write("groups.csv", "site,source,target\nG\u00e4vle,a,b\nGa\u0308vle,b,c\nnorth,a,b\nNorth,b,c\n");

        var batch = await BatchAsync(table, "--group-column", "site", "-o", Folder["all.csv"]);

        Assert.Equal(["1", "1", "2"], Rows(batch.Output).Select(row => row["edges"]).Order());
        Assert.Contains("differ only by case, and are two graphs", batch.Error);
    }

    [Fact]
    public async Task Neither_a_journal_nor_an_initial_partition_is_lost()
    {
        var (journal, initial) = (Folder["plan.checkpoint"], Folder.Write("initial.tsv", "1\t0\n"));

        (await BatchAsync(Karate, "-o", Folder["out/"], "--checkpoint", Folder["out/karate.tsv"])).Refused("--checkpoint", "karate.tsv");
        (await Tool.RunAsync("submit", "batch", Karate, "--initial", initial, "-o", initial, "--wait")).Refused("--initial");
        Assert.Equal(0, (await BatchAsync(Karate, "--checkpoint", journal)).ExitCode);
        (await Tool.RunAsync("run", "--checkpoint", journal)).Refused("repeat the command that wrote it");
    }

    [Fact]
    public async Task A_checkpoint_keeps_each_proof_and_the_better_partition_that_it_found()
    {
        var graphs = Enumerable.Range(1, 6).Select(seed => Folder.Write($"{seed}.edges", RandomNetwork.Of(nodes: 22, edges: 60, seed).ToText()));
        string[] batch = ["batch", .. graphs, "--method", "sa", "--max-trials", "1", "--prove", "2m", "--checkpoint", Folder["saved"], "--json"];
        var first = (await Tool.RunAsync(batch)).Json.GetProperty("results");
        var saved = File.ReadAllBytes(Folder["saved"]);

        var second = (await Tool.RunAsync(batch)).Json.GetProperty("results");

        Assert.Equal(saved, File.ReadAllBytes(Folder["saved"]));
        Assert.Contains(first.EnumerateArray(), result => result.GetProperty("proof").GetProperty("improvedPartition").GetBoolean());
        Assert.Equal(WithoutTimes(first), WithoutTimes(second));

        static string[] WithoutTimes(System.Text.Json.JsonElement results) =>
            [.. $"{results}".Split('\n').Where(line => !line.Contains("\"seconds", StringComparison.Ordinal))];
    }

    [Fact]
    public async Task What_cannot_work_is_refused_and_no_input_is_lost()
    {
        var table = Folder.Write("a.tsv", "source\ttarget\tday\nx\ty\ta\n");

        (await BatchAsync(table, "-o", Folder.Path)).Refused("GRAPH", "a.tsv");
        (await BatchAsync(table, "--group-column", "day", "-o", Folder.Path)).Refused("GRAPH", "a.tsv");
        (await BatchAsync(table, "--summary", table)).Refused("--summary");
        (await BatchAsync(Folder["*.csv"])).Refused("No file matches");
        (await BatchAsync(table, "--group-column", "week")).Refused("--group-column 'week' is not a column");
        (await BatchAsync(table, "--group-column", "source")).Refused("both the groups and the nodes");
        var ragged = Folder.Write("ragged.txt", "1 a b\n1 b c\n2 a b\n2 New York b\n");
        (await BatchAsync(ragged, "--group-column", "1")).Refused("line 4: this row has 4 cells");
        File.Delete(ragged);
        (await BatchAsync(table, Karate, "--group-column", "day")).Refused("one table");
        (await BatchAsync(table, "-o", Folder["all.gml"])).Refused("--output-format gml");
        Assert.Equal([table], Directory.GetFiles(Folder.Path));
        Assert.Equal("source\ttarget\tday\nx\ty\ta\n", File.ReadAllText(table));
    }

    [Fact]
    public async Task An_interrupted_batch_keeps_what_is_done_and_carries_on_from_its_checkpoint()
    {
        // The first graph reaches the target at once, and the second never does.
        var easy = Folder.Write("easy.txt", string.Join('\n', Cliques.Apart(20, 3)));
        string[] arguments = ["batch", easy, HardFile, "--target", "0.9", "--time-limit", "1h", "--checkpoint", Folder["saved"], "-o", Folder["out/"], "--output-format", "json"];
        using (var first = Tool.Start(arguments))
        {
            await first.WaitUntilAsync(() => File.Exists(Folder["out/easy.json"]));
            first.Send(Signal.Interrupt);
            var stopped = await first.ExitAsync();
            Assert.Equal(130, stopped.ExitCode);
            Assert.Contains("Interrupted with 1 of 2 graphs searched. They are kept in", stopped.Error);
        }

        Assert.Equal([easy], Rows(File.ReadAllText(Folder["out/summary.tsv"])).Select(row => row["graph"]));
        Assert.False(File.Exists(Folder["out/hard.json"]));

        // A second search would not take the same time to the microsecond.
        var before = File.ReadAllText(Folder["out/easy.json"]);
        File.Delete(Folder["out/easy.json"]);
        File.WriteAllText(HardFile, string.Join('\n', Cliques.Apart(30, 3)));
        Assert.Equal(2, Rows((await Tool.RunAsync(arguments)).Succeeded().Output).Count);
        Assert.Equal(before, File.ReadAllText(Folder["out/easy.json"]));
    }

    [Fact]
    public void Results_get_names_that_differ_and_are_safe_on_every_system()
    {
        Assert.Equal(
            ["a_net", "b_net", "net2.csv", "net2.gml.gz", "v1.2", "summary-2"],
            ResultNames.OfFiles(["../data/a/net.csv", "../data/b/net.csv", "net2.csv", "net2.gml.gz", "x/v1.2.txt.gz", "summary.csv"]));
        Assert.Equal(
            ["_", "_._x", "a_b-2", "a_b", "A", "a-2", "_cmd()", "_rf", "_NUL", "Zürich", new string('é', 100)],
            ResultNames.Of(["", "../x", "a/b", "a_b", "A", "a", "=cmd()", "-rf", "NUL", "Zürich", new string('é', 500)]));
    }

    private static Task<Outcome> BatchAsync(params string[] arguments) => Tool.RunAsync(["batch", .. arguments, .. Short]);

    private static List<Dictionary<string, string>> Rows(string summary)
    {
        var lines = Array.ConvertAll(summary.Split('\n')[..^1], line => line.Split('\t'));
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    private string Write(string name, int nodes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Folder[name])!);
        return Folder.Write(name, RandomNetwork.Of(nodes, 3 * nodes).ToText());
    }
}
