using System.Net;
using System.Net.Http.Json;

namespace ModCsa.Host.Tests.Service;

public sealed class OwnerTests : IDisposable
{
    private static readonly string Karate = Tool.Example("karate.edges");
    private static readonly string LesMis = Tool.Example("lesmis.edges");
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_job_is_its_owners_and_the_administrators_alone_until_a_token_is_revoked()
    {
        string adasToken, job;
        using (var admin = await StartAsync())
        {
            adasToken = (await admin.RunAsync("tokens", "add", "ada", "--token-file", _folder["token"])).Succeeded().Output.Trim();
            using var ada = admin.As(adasToken);
            using var bo = await AddAsync(admin, "bo");
            using var grace = await AddAsync(admin, "grace", isAdministrator: true);
            job = await ada.SubmitAsync(Karate, Server.Endless, "key");

            Assert.NotEqual(job, await bo.SubmitAsync(LesMis, new { maxTrials = 1 }, "key"));
            Assert.Equal(["bo"], await OwnersAsync(bo, "jobs"));
            Assert.Equal(["bo", "ada"], await OwnersAsync(grace, "jobs"));
            Assert.Equal(["ada"], await OwnersAsync(admin, "jobs?owner=ada"));
            await bo.Http.GetAsync("/api/v1/jobs?owner=ada").RefusedAsync(HttpStatusCode.Forbidden, "administrator");

            var following = Server.FormOf(Karate);
            following.Add(new StringContent(job), "previousJob");
            await bo.PostAsync(following).RefusedAsync(HttpStatusCode.NotFound, "no job");

            // Every route that the service describes, so that a new one cannot be forgotten.
            var routes = (await admin.Http.GetAsync("/openapi/v1.json").JsonAsync()).GetProperty("paths").EnumerateObject()
                .SelectMany(path => path.Value.EnumerateObject().Select(method => (Method: HttpMethod.Parse(method.Name), Path: path.Name))).ToList();
            Assert.True(routes.Count(route => route.Path.Contains("{id}")) >= 8);
            foreach (var (method, path) in routes.Where(route => route.Path.Contains("{id}") || route.Path.Contains("tokens")))
            {
                var request = new HttpRequestMessage(method, path.Replace("{id}", job).Replace("{name}", "ada")) { Content = JsonContent.Create(new { }) };
                await (path.Contains("{id}")
                    ? bo.Http.SendAsync(request).RefusedAsync(HttpStatusCode.NotFound, "no job")
                    : bo.Http.SendAsync(request).RefusedAsync(HttpStatusCode.Forbidden, "administrator"));
            }

            await admin.Http.PostAsJsonAsync("/api/v1/tokens", new { name = "Ada" }).RefusedAsync(HttpStatusCode.Conflict, "taken");
            await admin.Http.PostAsJsonAsync("/api/v1/tokens", new { name = "admin" }).RefusedAsync(HttpStatusCode.Conflict, "taken");
            await admin.Http.PostAsJsonAsync("/api/v1/tokens", new { name = "a\nb" }).RefusedAsync(HttpStatusCode.BadRequest, "letters");
            await admin.Http.PostAsJsonAsync("/api/v1/tokens", new { name = 7 }).RefusedAsync(HttpStatusCode.BadRequest, "JSON");
            await admin.Http.PostAsync("/api/v1/tokens", new StringContent("ada")).RefusedAsync(HttpStatusCode.UnsupportedMediaType, "JSON");
            await admin.Http.PostAsJsonAsync<object?>("/api/v1/tokens", null).RefusedAsync(HttpStatusCode.BadRequest, "letters");
            (await admin.RunAsync("tokens", "revoke", "..", "--token-file", _folder["token"])).Refused("letters");
            Assert.Matches("grace +administrator", (await admin.RunAsync("tokens", "list", "--token-file", _folder["token"])).Succeeded().Output);
        }

        (await Server.RunWithoutTokenAsync("serve", "--data", _folder["data"], "--http", "127.0.0.1:0", "--no-token")).Refused("named tokens");
        Assert.DoesNotContain(Directory.GetFiles(_folder["data"]), file => File.ReadAllText(file).Contains(adasToken));

        using var again = await StartAsync();
        using var owner = again.As(adasToken);
        using var browser = again.As(null);
        browser.Http.DefaultRequestHeaders.Add("Cookie", (await owner.Http.PostAsync("/api/v1/session", null)).Headers.GetValues("Set-Cookie").Single().Split(';')[0]);
        Assert.Equal("ada", (await browser.GetAsync("session")).Text("name"));
        using var events = await owner.Http.GetAsync($"/api/v1/jobs/{job}/events", HttpCompletionOption.ResponseHeadersRead);

        (await again.RunAsync("tokens", "revoke", "ada", "--token-file", _folder["token"])).Succeeded();

        await events.Content.ReadAsStringAsync().WaitAsync(Tool.Patience);
        await owner.Http.GetAsync("/api/v1/jobs").RefusedAsync(HttpStatusCode.Unauthorized, "revoked");
        await browser.Http.GetAsync("/api/v1/jobs").RefusedAsync(HttpStatusCode.Unauthorized, "needs a token");
        using var renewed = await AddAsync(again, "ada");
        Assert.Equal("running", (await renewed.GetAsync($"jobs/{job}")).Text("status"));
    }

    [Fact]
    public async Task One_owners_jobs_neither_starve_nor_lock_out_anothers()
    {
        using var admin = await StartAsync("--max-running", "2", "--max-queued", "2", "--workers", "1");
        Assert.Contains("on 1 worker and", admin.Process.Error);
        using var ada = await AddAsync(admin, "ada");
        using var bo = await AddAsync(admin, "bo");
        var adas = new List<string>();
        while (adas.Count < 4)
        {
            adas.Add(await ada.SubmitAsync(LesMis, Server.Endless));
        }

        await ada.WaitForTrialsAsync(adas[1]);
        await ada.PostAsync(Server.FormOf(LesMis)).RefusedAsync(HttpStatusCode.TooManyRequests, "--max-queued");

        await bo.WaitForAsync(await bo.SubmitAsync(Karate, new { maxTrials = 20 }), "completed");

        // The job that made room is the next to run, and has lost nothing.
        await admin.Process.WaitForErrorAsync($"Job {adas[1]} suspended");
        await ada.WaitForAsync(adas[1], "running");
        var total = (await ada.CancelAsync(adas[1])).Trials() + 10;
        foreach (var other in adas.Except([adas[1]]))
        {
            await ada.CancelAsync(other);
        }

        await ada.ExtendAsync(adas[1], new { maxTrials = total }).JsonAsync(HttpStatusCode.Accepted);
        Answers.AssertSameResult((await Tool.RunAsync("run", LesMis, "--max-trials", $"{total}", "--json")).Json, await ada.ResultAsync(adas[1]));
    }

    private static async Task<string[]> OwnersAsync(Server server, string query) =>
        [.. (await server.GetAsync(query)).GetProperty("jobs").EnumerateArray().Select(job => job.Text("owner"))];

    private static async Task<Server> AddAsync(Server admin, string name, bool isAdministrator = false) =>
        admin.As((await admin.Http.PostAsJsonAsync("/api/v1/tokens", new { name, isAdministrator }).JsonAsync(HttpStatusCode.Created)).Text("token"));

    private async Task<Server> StartAsync(params string[] flags)
    {
        var server = await Server.StartAsync(_folder["data"], ["--token-file", _folder.Write("token", Server.Token), .. flags]);
        server.Http.DefaultRequestHeaders.Authorization = new("Bearer", Server.Token);
        return server;
    }
}
