using System.Diagnostics;
using System.Net;

namespace ModCsa.Host.Tests.Service;

/// <summary>The data folder is a disk of 3 MB, in a mount namespace that ends with the test.</summary>
public sealed class FullDiskTests : IDisposable
{
    private static readonly string Karate = Tool.Example("karate.edges");
    private static readonly string LesMis = Tool.Example("lesmis.edges");
    private readonly TempFolder _folder = new();
    private readonly Process _holder;

    public FullDiskTests()
    {
        const string Script = "mount -t tmpfs -o size=3m tmpfs \"$0\" && echo mounted && read end";
        _holder = Process.Start(new ProcessStartInfo("unshare", ["--map-root-user", "--mount", "sh", "-c", Script, _folder.Path])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;
        Assert.Equal("mounted", _holder.StandardOutput.ReadLine());
    }

    public void Dispose()
    {
        _holder.StandardInput.Close();
        _holder.WaitForExit();
        _holder.Dispose();
        _folder.Dispose();
    }

    [FactNeeding(Needs.Mounts)]
    public async Task Jobs_wait_for_room_and_then_carry_on()
    {
        using var server = await StartAsync("--max-running", "1");
        var first = await server.SubmitAsync(Karate, Server.Endless);
        var second = await server.SubmitAsync(LesMis, new { maxTrials = 30 });
        await server.WaitForTrialsAsync(first);

        Fill();
        await server.Http.GetAsync("/readyz").RefusedAsync(HttpStatusCode.ServiceUnavailable, "full");
        await server.PostAsync(Server.FormOf(Karate)).RefusedAsync(HttpStatusCode.InsufficientStorage, "full");
        await DeleteAsync(server, first);
        Assert.Equal("queued", (await server.WaitAsync(second, job => job.Text("waiting").Contains("full"))).Text("status"));

        File.Delete(OnDisk("filler"));
        Answers.AssertSameResult((await Tool.RunAsync("run", LesMis, "--max-trials", "30", "--json")).Json, await server.ResultAsync(second));
        Assert.Equal("ok\n", await server.Http.GetStringAsync("/readyz"));

        // A search that ends on a full disk keeps its result until there is room. It cannot end before the service runs on.
        var third = await server.SubmitAsync(LesMis, new { timeLimit = "2s" });
        await server.WaitForTrialsAsync(third);
        server.Process.Send(Signal.Stop);
        Fill();
        server.Process.Send(Signal.Continue);
        var waiting = await server.WaitAsync(third, job => job.Text("waiting").Contains("waits to save") || job.Text("status") == "completed");
        File.Delete(OnDisk("filler"));
        Assert.Equal(waiting.Trials(), (await server.WaitForAsync(third, "completed")).Trials());
        Assert.StartsWith("node,community", await server.Http.GetStringAsync($"/api/v1/jobs/{third}/result?format=csv"));
    }

    [FactNeeding(Needs.Mounts)]
    public async Task A_plan_that_cannot_save_its_searches_waits_for_room_and_keeps_those_that_it_saved()
    {
        using var server = await StartAsync();
        var id = (await server.RunAsync("submit", "study", Karate, "--runs", "100000", "--max-trials", "5")).Succeeded().Output.Trim();
        await server.WaitAsync(id, job => job.SearchesDone() > 0);

        Fill();
        await server.WaitAsync(id, job => job.Text("waiting").Contains("full"));
        var saved = await RunsAsync();
        File.Delete(OnDisk("filler"));
        await server.WaitAsync(id, job => job.Text("waiting") == "" && job.SearchesDone() > saved + 500);
        await server.CancelAsync(id);

        Assert.InRange(saved, 1, await RunsAsync() - 1);

        async Task<int> RunsAsync() => (await server.GetAsync($"jobs/{id}/result")).GetProperty("rows")[0].GetProperty("runs").GetInt32();
    }

    [FactNeeding(Needs.Mounts)]
    public async Task Cancelling_deleting_and_starting_work_while_all_free_room_is_taken()
    {
        var ids = new List<string>();
        using (var server = await StartAsync("--max-running", "1"))
        {
            while (ids.Count < 30)
            {
                ids.Add(await server.SubmitAsync(Karate, Server.Endless));
            }

            await server.WaitForTrialsAsync(ids[0]);
            foreach (var id in Enumerable.Reverse(ids))
            {
                Fill();
                Assert.Equal("cancelled", (await server.CancelAsync(id)).Text("status"));
            }

            // The one that was running keeps its result, in memory and then on the disk.
            var table = await server.Http.GetStringAsync($"/api/v1/jobs/{ids[0]}/result?format=tsv");
            Assert.Contains("only in memory", (await server.GetAsync($"jobs/{ids[0]}")).Text("waiting"));
            File.Delete(OnDisk("filler"));
            await server.Process.WaitUntilAsync(() => File.Exists(OnDisk($"jobs/{ids[0]}/result.json")));
            Assert.Equal(table, await server.Http.GetStringAsync($"/api/v1/jobs/{ids[0]}/result?format=tsv"));
            server.Process.Send(Signal.Terminate);
            (await server.Process.ExitAsync()).Succeeded();
        }

        Fill();
        using (var server = await StartAsync())
        {
            Assert.Equal(30, (await server.GetAsync("jobs?status=cancelled")).GetProperty("jobs").GetArrayLength());
            foreach (var id in ids[..10])
            {
                Fill();
                await DeleteAsync(server, id);
            }

            server.Process.Send(Signal.Terminate);
            (await server.Process.ExitAsync()).Succeeded();
        }

        // The folder of an earlier release has no reserve. A deletion holds even if the service is killed before the database can record it.
        File.Delete(OnDisk("reserve"));
        Fill();
        using (var server = await StartAsync())
        {
            await DeleteAsync(server, ids[10]);
        }

        File.Delete(OnDisk("filler"));
        using var last = await StartAsync();
        Assert.Equal(ids[11..], (await last.GetAsync("jobs")).GetProperty("jobs").EnumerateArray().Select(job => job.Text("id")).Reverse());
        Assert.Empty(Directory.GetFileSystemEntries(OnDisk("staging")));
        await last.ResultAsync(await last.SubmitAsync(Karate, new { maxTrials = 1 }));
    }

    private async Task DeleteAsync(Server server, string id)
    {
        Assert.Equal(HttpStatusCode.NoContent, (await server.Http.DeleteAsync($"/api/v1/jobs/{id}")).StatusCode);
        await server.Http.GetAsync($"/api/v1/jobs/{id}").RefusedAsync(HttpStatusCode.NotFound, "no job");
        Assert.False(Directory.Exists(OnDisk($"jobs/{id}")));
    }

    private Task<Server> StartAsync(params string[] flags) =>
        Server.StartAsync(["nsenter", "--target", $"{_holder.Id}", "--user", "--mount", "--preserve-credentials"], _folder.Path, flags);

    private string OnDisk(string name) => $"/proc/{_holder.Id}/root{_folder[name]}";

    private void Fill()
    {
        using var file = new FileStream(OnDisk("filler"), FileMode.Append, FileAccess.Write, FileShare.None, bufferSize: 0);
        Assert.Throws<IOException>(() => Enumerable.Range(0, 1000).ToList().ForEach(_ => file.Write(new byte[4096])));
    }
}
