namespace ModCsa.Host.Tests.Running;

public sealed class RefusalTests : RunTest
{
    [Theory]
    [InlineData("--sede 3", "Unknown option '--sede'")]
    [InlineData("--trace --json", "--trace needs a value")]
    [InlineData("--trace -", "--trace needs a file")]
    [InlineData("--seed 1 --seed 2", "--seed")]
    [InlineData("--time-limit soon", "--time-limit: expected")]
    [InlineData("--workers 0", "--listen")]
    [InlineData("--checkpoint-every 5s", "needs --checkpoint")]
    [InlineData("-o result.xlsx", "result.xlsx")]
    [InlineData("another.edges", "Unexpected argument 'another.edges'")]
    public async Task A_bad_option_is_named(string arguments, string fragment) => (await RunAsync([Karate, .. arguments.Split(' ')])).Refused(fragment);

    [Fact]
    public async Task A_missing_graph_is_named() => (await RunAsync()).Refused("GRAPH is missing", "modcsa run --help");

    [Fact]
    public async Task Bad_input_leaves_earlier_outputs_as_they_were()
    {
        var (output, trace) = (Folder.Write("out.tsv", "earlier"), Folder.Write("trace.csv", "earlier"));

        (await RunAsync(Folder["absent.edges"], "-o", output, "--trace", trace, "--checkpoint", Folder["state"])).Refused("absent.edges");

        Assert.Equal([output, trace], Directory.GetFiles(Folder.Path).Order());
        Assert.All([output, trace], file => Assert.Equal("earlier", File.ReadAllText(file)));
    }

    [Theory]
    [InlineData("-o")]
    [InlineData("--trace")]
    [InlineData("--checkpoint")]
    public async Task An_unwritable_output_fails_before_the_search(string flag) =>
        (await RunAsync(Karate, "--time-limit", "1h", flag, Folder["no/such.csv"])).Refused("such.csv", "folder does not exist");

    [Fact]
    public async Task An_output_cannot_replace_the_graph()
    {
        var graph = Folder.Write("g.tsv", "a\tb\n");

        (await RunAsync(graph, "-o", Path.Combine(Folder.Path, ".", "g.tsv"))).Refused("--output", "GRAPH");

        Assert.Equal("a\tb\n", await File.ReadAllTextAsync(graph));
    }

    [FactNeeding(Needs.Unix)]
    public async Task A_result_whose_file_cannot_be_written_after_all_is_printed()
    {
        var gone = Directory.CreateDirectory(Folder["gone"]);
        using var tool = Tool.Start("run", Karate, "--time-limit", "1h", "--workers", "1", "-o", Folder["gone/out.tsv"]);
        await tool.WaitForErrorAsync("best");

        gone.Delete();
        tool.Send(Signal.Terminate);

        var outcome = await tool.ExitAsync();
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("error: Cannot write", outcome.Error);
        Assert.Equal(34, Membership(outcome.Output).Count);
    }

    [Fact]
    public async Task A_fixed_node_must_be_in_the_graph() =>
        (await RunAsync(Karate, "--fixed", Folder.Write("fixed.tsv", "node\tcommunity\n1\t0\n35\t0\n"))).Refused("fixed.tsv", "'35'");

    [Fact]
    public async Task A_search_that_cannot_fit_in_memory_says_so_before_it_starts()
    {
        var outcome = await Tool.RunAsync(["run", HardFile, "--workers", "4000"], start => start.Environment["DOTNET_GCHeapHardLimit"] = "0x10000000");

        outcome.Refused("of memory", "268 MB is available", "would fit with --workers");
    }
}
