using System.Net;

namespace ModCsa.Host.Tests.Service;

[Collection(nameof(SharedServer))]
public sealed class JobWordingTests(SharedServer shared) : IDisposable
{
    private readonly Server _server = shared.Server;
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Submit_says_what_run_says_of_the_bits_saved_and_the_tests()
    {
        var path = _folder.Write("ring.edges", string.Join('\n', Cliques.Ring(6, 6)));
        string[] request = [path, "--objective", "planted", "--max-trials", "5", "--significance", "2", "--robustness", "2"];
        string[] starts = ["This partition saves", "Significance:", "Robustness:"];

        var run = (await Tool.RunAsync(["run", .. request])).Succeeded().Error.Split('\n');
        var submitted = (await _server.RunAsync(["submit", "--wait", .. request])).Succeeded().Error;

        Assert.All(starts, start => Assert.Contains(run.Single(line => line.StartsWith(start, StringComparison.Ordinal)), submitted));
    }

    [Theory]
    [InlineData("batch", """{"label": "team"}""", "no attribute 'team'")]
    [InlineData("sweep", """{"label": "team", "resolution": "1:2:2"}""", "A sweep draws no nodes")]
    public async Task A_label_that_no_picture_could_show_is_refused(string operation, string options, string refusal)
    {
        var form = Server.Form("g.edges", "a b\nb c\n", options);
        form.Add(new StringContent(operation), "operation");

        await _server.PostAsync(form).RefusedAsync(HttpStatusCode.BadRequest, refusal);
    }

    [Fact]
    public async Task States_are_not_called_nodes()
    {
        string[] request = [_folder.Write("days.csv", "source,target,day\na,b,mon\nb,c,mon\na,b,tue\n"), "--layer-column", "day"];

        var submitted = await _server.RunAsync(["submit", .. request, "--max-trials", "1", "--json"]);

        Assert.Contains(": 3 nodes (5 states), 3 edges.", submitted.Error);
        var job = await _server.WaitForAsync(submitted.Json.Text("id"), "completed");
        Assert.Equal(("5", "3"), (job.Text("nodes"), job.Text("distinctNodes")));
        Assert.Contains("the largest has 3 states", (await Tool.RunAsync(["inspect", .. request])).Output);
    }
}
