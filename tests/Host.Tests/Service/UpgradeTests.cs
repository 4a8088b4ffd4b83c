using System.Net;
using System.Text.Json;
using ModCsa.Host.Service;
using ModCsa.Host.Service.Jobs;
using ModCsa.Host.Service.Store;

namespace ModCsa.Host.Tests.Service;

/// <summary>
/// Release 0.1.0 wrote <c>data-v1</c>, and gave the tables in its <c>answers</c>. It holds jobs in every state, and uploads that
/// release misread: times first or last, a key first, triples, one triangle of a matrix, and R's NA.
/// </summary>
public sealed class UpgradeTests : IDisposable
{
    private const string Karate = "1a2a88f0df3b870f";
    private const string KeyFirst = "1a2a88f10c3c67f1";
    private const string Pajek = "1a2a88f1263753d5";
    private const string WithPartitions = "1a2a88f12e7a9ec2";
    private const string Cancelled = "1a2a88f1399a8ab1";
    private const string Running = "1a2a88f1449230e2";
    private const string Failed = "1a2a88f14be55d88";
    private const string Queued = "1a2a88f26fdba570";

    private readonly TempFolder _data = new();

    public UpgradeTests()
    {
        var fixture = Path.Combine(Repository.Root, "tests", "Host.Tests", "Service", "data-v1");
        foreach (var file in Directory.GetFiles(fixture, "*", SearchOption.AllDirectories))
        {
            var copy = _data[Path.GetRelativePath(fixture, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task Every_job_keeps_its_result_and_report_and_can_be_extended()
    {
        using var server = await Server.StartAsync(_data.Path);
        var jobs = (await server.GetAsync("jobs")).GetProperty("jobs").EnumerateArray().ToDictionary(job => job.Text("id"));
        Assert.Equal(13, jobs.Count);
        Assert.Equal(Karate, await server.SubmitAsync(Tool.Example("karate.edges"), new { maxTrials = 100 }, "version-1"));

        await server.Process.WaitUntilAsync(() => jobs.Keys.All(id => File.Exists(_data[$"jobs/{id}/inputs"])));
        Assert.Matches("note +warning: .* as release 0.1.0 read them.* 40 nodes", (await server.RunAsync("jobs", "show", KeyFirst)).Succeeded().Output);

        foreach (var answer in Directory.GetFiles(_data["answers"]).Where(answer => !answer.Contains(Running, StringComparison.Ordinal)))
        {
            // The job no longer depends on any reader.
            var id = Path.GetFileNameWithoutExtension(answer);
            File.Delete(_data[$"jobs/{id}/graph"]);
            Assert.Equal(File.ReadAllText(answer), await server.Http.GetStringAsync($"/api/v1/jobs/{id}/result?format={Path.GetExtension(answer)[1..]}"));
            Assert.Equal(Score(jobs[id]), (await server.GetAsync($"jobs/{id}/result")).GetProperty("score").GetDouble());
            Assert.Contains(jobs[id].Text("name"), await server.Http.GetStringAsync($"/api/v1/jobs/{id}/report"));
        }

        foreach (var id in jobs.Keys.Except([Running, Queued]))
        {
            await server.ExtendAsync(id, new { maxTrials = 120 }).JsonAsync(HttpStatusCode.Accepted);
        }

        foreach (var (id, job) in jobs)
        {
            Assert.Equal(job.GetProperty("nodes").GetInt32(), (await server.ResultAsync(id)).GetProperty("membership").GetPropertyCount());
            Assert.Equal("modularity", job.Text("objective"));
        }

        foreach (var (id, was) in new[] { (WithPartitions, 0.403532), (Cancelled, 0.416533), (Running, 0.402977), (Failed, 0.396772) })
        {
            Assert.True(Score(await server.GetAsync($"jobs/{id}")) > was, $"Job {id} did not improve.");
        }

        Assert.Equal(0, (await server.GetAsync($"jobs/{Karate}")).GetProperty("notes").GetArrayLength());
        (await Tool.RunAsync("serve", "--data", _data.Path, "--http", "127.0.0.1:0")).Refused("another modcsa serve");
        (await Tool.RunAsync("serve", "--data", _data["other"], "--http", server.Url.Authority)).Refused(server.Url.Authority, "in use");
    }

    [Fact]
    public async Task When_no_reading_matches_it_says_so_and_loses_nothing()
    {
        var (upload, partition) = (_data[$"jobs/{Pajek}/graph"], _data[$"jobs/{WithPartitions}/fixed"]);
        var original = File.ReadAllText(upload);
        File.WriteAllText(upload, original.Replace("3 4\n", "1 4\n", StringComparison.Ordinal));
        File.WriteAllText(partition, File.ReadAllText(partition).Replace(",b", ",c", StringComparison.Ordinal).Replace(",A", ",B", StringComparison.Ordinal));
        var before = Contents(Pajek);
        using var server = await Server.StartAsync(_data.Path);

        await server.Process.WaitForErrorAsync(line => line.Contains(Pajek) && line.Contains("no reading"));
        await server.Http.GetAsync($"/api/v1/jobs/{WithPartitions}/report").RefusedAsync(HttpStatusCode.Gone, "no reading");
        await server.Http.GetAsync($"/api/v1/jobs/{Pajek}/result?format=tsv").RefusedAsync(HttpStatusCode.Gone, "can still be fetched as JSON");
        await server.ExtendAsync(Pajek, new { maxTrials = 10 }).JsonAsync(HttpStatusCode.Accepted);
        Assert.Contains("no reading", (await server.WaitForAsync(Pajek, "failed")).Text("error"));
        Assert.Equal(before, Contents(Pajek));
        Assert.Equal("2", (await server.GetAsync($"jobs/{Pajek}/result")).Text("communities"));

        File.WriteAllText(upload, original);
        await server.ExtendAsync(Pajek, new { }).JsonAsync(HttpStatusCode.Accepted);
        Assert.Equal(10, (await server.WaitForAsync(Pajek, "completed")).Trials());
    }

    private static double Score(JsonElement job) => job.GetProperty("progress").GetProperty("score").GetDouble();

    private string[] Contents(string id) => [.. Directory.GetFiles(_data[$"jobs/{id}"]).Order().Select(file => Convert.ToHexString(File.ReadAllBytes(file)))];
}
