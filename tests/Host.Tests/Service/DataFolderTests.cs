using System.Net;

namespace ModCsa.Host.Tests.Service;

/// <summary>What happens to the data folder: it loses files, is bounded and is backed up.</summary>
public sealed class DataFolderTests : IDisposable
{
    private static readonly string Karate = Tool.Example("karate.edges");
    private static readonly string LesMis = Tool.Example("lesmis.edges");
    private readonly TempFolder _folder = new();

    private string Data => _folder["data"];

    public void Dispose() => _folder.Dispose();

    [FactNeeding(Needs.Unix)]
    public async Task A_deleted_file_is_named_and_what_is_left_is_kept()
    {
        string[] ids = new string[4];
        using (var server = await Server.StartAsync(Data))
        {
            for (var index = 0; index < ids.Length; index++)
            {
                await server.WaitForAsync(ids[index] = await server.SubmitAsync(Karate, new { maxTrials = 5 }), "completed");
            }

            var table = await server.Http.GetStringAsync($"/api/v1/jobs/{ids[0]}/result?format=tsv");
            Delete(ids[0], "checkpoint*");
            await server.Http.GetAsync($"/api/v1/jobs/{ids[0]}/report").RefusedAsync(HttpStatusCode.Gone, "missing 'checkpoint'");
            await server.ExtendAsync(ids[0], new { maxTrials = 9 }).RefusedAsync(HttpStatusCode.Gone, "missing 'checkpoint'");
            Assert.Equal("5", (await server.ResultAsync(ids[0])).Text("trials"));

            // Each of these can be made again from the others.
            Delete(ids[1], "result.json");
            File.WriteAllBytes(Path.Combine(Data, "jobs", ids[1], "inputs"), File.ReadAllBytes(Path.Combine(Data, "jobs", ids[1], "inputs"))[..^40]);
            Assert.Equal(table, await server.Http.GetStringAsync($"/api/v1/jobs/{ids[1]}/result?format=tsv"));
            Assert.Equal("5", (await server.ResultAsync(ids[1])).Text("trials"));

            Delete(ids[2], "inputs");
            File.WriteAllText(Path.Combine(Data, "jobs", ids[2], "graph"), "a b\n");
            await server.Http.GetAsync($"/api/v1/jobs/{ids[2]}/report").RefusedAsync(HttpStatusCode.Gone, "no reading");
            await server.ExtendAsync(ids[2], new { maxTrials = 9 }).JsonAsync(HttpStatusCode.Accepted);
            await server.WaitForAsync(ids[2], "failed");
            Assert.Equal("5", (await server.GetAsync($"jobs/{ids[2]}/result")).Text("trials"));
            Delete(ids[2], "graph");
            await server.Http.GetAsync($"/api/v1/jobs/{ids[2]}/result?format=tsv").RefusedAsync(HttpStatusCode.Gone, "missing 'graph'");

            Directory.Delete(Path.Combine(Data, "jobs", ids[3]), recursive: true);
            await server.Http.GetAsync($"/api/v1/jobs/{ids[3]}/result").RefusedAsync(HttpStatusCode.Gone, $"jobs/{ids[3]} is missing");

            Array.ForEach(Directory.GetFiles(Data, "jobs.db*"), File.Delete);
            await server.WaitForAsync(await server.SubmitAsync(Karate, new { maxTrials = 5 }), "completed");
            await server.Process.WaitForErrorAsync("jobs.db was deleted");
        }

        using (var server = await Server.StartAsync(Data))
        {
            Assert.Equal(5, (await server.GetAsync("jobs")).GetProperty("jobs").GetArrayLength());
            Assert.Contains(ids[3], server.Process.Error);
        }

        Array.ForEach(Directory.GetFiles(Data, "jobs.db*"), File.Delete);
        Directory.Move(Path.Combine(Data, "jobs", ids[1]), Path.Combine(Data, "staging", ids[1]));
        var left = Directory.GetFiles(Data, "*", SearchOption.AllDirectories);
        (await Tool.RunAsync("serve", "--data", Data, "--http", "127.0.0.1:0")).Refused("4 jobs", "jobs.db is missing");
        Assert.Equal(left, Directory.GetFiles(Data, "*", SearchOption.AllDirectories));

        void Delete(string id, string pattern) => Array.ForEach(Directory.GetFiles(Path.Combine(Data, "jobs", id), pattern), File.Delete);
    }

    [Fact]
    public async Task Ended_jobs_are_deleted_past_their_age_or_the_folders_size_and_running_ones_never()
    {
        var ids = new List<string>();
        string endless;
        using (var server = await Server.StartAsync(Data, "--max-data", "40KB"))
        {
            endless = await server.SubmitAsync(Karate, Server.Endless);
            while (ids.Count < 12)
            {
                ids.Add(await server.SubmitAsync(LesMis, new { maxTrials = 1 }));
                await server.WaitForAsync(ids[^1], "completed");
            }

            await server.PostAsync(Server.Form("large.edges", $"a b\n#{new string('-', 40_000)}\n")).RefusedAsync(HttpStatusCode.InsufficientStorage, "--max-data");
            var kept = (await server.GetAsync("jobs?status=completed")).GetProperty("jobs").EnumerateArray().Select(job => job.Text("id")).Reverse().ToList();
            Assert.InRange(kept.Count, 2, 8);
            Assert.Equal(ids[^kept.Count..], kept);
            Assert.InRange(Directory.GetFiles(Path.Combine(Data, "jobs"), "*", SearchOption.AllDirectories).Sum(file => new FileInfo(file).Length), 25_000, 40_000);
        }

        using var later = await Server.StartAsync(Data, "--keep", "1ms");
        await later.Process.WaitUntilAsync(() => Directory.GetDirectories(Path.Combine(Data, "jobs")).Length == 1);
        Assert.Equal(endless, (await later.GetAsync("jobs")).GetProperty("jobs").EnumerateArray().Single().Text("id"));
    }

    [Fact]
    public async Task A_backup_taken_while_jobs_run_and_change_is_restored()
    {
        using var server = await Server.StartAsync(Data, "--checkpoint-every", "10ms");
        var running = await server.SubmitAsync(LesMis, Server.Endless);
        var changing = await server.SubmitAsync(Karate, new { maxTrials = 1 });
        await server.Process.WaitUntilAsync(() => File.Exists(Path.Combine(Data, "jobs", running, "checkpoint.prev")));
        var backups = Task.Run(async () =>
        {
            for (var copy = 0; copy < 8; copy++)
            {
                (await Tool.RunAsync("backup", Data, _folder[$"copy-{copy}"])).Succeeded();
            }
        });
        for (var trials = 2; !backups.IsCompleted; trials++)
        {
            await server.WaitForAsync(changing, "completed");
            await server.ExtendAsync(changing, new { maxTrials = trials }).JsonAsync(HttpStatusCode.Accepted);
            await server.Http.DeleteAsync($"/api/v1/jobs/{await server.SubmitAsync(Karate)}");
        }

        await backups;
        await server.CancelAsync(running);
        foreach (var copy in Directory.GetDirectories(_folder.Path, "copy-*"))
        {
            using var data = Host.Service.Store.DataFolder.Open(copy, Assert.Fail);
            Assert.All(data.Store.Page(null, null, null, 100), job => Assert.True(File.Exists(data.Files(job.Id).Inputs)));
            if (data.Store.Find(changing)!.Job is { IsFinished: true } ended)
            {
                Assert.Equal($"{ended.Progress!.Trials}", System.Text.Json.JsonElement.Parse(File.ReadAllText(data.Files(changing).Result)).Text("trials"));
            }
        }

        (await Tool.RunAsync("backup", Data, _folder["copy-7"])).Refused("exists");
        (await Tool.RunAsync("backup", _folder["nowhere"], _folder["copy-8"])).Refused("no jobs.db");
        using var restored = await Server.StartAsync(_folder["copy-7"]);
        await restored.WaitForTrialsAsync(running);
        var total = (await restored.CancelAsync(running)).Trials() + 10;
        await restored.ExtendAsync(running, new { maxTrials = total }).JsonAsync(HttpStatusCode.Accepted);
        Answers.AssertSameResult((await Tool.RunAsync("run", LesMis, "--max-trials", $"{total}", "--json")).Json, await restored.ResultAsync(running));
        Assert.DoesNotContain("began again", (await restored.GetAsync($"jobs/{running}")).Text("notes"));
    }
}
