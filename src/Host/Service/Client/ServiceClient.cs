using System.Net;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Net.Sockets;
using System.Text.Json;
using ModCsa.Host.Service.Api;
using ModCsa.Host.Service.Operations;
using ModCsa.Host.Service.Store;
using ModCsa.Host.Shell;
using ModCsa.Requests.Replies;

namespace ModCsa.Host.Service.Client;

/// <summary>Calls the API. A refusal of the input becomes an <see cref="InputException"/>, and any other failure an <see cref="IOException"/>.</summary>
internal sealed class ServiceClient(HttpClient http) : IDisposable
{
    private const int SubmitAttempts = 4;
    private static readonly JsonSerializerOptions Json = new(JsonSerializerOptions.Web) { RespectRequiredConstructorParameters = true };
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    // Several times the interval at which the service repeats itself on a quiet stream.
    private static readonly TimeSpan Silence = TimeSpan.FromMinutes(1);

    public Uri Server => http.BaseAddress!;

    /// <summary>Every attempt carries the same key, so that a lost answer cannot double the job.</summary>
    public async Task<Job> SubmitAsync(Func<HttpContent> content, string key, CancellationToken stop)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                using var request = new HttpRequestMessage(HttpMethod.Post, "jobs") { Content = content() };
                request.Headers.Add(JobRoutes.KeyHeader, key);

                // Lets the service refuse before the files are sent.
                request.Headers.ExpectContinue = true;
                return await ReadAsync<Job>(request, stop);
            }
            catch (UnreachableServiceException) when (attempt < SubmitAttempts)
            {
                await Task.Delay(RetryAfter, stop);
            }
        }
    }

    public Task<Job> GetAsync(string id, CancellationToken stop) => ReadAsync<Job>(new(HttpMethod.Get, JobPath(id)), stop);

    public Task<JobPage> ListAsync(string? owner, string? status, string? before, int limit, CancellationToken stop) => ReadAsync<JobPage>(
        new(HttpMethod.Get, $"jobs?limit={limit}{Parameter("owner", owner)}{Parameter("status", status)}{Parameter("before", before)}"), stop);

    public Task<Job> CancelAsync(string id, CancellationToken stop) => ReadAsync<Job>(new(HttpMethod.Post, $"{JobPath(id)}/cancel"), stop);

    public Task<Job> ExtendAsync(string id, IReadOnlyDictionary<string, string> limits, CancellationToken stop) =>
        ReadAsync<Job>(new(HttpMethod.Post, $"{JobPath(id)}/extend") { Content = JsonContent.Create(limits) }, stop);

    public Task<Job> ResubmitAsync(string id, IReadOnlyDictionary<string, string> options, CancellationToken stop) =>
        ReadAsync<Job>(new(HttpMethod.Post, $"{JobPath(id)}/resubmit") { Content = JsonContent.Create(options) }, stop);

    public async Task DeleteAsync(string id, CancellationToken stop) => (await SendAsync(new(HttpMethod.Delete, JobPath(id)), stop)).Dispose();

    public Task<NamedToken> AddTokenAsync(string name, bool isAdministrator, CancellationToken stop) =>
        ReadAsync<NamedToken>(new(HttpMethod.Post, "tokens") { Content = JsonContent.Create(new TokenRequest(name, isAdministrator)) }, stop);

    public Task<NamedToken[]> ListTokensAsync(CancellationToken stop) => ReadAsync<NamedToken[]>(new(HttpMethod.Get, "tokens"), stop);

    public async Task RevokeTokenAsync(string name, CancellationToken stop) =>
        (await SendAsync(new(HttpMethod.Delete, $"tokens/{TokenStore.Checked(name)}"), stop)).Dispose();

    /// <summary>Takes each answer whole, so that a broken connection never leaves half a result.</summary>
    public async Task DeliverAsync(string id, IEnumerable<Delivery> deliveries, CancellationToken stop)
    {
        foreach (var (wanted, take) in deliveries)
        {
            var query = $"format={Uri.EscapeDataString(wanted.Format)}{Parameter("outputFormat", wanted.FolderFormat)}";
            using var response = await SendAsync(new(HttpMethod.Get, $"{JobPath(id)}/{wanted.Route}?{query}"), stop);
            take(await response.Content.ReadAsByteArrayAsync(stop));
        }
    }

    /// <summary>Follows a job to its end. Jobs outlive restarts of the service, so this does too.</summary>
    public async Task<Job> FollowAsync(string id, Action<Job> show, CancellationToken stop)
    {
        for (var warned = false; ; await Task.Delay(RetryAfter, stop))
        {
            using var watchdog = CancellationTokenSource.CreateLinkedTokenSource(stop);
            try
            {
                watchdog.CancelAfter(Silence);
                using var response = await SendAsync(new(HttpMethod.Get, $"{JobPath(id)}/events"), watchdog.Token, HttpCompletionOption.ResponseHeadersRead);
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

    public void Dispose() => http.Dispose();

    private static string JobPath(string id) =>
        id.Length > 0 && id.All(char.IsAsciiLetterOrDigit) ? $"jobs/{id}" : throw new InputException($"'{id}' is not a job id. See 'modcsa jobs list'.");

    private static string Parameter(string name, string? value) => value is null ? "" : $"&{name}={Uri.EscapeDataString(value)}";

    private async Task<T> ReadAsync<T>(HttpRequestMessage request, CancellationToken stop)
    {
        using var response = await SendAsync(request, stop);
        return Parse<T>(await response.Content.ReadAsByteArrayAsync(stop));
    }

    private T Parse<T>(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, Json) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException($"{Server} does not answer like a modcsa service. Check --server.", error);
        }
    }

    private async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request, CancellationToken stop, HttpCompletionOption completion = HttpCompletionOption.ResponseContentRead)
    {
        HttpResponseMessage response;
        try
        {
            response = await http.SendAsync(request, completion, stop);
        }
        catch (Exception error) when (error is HttpRequestException or SocketException or OperationCanceledException && !stop.IsCancellationRequested)
        {
            var message = $"Cannot reach the service at {Server.GetLeftPart(UriPartial.Authority)}: {error.GetBaseException().Message}";
            throw error is HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError }
                ? new IOException($"{message} For a private certificate, see --server-ca.", error)
                : new UnreachableServiceException(message, error);
        }

        if (response.IsSuccessStatusCode)
        {
            return response;
        }

        using (response)
        {
            throw await RefusalAsync(response, stop);
        }
    }

    private async Task<Exception> RefusalAsync(HttpResponseMessage response, CancellationToken stop)
    {
        var problem = response.Content.Headers.ContentType?.MediaType == "application/problem+json"
            ? Parse<Refusal>(await response.Content.ReadAsByteArrayAsync(stop))
            : null;
        var detail = problem?.Parts is { } parts ? Message.Unspelled(parts)
            : problem?.Detail ?? $"{Server} answered {(int)response.StatusCode} {response.ReasonPhrase}. Check --server.";
        return response.StatusCode switch
        {
            HttpStatusCode.Unauthorized => new InputException($"{detail} Set {TokenFlag.Variable}, or use --token-file."),
            HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError => new IOException(detail),
            _ => new InputException(detail),
        };
    }

    private sealed record Refusal(string? Detail = null, MessagePart[]? Parts = null);

    private sealed class UnreachableServiceException(string message, Exception cause) : IOException(message, cause);
}
