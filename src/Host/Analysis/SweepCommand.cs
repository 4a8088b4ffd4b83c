using System.CommandLine;
using ModCsa.Actors;
using ModCsa.Analysis;
using ModCsa.Formats;
using ModCsa.Host.Running;
using ModCsa.Host.Searching;
using ModCsa.Host.Shell;
using ModCsa.Host.Web;
using ModCsa.Options;
using ModCsa.Pictures.Drawing;
using ModCsa.Pictures.Summaries;
using ModCsa.Pictures.Web;

namespace ModCsa.Host.Analysis;

/// <summary><c>modcsa sweep</c>: runs a <see cref="Sweep"/>'s searches on the engine, one after another.</summary>
internal sealed class SweepCommand : SearchCommand
{
    private const string Stem = "partition";
    private const string PartitionFiles = "a partition of --output";

    private readonly Argument<string> _graphPath = new("GRAPH") { Description = "The network's file, or - for standard input." };
    private readonly PictureFlags _pictures = new();
    private readonly Option<string> _range = new("--resolution")
    {
        HelpName = "FROM:TO:STEPS",
        Description = "The resolutions, in equal steps on a logarithmic scale, such as 0.1:10:20. Limits apply to each search.",
        Required = true,
    };

    private SweepCommand()
        : base(
            "sweep",
            "Optimise over a range of resolutions, and show where one partition stays best.",
            output: "Write the table to a .tsv or .csv file and each partition beside it, or everything to a .json file.",
            json: "Print one JSON object, with the partitions, instead of the table.",
            isSeries: true,
            except: ["resolution", "target"])
    {
        Arguments.Add(_graphPath);
        AddFlags([_range, .. _pictures.Files]);
    }

    public static Command Create() => new SweepCommand().WithExamples(
        "sweep network.edges --resolution 0.1:10:20 --report sweep.html",
        "sweep network.edges --objective cpm --resolution 0.001:0.5:30 --time-limit 10s -o sweep.tsv");

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var resolutions = ResolutionRange.Parse(parsed.GetRequiredValue(_range), _range.Name);
        var (request, engineOptions) = Read(parsed);
        Sweep.Check(request.Settings.Where(setting => setting.Name == "objective").Select(setting => OptionText.ParseObjective(setting.Text)).LastOrDefault() ?? default);
        var asked = request.Resolve(new Setting("resolution", OptionText.Of(resolutions[0])!, _range.Name));
        var outputs = ClaimOutputs(parsed, request, resolutions.Length);
        var pictures = _pictures.Claim(parsed, outputs);

        var (engine, (graph, options, _)) = await StartAsync(engineOptions, () => request.Load(parsed.GetRequiredValue(_graphPath), asked), stop);
        await using (engine)
        {
            var sweep = new Sweep(graph, options, resolutions);
            var cutShort = await SearchAsync(engine, graph, sweep, stop);
            var plateaus = sweep.Plateaus();
            if (plateaus.Count > 0)
            {
                var result = new SweepOutput(graph, options, plateaus, complete: cutShort is null);
                Write(parsed, outputs, result);
                var context = ReportContext.Of(parsed.GetRequiredValue(_graphPath), request.Input, request.InitialPaths, request.FixedPath, request.NodesPath);
                var repeat = context.RepeatSweep(options, parsed.GetRequiredValue(_range));
                pictures.Write(
                    () => SweepChart.Of(plateaus, options),
                    stream => SweepReport.Write(stream, plateaus, cutShort is null, options, context.GraphName, repeat));
                result.Summary().ToList().ForEach(Terminal.Say);
                if (cutShort is { Error: null })
                {
                    Terminal.Insist($"Interrupted with {plateaus.Sum(plateau => plateau.Resolutions.Count)} of {resolutions.Length} resolutions searched.");
                }
            }

            return Conclude(plateaus.Count > 0, cutShort?.Error, outputs);
        }
    }

    /// <summary>Returns the end of the search that was interrupted or failed, if one was.</summary>
    private static async Task<SearchEnd?> SearchAsync(Engine engine, Graph graph, Sweep sweep, CancellationToken stop)
    {
        foreach (var options in sweep.Searches())
        {
            var end = await ShowAsync(PreparedSearch.Open(graph, options), engine, PreparedSearch.DefaultSaveEvery, stop);
            if (end.Result is { Search: var found })
            {
                sweep.Absorb(found.Found);
                Terminal.Say($"Resolution {options.Resolution}: {Wording.Summary(found)}");
            }

            if (end.IsCutShort)
            {
                return end;
            }
        }

        return null;
    }

    private OutputFiles ClaimOutputs(ParseResult parsed, SearchRequest request, int resolutions)
    {
        var (outputs, path) = (request.Outputs([parsed.GetRequiredValue(_graphPath)], PartitionFiles), OutputPath(parsed));
        if (path is not null && Path.GetExtension(path).ToLowerInvariant() is not (".tsv" or ".txt" or "" or ".csv" or ".json"))
        {
            throw new InputException($"Cannot write a sweep to {path}: the extension picks the format, and must be .tsv, .csv or .json.");
        }

        outputs.Claim("--output", path);
        if (NumberedFiles.Suit(path))
        {
            NumberedFiles.Claim(outputs, PartitionFiles, path, Stem, resolutions);
        }

        return outputs;
    }

    private void Write(ParseResult parsed, OutputFiles outputs, SweepOutput result)
    {
        var path = OutputPath(parsed);
        var earlier = NumberedFiles.Suit(path) ? SweepOutput.PartitionsListedIn(path) : [];
        if (path is not null && outputs.Write(path, stream => result.Write(stream, ResultWriter.FormatOf(path))) && NumberedFiles.Suit(path))
        {
            NumberedFiles.Write(outputs, path, Stem, result.Partitions, earlier);
        }

        // What could not be written to its files is printed, in the one form that holds it all.
        var printsJson = PrintsJson(parsed) || outputs.AnyFailed;
        if (printsJson || path is null)
        {
            outputs.Print(stream => result.Write(stream, printsJson ? ResultFormat.Json : ResultFormat.Tsv));
        }
    }
}
