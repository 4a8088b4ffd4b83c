namespace ModCsa.Host.Tests.Service;

[Collection(nameof(SharedServer))]
public sealed class NestedJobTests(SharedServer shared) : IDisposable
{
    private readonly Server _server = shared.Server;
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("modularity")]
    [InlineData("map")]
    public async Task A_nested_job_gives_the_tree_that_run_does(string objective)
    {
        string[] request = [Ring(), "--nested", "--objective", objective, "--max-trials", "10"];

        var job = (await _server.RunAsync(["submit", .. request, "--json"])).Json.Text("id");

        Answers.AssertSameResult((await Tool.RunAsync(["run", .. request, "--json"])).Json, await _server.ResultAsync(job));
        var table = (await Tool.RunAsync(["run", .. request])).Succeeded().Output;
        Assert.Contains("level2", table);
        var history = await _server.GetAsync($"jobs/{job}/history");
        Assert.Equal((await _server.ResultAsync(job)).GetProperty("score").GetDouble(), history.EnumerateArray().Last().GetProperty("score").GetDouble(), 1e-9);
        Assert.Equal(table, await _server.Http.GetStringAsync($"/api/v1/jobs/{job}/result?format=tsv"));
    }

    [Fact]
    public async Task A_tree_that_the_clock_ended_is_the_same_in_every_download()
    {
        var job = (await _server.RunAsync("submit", Ring(), "--nested", "--objective", "map", "--time-limit", "0.5", "--json")).Json.Text("id");
        var score = (await _server.ResultAsync(job)).GetProperty("score").GetDouble();

        var tree = _folder.Write("job.tree", await _server.Http.GetStringAsync($"/api/v1/jobs/{job}/result?format=tree"));

        var scored = await Tool.RunAsync("score", Ring(), tree, "--nested", "--objective", "map", "--json");
        Assert.Equal(score, scored.Json.GetProperty("score").GetDouble(), 1e-9);
    }

    private string Ring() => _folder.Write("ring.edges", string.Join('\n', Cliques.Ring(200, 4)));
}
