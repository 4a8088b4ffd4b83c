using System.CommandLine;
using ModCsa.Actors;
using ModCsa.Formats;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Writers;
using ModCsa.Host.Running.Migrations;
using ModCsa.Host.Shell;
using ModCsa.Host.Web;
using ModCsa.Options;
using ModCsa.Pictures.Summaries;
using ModCsa.Requests.Searching;
using ModCsa.Searching;

namespace ModCsa.Host.Running;

/// <summary><c>modcsa run</c>: checks all that it can, reads the graph, searches on the engine, and writes the result.</summary>
internal sealed class RunCommand : SearchCommand
{
    private readonly Argument<string?> _graphPath = new("GRAPH")
    {
        Description = "The network's file, or - for standard input. Leave it out to resume a checkpoint.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly PictureFlags _pictures = new();

    private readonly Option<string> _trace =
        new Option<string>("--trace") { HelpName = "FILE", Description = "Write the score and D_cut over time, as .csv, .tsv or .json." }.Under(Heading.Analysis);

    private readonly Option<string> _certificate = CertificateFile.Flag().Under(Heading.Analysis);

    private readonly Option<string> _checkpoint =
        new Option<string>("--checkpoint") { HelpName = "FILE", Description = "Save the search and its graph here, or resume them from here." }.Under(Heading.Resuming);

    private readonly Option<string> _checkpointEvery =
        new Option<string>("--checkpoint-every") { HelpName = "TIME", Description = "How often to save; 60s by default." }.Under(Heading.Resuming);

    private RunCommand()
        : base(
            "run",
            "Find a network's best partition into communities.",
            output: "Write the result here. The extension picks the format: .tsv, .csv, .json, .clu, .graphml, .gexf, .gml, .parquet, .tree or .ftree.",
            json: "Print one JSON object instead of the table.",
            isSeries: false,
            withAnalysis: true)
    {
        Arguments.Add(_graphPath);
        AddFlags([.. _pictures.All, _trace, _certificate, _checkpoint, _checkpointEvery]);
    }

    public static Command Create() => new RunCommand().WithExamples(
        "run network.edges -o communities.tsv",
        "run network.graphml --resolution 2 --report report.html --figure figure.svg",
        "run large.csv.gz --time-limit 1h30m --checkpoint large.checkpoint -o communities.json");

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var (request, engineOptions) = Read(parsed);
        var graphPath = parsed.GetValue(_graphPath);
        var checkpointPath = parsed.GetValue(_checkpoint);
        var context = ReportContext.Of(graphPath ?? "", request.Input, request.InitialPaths, request.FixedPath, request.NodesPath, request.PreviousPath);
        request = request with { ReplacesPrevious = request.IsPrevious(OutputPath(parsed)) };
        if (graphPath is null)
        {
            var saved = CheckpointWithGraph(parsed, checkpointPath);
            request = request with { Settings = saved.SettingsWith(request.Settings) };
            context = new ReportContext(saved.InputArguments[0], [.. saved.InputArguments.Skip(1)]);
        }

        var options = request.Resolve();
        var saveEvery = SaveEvery(parsed, engineOptions);
        var files = request.Outputs([context.GraphPath], "--output", AlternativeFiles.Flag);
        var outputs = new RunOutputs(files, OutputPath(parsed), PrintsJson(parsed), parsed.GetValue(_trace), parsed.GetValue(_certificate));
        outputs.Claim(options, checkpointPath);
        var pictures = _pictures.Claim(parsed, files, drawsElsewhere: outputs.Format == ResultFormat.Gexf);
        files.ClaimCheckpoint(_checkpoint.Name, checkpointPath);
        using var store = checkpointPath is null ? null : CheckpointStore.Open(checkpointPath, Terminal.Warn);

        var (engine, search) = await StartAsync(engineOptions, Prepare, stop);
        await using (engine)
        {
            var end = await search.RunAsync(new DisplayedRunner(engine, saveEvery), stop, beforeProof: result => files.Provisionally(() => Write(result)));
            if (end.Result is { } result)
            {
                Write(result);
                Wording.Findings(result).ToList().ForEach(Terminal.Say);
                if (store is { IsSaved: true } && (end.StopReason == StopReason.Cancelled || end.IsLaterWorkCutShort))
                {
                    Terminal.Say($"Saved {store.Path}. Run the same command again to carry on.");
                }
            }

            return Conclude(end.Result is not null, end.Error, files);
        }

        void Write(RunResult result) => outputs.Write(result, pictures, context, engine.Takeover);

        PreparedSearch Prepare()
        {
            var loaded = Load(request, graphPath, options, checkpointPath);
            FindReply.Check(outputs.Format, loaded);
            _ = pictures.Options.Find(loaded.Inputs.Attributes);
            return Open(loaded, store, context);
        }
    }

    private static FindRequest Load(SearchArguments request, string? graphPath, SearchOptions options, string? checkpointPath)
    {
        if (graphPath is null)
        {
            return request.LoadSaved(checkpointPath!, options);
        }

        // With FILE deleted, a previous checkpoint of another search is passed over.
        var loaded = File.Exists(checkpointPath) && CheckpointStore.Read(checkpointPath) is { InputArguments: [] } saved
            ? EarlierCheckpoint.Load(request, graphPath, options, saved.Identity, checkpointPath)
            : request.Load(graphPath, options);

        // The run that is resumed may have replaced its previous partition with its best so far. Its checkpoint has the true one.
        return request.ReplacesPrevious && File.Exists(checkpointPath) && CheckpointStore.ReadInputs(checkpointPath) is { Previous: { } previous } stored
            && stored.Graph.NodeCount == loaded.Graph.NodeCount
            ? loaded with { Inputs = loaded.Inputs with { Previous = previous, Fixed = request.IsPrevious(request.FixedPath) ? stored.Fixed : loaded.Inputs.Fixed } }
            : loaded;
    }

    private static PreparedSearch Open(FindRequest loaded, CheckpointStore? store, ReportContext context)
    {
        // A small file is read well before the engine is up.
        WarmUp.Run(loaded.Graph, loaded.Options);
        var search = loaded.Open(store, origin: [context.GraphPath, .. context.InputFlags]);
        if (search.Resumable.ResumedAt is { } at)
        {
            Terminal.Say($"Resuming {store!.Path} after {Printable.Count(at.Trials, "trial")} in {Wording.Duration(at.Elapsed)}.");
        }

        return search;
    }

    /// <summary>The checkpoint that stands in for GRAPH.</summary>
    private Checkpoint CheckpointWithGraph(ParseResult parsed, string? path)
    {
        if (string.IsNullOrEmpty(path))
        {
            throw new InputException($"GRAPH is missing. See '{Help.NameOf(this)} --help'.");
        }

        var readingFlag = Options.FirstOrDefault(flag =>
            (flag.Name == "--nodes" || ReadOptions.Defines(flag.Name[2..])) && parsed.GetResult(flag) is { Implicit: false });
        if (readingFlag is not null)
        {
            throw new InputException($"{readingFlag.Name} says how to read GRAPH, which is missing. A checkpoint holds its graph as it was read.");
        }

        var saved = CheckpointStore.Read(path) ?? throw new InputException($"GRAPH is missing, and there is no checkpoint {path} to resume.");
        return saved.InputArguments.Count > 0 ? saved : throw new InputException(
            $"The checkpoint {path} does not hold its graph, as none of release 0.2.0 or before does. "
            + "Resume it once with its GRAPH and options, and from then on it will.");
    }

    private TimeSpan SaveEvery(ParseResult parsed, EngineOptions engine) => parsed.GetValue(_checkpointEvery) switch
    {
        null => ResumableSearch.DefaultSaveEvery,
        // A standby is sent each checkpoint, so a cluster has a use for them without a file.
        _ when parsed.GetValue(_checkpoint) is null && engine.Cluster is null => throw new InputException("--checkpoint-every needs --checkpoint FILE."),
        var text => OptionText.ParseDuration(text) ?? throw new InputException($"--checkpoint-every: expected {OptionText.DurationExample}, but got '{text}'."),
    };
}
