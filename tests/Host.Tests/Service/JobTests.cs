using System.Net;
using System.Net.ServerSentEvents;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using ModCsa.Formats.Checkpoints;
using ModCsa.Host.Service.Api;

namespace ModCsa.Host.Tests.Service;

[Collection(nameof(SharedServer))]
public sealed class JobTests(SharedServer shared)
{
    private static readonly string Karate = Tool.Example("karate.edges");
    private static readonly string LesMis = Tool.Example("lesmis.edges");
    private readonly Server _server = shared.Server;

    [Fact]
    public async Task A_job_gives_what_run_gives()
    {
        var id = await _server.SubmitAsync(LesMis, new { seed = 7, maxTrials = 60, resolution = 2.5, unweighted = true, stability = true, alternatives = 2 });
        var run = await Tool.RunAsync(
            "run", LesMis, "--seed", "7", "--max-trials", "60", "--resolution", "2.5", "--unweighted", "--stability", "--alternatives", "2", "--json");

        Answers.AssertSameResult(run.Json, await _server.ResultAsync(id));
        var job = await _server.GetAsync($"jobs/{id}");
        Assert.Equal(["lesmis.edges", "77", "254", run.Json.Text("stopReason")], new[] { "name", "nodes", "edges", "stopReason" }.Select(key => job.Text(key)));
        Assert.Equal(run.Json.Text("score"), job.GetProperty("progress").Text("score"));
        Assert.Equal(60, job.Trials());
    }

    [Fact]
    public async Task A_graph_that_a_binding_has_read_is_searched_as_it_is_unless_it_is_damaged()
    {
        using var folder = new TempFolder();
        var network = Network.Read(LesMis);
        var packed = new InputsFile(network.Graph, network.Loaded.Attributes, [], null).Encode();
        File.WriteAllBytes(folder["graph.modcsa"], packed);
        File.WriteAllBytes(folder["cut.modcsa"], packed[..^20]);

        var id = await _server.SubmitAsync(folder["graph.modcsa"], new { maxTrials = 20 });

        Answers.AssertSameResult((await Tool.RunAsync("run", LesMis, "--max-trials", "20", "--json")).Json, await _server.ResultAsync(id));
        await _server.PostAsync(Server.FormOf(folder["cut.modcsa"])).RefusedAsync(HttpStatusCode.BadRequest, "truncated or damaged");
    }

    [Fact]
    public async Task A_result_comes_in_each_format_and_as_a_report_and_a_history()
    {
        var id = await _server.SubmitAsync(Karate, new { maxTrials = 40 });
        var result = await _server.ResultAsync(id);

        var table = await _server.Http.GetStringAsync($"/api/v1/jobs/{id}/result?format=tsv");
        var rows = result.GetProperty("membership").EnumerateObject().Select(node => $"{node.Name}\t{node.Value}\n");
        Assert.Equal($"node\tcommunity\n{string.Concat(rows)}", table);
        foreach (var (format, mark) in new[] { ("csv", "node,community"), ("clu", "*Vertices 34"), ("graphml", "<graphml"), ("gexf", "<viz:position"), ("gml", "graph") })
        {
            using var response = await _server.Http.GetAsync($"/api/v1/jobs/{id}/result?format={format}");
            Assert.Contains(mark, await response.Content.ReadAsStringAsync());
            Assert.Equal($"karate-communities.{format}", response.Content.Headers.ContentDisposition?.FileName);
        }

        using var parquet = await _server.Http.GetAsync($"/api/v1/jobs/{id}/result?format=parquet");
        Assert.Equal("application/vnd.apache.parquet", parquet.Content.Headers.ContentType?.ToString());
        Assert.Equal(result.GetProperty("membership").EnumerateObject().Select(node => node.Value.ToString()), ReadBack(await parquet.Content.ReadAsStreamAsync()));

        Assert.Contains("karate.edges", await _server.Http.GetStringAsync($"/api/v1/jobs/{id}/report"));
        Assert.Contains("34 nodes, 78 edges", System.Xml.Linq.XElement.Parse(await _server.Http.GetStringAsync($"/api/v1/jobs/{id}/figure")).Value);
        await _server.Http.GetAsync($"/api/v1/jobs/{id}/figure?annotate=club").RefusedAsync(HttpStatusCode.BadRequest, "no attribute 'club'");
        Assert.Equal(result.GetProperty("score").GetDouble(), (await _server.GetAsync($"jobs/{id}/history")).EnumerateArray().Last().GetProperty("score").GetDouble(), 1e-9);
        await _server.Http.GetAsync($"/api/v1/jobs/{id}/result?format=../lock").RefusedAsync(HttpStatusCode.BadRequest, "graphml");

        IEnumerable<string> ReadBack(Stream file) =>
            Formats.Partitions.PartitionReader.Load(file, "result.parquet", new(), null, new()).Nodes is var read
                ? result.GetProperty("membership").EnumerateObject().Select(node => read[node.Name])
                : [];
    }

    [TheoryNeeding(Needs.Data)]
    [InlineData("download.zip")]
    [InlineData("edges.parquet")]
    [InlineData("edges.xlsx")]
    [InlineData("adjacency.npz")]
    public async Task A_binary_upload_is_read_as_run_reads_it(string name)
    {
        var path = Path.Combine(Repository.Data, "tables", name);

        var id = await _server.SubmitAsync(path, new { maxTrials = 5 });

        Answers.AssertSameResult((await Tool.RunAsync("run", path, "--max-trials", "5", "--json")).Json, await _server.ResultAsync(id));
    }

    [Fact]
    public async Task Every_option_of_the_catalogues_reaches_the_description_the_form_and_submit()
    {
        var described = (await _server.Http.GetAsync("/openapi/v1.json").JsonAsync()).GetProperty("paths").GetProperty("/api/v1/jobs").GetProperty("post").Text("requestBody");
        var (page, help) = (await _server.Http.GetStringAsync("/"), (await Tool.RunAsync("submit", "--help")).Output);

        foreach (var name in Options.OptionCatalog.All.Where(option => option.IsFlag).Select(option => option.Name)
            .Concat(Formats.ReadOptions.Definitions.Select(option => option.Name)))
        {
            Assert.Contains($"\"{Mention.Joined(name)}\":", described);
            Assert.Contains($"{{\"name\":\"{Mention.Joined(name)}\"", page);
            Assert.Contains($"--{name} ", help);
        }
    }

    [Fact]
    public async Task Cancelling_keeps_the_best_so_far_and_extending_continues_the_same_search()
    {
        var id = await _server.SubmitAsync(LesMis, Server.Endless);
        await _server.WaitForTrialsAsync(id);
        var soFar = await _server.GetAsync($"jobs/{id}/result");
        Assert.Equal(77, soFar.GetProperty("membership").GetPropertyCount());
        Assert.Equal(JsonValueKind.Null, soFar.GetProperty("stopReason").ValueKind);
        await _server.ExtendAsync(id, new { timeLimit = "2h" }).RefusedAsync(HttpStatusCode.Conflict, "running");

        var cancelled = await _server.CancelAsync(id);
        Assert.Equal("cancelled", cancelled.Text("status"));
        Assert.True((await _server.GetAsync($"jobs/{id}/result")).GetProperty("score").GetDouble() >= soFar.GetProperty("score").GetDouble());
        await _server.ExtendAsync(id, new { maxTrials = 1 }).RefusedAsync(HttpStatusCode.BadRequest, "already");
        await _server.ExtendAsync(id, new { seed = 2 }).RefusedAsync(HttpStatusCode.BadRequest, "seed");

        var total = cancelled.Trials() + 50;
        await _server.ExtendAsync(id, new { maxTrials = total }).JsonAsync(HttpStatusCode.Accepted);
        Answers.AssertSameResult((await Tool.RunAsync("run", LesMis, "--max-trials", $"{total}", "--json")).Json, await _server.ResultAsync(id));
        await _server.ExtendAsync(id, new { }).RefusedAsync(HttpStatusCode.BadRequest, "maxTrials");
    }

    [Fact]
    public async Task A_small_job_ends_beside_an_endless_one_and_clients_that_stall()
    {
        var endless = await _server.SubmitAsync(LesMis, Server.Endless);
        await _server.WaitForTrialsAsync(endless);
        using (await _server.Http.GetAsync($"/api/v1/jobs/{endless}/events", HttpCompletionOption.ResponseHeadersRead))
        using (var stalled = new TcpClient())
        {
            await stalled.ConnectAsync(IPAddress.Loopback, _server.Url.Port);
            await stalled.GetStream().WriteAsync(Encoding.ASCII.GetBytes(
                "POST /api/v1/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Type: multipart/form-data; boundary=b\r\nContent-Length: 100000\r\n\r\n"
                + $"--b\r\nContent-Disposition: form-data; name=graph; filename=g\r\n\r\n{new string('#', 50_000)}"));
            await _server.Process.WaitUntilAsync(() => Directory.GetDirectories(shared.Data["staging"]).Length == 1);

            Assert.Equal(0.4197896, (await _server.ResultAsync(await _server.SubmitAsync(Karate))).GetProperty("score").GetDouble(), 1e-6);
        }

        await _server.Process.WaitUntilAsync(() => Directory.GetDirectories(shared.Data["staging"]).Length == 0);
        Assert.Equal("running", (await _server.GetAsync($"jobs/{endless}")).Text("status"));

        Assert.Equal(HttpStatusCode.NoContent, (await _server.Http.DeleteAsync($"/api/v1/jobs/{endless}")).StatusCode);
        await _server.Http.GetAsync($"/api/v1/jobs/{endless}").RefusedAsync(HttpStatusCode.NotFound, endless);
        Assert.False(Directory.Exists(shared.Data[$"jobs/{endless}"]));
        Assert.Equal("0", (await _server.GetAsync("cluster")).Text("running"));
    }

    [Fact]
    public async Task Events_show_progress_and_end_with_the_job()
    {
        var id = await _server.SubmitAsync(Karate, Server.Endless);
        var events = new List<JsonElement>();
        await foreach (var item in SseParser.Create(await _server.Http.GetStreamAsync($"/api/v1/jobs/{id}/events")).EnumerateAsync())
        {
            events.Add(JsonElement.Parse(item.Data));
            if (events.Count(job => job.Trials() > 0) == 2)
            {
                await _server.CancelAsync(id);
            }
        }

        Assert.Equal("cancelled", events[^1].Text("status"));
        Assert.Equal(events.Select(job => job.Trials()).Order(), events.Select(job => job.Trials()));
    }

    [Fact]
    public async Task One_key_makes_one_job_however_many_race()
    {
        var ids = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => _server.SubmitAsync(Karate, new { maxTrials = 5 }, "once")));

        await _server.WaitForAsync(Assert.Single(ids.Distinct()), "completed");
        await _server.PostAsync(Server.FormOf(Karate, new { maxTrials = 6 }), "once").RefusedAsync(HttpStatusCode.UnprocessableEntity, ids[0]);
        await _server.PostAsync(Server.FormOf(LesMis, new { maxTrials = 5 }), "once").RefusedAsync(HttpStatusCode.UnprocessableEntity, ids[0]);
        Assert.Empty(Directory.GetDirectories(shared.Data["staging"]));
    }

    [Fact]
    public async Task Pages_list_every_job_once_and_newest_first()
    {
        var submitted = new List<string>();
        for (var seed = 0; seed < 5; seed++)
        {
            submitted.Insert(0, await _server.SubmitAsync(Karate, new { seed, maxTrials = 1 }));
            await _server.WaitForAsync(submitted[0], "completed");
        }

        var listed = new List<JsonElement>();
        for (var next = ""; listed.Count == 0 || next != "";)
        {
            var page = await _server.GetAsync($"jobs?status=completed&limit=2{(next == "" ? "" : $"&before={next}")}");
            Assert.InRange(page.GetProperty("jobs").GetArrayLength(), 1, 2);
            listed.AddRange(page.GetProperty("jobs").EnumerateArray());
            next = page.Text("next");
        }

        Assert.Equal(submitted, listed.Take(5).Select(job => job.Text("id")));
        Assert.Distinct(listed.Select(job => job.Text("id")));
        Assert.All(listed, job => Assert.Equal("completed", job.Text("status")));
    }

    [Fact]
    public async Task A_name_arrives_as_a_browser_spells_it()
    {
        var form = new StringContent("--b\r\nContent-Disposition: form-data; name=\"graph\"; filename=\"é %22x%22 5%25.txt\"\r\n\r\na b\r\n--b--\r\n");
        form.Headers.ContentType = new("multipart/form-data") { Parameters = { new("boundary", "b") } };

        var id = (await _server.PostAsync(form).JsonAsync(HttpStatusCode.Accepted)).Text("id");

        Assert.Equal("é \"x\" 5%25.txt", (await _server.WaitForAsync(id, "completed")).Text("name"));
    }

    [Fact]
    public async Task A_graph_too_large_to_be_read_out_of_turn_is_searched_all_the_same()
    {
        var form = Server.Form("wide.net", "*Vertices 50001\n*Edges\n1 2\n", new { maxTrials = 1 });

        var id = (await _server.PostAsync(form).JsonAsync(HttpStatusCode.Accepted)).Text("id");

        Assert.Equal("50000", (await _server.ResultAsync(id)).Text("communities"));
        Assert.Equal(50_002, (await _server.Http.GetStringAsync($"/api/v1/jobs/{id}/result?format=csv")).Count(letter => letter == '\n'));
    }

    [Fact]
    public async Task Partitions_can_be_uploaded_with_the_graph()
    {
        var form = Server.FormOf(Karate, new { maxTrials = 20 });
        form.Add(new StringContent("node\tcommunity\n1\ta\n34\ta\n"), "fixed", "together.tsv");
        form.Add(new StringContent("node\tcommunity\n1\ta\n2\ta\n"), "initial", "start.tsv");

        var result = await _server.ResultAsync((await _server.PostAsync(form).JsonAsync(HttpStatusCode.Accepted)).Text("id"));

        Assert.Equal(result.GetProperty("membership").Text("1"), result.GetProperty("membership").Text("34"));
    }

    [Fact]
    public async Task Health_metrics_and_the_description_are_served()
    {
        await _server.ResultAsync(await _server.SubmitAsync(Karate, new { maxTrials = 3 }));

        Assert.Equal("ok\n", await _server.Http.GetStringAsync("/healthz"));
        Assert.Equal("ok\n", await _server.Http.GetStringAsync("/readyz"));
        Assert.Equal("local", (await _server.GetAsync("cluster")).GetProperty("nodes")[0].Text("address"));
        var metrics = await _server.Http.GetStringAsync("/metrics");
        Assert.Matches("(?m)^modcsa_jobs{status=\"completed\"} [1-9]", metrics);
        Assert.Matches("(?m)^modcsa_trials_total{node=\"local\"} [1-9]", metrics);
        Assert.Contains("http_server_request_duration_seconds_bucket", metrics);

        var document = await _server.Http.GetAsync("/openapi/v1.json").JsonAsync();
        var paths = document.GetProperty("paths");
        Assert.Contains("maxTrials", paths.GetProperty("/api/v1/jobs").GetProperty("post").Text("requestBody"));

        // The description is the only reference, so every route must be explained in it, and no text may have lost its route.
        var routes = paths.EnumerateObject().SelectMany(path => path.Value.EnumerateObject()).Select(method => method.Value)
            .ToDictionary(route => route.Text("operationId"));
        Assert.All(routes.Values, route => Assert.NotEmpty(route.Text("summary")));
        Assert.All(RouteDescriptions.Routes, text => Assert.StartsWith(text.Value, routes[text.Key].Text("description")));
        Assert.Contains("`readings`", document.GetProperty("components").GetProperty("schemas").GetProperty("ProblemDetails").Text("description"));
        var shown = Regex.Matches(File.ReadAllText(Path.Combine(Repository.Root, "docs", "service.md")), "/api/v1/[A-Za-z/]+");
        Assert.NotEmpty(shown);
        Assert.All(shown, route => Assert.True(paths.TryGetProperty(route.Value.Replace("/ID", "/{id}"), out _), route.Value));
    }
}
