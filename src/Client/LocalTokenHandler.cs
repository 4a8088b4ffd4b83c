using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;

namespace ModCsa.Client;

/// <summary>Adds the token of the <see cref="LocalTokenFile"/> to each request, once the server has proved to be this user's own service.</summary>
internal sealed class LocalTokenHandler(Uri server, SocketsHttpHandler inner) : DelegatingHandler(OnProvenConnections(inner))
{
    private readonly IPEndPoint _address = new(IPAddress.TryParse(server.Host, out var ip) ? ip : IPAddress.Loopback, server.Port);

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var token = await ProvenTokenAsync(cancellationToken);
        if (token is not null)
        {
            request.RequestUri = Pinned(request.RequestUri!);
            request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", token);
        }

        var response = await base.SendAsync(request, cancellationToken);
        if (response.StatusCode == HttpStatusCode.Unauthorized && await ProvenTokenAsync(cancellationToken) != token)
        {
            response.Dispose();
            throw new HttpRequestException("It was restarting.");
        }

        return response;
    }

    /// <summary>A request with the token takes the connection that the proof came on. A new one could reach whoever has taken the port since.</summary>
    private static SocketsHttpHandler OnProvenConnections(SocketsHttpHandler handler)
    {
        handler.PlaintextStreamFilter = (context, _) => context.InitialRequestMessage.Headers.Authorization is null
            ? ValueTask.FromResult(context.PlaintextStream)
            : throw new HttpRequestException("It was restarting.");
        return handler;
    }

    private async Task<string?> ProvenTokenAsync(CancellationToken stop)
    {
        if (LocalTokenFile.Find(_address) is not { } token)
        {
            return null;
        }

        var challenge = RandomNumberGenerator.GetHexString(48, lowercase: true);
        using var request = new HttpRequestMessage(HttpMethod.Get, Pinned(new Uri(server, $"{ServiceApi.Prefix}/identity?challenge={challenge}")));
        try
        {
            using var response = await base.SendAsync(request, stop);
            var proof = LocalTokenFile.Proof(token, challenge);
            await response.Content.LoadIntoBufferAsync(proof.Length, stop);
            return await response.Content.ReadAsStringAsync(stop) == proof ? token : null;
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    // 'localhost' is also ::1, where another user may listen on the same port. Over HTTPS the certificate tells them apart.
    private Uri Pinned(Uri url) => url is { Scheme: "http", Host: "localhost" } ? new UriBuilder(url) { Host = $"{_address.Address}" }.Uri : url;
}
