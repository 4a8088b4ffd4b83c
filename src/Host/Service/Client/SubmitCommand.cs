using System.CommandLine;
using System.Text.Json;
using ModCsa.Actors;
using ModCsa.Formats;
using ModCsa.Host.Running;
using ModCsa.Host.Service.Jobs;
using ModCsa.Host.Shell;
using ModCsa.Options;

namespace ModCsa.Host.Service.Client;

/// <summary><c>modcsa submit</c>: what <c>run</c> does, on a service.</summary>
internal sealed class SubmitCommand : Command
{
    private readonly Argument<string> _graph = new("GRAPH") { Description = "The network's file, or - for standard input." };
    private readonly Option<bool> _wait = new("--wait") { Description = "Show progress until the job ends, then write its result." };
    private readonly Option<string> _key = new("--idempotency-key") { HelpName = "KEY", Description = "Submitting again with the same key gives the same job." };
    private readonly ServerFlags _server;
    private readonly ResultFlags _result;
    private readonly SearchFlags _search;
    private readonly InputFlags _input;

    private SubmitCommand()
        : base("submit", "Send a network to a running 'modcsa serve'.")
    {
        Arguments.Add(_graph);
        _server = new ServerFlags(this);
        Options.Add(_wait);
        _result = new ResultFlags(this);
        Options.Add(_key);
        _search = new SearchFlags(this, except: "workers");
        _input = new InputFlags(this, withNodeTable: true);
        SetAction(SubmitAsync);
    }

    public static Command Create() => new SubmitCommand().WithExamples(
        "submit network.edges --time-limit 8h", "submit network.graphml --stability --wait -o communities.csv --server https://lab.example.org/modcsa");

    private async Task<int> SubmitAsync(ParseResult parsed, CancellationToken stop)
    {
        var (path, request) = (parsed.GetRequiredValue(_graph), _search.Read(parsed) with { NodesPath = _input.NodesPath(parsed) });
        InputFlags.RefuseSharedInput([path, request.NodesPath, request.FixedPath, .. request.InitialPaths]);
        var options = OptionsOf(request, _input.Read(parsed, request.Input));
        var output = _result.Claim(parsed, request.Outputs([path], "--output"));
        if ((output.Path ?? output.CertificatePath) is not null && !parsed.GetValue(_wait))
        {
            throw new InputException($"{(output.Path is null ? "--certificate" : "--output")} needs --wait. Or fetch the result later, with 'modcsa jobs result'.");
        }

        if (parsed.GetValue(_wait))
        {
            output.RequirePlaceFor(request.Resolve());
        }

        var key = parsed.GetValue(_key) ?? Guid.NewGuid().ToString();
        if (key.Length == 0 || key.Any(letter => letter is <= ' ' or > '~'))
        {
            throw new InputException($"{_key.Name} must be ASCII text without spaces.");
        }

        using var client = _server.Connect(parsed);
        var parts = await Task.Run(() => Parts(path, request).ToList(), stop).WaitAsync(stop);
        var job = await client.SubmitAsync(() => Form(parts, options), key, stop);
        JobText.Notes(job).ToList().ForEach(Terminal.Say);
        Terminal.Say($"Submitted {job.Name} as job {job.Id}: {Printable.Count(job.Nodes, "node")}, {Printable.Count(job.Edges, "edge")}.");
        if (parsed.GetValue(_wait))
        {
            return await WaitAsync(client, job.Id, request.Resolve(), output, stop);
        }

        JobText.Print(job, output.Json, [job.Id]);
        return ExitCode.Success;
    }

    private static async Task<int> WaitAsync(ServiceClient client, string id, SearchOptions options, ResultOutput output, CancellationToken stop)
    {
        Job job;
        try
        {
            using var display = new ProgressDisplay(options);
            string? waiting = null;
            job = await client.FollowAsync(id, now =>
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

        var written = job.Progress is not null && await output.WriteAsync(client, id, stop);
        Terminal.Say(JobText.Summary(job));
        return written && job.Status != JobStatus.Failed ? ExitCode.Success : ExitCode.Failure;
    }

    private static void Show(ProgressDisplay display, JobProgress? now)
    {
        if (now is not null)
        {
            var search = new SearchProgress(now.Score, now.Communities, now.DCut, now.Cycle, now.Trials, TimeSpan.FromSeconds(now.Seconds)) { UpperBound = now.UpperBound };
            display.Report(new RunProgress(search, [], WaitingForWorkers: false, WantsWidth: false));
        }
    }

    /// <summary>The settings that apply to the chosen method, resolved here so that a bad one is refused before the upload.</summary>
    private static Dictionary<string, string> OptionsOf(SearchArguments request, ReadOptions input)
    {
        var prefix = $"{OptionText.Of(request.Resolve().Method)}.";
        var options = input.Describe().ToDictionary(option => JobOptions.KeyOf(option.Key), option => option.Value);
        foreach (var setting in request.Settings)
        {
            if (OptionCatalog.Find(setting.Name.StartsWith(prefix, StringComparison.Ordinal) ? setting.Name[prefix.Length..] : setting.Name) is { } option)
            {
                options[JobOptions.KeyOf(option.Name)] = setting.Text;
            }
        }

        return options;
    }

    private static IEnumerable<FilePart> Parts(string graph, SearchArguments request) =>
    [
        new("graph", graph),
        .. request.InitialPaths.Select(path => new FilePart("initial", path)),
        .. request.NodesPath is { } nodes ? [new FilePart("nodes", nodes)] : Array.Empty<FilePart>(),
        .. request.FixedPath is { } path ? [new FilePart("fixed", path)] : Array.Empty<FilePart>(),
    ];

    private static MultipartFormDataContent Form(List<FilePart> parts, Dictionary<string, string> options)
    {
        var form = new MultipartFormDataContent { { new ByteArrayContent(JsonSerializer.SerializeToUtf8Bytes(options)), "options" } };
        parts.ForEach(part => form.Add(part.Open()));
        return form;
    }
}
