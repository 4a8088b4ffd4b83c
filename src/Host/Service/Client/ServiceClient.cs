using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Text.Json;
using ModCsa.Client;
using ModCsa.Host.Service.Api;
using ModCsa.Host.Service.Operations;
using ModCsa.Host.Service.Store;
using ModCsa.Host.Shell;

namespace ModCsa.Host.Service.Client;

/// <summary>The routes of the API, with the types that they take and give.</summary>
internal sealed class ServiceClient(ServiceConnection service) : IDisposable
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerOptions.Web) { RespectRequiredConstructorParameters = true };

    // Several times the interval at which the service repeats itself on a quiet stream.
    private static readonly TimeSpan Silence = TimeSpan.FromMinutes(1);

    /// <inheritdoc cref="ServiceConnection.SubmitAsync"/>
    public async Task<Job> SubmitAsync(Func<HttpContent> content, string key, CancellationToken stop) =>
        Parse<Job>(await service.SubmitAsync(content, key, stop));

    public Task<Job> GetAsync(string id, CancellationToken stop) => ReadAsync<Job>(new(HttpMethod.Get, JobPath(id)), stop);

    public Task<JobPage> ListAsync(string? owner, string? status, string? before, int limit, CancellationToken stop) => ReadAsync<JobPage>(
        new(HttpMethod.Get, $"jobs?limit={limit}{Parameter("owner", owner)}{Parameter("status", status)}{Parameter("before", before)}"), stop);

    public Task<Job> CancelAsync(string id, CancellationToken stop) => ReadAsync<Job>(new(HttpMethod.Post, $"{JobPath(id)}/cancel"), stop);

    public Task<Job> ExtendAsync(string id, IReadOnlyDictionary<string, string> limits, CancellationToken stop) =>
        ReadAsync<Job>(new(HttpMethod.Post, $"{JobPath(id)}/extend") { Content = JsonContent.Create(limits) }, stop);

    public Task<Job> ResubmitAsync(string id, IReadOnlyDictionary<string, string> options, CancellationToken stop) =>
        ReadAsync<Job>(new(HttpMethod.Post, $"{JobPath(id)}/resubmit") { Content = JsonContent.Create(options) }, stop);

    public async Task DeleteAsync(string id, CancellationToken stop) => (await service.SendAsync(new(HttpMethod.Delete, JobPath(id)), stop)).Dispose();

    public Task<NamedToken> AddTokenAsync(string name, bool isAdministrator, CancellationToken stop) =>
        ReadAsync<NamedToken>(new(HttpMethod.Post, "tokens") { Content = JsonContent.Create(new TokenRequest(name, isAdministrator)) }, stop);

    public Task<NamedToken[]> ListTokensAsync(CancellationToken stop) => ReadAsync<NamedToken[]>(new(HttpMethod.Get, "tokens"), stop);

    public async Task RevokeTokenAsync(string name, CancellationToken stop) =>
        (await service.SendAsync(new(HttpMethod.Delete, $"tokens/{TokenStore.Checked(name)}"), stop)).Dispose();

    public async Task DeliverAsync(string id, IEnumerable<Delivery> deliveries, CancellationToken stop)
    {
        foreach (var (wanted, take) in deliveries)
        {
            var query = $"format={Uri.EscapeDataString(wanted.Format)}{Parameter("outputFormat", wanted.FolderFormat)}";
            take(await service.ReadAsync(new(HttpMethod.Get, $"{JobPath(id)}/{wanted.Route}?{query}"), stop));
        }
    }

    /// <summary>Follows a job to its end. Jobs outlive restarts of the service, so this does too.</summary>
    public async Task<Job> FollowAsync(string id, Action<Job> show, CancellationToken stop)
    {
        for (var warned = false; ; await Task.Delay(ServiceConnection.RetryAfter, stop))
        {
            using var watchdog = CancellationTokenSource.CreateLinkedTokenSource(stop);
            try
            {
                watchdog.CancelAfter(Silence);
                using var response = await service.SendAsync(new(HttpMethod.Get, $"{JobPath(id)}/events"), watchdog.Token, HttpCompletionOption.ResponseHeadersRead);
                var events = SseParser.Create(await response.Content.ReadAsStreamAsync(watchdog.Token), (_, data) => Parse<Job>(data));
                await foreach (var item in events.EnumerateAsync(watchdog.Token))
                {
                    if (item.Data.IsFinished)
                    {
                        return item.Data;
                    }

                    warned = false;
                    watchdog.CancelAfter(Silence);
                    show(item.Data);
                }
            }
            catch (Exception error) when (error is IOException or OperationCanceledException && !stop.IsCancellationRequested)
            {
                if (!warned)
                {
                    Terminal.Warn($"Lost the service, and will keep trying. {error.Message}");
                    warned = true;
                }
            }
        }
    }

    public void Dispose() => service.Dispose();

    private static string JobPath(string id) =>
        id.Length > 0 && id.All(char.IsAsciiLetterOrDigit) ? $"jobs/{id}" : throw new InputException($"'{id}' is not a job id. See 'modcsa jobs list'.");

    private static string Parameter(string name, string? value) => value is null ? "" : $"&{name}={Uri.EscapeDataString(value)}";

    private async Task<T> ReadAsync<T>(HttpRequestMessage request, CancellationToken stop) => Parse<T>(await service.ReadAsync(request, stop));

    private T Parse<T>(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, Json) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw service.NoService(error);
        }
    }
}
