using System.Net;
using System.Net.Sockets;

namespace ModCsa.Host.Tests.Service;

[Collection(nameof(SharedServer))]
public sealed class ClientTests(SharedServer shared) : IDisposable
{
    private static readonly string LesMis = Tool.Example("lesmis.edges");
    private readonly Server _server = shared.Server;
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Submit_and_wait_prints_what_run_prints()
    {
        string[] flags = ["--seed", "5", "--max-trials", "30", "--unweighted", "--resolution", "3", "--fixed", _folder.Write("fixed.tsv", "node\tcommunity\nMyriel\t1\nGavroche\t1\n")];

        var submitted = await _server.RunAsync(["submit", LesMis, "--wait", .. flags]);

        Assert.Equal((await Tool.RunAsync(["run", LesMis, .. flags])).Succeeded().Output, submitted.Succeeded().Output);
    }

    [Fact]
    public async Task A_node_table_and_stability_reach_the_result_file()
    {
        string[] flags = ["--max-trials", "30", "--stability", "--nodes", _folder.Write("nodes.csv", "node,role\nMyriel,bishop\nNobody,extra\n")];

        var submitted = await _server.RunAsync(["submit", LesMis, "--wait", "-o", _folder["job.graphml"], .. flags]);

        Assert.Contains("78 nodes", submitted.Succeeded().Error);
        (await Tool.RunAsync(["run", LesMis, "-o", _folder["run.graphml"], .. flags])).Succeeded();
        Assert.Equal(File.ReadAllText(_folder["run.graphml"]), File.ReadAllText(_folder["job.graphml"]));
        Assert.Contains("bishop", File.ReadAllText(_folder["job.graphml"]));
        (await _server.RunAsync(["submit", LesMis, "--wait", "-o", _folder["job.clu"], .. flags])).Refused("--stability");
    }

    [Theory]
    [InlineData("--layer-column", "when", "--coupling", "0.5", "--ordered")]
    [InlineData("--layer-column", "when", "--window", "2", "--max-size", "5")]
    [InlineData("--bipartite", "--communities", "2")]
    [InlineData("--signed", "--weight-column", "sign", "--min-size", "2")]
    public async Task Every_kind_of_network_gives_what_run_gives(params string[] kind)
    {
        var path = _folder.Write("g.csv", "source,target,when,sign\na,b,1,1\nb,c,1,2\nc,a,1,1\nc,d,2,-1\nd,e,2,1\ne,f,3,1\nf,d,3,3\na,e,4,-2\n");
        (await Tool.RunAsync(["run", path, "--max-trials", "1", "-o", _folder["start.tsv"], .. kind])).Succeeded();
        string[] flags = ["--max-trials", "10", "--seed", "2", "--initial", _folder["start.tsv"], .. kind];

        var submitted = await _server.RunAsync(["submit", path, "--wait", "--json", "-o", _folder["job.csv"], .. flags]);

        var run = (await Tool.RunAsync(["run", path, "--json", "-o", _folder["run.csv"], .. flags])).Json;
        Answers.AssertSameResult(run, submitted.Json);
        Assert.Equal(File.ReadAllText(_folder["run.csv"]), File.ReadAllText(_folder["job.csv"]));
        var nodes = run.TryGetProperty("layers", out _) ? $"6 nodes ({run.Text("nodes")} states)" : $"{run.Text("nodes")} nodes";
        Assert.Contains($": {nodes}, {run.Text("edges")} edges.\n", submitted.Error);
    }

    [Fact]
    public async Task An_option_in_a_refusal_is_a_key_in_the_API_and_a_flag_in_the_client()
    {
        var path = _folder.Write("g.net", "*Vertices 2\n*Edges\n1 2\n");

        var problem = await _server.PostAsync(Server.FormOf(path, new { weightColumn = "w" })).JsonAsync(HttpStatusCode.BadRequest);

        Assert.Contains(" weightColumn does not apply", problem.Text("detail"));
        Assert.Equal(["", "weightColumn", ""], problem.GetProperty("parts").EnumerateArray().Select(part => part.Text("option")));
        Assert.Equal(problem.Text("detail"), string.Concat(problem.GetProperty("parts").EnumerateArray().Select(part => part.Text("text"))));
        (await _server.RunAsync("submit", path, "--weight-column", "w")).Refused(" --weight-column does not apply");
    }

    [Fact]
    public async Task A_job_can_be_managed_from_the_command_line()
    {
        var id = (await _server.RunAsync("submit", LesMis, "--time-limit", "1h")).Succeeded().Output.TrimEnd();
        await _server.WaitForTrialsAsync(id);

        var cancelled = (await _server.RunAsync("jobs", "cancel", id, "--json")).Json;
        Assert.Equal("cancelled", cancelled.Text("status"));
        (await _server.RunAsync("jobs", "extend", id, "--max-trials", $"{cancelled.Trials() + 5}")).Succeeded();
        await _server.WaitForAsync(id, "completed");
        Assert.Matches("status +completed", (await _server.RunAsync("jobs", "show", id)).Succeeded().Output);
        (await _server.RunAsync("jobs", "result", id, "-o", _folder["out.csv"])).Succeeded();
        Assert.Equal(78, File.ReadAllLines(_folder["out.csv"]).Length);
        (await _server.RunAsync("jobs", "delete", id)).Succeeded();

        (await _server.RunAsync("jobs", "result", id, "-o", _folder["out.csv"])).Refused("no job");
        Assert.Equal(78, File.ReadAllLines(_folder["out.csv"]).Length);
    }

    [Fact]
    public async Task A_files_name_stays_text()
    {
        const string Name = "../../</script>\e[31mé.edges";
        var id = (await _server.PostAsync(Server.Form(Name, "a b\n")).JsonAsync(HttpStatusCode.Accepted)).Text("id");

        Assert.Equal(Name, (await _server.WaitForAsync(id, "completed")).Text("name"));
        using var download = await _server.Http.GetAsync($"/api/v1/jobs/{id}/result?format=csv");
        Assert.Matches(@"^[\w-]+\.csv$", download.Content.Headers.ContentDisposition?.FileNameStar);
        var list = (await _server.RunAsync("jobs", "list", "--limit", "1")).Succeeded().Output;
        Assert.Matches($@"{id} +completed .*</script>\\u001b\[31mé", list);
        Assert.DoesNotContain('\e', list + _server.Process.Error);
    }

    [Fact]
    public async Task The_services_refusal_is_the_commands_error() =>
        (await _server.RunAsync("submit", _folder.Write("bad.edges", "a b 1\nb c NaN\n"))).Refused("bad.edges", "line 2");

    [Fact]
    public async Task A_service_that_is_down_is_a_failure_and_not_bad_input()
    {
        // Bound but not listening, so the port is ours and refuses.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        var outcome = await Tool.RunAsync("jobs", "list", "--server", $"http://{closed.LocalEndPoint}");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains($"Cannot reach the service at http://{closed.LocalEndPoint}", outcome.Error);
    }
}
