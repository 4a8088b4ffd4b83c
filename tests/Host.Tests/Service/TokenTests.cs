using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;

namespace ModCsa.Host.Tests.Service;

public sealed class TokenTests : IDisposable
{
    private const string Token = Server.Token;
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--http", "0.0.0.0:0", "needs a token")]
    [InlineData("--http", "8080", "IP address and a port")]
    [InlineData("--max-upload", "lots", "--max-upload")]
    [InlineData("--proxy", "127.0.0.1", "needs a token")]
    [InlineData("--proxy", "8080", "IP address or a range")]
    [InlineData("--proxy", "127.0.0.1:80", "IP address or a range")]
    [InlineData("--token-file", "token", "contradict")]
    [InlineData("--keep", "30", "needs a unit")]
    [InlineData("--https-key", "key.pem", "--https-cert")]
    public async Task Bad_flags_are_refused_before_anything_is_created(string flag, string value, string fragment)
    {
        (await Server.RunWithoutTokenAsync("serve", "--data", _folder["data"], "--no-token", flag, value)).Refused(fragment);

        Assert.False(Directory.Exists(_folder["data"]));
    }

    [Fact]
    public async Task With_a_token_only_its_holders_get_in_and_it_is_never_logged()
    {
        var (certificate, key) = WriteCertificate(_folder);
        var tokenFile = _folder.Write("token", $"{Token}\n");
        using var server = await Server.StartAsync(_folder["data"], "--token-file", tokenFile, "--https-cert", certificate, "--https-key", key);
        var trust = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
        trust.CustomTrustStore.ImportFromPemFile(certificate);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, UseCookies = false, SslOptions = { CertificateChainPolicy = trust } });

        Assert.Equal("https", server.Url.Scheme);
        foreach (var open in new[] { "GET /", "GET /healthz", "GET /readyz", "HEAD /", "HEAD /healthz", "HEAD /readyz", "GET /openapi/v1.json" })
        {
            Assert.Equal(HttpStatusCode.OK, (await Send(open)).StatusCode);
        }

        foreach (var closed in new[] { "GET /api/v1/jobs", "POST /api/v1/jobs", "GET /API/V1/cluster", "GET /metrics", "POST /api/v1/session" })
        {
            await Send(closed).RefusedAsync(HttpStatusCode.Unauthorized, "needs a token");
            await Send(closed, ("Authorization", $"Bearer {Token}x")).RefusedAsync(HttpStatusCode.Unauthorized, "wrong");
        }

        var cookie = (await Send("POST /api/v1/session", ("Authorization", $"Bearer {Token}"))).Headers.GetValues("Set-Cookie").Single().Split("; ");
        Assert.Superset(new HashSet<string> { "httponly", "secure", "samesite=strict" }, cookie.ToHashSet());
        Assert.DoesNotContain(Token, cookie[0]);
        await Send("GET /api/v1/jobs", ("Cookie", cookie[0])).JsonAsync();
        await Send("GET /api/v1/jobs", ("Cookie", $"{cookie[0]}0")).RefusedAsync(HttpStatusCode.Unauthorized, "needs a token");
        await Send("POST /api/v1/jobs", ("Cookie", cookie[0]), ("Origin", "https://127.0.0.1:1")).RefusedAsync(HttpStatusCode.Forbidden, "another origin");

        // Signing out ends that browser's session, and no other.
        var other = (await Send("POST /api/v1/session", ("Authorization", $"Bearer {Token}"))).Headers.GetValues("Set-Cookie").Single().Split("; ");
        Assert.Equal(HttpStatusCode.NoContent, (await Send("DELETE /api/v1/session", ("Cookie", cookie[0]))).StatusCode);
        await Send("GET /api/v1/jobs", ("Cookie", cookie[0])).RefusedAsync(HttpStatusCode.Unauthorized, "needs a token");
        await Send("GET /api/v1/jobs", ("Cookie", other[0])).JsonAsync();
        await Send("GET /api/v1/identity?challenge=1").RefusedAsync(HttpStatusCode.NotFound, "did not make");

        (await server.RunAsync("jobs", "list", "--server-ca", certificate)).Refused("MODCSA_TOKEN");
        var untrusted = await server.RunAsync("jobs", "list", "--token-file", tokenFile);
        Assert.Equal(1, untrusted.ExitCode);
        Assert.Contains(". For a private certificate, see --server-ca.", untrusted.Error);
        var table = await server.RunAsync("submit", Tool.Example("karate.edges"), "--max-trials", "5", "--wait", "--token-file", tokenFile, "--server-ca", certificate);
        Assert.StartsWith("node\tcommunity\n", table.Succeeded().Output);
        Assert.DoesNotContain(Token, server.Process.Error + table.Error);

        Task<HttpResponseMessage> Send(string route, params (string Name, string Value)[] headers)
        {
            var request = new HttpRequestMessage(HttpMethod.Parse(route.Split(' ')[0]), new Uri(server.Url, route.Split(' ')[1]));
            Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
            return http.SendAsync(request);
        }
    }

    [Fact]
    public async Task The_log_can_be_JSON_with_a_field_for_each_fact()
    {
        using var process = Tool.Start(
            ["serve", "--data", _folder["data"], "--http", "127.0.0.1:0", "--log-format", "json", "--log-level", "trace", "--token-file", _folder.Write("token", Token)]);
        var url = new Uri(JsonElement.Parse(await process.WaitForErrorAsync("Serving ")).Text("Message").Split(' ')[1]);
        using var server = new Server(process, url, ownsProcess: false).As(Token);

        var id = await server.SubmitAsync(Tool.Example("karate.edges"), new { maxTrials = 1 });

        var fields = JsonElement.Parse(await process.WaitForErrorAsync("accepted")).GetProperty("State");
        Assert.Equal([id, "admin", "34"], new[] { "Id", "Owner", "Nodes" }.Select(field => fields.Text(field)));
        Assert.All(process.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries), line => Assert.NotEmpty(JsonElement.Parse(line).Text("LogLevel")));
        Assert.DoesNotContain(Token, process.Error);
    }

    internal static (string Certificate, string Key) WriteCertificate(TempFolder folder)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        var request = new CertificateRequest("CN=service", key, HashAlgorithmName.SHA256) { CertificateExtensions = { names.Build() } };
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        return (folder.Write("cert.pem", certificate.ExportCertificatePem()), folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem()));
    }
}
