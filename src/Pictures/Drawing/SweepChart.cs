using System.Xml.Linq;
using ModCsa.Pictures.Summaries;

namespace ModCsa.Pictures.Drawing;

/// <summary>
/// The number of communities and the score against resolution. A range in which one partition stays best is shaded.
/// </summary>
internal static class SweepChart
{
    private const double Left = 78, Top = 24, PlotHeight = 210, Between = 26, Bottom = Top + (2 * PlotHeight) + Between;

    public static Sheet Of(IReadOnlyList<Plateau> plateaus, SearchOptions options)
    {
        var sheet = new Sheet("Communities and score by resolution");
        var across = new Axis(plateaus[0].From, plateaus[^1].To, Left + 8, sheet.Width - 12, IsLogarithmic: true);
        var fewest = plateaus.Min(plateau => plateau.CommunityCount);
        var most = plateaus.Max(plateau => plateau.CommunityCount);
        var isWide = most > 30 * fewest;
        var counts = new Axis(isWide ? fewest : 0, Math.Max(most, 4), Top + PlotHeight - (isWide ? 8 : 0), Top + 8, isWide);
        double[] ends = [.. plateaus.SelectMany(plateau => new[] { plateau.ScoreAt(plateau.From), plateau.ScoreAt(plateau.To) })];
        var scores = new Axis(ends.Min(), ends.Max(), Bottom - 8, Bottom - PlotHeight + 8);
        var shade = Palette.Colours[1].Shade(0.8);

        var ranges = Svg.Group("stable-ranges");
        var taken = double.MinValue;
        foreach (var plateau in plateaus.Where(plateau => plateau.Resolutions.Count > 1))
        {
            var band = new Box(across.Of(plateau.From) + 1, Top, across.Of(plateau.To) - 1, Bottom);
            ranges.Add(Svg.Rectangle(band with { Right = Math.Max(band.Right, band.Left + 1) }, shade)
                .Titled($"{Wording.Communities(plateau.CommunityCount)} from {plateau.From} to {plateau.To}"));
            string[] names = [Wording.Communities(plateau.CommunityCount), Printable.Number(plateau.CommunityCount)];
            var name = names.FirstOrDefault(text => Lettering.Width(text, 11) < band.Width + 2);
            if (name is not null && band.Left > taken)
            {
                ranges.Add(Svg.Text(name, band.X, Top - 9, 11));
                taken = band.Right;
            }
        }

        sheet.Add(
            "sweep",
            Bottom + 40,
            ranges,
            Plot("communities", "Communities", counts, Top + PlotHeight, (plateau, _) => plateau.CommunityCount),
            Plot("score", options.Definition.Title, scores, Bottom, (plateau, resolution) => plateau.ScoreAt(resolution)),
            across.Ticks.Select(tick => Svg.Text($"{tick:G6}", across.Of(tick), Bottom + 14, Sheet.TextSize)),
            Svg.Text("Resolution", (Left + sheet.Width) / 2, Bottom + 33, Sheet.TextSize, bold: true));
        sheet.AddLegend("key",
        [
            (Svg.Mark(new Circle(0, 0, 3), Palette.Colours[0]), "Resolution searched"),
            (Svg.Mark(new Circle(0, 0, 8), shade, isSquare: true), "One partition stays best; its number of communities is above"),
        ]);
        return sheet;

        XElement Plot(string id, string title, Axis upright, double baseline, Func<Plateau, double, double> value)
        {
            // A score is straight in the resolution, and so curved on this axis.
            var line = from plateau in plateaus
                       from step in Enumerable.Range(0, 17)
                       let resolution = plateau.From * Math.Pow(plateau.To / plateau.From, step / 16.0)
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
}
