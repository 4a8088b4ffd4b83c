namespace ModCsa.Host.Tests.Running;

/// <summary>No command destroys what it reads, and none leaves an earlier run's numbered files beside its own.</summary>
public sealed class OverwriteTests : RunTest
{
    private static readonly string Edges = File.ReadAllText(Karate);

    [Theory]
    [InlineData("g.tmp")]
    [InlineData("g.lock")]
    [InlineData("g.prev")]
    public async Task A_checkpoints_side_files_are_neither_an_input_nor_an_output(string name)
    {
        var graph = Folder.Write(name, Edges);

        (await RunAsync(graph, "--checkpoint", Folder["g"])).Refused($"also writes {graph}", "GRAPH");
        (await RunAsync(Karate, "--initial", graph, "--checkpoint", Folder["g"])).Refused("--initial");
        (await RunAsync(Karate, "--trace", graph, "--checkpoint", Folder["g"])).Refused("--trace");

        Assert.Equal(Edges, File.ReadAllText(graph));
    }

    [FactNeeding(Needs.Unix)]
    public async Task A_file_on_standard_input_is_not_overwritten()
    {
        var graph = Folder.Write("g.tsv", Edges);

        var outcome = await Tool.RunOtherAsync("sh", ["-c", "exec \"$@\" < \"$0\"", graph, .. Tool.CommandLine, "run", "-", "-o", graph]);

        outcome.Refused("standard input");
        Assert.Equal(Edges, File.ReadAllText(graph));
    }

    [FactNeeding(Needs.Unix)]
    public async Task A_file_is_known_through_a_linked_folder()
    {
        var graph = Folder.Write("g.tsv", Edges);
        var linked = Directory.CreateSymbolicLink(Folder["link"], Folder.Path).FullName;

        (await RunAsync(graph, "-o", Path.Combine(linked, "g.tsv"))).Refused("GRAPH");
        (await RunAsync(graph, "-o", Path.Combine(linked, "new.tsv"), "--trace", Folder["new.tsv"])).Refused("--output");
        (await RunAsync(Folder.Path, "-o", Path.Combine(linked, "new.parquet"))).Refused("parts of GRAPH");
    }

    [Fact]
    public async Task Only_a_result_may_replace_an_initial_partition()
    {
        var partition = Folder["p.tsv"];
        (await RunAsync(Karate, "--max-trials", "1", "-o", partition)).Succeeded();

        (await RunAsync(Karate, "--initial", partition, "--trace", partition)).Refused("--initial");
        (await Tool.RunAsync("sweep", Karate, "--resolution", "1:2:2", "--initial", partition, "-o", partition)).Refused("--initial");
        (await RunAsync(Karate, "--max-trials", "1", "--initial", partition, "-o", partition)).Succeeded();
    }

    [Fact]
    public async Task A_run_removes_the_alternatives_that_the_earlier_index_lists_and_no_others()
    {
        string[] run = [HardFile, "--max-trials", "8", "-o"];
        (await RunAsync([.. run, Folder["out.tsv"], "--alternatives", "3"])).Succeeded();
        Folder.Write("out.alternative4.tsv", "the user's own");

        (await RunAsync([.. run, Folder["out.csv"]])).Succeeded();
        Assert.Equal("1 2 3 4 s", Left("out.alternative"));
        (await RunAsync([.. run, Folder["out.tsv"], "--alternatives", "2"])).Succeeded();
        Assert.Equal("1 2 4 s", Left("out.alternative"));
        (await RunAsync([.. run, Folder["out.tsv"], "--initial", Folder["out.alternative2.tsv"]])).Succeeded();
        Assert.Equal("2 4", Left("out.alternative"));
    }

    [Fact]
    public async Task A_sweep_removes_the_partitions_that_the_earlier_table_lists()
    {
        string[] sweep = ["sweep", Karate, "--max-trials", "3", "-o", Folder["out.tsv"], "--resolution"];
        (await Tool.RunAsync([.. sweep, "0.1:4:3"])).Succeeded();
        Assert.Equal("1 2 3", Left("out.partition"));
        Folder.Write("out.partition4.tsv", "the user's own");

        (await Tool.RunAsync([.. sweep, "0.1:4:2"])).Succeeded();

        Assert.Equal("1 2 4", Left("out.partition"));
    }

    private string Left(string stem) =>
        string.Join(' ', Directory.GetFiles(Folder.Path, $"{stem}*").Select(path => Path.GetFileNameWithoutExtension(path)[stem.Length..]).Order());
}
