using System.CommandLine;
using ModCsa.Client;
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
        return new ServiceClient(new ServiceConnection(given, _token.Read(parse), parse.GetValue(_authority), tokenOption: "token-file"));
    }
}
