using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.Json;
using ModCsa.Actors;
using ModCsa.Formats;
using ModCsa.Host.Batching;
using ModCsa.Host.Running;
using ModCsa.Host.Service.Operations;
using ModCsa.Host.Shell;
using ModCsa.Options;
using ModCsa.Plans;

namespace ModCsa.Host.Service.Client;

/// <summary><c>modcsa submit</c>: what <c>run</c> does, on a service. Each other operation is a subcommand, with its own command's flags.</summary>
internal sealed class SubmitCommand : Command
{
    private readonly Argument _graphs;
    private readonly Option<bool> _wait = new("--wait") { Description = "Show progress until the job ends, then write its result." };
    private readonly Option<string> _key = new("--idempotency-key") { HelpName = "KEY", Description = "Submitting again with the same key gives the same job." };
    private readonly Option<string> _previousJob = new Option<string>("--previous-job")
    {
        HelpName = "ID",
        Description = "As --previous, with the result of this job.",
    }.Under(Heading.Objective);

    private readonly List<Option<string>> _own;
    private readonly Operation _operation;
    private readonly ServerFlags _server;
    private readonly ResultFlags _result;
    private readonly SearchFlags _search;
    private readonly InputFlags _input;

    private SubmitCommand(string name, string description, Operation operation, ServerFlags? inherited)
        : base(name, description)
    {
        _operation = operation;
        _graphs = operation.TakesManyGraphs
            ? new Argument<string[]>("GRAPH") { Description = "The networks' files.", Arity = ArgumentArity.OneOrMore }
            : new Argument<string>("GRAPH") { Description = "The network's file, or - for standard input." };
        Arguments.Add(_graphs);
        _server = inherited ?? new ServerFlags(this);
        Options.Add(_wait);
        _result = new ResultFlags(this, operation);
        _own = [.. operation.OwnOptions.Select(FlagOf)];
        _own.ForEach(Options.Add);
        Options.Add(_key);
        _search = new SearchFlags(this, isSeries: operation is PlanOperation, except: ["workers", .. operation.LeftOut]);
        _previousJob.Hidden = operation is PlanOperation;
        Options.Add(_previousJob);
        _input = new InputFlags(this, withNodeTable: true);
        SetAction(SubmitAsync);
    }

    public static Command Create()
    {
        var submit = new SubmitCommand("submit", "Send a network to a running 'modcsa serve'.", Operation.Search, inherited: null);
        foreach (var plan in Operation.All.OfType<PlanOperation>())
        {
            var command = new SubmitCommand(plan.Name, $"{plan.Title}, as 'modcsa {plan.Name}' does.", plan, submit._server);
            submit.Subcommands.Add(command.WithExamples($"submit {plan.Name} {plan.Example}", $"submit {plan.Name} {plan.Example} --wait -o {plan.Name}.csv"));
        }

        return submit.WithExamples(
            "submit network.edges --time-limit 8h", "submit network.graphml --stability --wait -o communities.csv --server https://lab.example.org/modcsa");
    }

    private static Option<string> FlagOf(OwnOption option) =>
        new($"--{option.Name}") { HelpName = option.ValueName, Description = option.Description, Required = option.IsRequired };

    private async Task<int> SubmitAsync(ParseResult parsed, CancellationToken stop)
    {
        RefuseWordsBeforeName(parsed);
        var named = parsed.GetResult(_graphs)!.Tokens.Select(token => token.Value);
        string[] paths = [.. _operation is BatchOperation ? Wildcards.Expand(named) : named];
        if (_operation is BatchOperation)
        {
            Wildcards.RefuseLoneFolder(paths);
        }

        var request = Read(parsed);
        InputFlags.RefuseSharedInput([.. paths, request.NodesPath, request.FixedPath, request.PreviousPath, .. request.InitialPaths]);

        // Resolved here, so that a bad option is refused before the upload.
        var searches = _operation.Resolve(request.Settings);
        var options = OptionsOf(request.Settings, searches, _input.Read(parsed, request.Input));
        if (!parsed.GetValue(_wait) && _result.FileFlag(parsed) is { } flag)
        {
            throw new InputException($"{flag} needs --wait. Or fetch the result later, with 'modcsa jobs result'.");
        }

        request = request with { ReplacesPrevious = request.IsPrevious(_result.OutputPath(parsed)) };
        if (request.ReplacesPrevious)
        {
            _ = request.Previous(graph: null, searches[0]);
        }

        // Only a single search's result is a partition that may replace its initial one.
        var files = request.Outputs(paths, _operation is SearchOperation ? [ResultOutput.Flag] : []);
        var deliveries = _result.Claim(parsed, files, _operation);
        if (parsed.GetValue(_wait))
        {
            CertificateFile.RequireProof(_result.CertificatePath(parsed), searches[0]);
            RequirePlaceForAnalysis(deliveries, searches[0]);
        }

        var key = parsed.GetValue(_key) ?? Guid.NewGuid().ToString();
        if (key.Length == 0 || key.Any(letter => letter is <= ' ' or > '~'))
        {
            throw new InputException($"{_key.Name} must be ASCII text without spaces.");
        }

        using var client = _server.Connect(parsed);
        var parts = await Task.Run(() => Parts(paths, request).ToList(), stop).WaitAsync(stop);
        var job = await client.SubmitAsync(() => Form(parts, options, parsed.GetValue(_previousJob)), key, stop);
        JobText.Notes(job).ToList().ForEach(Terminal.Say);
        Terminal.Say($"Submitted {job.Name} as job {job.Id}: {JobText.Size(job)}.");
        if (!parsed.GetValue(_wait))
        {
            JobText.Print(job, _result.PrintsJson(parsed), [job.Id]);
            return ExitCode.Success;
        }

        var ended = await WaitAsync(client, job.Id, searches[0], stop);
        var hasResult = ended.Progress is { Searches: null or { Done: > 0 } };
        await client.DeliverAsync(job.Id, hasResult ? deliveries : [], stop);
        JobText.Notes(ended).Except(JobText.Notes(job)).Concat(JobText.Findings(ended)).ToList().ForEach(Terminal.Say);
        Terminal.Say(JobText.Summary(ended));
        return hasResult && !files.AnyFailed && ended is { Status: not JobStatus.Failed, HasFailedGraphs: false } ? ExitCode.Success : ExitCode.Failure;
    }

    /// <summary>A search's result is one file, and some have room for a single partition only.</summary>
    private static void RequirePlaceForAnalysis(List<Delivery> deliveries, SearchOptions options)
    {
        var formats = deliveries.Select(delivery => delivery.Wanted).Where(wanted => wanted.Route is Download.Result or Download.Files)
            .Select(wanted => wanted.Format).ToList();
        var flag = options.NodeRating ?? (options.Alternatives > 0 ? "alternatives" : null);
        if (flag is not null && !formats.Contains(Download.Json) && (formats.Exists(format => format is "clu" or "tree" or "ftree") || options.Definition.GroupsEdges))
        {
            throw new InputException($"This result has no place for --{flag} in its format. Add --json, or write a .json file.");
        }
    }

    private static async Task<Job> WaitAsync(ServiceClient client, string id, SearchOptions options, CancellationToken stop)
    {
        try
        {
            using var display = new ProgressDisplay(options);
            string? waiting = null;
            return await client.FollowAsync(id, now =>
            {
                if (now.Waiting is not null && now.Waiting != waiting)
                {
                    Terminal.Say(JobText.Summary(now));
                }

                waiting = now.Waiting;
                Show(display, now.Progress);
            }, stop);
        }
        catch (OperationCanceledException)
        {
            Terminal.Say($"The job carries on. To stop it: modcsa jobs cancel {id}");
            throw;
        }
    }

    private static void Show(ProgressDisplay display, JobProgress? now)
    {
        if ((now?.Searches ?? now?.FurtherSearches) is { } searches)
        {
            display.Report(new PlanProgress(searches.Done, searches.Total, TimeSpan.FromSeconds(now!.Seconds)));
        }
        else if (now is not null)
        {
            var search = new SearchProgress(now.Score, now.Communities, now.DCut, now.Cycle, now.Trials, TimeSpan.FromSeconds(now.Seconds)) { UpperBound = now.UpperBound };
            display.Report(new RunProgress(search, [], WaitingForWorkers: false, WantsWidth: false));
        }
    }

    /// <summary>The parser would give them to <c>submit</c> itself, and they would have no effect.</summary>
    private void RefuseWordsBeforeName(ParseResult parsed)
    {
        var before = _operation == Operation.Search ? [] : ((CommandResult)parsed.CommandResult.Parent!).Children;
        if (before.Any(word => word is OptionResult { Implicit: false, Option.Recursive: false } or ArgumentResult { Tokens.Count: > 0 }))
        {
            throw new InputException($"'{Name}' must come straight after 'submit'. For a file of that name, write ./{Name}.");
        }
    }

    private SearchArguments Read(ParseResult parsed)
    {
        // One configuration file can serve every command, so what it says of an option that this one lacks is passed over.
        var given = _search.Read(parsed);
        var leftOut = _operation.LeftOut.Where(name => !_operation.Defines(name)).ToHashSet();
        var own = _own.Where(flag => parsed.GetValue(flag) is not null).Select(flag => new Setting(flag.Name[2..], parsed.GetValue(flag)!, flag.Name));
        return given with { Settings = [.. given.Settings.Where(setting => !leftOut.Contains(setting.Name)), .. own], NodesPath = _input.NodesPath(parsed) };
    }

    /// <summary>The last setting of each option that applies. With several methods, each has its own parameters.</summary>
    private Dictionary<string, string> OptionsOf(IReadOnlyList<Setting> settings, IReadOnlyList<SearchOptions> searches, ReadOptions input)
    {
        var options = input.Describe().ToDictionary(option => JobOptions.KeyOf(option.Key), option => option.Value);
        foreach (var method in searches.Select(search => search.Method))
        {
            var prefix = $"{OptionText.Of(method)}.";
            foreach (var setting in settings)
            {
                var name = setting.Name.StartsWith(prefix, StringComparison.Ordinal) ? setting.Name[prefix.Length..] : setting.Name;
                if (OptionCatalog.Find(name) is { Methods: not null } parameter && searches.Count > 1)
                {
                    options[JobOptions.KeyOf(JobOptions.NameFor(method, parameter))] = setting.Text;
                }
                else if (OptionCatalog.Find(name) is not null || _operation.Defines(name))
                {
                    options[JobOptions.KeyOf(name)] = setting.Text;
                }
            }
        }

        return options;
    }

    private IEnumerable<FilePart> Parts(string[] graphs, SearchArguments request) =>
    [
        .. graphs.Select(graph => new FilePart("graph", graph, keepsFolder: _operation.TakesManyGraphs, mayBeUnreadable: _operation is BatchOperation)),
        .. request.InitialPaths.Select(path => new FilePart("initial", path)),
        .. request.NodesPath is { } nodes ? [new FilePart("nodes", nodes)] : Array.Empty<FilePart>(),
        .. request.FixedPath is { } path ? [new FilePart("fixed", path)] : Array.Empty<FilePart>(),
        .. request.PreviousPath is { } previous ? [new FilePart("previous", previous)] : Array.Empty<FilePart>(),
    ];

    private MultipartFormDataContent Form(List<FilePart> parts, Dictionary<string, string> options, string? previousJob)
    {
        var form = new MultipartFormDataContent { { new ByteArrayContent(JsonSerializer.SerializeToUtf8Bytes(options)), "options" } };
        if (_operation != Operation.Search)
        {
            form.Add(new StringContent(_operation.Name), "operation");
        }

        if (previousJob is not null)
        {
            form.Add(new StringContent(previousJob), "previousJob");
        }

        parts.ForEach(part => form.Add(part.Open()));
        return form;
    }
}
