using ModCsa.Pictures.Drawing;
using ModCsa.Pictures.Summaries;

namespace ModCsa.Pictures.Web;

/// <summary>Writes a sweep as one page that works offline.</summary>
internal static class SweepReport
{
    /// <param name="plateaus">By rising resolution.</param>
    /// <param name="oneCommunityBits">The description length of one community, where there is one.</param>
    /// <param name="name">The graph's, for the title.</param>
    /// <param name="command">Without one, the page does not say how to repeat it.</param>
    public static void Write(
        Stream output,
        IReadOnlyList<Plateau> plateaus,
        bool isComplete,
        SearchOptions options,
        double? oneCommunityBits,
        string name,
        RepeatCommand? command)
    {
        var searched = Range(plateaus[0].From, plateaus[^1].To) + (isComplete ? "" : "; the sweep was cut short");
        Fact[] facts =
        [
            new("Resolutions", Printable.Number(plateaus.Sum(plateau => plateau.Resolutions.Count)), searched),
            new("Partitions", Printable.Number(plateaus.Count)),
            new("Stable ranges", Printable.Number(plateaus.Count(IsStable)), "wide, and more than chance"),
            plateaus.FirstOrDefault(plateau => plateau.IsRecommended) is { } widest
                ? new("Recommended", Wording.Communities(widest.CommunityCount), $"at resolutions {Range(widest.From, widest.To)}")
                : new("Recommended", "none"),
        ];
        var chart = SweepChart.Of(plateaus, options, oneCommunityBits).ToString();
        var data = new SweepData(name, command, chart, facts, options.Definition.Title, [.. plateaus.Select(Row)]);
        Page.Saved("sweep").Write(output, data, PageJson.Default.SweepData);

        SweepRow Row(Plateau plateau, int index) => new(
            [
                Printable.Number(index + 1),
                Printable.Number(plateau.CommunityCount),
                Range(plateau.From, plateau.To),
                Range(Wording.Score(plateau.ScoreAt(plateau.From)), Wording.Score(plateau.ScoreAt(plateau.To))),
                plateau.DescriptionLength is { } bits ? $"{bits:N1}" : "–",
                SweepWording.NameOf(plateau.Verdict) + (plateau.IsRecommended ? ", recommended" : ""),
            ],
            IsStable(plateau));
    }

    private static bool IsStable(Plateau plateau) => plateau.Verdict == SweepVerdict.Stable;

    private static string Range<T>(T from, T to) => Equals(from, to) ? $"{from}" : $"{from} to {to}";
}
