using System.Net;
using ModCsa.Host.Tests.Cluster;

namespace ModCsa.Host.Tests.Service;

public sealed class RestartTests : IDisposable
{
    private static readonly string LesMis = Tool.Example("lesmis.edges");
    private readonly TempFolder _data = new();

    public void Dispose() => _data.Dispose();

    [FactNeeding(Needs.Unix)]
    public async Task After_SIGKILL_every_job_is_there_and_resumes_to_the_answer_of_run()
    {
        using var files = new TempFolder();
        var graph = files.Write("random.edges", RandomGraph());
        string[] flags = ["--max-running", "2", "--max-queued", "1", "--checkpoint-every", "0.1s"];
        var options = new { seed = 3, maxTrials = 150 };
        string running, doomed, queued;
        long saved;
        using (var first = await Server.StartAsync(_data.Path, flags))
        {
            running = await first.SubmitAsync(graph, Server.Endless);
            doomed = await first.SubmitAsync(LesMis, Server.Endless);
            queued = await first.SubmitAsync(graph, options, "key");
            await first.PostAsync(Server.FormOf(LesMis)).RefusedAsync(HttpStatusCode.TooManyRequests, "--max-queued");
            await first.Http.GetAsync($"/api/v1/jobs/{queued}/result").RefusedAsync(HttpStatusCode.Conflict, "no result yet");
            Assert.Equal(queued, await first.SubmitAsync(graph, options, "key"));

            // The second checkpoint to appear after these trials was begun after them.
            saved = (await first.WaitForTrialsAsync(running, 30)).Trials();
            await WaitForCheckpointAsync(first, running);
            await WaitForCheckpointAsync(first, running);
            first.Process.Send(Signal.Kill);
        }

        File.Delete(_data[$"jobs/{doomed}/graph"]);
        File.Delete(_data[$"jobs/{doomed}/inputs"]);

        // With no workers nothing can be redone, so whatever the job shows came from its checkpoint.
        using (var idle = await Server.StartAsync(_data.Path, [.. flags, "--workers", "0", "--listen", $"127.0.0.1:{Scenario.FreePort()}"]))
        {
            await idle.WaitForTrialsAsync(running, saved - 1);
            var failed = await idle.WaitForAsync(doomed, "failed");
            Assert.Contains("lesmis.edges", failed.Text("error"));
            Assert.DoesNotContain(_data.Path, failed.Text("error"));
            idle.Process.Send(Signal.Terminate);
            (await idle.Process.ExitAsync()).Succeeded();
        }

        using var last = await Server.StartAsync(_data.Path, flags);
        Assert.Equal(queued, await last.SubmitAsync(graph, options, "key"));
        Assert.Equal(3, (await last.GetAsync("jobs")).GetProperty("jobs").GetArrayLength());
        await last.WaitForAsync(queued, "completed");
        Assert.Equal("running", (await last.GetAsync($"jobs/{running}")).Text("status"));

        // Only now does the job get an end, so it cannot have finished before the kill, however fast the machine.
        var total = (await last.CancelAsync(running)).Trials() + 20;
        await last.ExtendAsync(running, new { maxTrials = total }).JsonAsync(HttpStatusCode.Accepted);
        Answers.AssertSameResult((await Tool.RunAsync("run", graph, "--max-trials", $"{total}", "--json")).Json, await last.ResultAsync(running));
        Answers.AssertSameResult((await Tool.RunAsync("run", graph, "--seed", "3", "--max-trials", "150", "--json")).Json, await last.ResultAsync(queued));
    }

    [FactNeeding(Needs.Unix)]
    public async Task A_waiting_client_outlives_a_restart()
    {
        string[] flags = ["--http", $"127.0.0.1:{Scenario.FreePort()}"];
        using var first = await Server.StartAsync(_data.Path, flags);
        using var client = Tool.Start(["submit", LesMis, "--time-limit", "1h", "--wait", "--server", first.Url.ToString()], Server.WithoutToken);
        await client.WaitForErrorAsync("best ");
        first.Process.Send(Signal.Kill);
        await first.Process.ExitAsync();
        await client.WaitForErrorAsync("Lost the service");

        using var second = await Server.StartAsync(_data.Path, flags);
        var id = (await second.GetAsync("jobs")).GetProperty("jobs").EnumerateArray().Single().Text("id");
        await second.WaitForTrialsAsync(id);
        await second.CancelAsync(id);

        Assert.Equal(await second.Http.GetStringAsync($"/api/v1/jobs/{id}/result?format=tsv"), (await client.ExitAsync()).Succeeded().Output);
    }

    [Fact]
    public async Task With_no_worker_a_job_says_why_it_waits_and_has_no_result()
    {
        using var server = await Server.StartAsync(_data.Path, "--workers", "0", "--listen", $"127.0.0.1:{Scenario.FreePort()}");
        var id = await server.SubmitAsync(LesMis, new { timeLimit = "1ms" });

        Assert.Contains("no worker", await server.Http.GetStringAsync("/readyz"));
        await server.WaitAsync(id, job => job.Text("waiting").Contains("worker"));
        Assert.Matches("waiting .*worker", (await server.RunAsync("jobs", "show", id)).Succeeded().Output);
        await server.Http.GetAsync($"/api/v1/jobs/{id}/result").RefusedAsync(HttpStatusCode.Conflict, "no result yet");
        Assert.Equal("", (await server.CancelAsync(id)).Text("progress"));
        await server.Http.GetAsync($"/api/v1/jobs/{id}/result").RefusedAsync(HttpStatusCode.Conflict, "before it had a result");
        await server.Http.GetAsync($"/api/v1/jobs/{id}/report").RefusedAsync(HttpStatusCode.Conflict, "before it had a result");
    }

    [FactNeeding(Needs.Unix)]
    public async Task A_job_that_is_stopped_during_its_proof_is_not_taken_for_done()
    {
        using var server = await Server.StartAsync(_data.Path);
        var id = (await server.PostAsync(Server.Form("random.edges", RandomGraph(), new { maxTrials = 2, prove = "1h" })).JsonAsync(HttpStatusCode.Accepted)).Text("id");
        await server.WaitAsync(id, job => job.Text("progress").Contains("upperBound"));

        server.Process.Send(Signal.Terminate);

        Assert.Contains($"Job {id} suspended", (await server.Process.ExitAsync()).Succeeded().Error);
    }

    // With no structure to find, the best partition keeps changing, so equal answers mean equal searches.
    private static string RandomGraph()
    {
        var random = new Random(1);
        return string.Concat(Enumerable.Range(0, 450).Select(_ => $"{random.Next(120)} {random.Next(120)}\n"));
    }

    private Task WaitForCheckpointAsync(Server server, string id)
    {
        var path = _data[$"jobs/{id}/checkpoint"];
        var before = File.GetLastWriteTimeUtc(path);
        return server.Process.WaitUntilAsync(() => File.GetLastWriteTimeUtc(path) > before);
    }
}
