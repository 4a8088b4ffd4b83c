using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Writers;
using ModCsa.Host.Service.Store;
using ModCsa.Host.Shell;
using ModCsa.Requests.Batching;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Service.Operations;

/// <summary>A batch's job. Its results are too many to hold, so each download replays the journal and writes them as they go by.</summary>
internal sealed class StoredBatch(PlanJob job, SearchOptions options, CancellationToken stop)
{
    private readonly List<(string Name, string Column)> _graphs = [.. job.Graphs.Select(graph => (graph.Name, graph.Column))];

    private string Column => _graphs[0].Column;

    /// <param name="folderFormat">With one, each graph has the name of its result's file.</param>
    public BatchRequest Request(string? folderFormat)
    {
        List<string> names = [.. _graphs.Select(graph => graph.Name)];
        var stems = folderFormat is null ? null : Column.Length > 0 ? ResultNames.Of(names) : ResultNames.OfFiles(names);
        return new BatchRequest(job.Graphs.Select((graph, index) => Of(graph) with { ResultFile = stems is null ? null : $"{stems[index]}.{folderFormat}" }), names.Count);
    }

    /// <param name="summary">That of the job so far.</param>
    public IJobResult ResultOf(PlanJournal journal, BatchReply summary) => new Result(this, journal, summary);

    private BatchGraph Of(NamedGraph graph)
    {
        var taken = new BatchGraph(graph.Name, _ => new FindRequest(graph.Read(), options));
        return graph.Column.Length > 0 ? taken.InColumn(graph.Column) : taken;
    }

    private BatchReply Replay(PlanJournal journal, string? folderFormat, bool needsBanks, Action<BatchResult> take)
    {
        var request = Request(folderFormat) with { KeepsBanks = needsBanks };
        var reply = request.RunAsync(new ReplayRunner(), journal, Take, fail: (_, _) => { }, stop).GetAwaiter().GetResult();
        return reply with { Spell = Spelling.AsFlags };

        // The batch would pass over a graph that this format cannot hold, and the job's own summary would not say so.
        void Take(BatchResult result)
        {
            try
            {
                take(result);
            }
            catch (InputException fault)
            {
                throw RefusalException.Conflict(result.Graph.Named(fault.Text));
            }
        }
    }

    private void WriteOne(PlanJournal journal, BatchReply summary, Wanted wanted, Stream output)
    {
        if (summary.Rows[0].Fault is { } fault)
        {
            throw RefusalException.Conflict(Of(job.Graphs.First()).Named(fault));
        }

        var about = job.About with { GraphPath = Column.Length > 0 ? $"{Column} {wanted.Graph}" : wanted.Graph! };
        var found = default(FindReply);
        Replay(journal, folderFormat: null, needsBanks: true, result => found = result.Reply);
        if (wanted.Route == Download.Certificate)
        {
            var proof = found!.Run.Search.Proof ?? throw RefusalException.Conflict(
                $"{Printable.Quote(wanted.Graph!)} has no certificate. A graph has one if it has edges and its job was given {Mention.Of("prove")}.");
            output.Write(proof.Certificate.Span);
            return;
        }

        // No command searches one group of a table.
        new DrawnResult(found!, about.GraphName, () => Column.Length > 0 ? null : about.RepeatRun(found!.Run.Search)).Write(wanted, output);
    }

    private void WriteFolder(PlanJournal journal, Wanted wanted, Stream output)
    {
        var format = wanted.ResultFormat;
        using var zip = new ZippedFiles(output);
        var reply = Replay(journal, wanted.Format, BatchResult.NeedsBank(format), result => zip.Add(result.Graph.ResultFile!, file => result.Write(file, format)));
        var name = ResultNames.SummaryBeside(format);
        zip.Add(name, file => reply.WriteSummary(file, BatchReply.FormatOf(name)));
    }

    private void WriteCombined(PlanJournal journal, BatchReply summary, ResultFormat format, Stream output)
    {
        if (summary.Failed == summary.Rows.Count && format != ResultFormat.Json)
        {
            throw RefusalException.Conflict("No graph of this batch has a result. Its summary says why.");
        }

        new CombinedResults(format, Column.Length > 0 ? Column : CombinedTable.UsualColumn).Write(
            output, summary with { Spell = Spelling.AsFlags }, take => Replay(journal, folderFormat: null, BatchResult.NeedsBank(format), take));
    }

    private sealed record Result(StoredBatch Batch, PlanJournal Journal, BatchReply Summary) : IJobResult
    {
        public void Write(Wanted wanted, Stream output)
        {
            switch (wanted)
            {
                case { Graph: not null }:
                    Batch.WriteOne(Journal, Summary, wanted, output);
                    break;
                case { Route: Download.Files }:
                    Batch.WriteFolder(Journal, wanted, output);
                    break;
                case { Route: Download.Summary }:
                    Batch.Replay(Journal, wanted.FolderFormat, needsBanks: false, take: _ => { }).WriteSummary(output, wanted.ResultFormat);
                    break;
                default:
                    Batch.WriteCombined(Journal, Summary, wanted.ResultFormat, output);
                    break;
            }
        }
    }
}
