using ModCsa.Analysis;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Writers;
using ModCsa.Host.Analysis;
using ModCsa.Host.Running;
using ModCsa.Options;
using ModCsa.Plans;
using ModCsa.Requests.Searching;
using ModCsa.Requests.Sweeping;

namespace ModCsa.Host.Service.Operations;

/// <summary>The work of <c>modcsa sweep</c>.</summary>
internal sealed class SweepOperation : PlanOperation
{
    private const string Resolution = "resolution";

    public override string Name => "sweep";

    public override string Title => "Sweep the resolutions";

    public override string Example => "network.edges --resolution 0.1:10:20";

    public override IReadOnlyList<OwnOption> OwnOptions { get; } =
    [
        new(
            Resolution,
            "FROM:TO:STEPS",
            "The resolutions, as FROM:TO:STEPS on a logarithmic scale, or as a list with commas. Limits apply to each search.",
            "such as 0.1:10:20",
            IsRequired: true),
    ];

    public override IReadOnlyList<Download> Downloads { get; } =
        [new(Download.Result, "Table", "json", "tsv", "csv"), new(Download.Files, "Table and partitions, zipped", "tsv", "csv"), .. Download.Pictures];

    public override long BytesHeld(IReadOnlyList<Setting> settings, Graph graph) =>
        (long)(ResolutionsOf(settings).Length + Sweep.MostSearchesAtEnds) * graph.NodeCount * sizeof(int);

    public override async Task<PlanOutcome> RunAsync(PlanJob job, ISearchRunner runner, PlanJournal journal, CancellationToken stop)
    {
        var start = new FindRequest(job.Graphs.Single().Read(), Resolve(job.Settings)[0]);
        var reply = await new SweepRequest(start, ResolutionsOf(job.Settings)).RunAsync(runner, journal, say: _ => { }, stop);
        var drawn = new DrawnResult(reply, job.About.GraphName, () => job.About.RepeatSweep(reply, Own(job.Settings, Resolution)!));
        var table = PlanTable.Of(SweepReply.Columns, reply.Table);
        return new PlanOutcome(new Result(reply, drawn), table, reply.IsComplete, reply.Error);
    }

    public override IEnumerable<Delivery> DeliveriesTo(ResultOutput output)
    {
        if (output.Path is { } path)
        {
            var table = output.Saved(Wanted.Result(SweepFiles.FormatOf(path)), path);
            yield return !NumberedFiles.Suit(path) ? table : ResultOutput.Unzipped(table.Wanted.Format, files =>
            {
                NumberedFiles.Claim(output.Files, SweepFiles.Partitions, path, SweepFiles.Stem, files.Count - 1);
                SweepFiles.Write(output.Files, path, ZippedFiles.Copy(files[0]), files.Skip(1).Select(ZippedFiles.Copy));
            });
        }

        if (output.Path is null || output.Json)
        {
            yield return output.Printed(Wanted.Result(ResultFormat.Tsv));
        }
    }

    protected override bool Takes(Option option) => base.Takes(option) && option.Name != "target";

    protected override IReadOnlyList<SearchOptions> SearchesOf(IReadOnlyList<Setting> settings) =>
        [SweepRequest.OptionsOf(Shared(settings), ResolutionsOf(settings))];

    private static double[] ResolutionsOf(IReadOnlyList<Setting> settings)
    {
        var given = settings.Last(setting => setting.Name == Resolution);
        return ResolutionRange.Parse(given.Text, given.Origin);
    }

    private sealed record Result(SweepReply Reply, DrawnResult Drawn) : IJobResult
    {
        public void Write(Wanted wanted, Stream output)
        {
            if (wanted.Route != Download.Files)
            {
                Drawn.Write(wanted, output);
                return;
            }

            var table = $"sweep.{wanted.Format}";
            using var zip = new ZippedFiles(output);
            zip.Add(table, file => Reply.WriteResult(file, wanted.ResultFormat));
            foreach (var (index, write) in NumberedFiles.Writers(table, Reply.Partitions).Index())
            {
                zip.Add(NumberedFiles.PathOf(table, SweepFiles.Stem, index + 1), write);
            }
        }
    }
}
