using System.CommandLine;
using ModCsa.Actors.Remote;
using ModCsa.Host.Shell;

namespace ModCsa.Host.Cluster;

/// <summary>The flags that put a machine on the network, for coordinators and workers alike.</summary>
/// <param name="standby">Whether the command runs one search or one plan only, which can have a standby or be one.</param>
internal sealed class ClusterFlags(string listenDescription = "Take on workers from other processes and machines at this address.", bool standby = false)
{
    private readonly Option<string> _listen = new("--listen") { HelpName = "HOST:PORT", Description = listenDescription };

    private readonly Option<string> _advertise = new("--advertise")
    {
        HelpName = "HOST[:PORT]",
        Description = "The address at which other machines reach this one, where it differs from --listen, as in a container.",
    };

    private readonly Option<string> _certs = new("--certs") { HelpName = "DIR", Description = "Use mutual TLS between machines, with the files from 'modcsa certs DIR'." };
    private readonly Option<bool> _insecure = new("--insecure") { Description = "Allow machines beyond loopback without TLS. Anyone who reaches the port can join." };

    private readonly Option<string> _standbyFor = new("--standby-for")
    {
        HelpName = "HOST:PORT",
        Description = "Stand by for the same command that listens there, and take its work over if it is lost. Needs --listen.",
    };

    private Option[] Dependents => standby ? [_advertise, _certs, _insecure, _standbyFor] : [_advertise, _certs, _insecure];

    /// <summary>Reads the address of a coordinator that this machine is to call.</summary>
    public static Endpoint Coordinator(string text, string flag) => Endpoint.Parse(text, flag) is var address && address is { Port: > 0, IsWildcard: false }
        ? address
        : throw new InputException($"{flag} needs the host and port that the coordinator prints when it starts, not {address}.");

    public void AddTo(Command command) => Array.ForEach([_listen, .. Dependents], flag => command.Options.Add(flag.Under(Heading.Cluster)));

    public string[] CertificatePaths(ParseResult parsed) => parsed.GetValue(_certs) is { } folder ? Certificates.FilesIn(folder) : [];

    /// <summary>A coordinator's options, or null when it does not listen.</summary>
    public ClusterOptions? Read(ParseResult parsed)
    {
        if (parsed.GetValue(_listen) is not null)
        {
            var options = ReadMachine(parsed);
            var standbyFor = standby && parsed.GetValue(_standbyFor) is { } text ? Coordinator(text, _standbyFor.Name) : null;
            options.CheckSecurity(standbyFor);
            return standbyFor is not null && (standbyFor == options.Listen || standbyFor == options.Advertise)
                ? throw new InputException($"--standby-for names this machine's own address, {standbyFor}. Give that of the coordinator that runs the search.")
                : options with { TakesStandbys = standby, StandbyFor = standbyFor };
        }

        return Array.Find(Dependents, flag => parsed.GetResult(flag) is { Implicit: false }) is { } idle
            ? throw new InputException($"{idle.Name} has no effect without --listen HOST:PORT.")
            : null;
    }

    public ClusterOptions ReadMachine(ParseResult parsed)
    {
        if (parsed.GetValue(_insecure) && parsed.GetValue(_certs) is not null)
        {
            throw new InputException("--certs and --insecure contradict each other. Give one of them.");
        }

        var options = new ClusterOptions
        {
            Listen = parsed.GetValue(_listen) is { } bound ? Endpoint.Parse(bound, _listen.Name) : null,
            Advertise = parsed.GetValue(_advertise) is { } advertised ? Endpoint.Parse(advertised, _advertise.Name, needsPort: false) : null,
            Certificates = parsed.GetValue(_certs) is { } folder ? Certificates.Load(folder) : null,
            Insecure = parsed.GetValue(_insecure),
        };
        if (options.Advertise is { IsWildcard: true })
        {
            throw new InputException($"--advertise needs an address that other machines can call, not {options.Advertise.Host}.");
        }

        options.CheckSecurity();
        return options;
    }
}
