using System.IO.Compression;
using System.Net;

namespace ModCsa.Host.Tests.Service;

/// <summary>Sweeps, studies and batches as jobs. The command itself is the oracle.</summary>
[Collection(nameof(SharedServer))]
public sealed class PlanJobTests(SharedServer shared) : IDisposable
{
    private static readonly string Karate = Tool.Example("karate.edges");
    private static readonly string Lesmis = Tool.Example("lesmis.edges");

    private readonly Server _server = shared.Server;
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("out.csv")]
    [InlineData("out.json")]
    [InlineData(null)]
    public async Task A_sweep_writes_what_the_command_writes(string? output) =>
        await AssertSameAsync(0, output, "sweep", Lesmis, "--resolution", output is null ? "2,0.3,1" : "0.3:3:5", "--max-trials", "40");

    [Theory]
    [InlineData("results/")]
    [InlineData("results/", "--output-format", "graphml", "--stability", "--json")]
    [InlineData("all.parquet")]
    [InlineData(null)]
    public async Task A_batch_writes_what_the_command_writes_and_a_bad_file_loses_no_other(string? output, params string[] flags)
    {
        Directory.CreateDirectory(_folder["b"]);
        string[] graphs = [Karate, _folder.Write("bad.edges", "a b 1\nb c -1\n"), _folder.Write("b/karate.edges", "a b\nb c\nc a\nc d\n"), Lesmis];
        graphs = [.. graphs, _folder["missing.edges"]];

        var job = await AssertSameAsync(1, output, ["batch", .. graphs, "--max-trials", "30", .. flags]);

        Assert.Contains("bad.edges, line 2", job.Error);
        Assert.Contains("missing.edges: no such file", job.Error);
        Assert.Contains("5 of 5 searches, 2 failed", job.Error);
    }

    [Fact]
    public async Task A_batch_of_a_folder_is_told_how_to_name_its_files()
    {
        var advice = $"Name its files, as in {Path.Join(_folder.Path, "*.csv")}.";

        (await Tool.RunAsync("batch", _folder.Path)).Refused(advice);
        (await _server.RunAsync("submit", "batch", _folder.Path)).Refused(advice);
    }

    [Fact]
    public async Task A_batch_proves_each_graph_and_gives_its_certificate()
    {
        string[] batch = ["batch", Karate, _folder.Write("path.edges", "a b\nb c\nc d\n"), "--effort", "quick", "--prove", "2m"];

        var job = await AssertSameAsync(0, "all.csv", batch);

        Assert.Contains("upper_bound", job.Output);
        var id = job.Error.Split(" as job ")[1].Split(':')[0];
        var certificate = await _server.Http.GetByteArrayAsync($"/api/v1/jobs/{id}/certificate?graph={Uri.EscapeDataString(Karate)}");
        File.WriteAllBytes(_folder["karate.proof"], certificate);
        Assert.True((await Tool.RunAsync("verify", Karate, _folder["karate.proof"], "--json")).Json.GetProperty("optimal").GetBoolean());
        await _server.Http.GetAsync($"/api/v1/jobs/{id}/certificate").RefusedAsync(HttpStatusCode.Conflict, "Name one");
    }

    [Theory]
    [InlineData("all.csv")]
    [InlineData("results/")]
    public async Task A_table_of_groups_writes_what_the_command_writes(string output)
    {
        var table = _folder.Write("contacts.csv", "school,source,target\n../x,a,b\n../x,b,c\n=1+1,a,b\nsummary,c,d\nsummary,d,e\n");

        await AssertSameAsync(0, output, "batch", table, "--group-column", "1", "--max-trials", "10");

        var preview = await _server.Http.PostAsync("/api/v1/inspections", Server.FormOf(table, new { groupColumn = "school" })).JsonAsync();
        Assert.Contains("the first of 3 groups", preview.Text("summary"));
    }

    [Fact]
    public async Task A_study_has_the_commands_runs_with_each_methods_own_parameters()
    {
        var config = _folder.Write("study.hocon", "modcsa { paper.bank-size = 6, csa.bank-size = 4 }");
        string[] study = ["study", Karate, Lesmis, "--method", "csa,paper", "--runs", "3,2", "--max-trials", "20", "--config", config];

        (await Tool.RunAsync([.. study, "--checkpoint", _folder["journal"], "-o", _folder["command.csv"]])).Succeeded();
        (await _server.RunAsync(["submit", .. study, "--wait", "-o", _folder["job.csv"]])).Succeeded();

        Assert.Equal(5, WithoutSeconds("job.csv").Length);
        Assert.Equal(WithoutSeconds("command.csv"), WithoutSeconds("job.csv"));

        string[] WithoutSeconds(string file)
        {
            var rows = Array.ConvertAll(File.ReadAllLines(_folder[file]), line => line.Split(','));
            return Array.ConvertAll(rows, row => string.Join(',', row.Where((_, column) => rows[0][column] != "secondsToBest")));
        }
    }

    [Fact]
    public async Task A_sweeps_pictures_and_one_graph_of_a_batch_are_those_of_the_commands()
    {
        string[] sweep = ["sweep", Karate, "--resolution", "0.5:2:3", "--max-trials", "20"];
        (await Tool.RunAsync([.. sweep, "--figure", _folder["sweep.svg"]])).Succeeded();
        var single = (await Tool.RunAsync("run", Lesmis, "--max-trials", "20", "--json")).Json;

        var swept = await SubmitAsync(sweep);
        var batch = await SubmitAsync("batch", Karate, Lesmis, "--max-trials", "20");

        Assert.Equal(File.ReadAllBytes(_folder["sweep.svg"]), await _server.Http.GetByteArrayAsync($"/api/v1/jobs/{swept}/figure"));
        Assert.Contains("modcsa sweep karate.edges --resolution 0.5:2:3", await _server.Http.GetStringAsync($"/api/v1/jobs/{swept}/report"));
        Answers.AssertSameResult(single, await _server.GetAsync($"jobs/{batch}/result?graph={Uri.EscapeDataString(Lesmis)}"));
        Assert.Equal(2, (await _server.GetAsync($"jobs/{batch}/table")).GetProperty("rows").GetArrayLength());
        await _server.Http.GetAsync($"/api/v1/jobs/{batch}/result?graph=other").RefusedAsync(HttpStatusCode.BadRequest, "has no graph");
        await _server.Http.GetAsync($"/api/v1/jobs/{batch}/figure").RefusedAsync(HttpStatusCode.Conflict, "A batch has no 'figure'");
        await _server.ExtendAsync(batch, new { maxTrials = 50 }).RefusedAsync(HttpStatusCode.BadRequest, "submit it again");

        var again = (await _server.Http.PostAsync($"/api/v1/jobs/{batch}/resubmit", null).JsonAsync(HttpStatusCode.Accepted)).Text("id");
        await _server.WaitForAsync(again, "completed");
        Assert.Equal($"{await _server.GetAsync($"jobs/{batch}/summary")}", $"{await _server.GetAsync($"jobs/{again}/summary")}");
    }

    [Theory]
    [InlineData("swep", 1, "{}", "Unknown operation")]
    [InlineData("sweep", 1, "{}", "needs resolution")]
    [InlineData("sweep", 2, """{"resolution": "1:2:2"}""", "a sweep takes one")]
    [InlineData("sweep", 1, """{"resolution": "1:2:2", "stability": true}""", "does not take stability")]
    [InlineData("run", 1, """{"runs": 3}""", "does not take runs")]
    [InlineData("study", 1, """{"runs": 0}""", "runs: expected a whole number")]
    [InlineData("batch", 1, """{"significance": 5}""", "does not take significance")]
    [InlineData("batch", 2, """{"groupColumn": 1}""", "splits one table")]
    [InlineData("batch", 2, """{"weightColumn": 9}""", "g0.edges")]
    public async Task A_plan_that_cannot_run_is_refused(string operation, int graphs, string options, string message) =>
        await _server.PostAsync(Form(operation, options, [.. Enumerable.Repeat("a b\nb c\n", graphs)])).RefusedAsync(HttpStatusCode.BadRequest, message);

    [Fact]
    public async Task A_plan_is_held_to_the_services_memory_and_room()
    {
        const string Large = "*Vertices 900000\n*Edges\n1 2\n";
        const string Claiming = "*Vertices 30000\n*Edges\n1 2\n";

        await _server.PostAsync(Form("study", """{"runs": 100000, "method": "csa,paper,sa"}""", "a b\n"))
            .RefusedAsync(HttpStatusCode.RequestEntityTooLarge, "needs about");
        await _server.PostAsync(Form("batch", """{"format": "pajek", "bankLimit": 2, "bankSize": 2, "expansion": 2}""", [.. Enumerable.Repeat(Claiming, 8)]))
            .RefusedAsync(HttpStatusCode.RequestEntityTooLarge, "--max-upload");

        var form = Form("batch", """{"format": "pajek", "maxTrials": 5}""", Large, "*Vertices 2\n*Edges\n1 2\n");
        var job = await _server.WaitForAsync((await _server.PostAsync(form).JsonAsync(HttpStatusCode.Accepted)).Text("id"), "completed");
        Assert.Contains("g0.edges needs about", job.Text("notes"));
        Assert.Equal("""{"done":2,"total":2,"failed":1}""", job.GetProperty("progress").Text("searches"));
    }

    [Fact]
    public async Task A_runs_tests_are_in_its_downloads_and_its_progress()
    {
        await AssertSameAsync(0, "out.csv", "run", Karate, "--max-trials", "5", "--significance", "4", "--robustness", "4");

        var id = await _server.SubmitAsync(Karate, new { maxTrials = 20, significance = 100_000 });
        await _server.WaitAsync(id, job => job.Trials() > 0
            && job.GetProperty("progress").TryGetProperty("furtherSearches", out var counts) && counts.GetProperty("done").GetInt32() > 10);
        Assert.Equal("cancelled", (await _server.CancelAsync(id)).Text("status"));
        var nulls = (await _server.GetAsync($"jobs/{id}/result")).GetProperty("significance").GetProperty("nulls").GetInt32();
        Assert.InRange(nulls, 1, 99_999);
        Assert.Contains("The test was cut short", await _server.Http.GetStringAsync($"/api/v1/jobs/{id}/report"));
    }

    [Fact]
    public async Task A_flag_before_the_operation_is_not_passed_over()
    {
        (await _server.RunAsync("submit", "--seed", "3", "batch", Karate)).Refused("straight after");
        (await _server.RunAsync("submit", Karate, Lesmis)).Refused("Unexpected argument");
    }

    [Fact]
    public async Task A_batch_ends_with_the_commands_files_after_a_kill()
    {
        string[] graphs = [.. Enumerable.Range(0, 40).Select(number => _folder.Write($"g{number}.edges", File.ReadAllText(Karate) + $"1 x{number}\n"))];
        string[] batch = ["batch", .. graphs, "--max-trials", "300"];
        string id;
        using (var first = await Server.StartAsync(_folder["data"], "--workers", "1"))
        {
            id = (await first.RunAsync(["submit", .. batch])).Succeeded().Output.Trim();
            await first.WaitAsync(id, job => job.SearchesDone() > 0);
            first.Process.Send(Signal.Kill);
            await first.Process.ExitAsync();
        }

        using var second = await Server.StartAsync(_folder["data"], "--workers", "2");
        await second.WaitForAsync(id, "completed");
        ZipFile.ExtractToDirectory(new MemoryStream(await second.Http.GetByteArrayAsync($"/api/v1/jobs/{id}/files")), _folder["job"]);
        (await Tool.RunAsync([.. batch, "-o", _folder["command/"]])).Succeeded();

        Assert.Equal(41, FilesIn("job").Count);
        Assert.Equal(FilesIn("command"), FilesIn("job"));
    }

    [Fact]
    public async Task A_running_batch_gives_the_results_so_far_and_resumes_from_them_after_a_cancel()
    {
        // A triangle never reaches the target.
        string[] limits = ["--target", "0.3", "--time-limit", "1h"];
        var id = (await _server.RunAsync(["submit", "batch", Karate, _folder.Write("triangle.edges", "a b\nb c\nc a\n"), .. limits])).Succeeded().Output.Trim();
        var expected = (await Tool.RunAsync(["batch", Karate, .. limits])).Succeeded().Output;

        await _server.WaitAsync(id, job => job.SearchesDone() == 1);
        Assert.Equal(expected, (await _server.RunAsync("jobs", "result", id)).Succeeded().Output);
        Assert.Equal("cancelled", (await _server.CancelAsync(id)).Text("status"));
        Assert.Equal(expected, (await _server.RunAsync("jobs", "result", id)).Succeeded().Output);

        (await _server.RunAsync("jobs", "extend", id)).Succeeded();
        await _server.WaitAsync(id, job => job.Text("status") == "running" && job.SearchesDone() == 1);
        await _server.CancelAsync(id);
        Assert.False((await _server.GetAsync($"jobs/{id}/summary")).GetProperty("complete").GetBoolean());
        Assert.Equal(expected, (await _server.RunAsync("jobs", "result", id)).Succeeded().Output);
    }

    private static MultipartFormDataContent Form(string operation, string options, params string[] graphs)
    {
        var form = new MultipartFormDataContent { { new StringContent(operation), "operation" }, { new StringContent(options), "options" } };
        foreach (var (index, graph) in graphs.Index())
        {
            form.Add(new StringContent(graph), "graph", $"g{index}.edges");
        }

        return form;
    }

    private async Task<string> SubmitAsync(params string[] command)
    {
        var id = (await _server.RunAsync(["submit", .. command])).Succeeded().Output.Trim();
        await _server.WaitForAsync(id, "completed");
        return id;
    }

    /// <summary>Runs the command here and as a job, and compares their exit codes, standard output and files.</summary>
    private async Task<Outcome> AssertSameAsync(int exitCode, string? output, params string[] command)
    {
        var local = await Tool.RunAsync([.. command, .. OutputIn("command")]);
        var job = await _server.RunAsync(["submit", .. command[0] == "run" ? command[1..] : command, "--wait", .. OutputIn("job")]);

        Assert.True((exitCode, exitCode) == (local.ExitCode, job.ExitCode), $"{local.Error}\n{job.Error}");
        Assert.Equal(local.Output, job.Output);
        Assert.Equal(FilesIn("command"), FilesIn("job"));
        Assert.True(output is null ? job.Output.Length > 0 : FilesIn("job").Count > 0);
        return job;

        string[] OutputIn(string folder) => Directory.CreateDirectory(_folder[folder]) is var made && output is null ? [] : ["-o", Path.Join(made.FullName, output)];
    }

    private List<string> FilesIn(string folder) =>
    [
        .. Directory.GetFiles(_folder[folder], "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            .Select(path => $"{Path.GetRelativePath(_folder[folder], path)}: {System.Text.Encoding.Latin1.GetString(File.ReadAllBytes(path))}"),
    ];
}
