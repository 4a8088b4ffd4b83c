using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using ModCsa.Requests.Replies;

namespace ModCsa.Client;

/// <summary>
/// HTTP to a service, for the command and the C interface alike. A refusal of the input becomes an <see cref="InputException"/>,
/// and any other failure an <see cref="IOException"/>.
/// </summary>
internal sealed class ServiceConnection : IDisposable
{
    public static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    private const int SubmitAttempts = 4;

    private readonly HttpClient _http;
    private readonly string _tokenOption;

    /// <param name="token">Null for that of this user's own service, if it is one.</param>
    /// <param name="authorityPath">A PEM certificate to trust instead of the system's.</param>
    /// <param name="tokenOption">The front end's option for a token, which a refusal names.</param>
    public ServiceConnection(string address, string? token, string? authorityPath, string tokenOption)
    {
        if (!Uri.TryCreate(address, UriKind.Absolute, out var server) || server.Scheme is not ("http" or "https"))
        {
            throw new InputException($"The server must be a URL such as http://127.0.0.1:8080, not '{address}'.");
        }

        // A redirect would send the graph somewhere that the user did not name.
        var isLoopback = ServiceApi.IsLoopback(server.Host);
        var handler = new SocketsHttpHandler { AllowAutoRedirect = false, ConnectTimeout = TimeSpan.FromSeconds(10), UseProxy = !isLoopback };
        if (authorityPath is not null)
        {
            handler.SslOptions.CertificateChainPolicy = Trusting(authorityPath);
        }

        var mayBeOwn = token is null && isLoopback && server.AbsolutePath == "/";
        _tokenOption = tokenOption;
        _http = new HttpClient(mayBeOwn ? new LocalTokenHandler(server, handler) : handler)
        {
            BaseAddress = new Uri($"{server.GetLeftPart(UriPartial.Path).TrimEnd('/')}{ServiceApi.Prefix}/"),
            Timeout = Timeout.InfiniteTimeSpan,
            DefaultRequestHeaders = { Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token) },
        };
    }

    private Uri Server => _http.BaseAddress!;

    /// <summary>Every attempt carries the same key, so that a lost answer cannot double the job.</summary>
    /// <returns>The job's JSON.</returns>
    public async Task<byte[]> SubmitAsync(Func<HttpContent> content, string key, CancellationToken stop)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                using var request = new HttpRequestMessage(HttpMethod.Post, "jobs") { Content = content() };
                request.Headers.Add(ServiceApi.KeyHeader, key);

                // Lets the service refuse before the files are sent.
                request.Headers.ExpectContinue = true;
                return await ReadAsync(request, stop);
            }
            catch (UnreachableServiceException) when (attempt < SubmitAttempts)
            {
                await Task.Delay(RetryAfter, stop);
            }
        }
    }

    /// <summary>Takes the answer whole, so that a broken connection never leaves half of one.</summary>
    public async Task<byte[]> ReadAsync(HttpRequestMessage request, CancellationToken stop)
    {
        using var response = await SendAsync(request, stop);
        return await response.Content.ReadAsByteArrayAsync(stop);
    }

    public async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request, CancellationToken stop, HttpCompletionOption completion = HttpCompletionOption.ResponseContentRead)
    {
        HttpResponseMessage response;
        try
        {
            response = await _http.SendAsync(request, completion, stop);
        }
        catch (Exception error) when (error is HttpRequestException or SocketException or OperationCanceledException && !stop.IsCancellationRequested)
        {
            var message = $"Cannot reach the service at {Server.GetLeftPart(UriPartial.Authority)}: {error.GetBaseException().Message}";
            throw error is HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError }
                ? new IOException($"{message.TrimEnd('.')}. For a private certificate, see {Mention.Of("server-ca")}.", error)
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

    /// <summary>The error for an answer that is not the JSON of the API.</summary>
    public InputException NoService(Exception cause) => new($"{Server} does not answer like a modcsa service. Check {Mention.Of("server")}.", cause);

    public JsonElement Parse(byte[] json)
    {
        try
        {
            return JsonElement.Parse(json) is { ValueKind: JsonValueKind.Object } answer ? answer : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw NoService(error);
        }
    }

    /// <summary>A message's parts as one text, with its options unspelled.</summary>
    public static string TextOf(JsonElement parts) => Message.Unspelled(
        parts.EnumerateArray().Select(part => new MessagePart(Optional(part, "text") ?? "", Optional(part, "option"), Optional(part, "value"))));

    public void Dispose() => _http.Dispose();

    private static string? Optional(JsonElement json, string key) =>
        json.TryGetProperty(key, out var value) && value.ValueKind == JsonValueKind.String ? value.GetString() : null;

    private static X509ChainPolicy Trusting(string path)
    {
        var policy = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
        try
        {
            policy.CustomTrustStore.ImportFromPemFile(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"Cannot read {Mention.Of("server-ca")} '{path}': {error.Message}", error);
        }

        return policy.CustomTrustStore.Count > 0 ? policy : throw new InputException($"{Mention.Of("server-ca")} '{path}' holds no PEM certificate.");
    }

    private async Task<Exception> RefusalAsync(HttpResponseMessage response, CancellationToken stop)
    {
        var detail = $"{Server} answered {(int)response.StatusCode} {response.ReasonPhrase}. Check {Mention.Of("server")}.";
        if (response.Content.Headers.ContentType?.MediaType == "application/problem+json")
        {
            var problem = Parse(await response.Content.ReadAsByteArrayAsync(stop));
            var hasParts = problem.TryGetProperty("parts", out var parts) && parts.ValueKind == JsonValueKind.Array;
            detail = hasParts ? TextOf(parts) : Optional(problem, "detail") ?? detail;
        }

        return response.StatusCode switch
        {
            HttpStatusCode.Unauthorized => new InputException($"{detail} Set {ServiceApi.TokenVariable}, or use {Mention.Of(_tokenOption)}."),
            HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError => new IOException(detail),
            _ => new InputException(detail),
        };
    }

    private sealed class UnreachableServiceException(string message, Exception cause) : IOException(message, cause);
}
