using System.CommandLine;
using ModCsa.Formats;
using ModCsa.Formats.Grouping;
using ModCsa.Formats.Writers;
using ModCsa.Host.Running;
using ModCsa.Host.Shell;
using ModCsa.Plans;
using ModCsa.Requests.Batching;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Batching;

/// <summary><c>modcsa batch</c>: runs a <see cref="BatchRequest"/> on the engine, for many files or for the groups of one table.</summary>
internal sealed class BatchCommand : PlanCommand
{
    public const string GroupColumnHelp = "The table holds a graph for each value in this column, by name or by position from 1.";

    private readonly Argument<string[]> _graphPaths = new("GRAPH")
    {
        Description = "The networks' files, or patterns with * and ?. With --group-column, one table.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _groupColumn = new("--group-column")
    {
        HelpName = "COLUMN",
        Description = GroupColumnHelp,
    };

    private readonly Option<string> _outputFormat = new Option<string>("--output-format")
    {
        HelpName = "NAME",
        Description = "The format of the results in a folder: tsv by default, or csv, json, clu, graphml, gexf, gml, parquet, tree or ftree.",
    }.AcceptOnlyFromAmong("tsv", "csv", "json", "clu", "graphml", "gexf", "gml", "parquet", "tree", "ftree");

    private readonly Option<string> _summary = new("--summary")
    {
        HelpName = "FILE",
        Description = "Also write the summary, which has a row for each graph, as .tsv, .csv or .json.",
    };

    private BatchCommand()
        : base(
            "batch",
            "Search many networks as one job: many files, or one table with a column of groups.",
            output: "Write each result into this folder, such as results/, or all of them to one .tsv, .csv, .json or .parquet file.",
            json: "Print one JSON object instead of the table.",
            checkpoint: "Keep the finished searches here, and carry on from those that it has.",
            withAnalysis: true)
    {
        Arguments.Add(_graphPaths);
        AddFlags(_groupColumn, _outputFormat, _summary);
    }

    public static Command Create() => new BatchCommand().WithExamples(
        "batch subjects/*.csv -o results/",
        "batch contacts.csv --group-column school -o communities.csv",
        "batch days/*.graphml --effort quick --checkpoint days.checkpoint -o results/ --output-format json");

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var (request, engineOptions) = Read(parsed);
        var options = request.Resolve();
        FollowUps.RefuseWithinPlan(options);
        var paths = Wildcards.Expand(parsed.GetRequiredValue(_graphPaths));
        var groupColumn = parsed.GetValue(_groupColumn);
        CheckInputs(request, paths, groupColumn);

        var files = request.Outputs([.. paths]);
        var outputs = new BatchOutputs(files, OutputPath(parsed), parsed.GetValue(_outputFormat), parsed.GetValue(_summary), PrintsJson(parsed));
        CheckFormat(outputs.Format, options);
        using var journal = OpenJournal(parsed, files);

        var (engine, graphs) = await StartAsync(engineOptions, () => groupColumn is null ? OfFiles() : OfGroups(), stop);
        await using (engine)
        {
            var notes = new BatchNotes();

            // The plan calls back on an actor's thread, which must speak on this command's streams.
            var context = ExecutionContext.Capture()!;
            var batch = new BatchRequest(graphs, graphs.Count) { KeepsBanks = BatchResult.NeedsBank(outputs.Format) };
            var reply = await batch.RunAsync(new DisplayedRunner(engine), journal, Take, Fail, stop);
            PrepareToWrite(files, engine, reply.IsComplete);
            notes.Conclude();
            if (reply.Rows.Count > 0)
            {
                outputs.Finish(reply);
            }

            return Conclude(reply, graphs.Count, HowToCarryOn(journal), files);

            void Take(BatchResult result)
            {
                ExecutionContext.Run(context, _ => notes.Say(result), null);
                outputs.Take(result);
            }

            void Fail(BatchGraph graph, InputException fault) => ExecutionContext.Run(context, _ => outputs.Fail(graph, fault), null);
        }

        List<BatchGraph> OfFiles() => outputs.Claim(
            paths.Select(path => new BatchGraph(path, say => RequestOf(GraphReader.Read(path, request.Input, request.NodesPath), say))),
            ResultNames.OfFiles(paths),
            CombinedTable.UsualColumn);

        List<BatchGraph> OfGroups()
        {
            var table = GroupedTable.Of(
                GraphReader.LoadWhole(paths[0], request.Input),
                groupColumn,
                request.Input,
                nodes: () => request.NodesPath is null ? null : GraphReader.LoadNodeTable(request.NodesPath, request.Input));
            Terminal.Say($"{paths[0]} has {Printable.Count(table.Groups.Count, "group")}. The first is {Printable.Quote(table.Groups[0].Name)}.");
            var names = ResultNames.Of([.. table.Groups.Select(group => group.Name)]);
            return outputs.Claim(table.Groups.Select(group => BatchGraph.Of(table, group, RequestOf)), names, table.Column);
        }

        FindRequest RequestOf(LoadedGraph loaded, Action<string> say)
        {
            loaded.Summary.Lines().ToList().ForEach(say);
            var search = request.For(loaded, options, say);
            FindReply.Check(outputs.Format, search);
            return search;
        }
    }

    private static void CheckInputs(SearchArguments request, List<string> paths, string? groupColumn)
    {
        GraphReader.RefuseContradictions(request.Input);
        if (groupColumn is not null && paths.Count > 1)
        {
            throw new InputException($"--group-column splits one table, and {Printable.Number(paths.Count)} files were given.");
        }

        if (groupColumn is null)
        {
            Wildcards.RefuseLoneFolder(paths);
        }

        foreach (var shared in ((string?[])[request.NodesPath, request.FixedPath, .. request.InitialPaths]).OfType<string>())
        {
            if (!File.Exists(shared) || SpecialFile.Is(shared))
            {
                throw new InputException($"Cannot read {Printable.Of(shared)}: --nodes, --initial and --fixed are read for each graph, so each must be a file.");
            }
        }
    }

    private static void CheckFormat(ResultFormat format, SearchOptions options)
    {
        var hasNoColumns = ResultWriter.LacksColumns(format) || (options.Definition.GroupsEdges && format != ResultFormat.Json);
        if (hasNoColumns && (options.NodeRating is not null || options.Alternatives > 0))
        {
            throw new InputException($"These results have no place for --{options.NodeRating ?? "alternatives"}. Write them as JSON.");
        }
    }

    private static int Conclude(BatchReply reply, int count, string howToCarryOn, OutputFiles files)
    {
        var searched = reply.Rows.Count - reply.Failed;
        if (reply.Error is not null)
        {
            Terminal.Error(reply.Error);
        }

        if (!reply.IsComplete)
        {
            Terminal.Insist($"{(reply.Error is null ? "Interrupted" : "Stopped")} with {Printable.Number(searched)} of "
                + $"{Printable.Count(count, "graph")} searched.{howToCarryOn}");
        }
        else
        {
            Terminal.Say($"Searched {Printable.Count(searched, "graph")}.");
        }

        if (reply.Failed > 0)
        {
            var names = reply.Rows.Where(row => row.Fault is not null).Select(row => row.Name);
            Terminal.Error($"{Printable.Number(reply.Failed)} of {Printable.Count(count, "graph")} failed: {Printable.List([.. names])}.");
        }

        return reply.Error is not null || reply.Failed > 0 || files.AnyFailed ? ExitCode.Failure
            : reply.IsComplete ? ExitCode.Success
            : ExitCode.Interrupted;
    }
}
