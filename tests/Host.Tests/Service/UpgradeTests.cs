using System.Net;
using System.Net.Http.Json;
using System.Text.Json;

namespace ModCsa.Host.Tests.Service;

/// <summary>
/// Releases 0.1.0 and 0.2.0 wrote <c>data-v1</c> and <c>data-v2</c>, and gave the tables in their <c>answers</c>. The first holds jobs in every
/// state, and uploads that it misread: times first or last, a key first, triples, one triangle of a matrix, and R's NA. The second holds
/// files that read differently now (a diagonal, months, Windows-1252), a proof that improved its partition, and jobs made with and without tokens.
/// </summary>
public sealed class UpgradeTests : IDisposable
{
    private const string Karate = "1a2a88f0df3b870f";
    private const string KeyFirst = "1a2a88f10c3c67f1";
    private const string Pajek = "1a2a88f1263753d5";
    private const string WithPartitions = "1a2a88f12e7a9ec2";
    private const string Running = "1a2a88f1449230e2";
    private const string Failed = "1a2a88f14be55d88";
    private const string QueuedKeyFirst = "1a2a88f26fdba570";

    private readonly TempFolder _data = new();

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task The_first_releases_jobs_keep_their_results_and_go_on_unless_they_were_misread()
    {
        Copy("data-v1");
        var before = Contents(KeyFirst);
        using var server = await Server.StartAsync(_data.Path);
        var jobs = await JobsAsync(server);
        Assert.Equal(13, jobs.Count);
        Assert.Equal(Karate, await server.SubmitAsync(Tool.Example("karate.edges"), new { maxTrials = 100 }, "version-1"));
        var misread = jobs.Keys.Where(id => jobs[id].GetProperty("misread").GetBoolean()).ToList();
        Assert.Superset(new HashSet<string> { KeyFirst, QueuedKeyFirst }, misread.ToHashSet());
        Assert.Empty(misread.Intersect([Karate, Pajek, WithPartitions, Running, Failed]));
        Assert.Equal(0, jobs[Karate].GetProperty("notes").GetArrayLength());
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_data[$"jobs/{Karate}/inputs"]));
        }

        foreach (var answer in Directory.GetFiles(_data["answers"]).Where(answer => !answer.Contains(Running, StringComparison.Ordinal)))
        {
            var id = Path.GetFileNameWithoutExtension(answer);
            Assert.Equal(File.ReadAllText(answer), await server.Http.GetStringAsync($"/api/v1/jobs/{id}/result?format={Path.GetExtension(answer)[1..]}"));
            Assert.Equal(Score(jobs[id]), (await server.GetAsync($"jobs/{id}/result")).GetProperty("score").GetDouble());
            Assert.StartsWith("node,community\n", await server.Http.GetStringAsync($"/api/v1/jobs/{id}/result?format=csv"));
            Assert.StartsWith("PAR1", await server.Http.GetStringAsync($"/api/v1/jobs/{id}/result?format=parquet"));
        }

        foreach (var id in jobs.Keys.Except(misread))
        {
            // The job no longer depends on any reader.
            File.Delete(_data[$"jobs/{id}/graph"]);
            if (id != Running)
            {
                await server.ExtendAsync(id, new { maxTrials = 120 }).JsonAsync(HttpStatusCode.Accepted);
            }

            Assert.Equal(jobs[id].GetProperty("nodes").GetInt32(), (await server.ResultAsync(id)).GetProperty("membership").GetPropertyCount());
            Assert.Contains(jobs[id].Text("name"), await server.Http.GetStringAsync($"/api/v1/jobs/{id}/report"));
        }

        foreach (var (id, was) in new[] { (WithPartitions, 0.403532), (Running, 0.402977), (Failed, 0.396772) })
        {
            Assert.True(Score(await server.GetAsync($"jobs/{id}")) > was, $"Job {id} did not improve.");
        }

        Assert.Matches($"note +warning: .* misread .* 148 nodes.* resubmit {KeyFirst}", (await server.RunAsync("jobs", "show", KeyFirst)).Succeeded().Output);
        Assert.Equal(["completed", "failed"], [jobs[KeyFirst].Text("status"), jobs[QueuedKeyFirst].Text("status")]);
        await server.ExtendAsync(KeyFirst, new { maxTrials = 120 }).RefusedAsync(HttpStatusCode.Gone, "misread");
        await server.Http.GetAsync($"/api/v1/jobs/{KeyFirst}/report").RefusedAsync(HttpStatusCode.Gone, "resubmit");
        var fresh = (await server.RunAsync("jobs", "resubmit", QueuedKeyFirst)).Succeeded().Output.Trim();
        var upload = _data.Write("key-first.csv", File.ReadAllText(_data[$"jobs/{QueuedKeyFirst}/graph"]));
        Answers.AssertSameResult((await Tool.RunAsync("run", upload, "--max-trials", "20", "--seed", "4", "--json")).Json, await server.ResultAsync(fresh));
        await server.Http.PostAsJsonAsync($"/api/v1/jobs/{KeyFirst}/resubmit", new { sourceColumn = "nobody" }).RefusedAsync(HttpStatusCode.BadRequest, "nobody");
        Assert.Equal(before, Contents(KeyFirst));

        (await Tool.RunAsync("serve", "--data", _data.Path, "--http", "127.0.0.1:0")).Refused("another modcsa serve");
        (await Tool.RunAsync("serve", "--data", _data["other"], "--http", server.Url.Authority)).Refused(server.Url.Authority, "in use");
    }

    [Fact]
    public async Task The_second_releases_folder_opens_whole_under_a_token_that_the_service_makes()
    {
        const string Similarity = "1a2cf57e1d04ed76";
        const string Proven = "1a2cf57e4c0fb48e";
        const string Latin = "1a2cf57ed46db37c";
        const string Endless = "1a2cf57f2faf0351";
        const string QueuedSimilarity = "1a2cf57f8067a1e8";
        Copy("data-v2");

        // Without these, a job is read again from its uploads, as its release read them.
        File.Delete(_data[$"jobs/{Latin}/inputs"]);
        File.Delete(_data[$"jobs/{QueuedSimilarity}/inputs"]);
        using var process = await Server.StartAsync([], PrivacyTests.WithStateIn(_data), _data.Path);
        using var server = process.As(PrivacyTests.SavedToken(_data));
        using var ada = process.As("44162d7579b4bff99d3d0ad3e97d78e861be8cae3ec2d766");
        var jobs = await JobsAsync(server);

        Assert.Equal(7, jobs.Count);
        Assert.Equal([Latin], (await JobsAsync(ada)).Keys);
        await server.WaitForTrialsAsync(Endless, above: jobs[Endless].Trials());
        await server.CancelAsync(Endless);
        Assert.Equal("42", (await server.ResultAsync(QueuedSimilarity)).Text("edges"));
        Assert.Equal(File.ReadAllBytes(_data[$"jobs/{Proven}/certificate"]), await server.Http.GetByteArrayAsync($"/api/v1/jobs/{Proven}/certificate"));
        foreach (var answer in Directory.GetFiles(_data["answers"]))
        {
            var id = Path.GetFileNameWithoutExtension(answer);
            Assert.Equal(File.ReadAllText(answer), await server.Http.GetStringAsync($"/api/v1/jobs/{id}/result?format=tsv"));
            Assert.Contains(jobs[id].Text("name"), await server.Http.GetStringAsync($"/api/v1/jobs/{id}/report"));

            await server.ExtendAsync(id, new { maxTrials = jobs[id].Trials() + 1 }).JsonAsync(HttpStatusCode.Accepted);
            var result = await server.ResultAsync(id);
            Assert.Equal(jobs[id].Text("edges"), result.Text("edges"));
            Assert.True(result.GetProperty("score").GetDouble() >= Score(jobs[id]), $"Job {id} got worse.");
        }

        Assert.Equal("42", (await server.ResultAsync(Similarity)).Text("edges"));
        Assert.Equal("0", (await server.ResultAsync(Proven)).Text("gap"));
    }

    private static async Task<Dictionary<string, JsonElement>> JobsAsync(Server server) =>
        (await server.GetAsync("jobs")).GetProperty("jobs").EnumerateArray().ToDictionary(job => job.Text("id"));

    private static double Score(JsonElement job) => job.GetProperty("progress").GetProperty("score").GetDouble();

    private string[] Contents(string id) => [.. Directory.GetFiles(_data[$"jobs/{id}"]).Order().Select(file => Convert.ToHexString(File.ReadAllBytes(file)))];

    private void Copy(string name)
    {
        var fixture = Path.Combine(Repository.Root, "tests", "Host.Tests", "Service", name);
        foreach (var file in Directory.GetFiles(fixture, "*", SearchOption.AllDirectories))
        {
            var copy = _data[Path.GetRelativePath(fixture, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }
}
