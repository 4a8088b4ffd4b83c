using System.IO.Compression;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Writers;
using ModCsa.Host.Batching;
using ModCsa.Options;
using ModCsa.Plans;
using ModCsa.Requests.Batching;
using ModCsa.Requests.Replies;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Service.Operations;

/// <summary>The work of <c>modcsa batch</c>.</summary>
internal sealed class BatchOperation : PlanOperation
{
    public const string GroupColumn = "group-column";

    // Its row of the summary, and its place in the journal's index.
    private const int BytesPerGraph = 500;

    public override string Name => "batch";

    public override string Title => "Search each network";

    public override string Example => "subjects/*.csv --effort quick";

    public override bool TakesManyGraphs => true;

    public override bool TakesGraphsInTurn => true;

    public override bool DrawsNodes => true;

    public override IReadOnlyList<OwnOption> OwnOptions { get; } = [new(GroupColumn, "COLUMN", BatchCommand.GroupColumnHelp, "if one table holds the graphs")];

    public override IReadOnlyList<Download> Downloads { get; } =
    [
        new(Download.Files, "A file for each, zipped", [.. Download.ResultFormats.Skip(1), Download.Json]),
        new(Download.Result, "All in one file", "json", "tsv", "csv", "parquet"),
        new(Download.Summary, "Summary", "json", "tsv", "csv"),
    ];

    public override long BytesHeld(IReadOnlyList<Setting> settings, Graph graph) => BytesPerGraph;

    public override async Task<PlanOutcome> RunAsync(PlanJob job, ISearchRunner runner, PlanJournal journal, CancellationToken stop)
    {
        // The journal gets each search's bank, so that any format can be asked for later. A replay needs none for the summary.
        var batch = new StoredBatch(job, Resolve(job.Settings)[0], stop);
        var failures = new List<string>();
        var request = batch.Request(folderFormat: null) with { KeepsBanks = runner is not ReplayRunner };
        var reply = await request.RunAsync(runner, journal, take: _ => { }, (graph, fault) => failures.Add(graph.Named(fault.Text)), stop);
        var table = PlanTable.Of(["graph", "nodes", "edges", "score", "communities", "trials", "error"], reply.Rows.Select(CellsOf));
        return new PlanOutcome(batch.ResultOf(journal, reply), table, reply.IsComplete, reply.Error) { Failures = failures };
    }

    public override Wanted Want(string route, string? format, string? graph) =>
        graph is null ? base.Want(route, format, graph) : Search.Want(route, format, graph: null) with { Graph = graph };

    public override IEnumerable<Delivery> DeliveriesTo(ResultOutput output)
    {
        var folderFormat = default(string);
        if (output.Path is { } folder && BatchOutputs.IsFolder(folder))
        {
            folderFormat = Downloads[0].Choose(output.FolderFormat);
            BatchOutputs.CreateFolder(folder);
            yield return ResultOutput.Unzipped(folderFormat, files => Unpack(files, folder, output));
        }
        else
        {
            var format = output.Path is null ? ResultFormat.Tsv : ResultWriter.FormatOf(output.Path);
            BatchOutputs.RefuseForOneFile(output.Path, format, output.FolderFormat);
            yield return output.Path is null ? output.Printed(Wanted.Result(format)) : output.Saved(Wanted.Result(format), output.Path);
        }

        if (output.SummaryPath is { } path)
        {
            yield return output.Saved(Summary(BatchReply.FormatOf(path)), path, "--summary");
        }

        if (output.Path is not null)
        {
            yield return output.Printed(Summary(ResultFormat.Tsv));
        }

        Wanted Summary(ResultFormat format) => new(Download.Summary, Download.NameOf(format)) { FolderFormat = folderFormat };
    }

    protected override bool Takes(Option option) => !IsOfSingleSearch(option);

    protected override IReadOnlyList<SearchOptions> SearchesOf(IReadOnlyList<Setting> settings) => [OptionCatalog.Resolve(Shared(settings))];

    private static object?[] CellsOf(BatchRow row) =>
        [row.Name, row.NodeCount, row.EdgeCount, row.Score, row.CommunityCount, row.Trials, row.Fault is null ? null : Message.AsKeys(row.Fault)];

    private static void Unpack(IReadOnlyList<ZipArchiveEntry> files, string folder, ResultOutput output)
    {
        // A name from another machine must not lead out of the folder.
        var paths = files.Select(file => file.FullName == Path.GetFileName(file.FullName) && file.FullName is [not '.', ..]
            ? Path.Join(folder, file.FullName)
            : throw new InvalidDataException($"it holds {Printable.Quote(file.FullName)}.")).ToList();
        paths.ForEach(path => output.Files.Claim(ResultOutput.Flag, path));
        foreach (var (path, file) in paths.Zip(files))
        {
            output.Files.Write(path, ZippedFiles.Copy(file));
        }
    }
}
