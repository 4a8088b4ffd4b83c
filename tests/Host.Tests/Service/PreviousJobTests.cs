using System.Net;

namespace ModCsa.Host.Tests.Service;

[Collection(nameof(SharedServer))]
public sealed class PreviousJobTests(SharedServer shared) : IDisposable
{
    private readonly Server _server = shared.Server;
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_job_follows_an_earlier_job_or_a_file_as_run_does()
    {
        var before = _folder.Write("before.edges", string.Join('\n', Cliques.Apart(3, 5)));
        var after = _folder.Write("after.edges", string.Join('\n', Cliques.Apart(4, 5).Where(edge => edge[1] != '0')));
        var types = _folder.Write("types.csv", "cell,type\nc0n0,T\nc1n0,B\nc2n0,NK\n");
        var first = (await _server.RunAsync("submit", before, "--previous", types, "--max-trials", "5", "--json")).Json.Text("id");
        _folder.Write("first.json", (await _server.ResultAsync(first)).ToString());

        var second = (await _server.RunAsync("submit", after, "--previous-job", first, "--max-trials", "5", "--json")).Json.Text("id");
        (await _server.Http.DeleteAsync($"/api/v1/jobs/{first}")).EnsureSuccessStatusCode();

        var result = await _server.ResultAsync(second);
        Answers.AssertSameResult((await Tool.RunAsync("run", after, "--previous", _folder["first.json"], "--max-trials", "5", "--json")).Json, result);
        Assert.Contains("c2n4\t1\tNK\n", await _server.Http.GetStringAsync($"/api/v1/jobs/{second}/result?format=tsv"));
        Assert.Contains("departed from T", await _server.Http.GetStringAsync($"/api/v1/jobs/{second}/report"));
    }

    [Fact]
    public async Task A_previous_job_must_be_an_ended_search_of_the_same_network()
    {
        var karate = Tool.Example("karate.edges");
        var job = await _server.SubmitAsync(karate, Server.Endless);
        await _server.WaitForTrialsAsync(job);

        await FollowAsync(karate, job).RefusedAsync(HttpStatusCode.Conflict, "still running");
        await _server.CancelAsync(job);
        await _server.WaitForAsync(job, "cancelled");
        await FollowAsync(Tool.Example("lesmis.edges"), job).RefusedAsync(HttpStatusCode.BadRequest, "wrong file");
        await FollowAsync(karate, "no-such-job").RefusedAsync(HttpStatusCode.NotFound, "no job");
        var followed = await _server.ResultAsync((await FollowAsync(karate, job).JsonAsync(HttpStatusCode.Accepted)).Text("id"));
        Assert.Equal("0", followed.GetProperty("changes").Text("arrived"));
    }

    private Task<HttpResponseMessage> FollowAsync(string graph, string job)
    {
        var form = Server.FormOf(graph, new { maxTrials = 2 });
        form.Add(new StringContent(job), "previousJob");
        return _server.PostAsync(form);
    }
}
