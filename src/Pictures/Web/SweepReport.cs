using ModCsa.Pictures.Drawing;
using ModCsa.Pictures.Summaries;

namespace ModCsa.Pictures.Web;

/// <summary>Writes a sweep as one page that works offline.</summary>
internal static class SweepReport
{
    /// <param name="plateaus">By rising resolution.</param>
    /// <param name="name">The graph's, for the title.</param>
    /// <param name="command">Without one, the page does not say how to repeat it.</param>
    public static void Write(
        Stream output, IReadOnlyList<Plateau> plateaus, bool isComplete, SearchOptions options, string name, RepeatCommand? command = null)
    {
        var stable = plateaus.Where(IsStable).ToList();
        var searched = Range(plateaus[0].From, plateaus[^1].To) + (isComplete ? "" : "; the sweep was cut short");
        Fact[] facts =
        [
            new("Resolutions", Printable.Number(plateaus.Sum(plateau => plateau.Resolutions.Count)), searched),
            new("Partitions", Printable.Number(plateaus.Count)),
            new("Stable ranges", Printable.Number(stable.Count), "best at more than one resolution"),
            stable.MaxBy(plateau => plateau.To / plateau.From) is { } widest
                ? new("Widest stable range", Range(widest.From, widest.To), Wording.Communities(widest.CommunityCount))
                : new("Widest stable range", "none"),
        ];
        var chart = SweepChart.Of(plateaus, options).ToString();
        var data = new SweepData(name, command, chart, facts, options.Definition.Title, [.. plateaus.Select(Row)]);
        Page.Saved("sweep").Write(output, data, PageJson.Default.SweepData);
    }

    private static SweepRow Row(Plateau plateau, int index) => new(
        [
            Printable.Number(index + 1),
            Printable.Number(plateau.CommunityCount),
            Range(plateau.From, plateau.To),
            Printable.Number(plateau.Resolutions.Count),
            $"{Wording.Score(plateau.ScoreAt(plateau.From))} to {Wording.Score(plateau.ScoreAt(plateau.To))}",
        ],
        IsStable(plateau));

    private static bool IsStable(Plateau plateau) => plateau.Resolutions.Count > 1;

    private static string Range(double from, double to) => $"{from} to {to}";
}
