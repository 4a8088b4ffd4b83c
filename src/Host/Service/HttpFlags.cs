using System.CommandLine;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace ModCsa.Host.Service;

/// <summary>Where the service listens, and how it is protected.</summary>
internal sealed class HttpSettings(IPEndPoint address, string? token, HttpsConnectionAdapterOptions? https, IReadOnlyList<IPNetwork> proxies)
{
    public IPEndPoint Address => address;

    /// <summary>The token that the service has made, if it was given none and is not open.</summary>
    public LocalToken? LocalToken { get; init; }

    /// <summary>Null for a service that is open to its machine.</summary>
    public string? Token => token ?? LocalToken?.Value;

    public HttpsConnectionAdapterOptions? Https => https;

    /// <summary>The only addresses whose X-Forwarded headers are believed.</summary>
    public IReadOnlyList<IPNetwork> Proxies => proxies;
}

internal sealed class HttpFlags
{
    public const string DefaultAddress = "127.0.0.1:8080";
    private const string ProxyVariable = "MODCSA_TRUSTED_PROXIES";

    private readonly TokenFlag _token = new();
    private readonly Option<bool> _open = new("--no-token") { Description = "Let every user of this machine see and change the jobs. Only on loopback." };
    private readonly Option<string> _address = new("--http")
    {
        HelpName = "IP:PORT",
        Description = "Where to serve the API and dashboard. Port 0 picks a free one.",
        DefaultValueFactory = _ => DefaultAddress,
    };

    private readonly Option<string> _certificate = new("--https-cert") { HelpName = "FILE", Description = "Serve HTTPS with this PEM certificate, followed by its chain." };
    private readonly Option<string> _key = new("--https-key") { HelpName = "FILE", Description = "The certificate's PEM private key, if it is in another file." };

    private readonly Option<string[]> _proxy = new("--proxy")
    {
        HelpName = "IP",
        Description = "Believe the X-Forwarded headers of the proxy at this address, or in a range such as 10.0.0.0/24. Repeatable. "
            + $"Default: the comma-separated list in {ProxyVariable}, or else none.",
        Arity = ArgumentArity.OneOrMore,
    };

    public HttpFlags(Command command) => Array.ForEach<Option>([_address, _token.Option, _open, _certificate, _key, _proxy], command.Options.Add);

    public HttpSettings Read(ParseResult parse)
    {
        var address = ParseAddress(parse.GetRequiredValue(_address));
        var (proxySource, proxyTexts) = parse.GetValue(_proxy) is { Length: > 0 } given ? (_proxy.Name, given) : (ProxyVariable, ProxiesInEnvironment());
        var proxies = Array.ConvertAll(proxyTexts, text => ParseProxy(text, proxySource));
        var https = ReadCertificate(parse.GetValue(_certificate), parse.GetValue(_key));
        if (!parse.GetValue(_open))
        {
            var token = _token.Read(parse);
            return new HttpSettings(address, token, https, proxies) { LocalToken = token is null ? new LocalToken() : null };
        }

        if (parse.GetValue(_token.Option) is not null)
        {
            throw new InputException("--no-token and --token-file contradict each other. Give one of them.");
        }

        if (!IPAddress.IsLoopback(address.Address) || proxies.Length > 0)
        {
            var flag = proxies.Length > 0 ? proxySource : $"--http {address}";
            throw new InputException($"{flag} opens the service to other machines, so it needs a token. Leave out --no-token.");
        }

        return new HttpSettings(address, token: null, https, proxies);
    }

    // A compose file can pass on a variable that may be empty, but it cannot leave a flag out.
    private static string[] ProxiesInEnvironment() =>
        Environment.GetEnvironmentVariable(ProxyVariable)?.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries) ?? [];

    // The parser takes a bare number for an address, and drops a port.
    private static IPNetwork ParseProxy(string text, string source) =>
        IPNetwork.TryParse(text.Contains('/') ? text : $"{text}/{(text.Contains(':') ? 128 : 32)}", out var network)
        && !text.Contains('[') && (text.Contains(':') || text.Count(letter => letter == '.') == 3)
            ? network
            : throw new InputException($"{source} must be an IP address or a range, such as 127.0.0.1 or 10.0.0.0/24, not '{text}'.");

    private static IPEndPoint ParseAddress(string text)
    {
        var numeric = text.StartsWith("localhost:", StringComparison.OrdinalIgnoreCase) ? $"{IPAddress.Loopback}{text["localhost".Length..]}" : text;

        // The parser takes a missing port for 0, and a bare number for an address.
        return IPEndPoint.TryParse(numeric, out var address) && numeric.EndsWith($"{(numeric[0] == '[' ? "]" : address.Address)}:{address.Port}", StringComparison.Ordinal)
            ? address
            : throw new InputException($"--http must be an IP address and a port, such as {DefaultAddress} or 0.0.0.0:8080, not '{text}'.");
    }

    private static HttpsConnectionAdapterOptions? ReadCertificate(string? path, string? keyPath)
    {
        if (path is null)
        {
            return keyPath is null ? null : throw new InputException("--https-key needs --https-cert.");
        }

        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(path);
            using var withKey = X509Certificate2.CreateFromPemFile(path, keyPath);

            // Windows cannot serve TLS from the in-memory key that a PEM file gives.
            var certificate = X509CertificateLoader.LoadPkcs12(withKey.Export(X509ContentType.Pkcs12), null);
            return new HttpsConnectionAdapterOptions { ServerCertificate = certificate, ServerCertificateChain = chain };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"Cannot use --https-cert '{path}' with the key in '{keyPath ?? path}': {error.Message}", error);
        }
    }
}
