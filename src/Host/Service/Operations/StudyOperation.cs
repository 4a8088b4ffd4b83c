using ModCsa.Formats.Checkpoints;
using ModCsa.Options;
using ModCsa.Requests.Searching;
using ModCsa.Requests.Studying;

namespace ModCsa.Host.Service.Operations;

/// <summary>The work of <c>modcsa study</c>.</summary>
internal sealed class StudyOperation : PlanOperation
{
    // A run's figures, with each of its new bests.
    private const int BytesPerRun = 1000;

    public override string Name => "study";

    public override string Title => "Compare many seeds";

    public override string Example => "first.edges second.edges --method csa,paper --runs 10";

    public override bool TakesManyGraphs => true;

    public override IReadOnlyList<OwnOption> OwnOptions { get; } =
        [new("runs", "N,...", StudyDesign.RunsHelp, "50"), new("method", "NAME,...", StudyDesign.MethodsHelp, "such as csa,paper,sa")];

    public override IReadOnlyList<Download> Downloads { get; } = [new(Download.Result, "Table", "json", "csv", "md", "txt")];

    public override IEnumerable<string> NamesOf(IReadOnlyList<string> files) => StudyDesign.NamesOf(files);

    public override void Check(string name, Graph graph) => StudyDesign.RequireEdges(name, graph);

    public override long BytesHeld(IReadOnlyList<Setting> settings, Graph graph) => MethodsOf(settings).Sum(method => (long)method.Runs * BytesPerRun);

    public override async Task<PlanOutcome> RunAsync(PlanJob job, ISearchRunner runner, PlanJournal journal, CancellationToken stop)
    {
        var methods = MethodsOf(job.Settings);
        List<Series> study =
        [
            .. from graph in job.Graphs
               let inputs = graph.Read()
               from method in methods
               select new Series(graph.Name, graph.Name, new FindRequest(inputs, method.Options), method.Runs),
        ];
        var reply = await new StudyRequest(study).RunAsync(runner, journal, say: _ => { }, stop);
        return new PlanOutcome(new Result(reply), PlanTable.Of(StudyReply.Columns, reply.Rows), reply.IsComplete, reply.Error);
    }

    public override IEnumerable<Delivery> DeliveriesTo(ResultOutput output)
    {
        if (output.Path is { } path)
        {
            var format = Array.Find(Downloads[0].Formats, format => StudyReply.FormatOf($".{format}") == StudyReply.FormatOf(path))!;
            yield return output.Saved(new Wanted(Download.Result, format), path);
        }

        yield return output.Printed(new Wanted(Download.Result, "txt"));
    }

    protected override IReadOnlyList<SearchOptions> SearchesOf(IReadOnlyList<Setting> settings) => [.. MethodsOf(settings).Select(method => method.Options)];

    private List<(SearchOptions Options, int Runs)> MethodsOf(IReadOnlyList<Setting> settings) =>
        StudyDesign.MethodsOf(Shared(settings), Own(settings, "method"), Own(settings, "runs"));

    private sealed record Result(StudyReply Reply) : IJobResult
    {
        public void Write(Wanted wanted, Stream output) => Reply.Write(output, StudyReply.FormatOf($".{wanted.Format}"));
    }
}
