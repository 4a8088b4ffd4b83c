using System.CommandLine;
using ModCsa.Actors;
using ModCsa.Actors.Checkpoints;
using ModCsa.Formats;
using ModCsa.Host.Searching;
using ModCsa.Host.Shell;
using ModCsa.Host.Web;
using ModCsa.Options;
using ModCsa.Pictures;
using ModCsa.Pictures.Summaries;
using ModCsa.Searching;

namespace ModCsa.Host.Running;

/// <summary><c>modcsa run</c>: checks all that it can, reads the graph, searches on the engine, and writes the result.</summary>
internal sealed class RunCommand : SearchCommand
{
    private readonly Argument<string> _graphPath = new("GRAPH") { Description = "The network's file, or - for standard input." };
    private readonly PictureFlags _pictures = new();

    private readonly Option<string> _trace =
        new Option<string>("--trace") { HelpName = "FILE", Description = "Write the score and D_cut over time, as .csv, .tsv or .json." }.Under(Heading.Analysis);

    private readonly Option<string> _certificate = CertificateFile.Flag().Under(Heading.Analysis);

    private readonly Option<string> _checkpoint =
        new Option<string>("--checkpoint") { HelpName = "FILE", Description = "Save the search here. The same command resumes it." }.Under(Heading.Resuming);

    private readonly Option<string> _checkpointEvery =
        new Option<string>("--checkpoint-every") { HelpName = "TIME", Description = "How often to save; 60s by default." }.Under(Heading.Resuming);

    private RunCommand()
        : base(
            "run",
            "Find a network's best partition into communities.",
            output: "Write the result here. The extension picks the format: .tsv, .csv, .json, .clu, .graphml, .gexf, .gml or .parquet.",
            json: "Print one JSON object instead of the table.",
            isSeries: false)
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
        var (graphPath, checkpointPath, options, saveEvery) = (parsed.GetRequiredValue(_graphPath), parsed.GetValue(_checkpoint), request.Resolve(), SaveEvery(parsed, engineOptions));
        var files = request.Outputs(graphPath);
        var outputs = new RunOutputs(files, OutputPath(parsed), PrintsJson(parsed), parsed.GetValue(_trace), parsed.GetValue(_certificate));
        outputs.Claim(options);
        var pictures = _pictures.Claim(parsed, files, drawsElsewhere: outputs.Format == ResultFormat.Gexf);
        files.ClaimCheckpoint(_checkpoint.Name, checkpointPath);
        using var store = checkpointPath is null ? null : CheckpointStore.Open(checkpointPath, Terminal.Warn);

        var (engine, search) = await StartAsync(engineOptions, () => Prepare(request, graphPath, options, outputs.Format, pictures.Options, store), stop);
        await using (engine)
        {
            var end = await ShowAsync(search, engine, saveEvery, stop);
            if (end.Result is { } result)
            {
                outputs.Write(result, pictures, ReportContext.Of(graphPath, request.Input, request.InitialPaths, request.FixedPath, request.NodesPath));
                Wording.Findings(result).ToList().ForEach(Terminal.Say);
                if (store is { IsSaved: true } && end.StopReason == StopReason.Cancelled)
                {
                    Terminal.Say($"Saved {store.Path}. Run the same command again to carry on.");
                }
            }

            return Conclude(end.Result is not null, end.Error, files);
        }
    }

    private static PreparedSearch Prepare(SearchRequest request, string graphPath, SearchOptions asked, ResultFormat format, PictureOptions drawn, CheckpointStore? store)
    {
        var (graph, options, attributes) = request.Load(graphPath, asked);
        ResultFile.Check(format, graph, options);
        _ = drawn.Find(attributes);

        // A small file is read well before the engine is up.
        WarmUp.Run(options);
        var search = PreparedSearch.Open(graph, options, store, attributes);
        if (search.ResumedAt is { } at)
        {
            Terminal.Say($"Resuming {store!.Path} after {Printable.Count(at.Trials, "trial")} in {Wording.Duration(at.Elapsed)}.");
        }

        return search;
    }

    private TimeSpan SaveEvery(ParseResult parsed, EngineOptions engine) => parsed.GetValue(_checkpointEvery) switch
    {
        null => PreparedSearch.DefaultSaveEvery,
        // A standby is sent each checkpoint, so a cluster has a use for them without a file.
        _ when parsed.GetValue(_checkpoint) is null && engine.Cluster is null => throw new InputException("--checkpoint-every needs --checkpoint FILE."),
        var text => OptionText.ParseDuration(text) ?? throw new InputException($"--checkpoint-every: expected {OptionText.DurationExample}, but got '{text}'."),
    };
}
