using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;

namespace ModCsa.Host.Tests.Service;

/// <summary><c>modcsa serve</c> as a real process on a free loopback port, with the calls that tests make to it.</summary>
internal sealed class Server(Tool process, Uri url, bool ownsProcess = true) : IDisposable
{
    public const string Token = "a-token-for-this-test";

    /// <summary>Options for a job that outlasts any test.</summary>
    public static readonly object Endless = new { timeLimit = "1h" };

    public Tool Process => process;

    public Uri Url => url;

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false }) { BaseAddress = url, Timeout = Tool.Patience };

    public static Task<Server> StartAsync(string data, params string[] flags) => StartAsync([], data, flags);

    /// <param name="launcher">A program, with its arguments, that is given the service's command line to run.</param>
    public static Task<Server> StartAsync(string[] launcher, string data, params string[] flags) =>
        StartAsync(launcher, WithoutToken, data, flags.Contains("--token-file") ? flags : ["--no-token", .. flags]);

    /// <summary>Starts it with no flag about tokens but those given.</summary>
    public static async Task<Server> StartAsync(string[] launcher, Action<ProcessStartInfo> environment, string data, params string[] flags)
    {
        string[] address = flags.Contains("--http") ? [] : ["--http", "127.0.0.1:0"];
        var process = Tool.Start(["serve", "--data", data, .. address, .. flags], start =>
        {
            environment(start);
            foreach (var word in launcher.Reverse())
            {
                start.ArgumentList.Insert(0, start.FileName);
                start.FileName = word;
            }
        });
        try
        {
            var line = await process.WaitForErrorAsync("Serving ");
            return new Server(process, new Uri(line.Split(' ').First(word => word.StartsWith("http", StringComparison.Ordinal))));
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }

    public static void WithoutToken(ProcessStartInfo start) => start.Environment.Remove("MODCSA_TOKEN");

    public static MultipartFormDataContent Form(string name, byte[] graph, object? options = null)
    {
        var form = new MultipartFormDataContent { { new ByteArrayContent(graph), "graph", name } };
        if (options is not null)
        {
            form.Add(new StringContent(options as string ?? JsonSerializer.Serialize(options)), "options");
        }

        return form;
    }

    public static MultipartFormDataContent Form(string name, string graph, object? options = null) => Form(name, Encoding.UTF8.GetBytes(graph), options);

    public static MultipartFormDataContent FormOf(string path, object? options = null) => Form(Path.GetFileName(path), File.ReadAllBytes(path), options);

    /// <summary>The same service, as the holder of another token calls it.</summary>
    public Server As(string? token) =>
        new(process, url, ownsProcess: false) { Http = { DefaultRequestHeaders = { Authorization = token is null ? null : new("Bearer", token) } } };

    public Task<HttpResponseMessage> PostAsync(HttpContent form, string? key = null)
    {
        var request = new HttpRequestMessage(HttpMethod.Post, "/api/v1/jobs") { Content = form };
        if (key is not null)
        {
            request.Headers.Add("Idempotency-Key", key);
        }

        return Http.SendAsync(request);
    }

    public async Task<string> SubmitAsync(string path, object? options = null, string? key = null) =>
        (await PostAsync(FormOf(path, options), key).JsonAsync(HttpStatusCode.Accepted)).Text("id");

    public Task<JsonElement> GetAsync(string path) => Http.GetAsync($"/api/v1/{path}").JsonAsync();

    public Task<JsonElement> CancelAsync(string id) => Http.PostAsync($"/api/v1/jobs/{id}/cancel", null).JsonAsync();

    public Task<HttpResponseMessage> ExtendAsync(string id, object limits) => Http.PostAsJsonAsync($"/api/v1/jobs/{id}/extend", limits);

    public async Task<JsonElement> WaitAsync(string id, Func<JsonElement, bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(40))
        {
            var job = await GetAsync($"jobs/{id}");
            if (condition(job))
            {
                return job;
            }

            Assert.True(job.Text("status") is "queued" or "running" && clock.Elapsed < Tool.Patience, $"{job}\n{process.Error}");
        }
    }

    public Task<JsonElement> WaitForAsync(string id, string status) => WaitAsync(id, job => job.Text("status") == status);

    public Task<JsonElement> WaitForTrialsAsync(string id, long above = 0) => WaitAsync(id, job => job.Trials() > above);

    public async Task<JsonElement> ResultAsync(string id)
    {
        await WaitForAsync(id, "completed");
        return await GetAsync($"jobs/{id}/result");
    }

    /// <summary>Runs a client command against this server.</summary>
    public Task<Outcome> RunAsync(params string[] arguments) => RunWithoutTokenAsync([.. arguments, "--server", url.ToString()]);

    /// <summary>Only a process of its own can be spared a token that the developer has set.</summary>
    public static Task<Outcome> RunWithoutTokenAsync(params string[] arguments) =>
        Environment.GetEnvironmentVariable("MODCSA_TOKEN") is null ? Tool.RunAsync(arguments) : Tool.RunAsync(arguments, WithoutToken);

    public void Dispose()
    {
        Http.Dispose();
        if (ownsProcess)
        {
            process.Dispose();
        }
    }
}

internal static class Answers
{
    public static string Text(this JsonElement json, string key) => json.GetProperty(key).ToString();

    public static long Trials(this JsonElement job) =>
        job.GetProperty("progress") is { ValueKind: JsonValueKind.Object } progress ? progress.GetProperty("trials").GetInt64() : 0;

    public static int SearchesDone(this JsonElement job) =>
        job.GetProperty("progress") is { ValueKind: JsonValueKind.Object } progress ? progress.GetProperty("searches").GetProperty("done").GetInt32() : 0;

    public static async Task<JsonElement> JsonAsync(this Task<HttpResponseMessage> call, HttpStatusCode status = HttpStatusCode.OK)
    {
        using var response = await call;
        var body = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == status, $"{response.StatusCode}: {body}");
        Assert.Equal(status < HttpStatusCode.BadRequest ? "application/json" : "application/problem+json", response.Content.Headers.ContentType?.MediaType);
        return JsonElement.Parse(body);
    }

    /// <summary>Asserts a problem-details answer whose detail holds the fragment, and returns the detail.</summary>
    public static async Task<string> RefusedAsync(this Task<HttpResponseMessage> call, HttpStatusCode status, string fragment)
    {
        var detail = (await call.JsonAsync(status)).Text("detail");
        Assert.Contains(fragment, detail);
        return detail;
    }

    /// <summary>Asserts that two results are the same in everything but timing and who did the work.</summary>
    public static void AssertSameResult(JsonElement expected, JsonElement actual)
    {
        Assert.Equal(Stable(expected), Stable(actual));

        static string[] Stable(JsonElement result) =>
            [.. result.EnumerateObject().Where(key => key.Name is not ("seconds" or "secondsToBest" or "cluster")).Select(key => key.ToString())];
    }
}

/// <summary>One server for the tests that do not stop it or change its limits.</summary>
public sealed class SharedServer : IAsyncLifetime, IDisposable
{
    internal TempFolder Data { get; } = new();

    internal Server Server { get; private set; } = null!;

    public async Task InitializeAsync() => Server = await Server.StartAsync(Data.Path, "--max-upload", "200KB", "--max-memory", "200MB");

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        Server?.Dispose();
        Data.Dispose();
    }
}

[CollectionDefinition(nameof(SharedServer))]
public sealed class SharedServerTests : ICollectionFixture<SharedServer>;
