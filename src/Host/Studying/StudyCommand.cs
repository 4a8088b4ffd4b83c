using System.CommandLine;
using ModCsa.Host.Running;
using ModCsa.Host.Shell;
using ModCsa.Host.Studying.Migrations;
using ModCsa.Requests.Studying;

namespace ModCsa.Host.Studying;

/// <summary><c>modcsa study</c>: runs independent seeds of each method on each network, and tabulates them as the paper's Table II does.</summary>
internal sealed class StudyCommand : PlanCommand
{
    private readonly Argument<string[]> _graphPaths = new("GRAPH") { Description = "The networks' files.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _methods = new("--method") { HelpName = "NAME,...", Description = StudyDesign.MethodsHelp };
    private readonly Option<string> _runs = new("--runs") { HelpName = "N,...", Description = StudyDesign.RunsHelp };

    private StudyCommand()
        : base(
            "study",
            "Run many seeds, to compare methods or to see whether they agree. Limits apply to each run.",
            output: "Also write the table here. The extension picks the format: .md, .csv, .json or .txt.",
            json: "Print one JSON object, with every run, instead of the table.",
            checkpoint: "Keep the finished runs here, for this and later studies. Without it they are kept only until the study is complete.",
            except: "method")
    {
        Arguments.Add(_graphPaths);
        AddFlags(_runs, _methods);
    }

    public static Command Create() => new StudyCommand().WithExamples(
        "study network.edges --runs 10",
        "study first.edges second.edges --method csa,paper,sa --runs 50,50,10 -o study.md");

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var (request, engineOptions) = Read(parsed);
        var plans = StudyDesign.MethodsOf(request.Settings, parsed.GetValue(_methods), parsed.GetValue(_runs));
        var outputs = ClaimOutputs(parsed, request);
        using var named = OpenJournal(parsed, outputs);

        var (engine, study) = await StartAsync(engineOptions, () => Plan(parsed.GetRequiredValue(_graphPaths), request, plans), stop);
        await using (engine)
        {
            using var temporary = named is null ? TemporaryJournal.Open(study) : null;
            var journal = named ?? temporary;
            if (journal is not null)
            {
                await Task.Run(() => UnusedRuns.Warn(request, study, journal, isTemporary: named is null), stop).WaitAsync(stop);
            }

            var table = await new StudyRequest(study).RunAsync(new DisplayedRunner(engine), journal, Terminal.Say, stop);
            PrepareToWrite(outputs, engine, table.IsComplete);
            if (!table.IsEmpty)
            {
                Write(parsed, outputs, table);
            }

            if (!table.IsComplete && !table.IsEmpty)
            {
                Terminal.Insist($"Stopped after {table.Standing}.{HowToCarryOn(journal)}");
            }

            if (table.IsComplete && !outputs.AnyFailed)
            {
                temporary?.Delete();
            }

            return Conclude(!table.IsEmpty, table.Error, outputs);
        }
    }

    private static List<Series> Plan(string[] paths, SearchArguments request, List<(SearchOptions Options, int Runs)> plans)
    {
        var study = new List<Series>();
        foreach (var (path, network) in paths.Zip(StudyDesign.NamesOf(paths)))
        {
            var loaded = request.Load(path, plans[0].Options);
            StudyDesign.RequireEdges(path, loaded.Graph);
            foreach (var (options, count) in plans)
            {
                // What a method cannot do on this graph is refused now, and not after hours on the others.
                var first = loaded with { Settings = options };
                first.Check(request.Workers);
                study.Add(new Series(network, path, first, count));
            }
        }

        return study;
    }

    private OutputFiles ClaimOutputs(ParseResult parsed, SearchArguments request)
    {
        var paths = parsed.GetRequiredValue(_graphPaths);
        if (OutputPath(parsed) is { } outputPath)
        {
            StudyReply.FormatOf(outputPath);
        }

        var outputs = request.Outputs(paths);
        outputs.Claim("--output", OutputPath(parsed));
        return outputs;
    }

    private void Write(ParseResult parsed, OutputFiles outputs, StudyReply table)
    {
        if (OutputPath(parsed) is { } path)
        {
            outputs.Write(path, stream => table.Write(stream, StudyReply.FormatOf(path)));
        }

        outputs.Print(stream => table.Write(stream, PrintsJson(parsed) ? StudyFormat.Json : StudyFormat.Text));
        table.Verdicts().ToList().ForEach(Terminal.Say);
    }
}
