using System.CommandLine;
using ModCsa.Actors;
using ModCsa.Host.Cluster;
using ModCsa.Host.Shell;
using ModCsa.Options;
using Flag = System.CommandLine.Option;

namespace ModCsa.Host.Running;

/// <summary>What the commands that search in this process share: their flags, their engine, and how they end.</summary>
internal abstract class SearchCommand : Command
{
    private readonly Option<string> _output = new("--output", "-o") { HelpName = "FILE" };
    private readonly Option<bool> _json = new("--json");
    private readonly ClusterFlags _clusterFlags;
    private readonly SearchFlags _searchFlags;
    private readonly InputFlags _inputFlags;
    private readonly bool _isSeries;
    private readonly bool _withAnalysis;

    /// <param name="output">What <c>--output</c> does.</param>
    /// <param name="json">What <c>--json</c> does.</param>
    /// <param name="isSeries">It runs many searches, and so takes no previous partition.</param>
    /// <param name="withAnalysis">It takes the options that analyse a single result.</param>
    /// <param name="except">Options, without dashes, that the command does not take or defines itself.</param>
    protected SearchCommand(string name, string description, string output, string json, bool isSeries, bool withAnalysis, params string[] except)
        : base(name, description)
    {
        (_output.Description, _json.Description) = (output, json);
        (_isSeries, _withAnalysis) = (isSeries, withAnalysis);
        Array.ForEach<Flag>([_output, _json], Options.Add);
        _searchFlags = new SearchFlags(this, isSeries, [.. except, .. OptionCatalog.All.Select(option => option.Name).Where(IsLeftOut)]);
        _inputFlags = new InputFlags(this, withNodeTable: true);
        _clusterFlags = new ClusterFlags(standby: true);
        _clusterFlags.AddTo(this);
        SetAction(RunAsync);
    }

    /// <summary>Starts the engine while the input is read. Reading takes no token, so a signal only ends the wait for it.</summary>
    protected static async Task<(Engine Engine, T Prepared)> StartAsync<T>(EngineOptions options, Func<T> prepare, CancellationToken stop)
    {
        var preparing = Task.Run(prepare, stop);
        var engine = await Engine.StartAsync(options);
        try
        {
            return (engine, await preparing.WaitAsync(stop));
        }
        catch
        {
            await engine.DisposeAsync();
            throw;
        }
    }

    /// <summary>Tells of the error, if there was one, and gives the exit code.</summary>
    protected static int Conclude(bool hasResult, string? error, OutputFiles outputs)
    {
        if (error is not null)
        {
            Terminal.Error(error);
        }
        else if (!hasResult)
        {
            Terminal.Insist("Interrupted before the first result, so nothing was written.");
        }

        return error is not null || outputs.AnyFailed ? ExitCode.Failure : hasResult ? ExitCode.Success : ExitCode.Interrupted;
    }

    protected abstract Task<int> RunAsync(ParseResult parsed, CancellationToken stop);

    /// <summary>Adds the command's own flags. In the help they follow <c>--output</c> and <c>--json</c>.</summary>
    protected void AddFlags(params Flag[] flags)
    {
        foreach (var (index, flag) in flags.Index())
        {
            Options.Insert(Options.IndexOf(_json) + 1 + index, flag);
        }
    }

    /// <summary>Null for standard output.</summary>
    protected string? OutputPath(ParseResult parsed) => parsed.GetValue(_output) is not "-" and var path ? path : null;

    protected bool PrintsJson(ParseResult parsed) => parsed.GetValue(_json);

    protected (SearchArguments Request, EngineOptions Engine) Read(ParseResult parsed)
    {
        // One configuration file can serve every command.
        var given = _searchFlags.Read(parsed);
        var request = given with
        {
            Settings = [.. given.Settings.Where(setting => !IsLeftOut(setting.Name))],
            Input = _inputFlags.Read(parsed, given.Input),
            NodesPath = _inputFlags.NodesPath(parsed),
            CertificatePaths = _clusterFlags.CertificatePaths(parsed),
        };
        return (request, new EngineOptions { Workers = request.Workers, Cluster = _clusterFlags.Read(parsed), Notice = Terminal.Say });
    }

    private bool IsLeftOut(string option) =>
        (_isSeries && option == "inertia") || (!_withAnalysis && OptionCatalog.Find(option)?.Topic == OptionTopic.Analysis);
}
