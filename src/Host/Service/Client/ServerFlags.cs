using System.CommandLine;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ModCsa.Host.Service.Api;
using ModCsa.Host.Shell;

namespace ModCsa.Host.Service.Client;

/// <summary>The flags that say which service a client command talks to.</summary>
internal sealed class ServerFlags
{
    private const string Variable = "MODCSA_SERVER";
    private const string DefaultServer = $"http://{HttpFlags.DefaultAddress}";

    private static readonly Heading Reaching = new("Reaching the service", 5);

    private readonly TokenFlag _token = new();
    private readonly Option<string> _server = new("--server")
    {
        HelpName = "URL",
        Description = $"The service's address. Default: the value of {Variable}, or {DefaultServer}.",
    };

    private readonly Option<string> _authority = new("--server-ca")
    {
        HelpName = "FILE",
        Description = "Trust this PEM certificate for HTTPS, instead of the system's.",
    };

    private readonly Command _command;

    public ServerFlags(Command command)
    {
        _command = command;
        foreach (var option in new[] { _server, _token.Option, _authority })
        {
            option.Recursive = true;
            command.Add(option.Under(Reaching));
        }
    }

    /// <summary>Adds a subcommand that talks to the service.</summary>
    public void Add(Command subcommand, Func<ServiceClient, ParseResult, CancellationToken, Task<int>> action)
    {
        subcommand.SetAction(async (parsed, stop) =>
        {
            using var client = Connect(parsed);
            return await action(client, parsed, stop);
        });
        _command.Subcommands.Add(subcommand);
    }

    public ServiceClient Connect(ParseResult parse)
    {
        var given = parse.GetValue(_server) ?? (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } set ? set : DefaultServer);
        if (!Uri.TryCreate(given, UriKind.Absolute, out var server) || server.Scheme is not ("http" or "https"))
        {
            throw new InputException($"The server must be a URL such as {DefaultServer}, not '{given}'.");
        }

        var token = _token.Read(parse);

        // A redirect would send the graph somewhere that the user did not name.
        var handler = new SocketsHttpHandler { AllowAutoRedirect = false, ConnectTimeout = TimeSpan.FromSeconds(10), UseProxy = !AccessGuard.IsLoopback(server.Host) };
        if (parse.GetValue(_authority) is { } path)
        {
            handler.SslOptions.CertificateChainPolicy = Trusting(path);
        }

        var mayBeOwn = token is null && AccessGuard.IsLoopback(server.Host) && server.AbsolutePath == "/";
        return new ServiceClient(new HttpClient(mayBeOwn ? new LocalTokenHandler(server, handler) : handler)
        {
            BaseAddress = new Uri($"{server.GetLeftPart(UriPartial.Path).TrimEnd('/')}{JobRoutes.Prefix}/"),
            Timeout = Timeout.InfiniteTimeSpan,
            DefaultRequestHeaders = { Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token) },
        });
    }

    private static X509ChainPolicy Trusting(string path)
    {
        var policy = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
        try
        {
            policy.CustomTrustStore.ImportFromPemFile(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"Cannot read --server-ca '{path}': {error.Message}", error);
        }

        return policy.CustomTrustStore.Count > 0 ? policy : throw new InputException($"--server-ca '{path}' holds no PEM certificate.");
    }
}
