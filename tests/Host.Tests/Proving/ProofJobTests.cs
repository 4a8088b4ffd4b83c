using System.Net;
using ModCsa.Host.Tests.Service;

namespace ModCsa.Host.Tests.Proving;

[Collection(nameof(SharedServer))]
public sealed class ProofJobTests(SharedServer shared)
{
    private static readonly string Karate = Tool.Example("karate.edges");
    private readonly Server _server = shared.Server;

    [Fact]
    public async Task A_job_gives_its_certificate_and_every_format_holds_the_partition_that_the_prover_found()
    {
        using var folder = new TempFolder();
        var job = await _server.RunAsync("submit", Karate, "--method", "paper", "--max-trials", "1", "--prove", "2m", "--wait", "--json",
            "--certificate", folder["k.proof"], "-o", folder["k.tsv"]);
        Assert.True(job.Json.GetProperty("optimal").GetBoolean());
        Assert.True(job.Json.GetProperty("proof").GetProperty("improvedPartition").GetBoolean());
        Assert.Contains("score 0.419790 with 4 communities, proven optimal", job.Error);
        Assert.Contains("Proven exactly", (await Tool.RunAsync("verify", Karate, folder["k.proof"])).Output);
        Assert.Equal(job.Json.Text("score"), (await Tool.RunAsync("score", Karate, folder["k.tsv"], "--json")).Json.Text("score"));
    }

    [Fact]
    public async Task A_job_without_a_proof_has_no_certificate()
    {
        var id = await _server.SubmitAsync(Karate, new { maxTrials = 2 });
        await _server.ResultAsync(id);
        await _server.Http.GetAsync($"/api/v1/jobs/{id}/certificate").RefusedAsync(HttpStatusCode.Conflict, "prove");
    }

    [Fact]
    public async Task A_job_that_is_cancelled_during_its_proof_keeps_the_bound_so_far()
    {
        using var folder = new TempFolder();
        var id = await _server.SubmitAsync(folder.Write("hard.edges", RandomNetwork.Of(300, 1200).ToText()), new { maxTrials = 2, prove = "1h" });
        await _server.WaitAsync(id, job => job.Trials() > 0 && job.GetProperty("progress").TryGetProperty("upperBound", out _));
        await _server.Http.GetAsync($"/api/v1/jobs/{id}/certificate").RefusedAsync(HttpStatusCode.Conflict, "yet");
        await _server.CancelAsync(id);
        var progress = (await _server.WaitForAsync(id, "cancelled")).GetProperty("progress");
        Assert.Equal(progress.Text("upperBound"), (await _server.GetAsync($"jobs/{id}/result")).Text("upperBound"));
    }
}
