using System.Drawing;
using System.Xml.Linq;
using ModCsa.Pictures.Summaries;

namespace ModCsa.Pictures.Drawing;

/// <summary>
/// The number of communities, the score and any description length against resolution. Stable ranges are shaded.
/// </summary>
internal static class SweepChart
{
    private const double Left = 78, Top = 24, PlotHeight = 170, Between = 26;

    /// <param name="oneCommunityBits">The description length of one community, where there is one.</param>
    public static Sheet Of(IReadOnlyList<Plateau> plateaus, SearchOptions options, double? oneCommunityBits)
    {
        var sheet = new Sheet("Communities and score by resolution");
        var across = new Axis(plateaus[0].From, plateaus[^1].To, Left + 8, sheet.Width - 12, IsLogarithmic: plateaus[0].From > 0);
        var fewest = plateaus.Min(plateau => plateau.CommunityCount);
        var most = plateaus.Max(plateau => plateau.CommunityCount);
        var isWide = most > 30 * fewest;
        var counts = new Axis(isWide ? fewest : 0, Math.Max(most, 4), Baseline(0) - (isWide ? 8 : 0), Top + 8, isWide);
        var scores = AxisOver(plateaus.SelectMany(plateau => new[] { plateau.ScoreAt(plateau.From), plateau.ScoreAt(plateau.To) }), 1);
        List<XElement> plots =
        [
            Plot("communities", "Communities", counts, Baseline(0), (plateau, _) => plateau.CommunityCount),
            Plot("score", options.Definition.Title, scores, Baseline(1), (plateau, resolution) => plateau.ScoreAt(resolution)),
        ];
        if (oneCommunityBits is { } whole)
        {
            var bits = AxisOver(plateaus.Select(Saved).Append(0), 2);
            var zero = Svg.Line(Left, bits.Of(0), sheet.Width, bits.Of(0), Palette.Ink).With(("stroke-dasharray", "4 3"));
            plots.Add(Plot("bits", "Bits saved", bits, Baseline(2), (plateau, _) => Saved(plateau)).Holding(zero));

            double Saved(Plateau plateau) => whole - plateau.DescriptionLength!.Value;
        }

        var bottom = Baseline(plots.Count - 1);
        sheet.Add(
            "sweep",
            bottom + 40,
            StableRanges(plateaus, across, bottom),
            plots,
            across.Ticks.Select(tick => Svg.Text($"{tick:G6}", across.Of(tick), bottom + 14, Sheet.TextSize)),
            Svg.Text("Resolution", (Left + sheet.Width) / 2, bottom + 33, Sheet.TextSize, bold: true));
        sheet.AddLegend("key", Key(plateaus, oneCommunityBits is not null));
        sheet.AddNote("conclusion", SweepWording.Conclusion(plateaus));
        return sheet;

        XElement Plot(string id, string title, Axis upright, double baseline, Func<Plateau, double, double> value)
        {
            // A score is straight in the resolution, and so curved on this axis.
            var line = from plateau in plateaus
                       from step in Enumerable.Range(0, 17)
                       let resolution = plateau.From + ((plateau.To - plateau.From) * step * step / 256)
                       select Svg.At(across.Of(resolution), upright.Of(value(plateau, resolution)));
            return Svg.Group(
                id,
                upright.Ticks.Select(tick => Svg.Group(
                    null,
                    Svg.Line(Left, upright.Of(tick), sheet.Width, upright.Of(tick), Palette.Neutral, 0.6).With(("stroke-opacity", 0.35)),
                    Svg.Text($"{tick + 0:G6}".Replace('-', '−'), Left - 6, upright.Of(tick), Sheet.TextSize, "end"))),
                across.Ticks.Select(tick => Svg.Line(across.Of(tick), baseline, across.Of(tick), baseline + 4, Palette.Ink)),
                Svg.Path($"M{Svg.At(Left, baseline - PlotHeight)}V{baseline}H{sheet.Width}")
                    .With(("fill", "none"), ("stroke", Palette.Ink)),
                Svg.Text(title, 0, 0, Sheet.TextSize, bold: true)
                    .With(("transform", $"translate({Svg.At(8, baseline - (PlotHeight / 2))}) rotate(-90)")),
                Svg.Path($"M{string.Join(' ', line.Distinct())}")
                    .With(("fill", "none"), ("stroke", Palette.Colours[0]), ("stroke-width", 1.8)),
                plateaus.SelectMany(plateau => plateau.Resolutions.Select(resolution =>
                    Svg.Mark(new Circle(across.Of(resolution), upright.Of(value(plateau, resolution)), 3), Palette.Colours[0]))));
        }
    }

    private static double Baseline(int plot) => Top + PlotHeight + (plot * (PlotHeight + Between));

    private static Axis AxisOver(IEnumerable<double> values, int plot) =>
        new(values.Min(), values.Max(), Baseline(plot) - 8, Baseline(plot) - PlotHeight + 8);

    private static Color Shade(bool isRecommended) => Palette.Colours[1].Shade(isRecommended ? 0.6 : 0.85);

    private static XElement StableRanges(IReadOnlyList<Plateau> plateaus, Axis across, double bottom)
    {
        var ranges = Svg.Group("stable-ranges");
        foreach (var plateau in plateaus.Where(plateau => plateau.Verdict == SweepVerdict.Stable))
        {
            var band = new Box(across.Of(plateau.From) + 1, Top, across.Of(plateau.To) - 1, bottom);
            ranges.Add(Svg.Rectangle(band with { Right = Math.Max(band.Right, band.Left + 1) }, Shade(plateau.IsRecommended))
                .Titled($"{Wording.Communities(plateau.CommunityCount)} from {plateau.From} to {plateau.To}"));
            string[] names = [Wording.Communities(plateau.CommunityCount), Printable.Number(plateau.CommunityCount)];
            if (names.FirstOrDefault(text => Lettering.Width(text, 11) < band.Width + 2) is { } name)
            {
                ranges.Add(Svg.Text(name, band.X, Top - 9, 11));
            }
        }

        return ranges;
    }

    private static IEnumerable<(XElement Symbol, string Text)> Key(IReadOnlyList<Plateau> plateaus, bool hasBits)
    {
        yield return (Svg.Mark(new Circle(0, 0, 3), Palette.Colours[0]), "Resolution asked for");
        if (hasBits)
        {
            yield return (Sheet.Stroke(Palette.Ink, 1, isDashed: true), "As long to describe as one community");
        }

        var stable = plateaus.Where(plateau => plateau.Verdict == SweepVerdict.Stable);
        foreach (var isRecommended in stable.Select(plateau => plateau.IsRecommended).Distinct().Order())
        {
            yield return (Svg.Mark(new Circle(0, 0, 8), Shade(isRecommended), isSquare: true), isRecommended ? "Widest stable range" : "Stable range");
        }
    }
}
