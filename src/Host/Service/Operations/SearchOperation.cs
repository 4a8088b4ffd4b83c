using ModCsa.Formats.Writers;
using ModCsa.Host.Web;
using ModCsa.Options;
using ModCsa.Pictures.Web;
using ModCsa.Requests.Replies;
using ModCsa.Requests.Searching;

namespace ModCsa.Host.Service.Operations;

/// <summary>The work of <c>modcsa run</c>: a single search.</summary>
internal sealed class SearchOperation : Operation
{
    public override string Name => Job.Search;

    public override string Title => "Find communities";

    public override bool DrawsNodes => true;

    public override IReadOnlyList<Download> Downloads { get; } = [new(Download.Result, "Result", Download.ResultFormats), .. Download.Pictures];

    public static IJobResult ResultOf(RunResult found, ReportContext about) =>
        new DrawnResult(new FindReply(found), about.GraphName, () => about.RepeatRun(found.Search));

    public override IEnumerable<Delivery> DeliveriesTo(ResultOutput output)
    {
        if (output.Path is { } path)
        {
            yield return output.Saved(Wanted.Result(ResultWriter.FormatOf(path)), path);
        }

        if (output.Path is null || output.Json)
        {
            yield return output.Printed(Wanted.Result(ResultFormat.Tsv));
        }
    }

    protected override IReadOnlyList<SearchOptions> SearchesOf(IReadOnlyList<Setting> settings) => [OptionCatalog.Resolve(settings)];
}

/// <summary>A reply that has a result, a report and a figure.</summary>
internal sealed record DrawnResult(IDrawable Reply, string Title, Func<RepeatCommand?> Command) : IJobResult
{
    public void Write(Wanted wanted, Stream output)
    {
        var drawing = Reply.Draw(wanted.Pictures);
        switch (wanted.Route)
        {
            case Download.Report:
                drawing.WriteReport(output, Title, Command());
                break;
            case Download.Figure:
                drawing.Figure().Write(output);
                break;
            default:
                drawing.WriteResult(output, wanted.ResultFormat);
                break;
        }
    }
}
