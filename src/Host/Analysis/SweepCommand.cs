using System.CommandLine;
using ModCsa.Analysis;
using ModCsa.Formats.Writers;
using ModCsa.Host.Running;
using ModCsa.Host.Shell;
using ModCsa.Host.Web;
using ModCsa.Options;
using ModCsa.Pictures.Summaries;
using ModCsa.Requests.Sweeping;

namespace ModCsa.Host.Analysis;

/// <summary><c>modcsa sweep</c>: runs a <see cref="SweepRequest"/> on the engine.</summary>
internal sealed class SweepCommand : PlanCommand
{
    private readonly Argument<string> _graphPath = new("GRAPH") { Description = "The network's file, or - for standard input." };
    private readonly PictureFlags _pictures = new();
    private readonly Option<string> _range = new("--resolution")
    {
        HelpName = "FROM:TO:STEPS",
        Description = "The resolutions, in equal steps on a logarithmic scale, such as 0.1:10:20, or a list with commas. Limits apply to each search.",
        Required = true,
    };

    private readonly Option<string> _trials = new("--trials")
    {
        HelpName = "N,N,...",
        Description = "The trials of each search in turn, in place of other limits. A report gives them, to repeat a sweep that the clock ended.",
    };

    private SweepCommand()
        : base(
            "sweep",
            "Optimise over a range of resolutions, and show where one partition stays best.",
            output: "Write the table to a .tsv or .csv file and each partition beside it, or everything to a .json file.",
            json: "Print one JSON object, with the partitions, instead of the table.",
            checkpoint: "Keep the finished searches here, and carry on from those that it has.",
            except: ["resolution", "target"])
    {
        Arguments.Add(_graphPath);
        AddFlags([_range, _trials, .. _pictures.Files]);
    }

    public static Command Create() => new SweepCommand().WithExamples(
        "sweep network.edges --resolution 0.1:10:20 --report sweep.html",
        "sweep network.edges --objective cpm --resolution 0.001:0.5:30 --time-limit 10s -o sweep.tsv");

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var resolutions = ResolutionRange.Parse(parsed.GetRequiredValue(_range), _range.Name);
        var trialLimits = parsed.GetValue(_trials)?.Split(',').Select(ParseTrials).ToList();
        var (request, engineOptions) = Read(parsed);
        var asked = SweepRequest.OptionsOf(request.Settings, resolutions);
        var outputs = ClaimOutputs(parsed, request, resolutions.Length);
        var pictures = _pictures.Claim(parsed, outputs);
        using var journal = OpenJournal(parsed, outputs);

        var graphPath = parsed.GetRequiredValue(_graphPath);
        var (engine, start) = await StartAsync(engineOptions, () => request.Load(graphPath, asked), stop);
        await using (engine)
        {
            var sweep = new SweepRequest(start, resolutions) { TrialLimits = trialLimits };
            var reply = await sweep.RunAsync(new DisplayedRunner(engine), journal, Terminal.Say, stop);
            PrepareToWrite(outputs, engine, reply.IsComplete);
            if (reply.Plateaus.Count > 0)
            {
                Write(parsed, outputs, reply);
                var context = ReportContext.Of(graphPath, request.Input, request.InitialPaths, request.FixedPath, request.NodesPath);
                pictures.Write(reply, context.GraphName, () => context.RepeatSweep(reply, parsed.GetRequiredValue(_range)));
                SweepWording.Summary(reply.Plateaus).ToList().ForEach(Terminal.Say);
                if (reply is { IsComplete: false, Error: null })
                {
                    var searched = reply.Plateaus.Sum(plateau => plateau.Resolutions.Count);
                    var ending = stop.IsCancellationRequested || trialLimits is null ? "Interrupted" : $"The list of {_trials.Name} ended";
                    Terminal.Insist($"{ending} with {searched} of {resolutions.Length} resolutions searched.{HowToCarryOn(journal)}");
                }
            }

            return Conclude(reply.Plateaus.Count > 0, reply.Error, outputs);
        }
    }

    private long ParseTrials(string text) => OptionText.ParseWhole(text) is > 0 and var trials
        ? trials
        : throw new InputException($"{_trials.Name}: expected positive whole numbers between commas, but got {Printable.Quote(text)}.");

    private OutputFiles ClaimOutputs(ParseResult parsed, SearchArguments request, int resolutions)
    {
        var (outputs, path) = (request.Outputs([parsed.GetRequiredValue(_graphPath)], SweepFiles.Partitions), OutputPath(parsed));
        if (path is not null)
        {
            SweepFiles.FormatOf(path);
        }

        outputs.Claim("--output", path);
        if (NumberedFiles.Suit(path))
        {
            NumberedFiles.Claim(outputs, SweepFiles.Partitions, path, SweepFiles.Stem, resolutions);
        }

        return outputs;
    }

    private void Write(ParseResult parsed, OutputFiles outputs, SweepReply result)
    {
        var path = OutputPath(parsed);
        if (path is not null)
        {
            var format = SweepFiles.FormatOf(path);
            SweepFiles.Write(outputs, path, stream => result.WriteResult(stream, format), NumberedFiles.Writers(path, result.Partitions));
        }

        // What could not be written to its files is printed, in the one form that holds it all.
        var printsJson = PrintsJson(parsed) || outputs.AnyFailed;
        if (printsJson || path is null)
        {
            outputs.Print(stream => result.WriteResult(stream, printsJson ? ResultFormat.Json : ResultFormat.Tsv));
        }
    }
}
