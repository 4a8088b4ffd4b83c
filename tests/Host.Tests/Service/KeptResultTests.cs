using System.Net;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using ModCsa.Bounds;
using ModCsa.Formats.Checkpoints;
using ModCsa.Host.Service;
using ModCsa.Host.Service.Jobs;
using ModCsa.Host.Service.Migrations;
using ModCsa.Host.Service.Store;
using ModCsa.Host.Tests.Cluster;
using ModCsa.Searching;

namespace ModCsa.Host.Tests.Service;

/// <summary>What a job has found can be fetched however it was stopped, and only gets better.</summary>
public sealed class KeptResultTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Extending_and_cancelling_keeps_the_provers_partition_and_its_certificate()
    {
        // One trial does not find this graph's best partition, and the prover does.
        var graph = Path.Combine(Repository.Root, "tests", "Host.Tests", "Service", "data-v2", "jobs", "1a2cf57e4c0fb48e", "graph");
        using var server = await Server.StartAsync(_folder["data"], "--max-running", "1");
        var id = await server.SubmitAsync(graph, new { maxTrials = 1, prove = "1m" });
        var proven = await server.ResultAsync(id);
        Assert.Equal("0", proven.Text("gap"));

        await server.ExtendAsync(id, Server.Endless).JsonAsync(HttpStatusCode.Accepted);
        await server.WaitForAsync(id, "running");
        await AssertKeptAsync(await server.CancelAsync(id));

        // And when it is cancelled before it gets its turn.
        await server.WaitForAsync(await server.SubmitAsync(graph, Server.Endless), "running");
        await server.ExtendAsync(id, Server.Endless).JsonAsync(HttpStatusCode.Accepted);
        await AssertKeptAsync(await server.CancelAsync(id));

        async Task AssertKeptAsync(JsonElement job)
        {
            File.WriteAllBytes(_folder["proof"], await server.Http.GetByteArrayAsync($"/api/v1/jobs/{id}/certificate"));
            var verified = (await Tool.RunAsync("verify", graph, _folder["proof"], "--json")).Json;
            foreach (var now in new[] { job.GetProperty("progress"), await server.GetAsync($"jobs/{id}/result"), verified })
            {
                Assert.Equal(proven.GetProperty("score").GetDouble(), now.GetProperty("score").GetDouble(), 12);
                Assert.Equal(proven.GetProperty("upperBound").GetDouble(), now.GetProperty("upperBound").GetDouble(), 12);
            }
        }
    }

    [Fact]
    public async Task A_job_that_is_cancelled_in_its_first_trial_has_every_download()
    {
        var graph = Tool.Example("karate.edges");
        using var server = await Server.StartAsync(_folder["data"], "--workers", "0", "--listen", $"127.0.0.1:{Scenario.FreePort()}");
        var id = await server.SubmitAsync(graph, Server.Endless);
        await server.CancelAsync(id);

        // No client can time a cancellation to fall inside a trial, so this leaves the checkpoint and the progress that one does.
        var files = new JobFiles(_folder[$"data/jobs/{id}"]);
        using var store = CheckpointStore.Open(files.Checkpoint, Assert.Fail);
        var search = ResumableSearch.Open(InputsFile.Read(files.Inputs)!.Graph, new SearchOptions(), store);
        var partial = search.Problem.CreateRunner().Finish(search.Problem.Reduction.Reduce([.. Enumerable.Range(0, 34)]));
        search.Search.Absorb(new TrialResult(0, partial, 0, 0, Interrupted: true));
        search.Save(search.Snapshot());
        var progress = JobProgress.From(search.Search.Progress(TimeSpan.Zero));
        using var database = Database.Connection(_folder["data/jobs.db"], SqliteOpenMode.ReadWrite, pooled: false);
        database.Open();
        Database.Execute(database, "UPDATE jobs SET progress = ?1", JsonSerializer.Serialize(progress, JsonSerializerOptions.Web));

        string[] formats = ["json", "tsv", "csv", "parquet", "clu", "graphml", "gexf", "gml"];
        foreach (var route in formats.Select(format => $"result?format={format}").Concat(["report", "figure", "history"]))
        {
            Assert.NotEmpty(await server.Http.GetByteArrayAsync($"/api/v1/jobs/{id}/{route}"));
        }

        File.WriteAllText(_folder["found.tsv"], await server.Http.GetStringAsync($"/api/v1/jobs/{id}/result?format=tsv"));
        var scored = (await Tool.RunAsync("score", graph, _folder["found.tsv"], "--json")).Json;
        Assert.Equal(progress.Score!.Value, scored.GetProperty("score").GetDouble(), 12);
    }

    [Fact]
    public void A_proof_claims_memory_and_at_most_a_quarter_of_the_services_for_its_stars()
    {
        var limits = new ServiceLimits(UploadBytes: 1, Queued: 1, Running: 1, MemoryBytes: 400_000_000);

        Assert.Equal(1000, JobMemory.Claimed(Job(1000, "seed"), limits));
        Assert.Equal(1000 + ProofMemory.Least(1000, 5000, isSigned: false) + 100_000_000, JobMemory.Claimed(Job(1000, "prove"), limits));
        Assert.Equal(limits.MemoryBytes, JobMemory.Claimed(Job(390_000_000, "prove"), limits));

        static StoredJob Job(long searchBytes, string option)
        {
            var options = new Dictionary<string, string> { [option] = "1" };
            var job = new Job { Id = "", Name = "", Options = options, Nodes = 1000, Edges = 5000 };
            return new StoredJob(job, options, new UploadNames([], null), searchBytes, null, "");
        }
    }

    [Fact]
    public void A_misread_jobs_communities_of_edges_become_a_table()
    {
        var json = """{"edgeMembership": [{"source": "a", "target": "b", "community": 1}, {"source": "b", "target": "c", "community": 0}]}"""u8;
        using var table = new MemoryStream();

        MisreadResult.Write(table, Formats.Writers.ResultFormat.Csv, new MemoryStream(json.ToArray()));

        Assert.Equal("source,target,community\na,b,1\nb,c,0\n"u8, table.ToArray());
    }
}
