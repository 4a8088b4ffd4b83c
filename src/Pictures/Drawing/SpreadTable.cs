using System.Xml.Linq;

namespace ModCsa.Pictures.Drawing;

/// <summary>Summarises a quantity in each community: a few figures, and a box plot on an axis that all share.</summary>
internal static class SpreadTable
{
    private const double ColumnGap = 16, BoxHeight = 11, Size = MakeUpPanel.TextSize;

    public static MakeUpPanel.Table Of(QuantityAnnotation annotation, int rowCount, double left, double right)
    {
        var spreads = Enumerable.Range(0, rowCount).Select(annotation.SpreadOf).ToArray();
        var figures = Array.ConvertAll(spreads, spread => spread is null ? null : annotation.Figures(spread));
        var columns = QuantityAnnotation.FigureNames
            .Select((name, index) => (Heading: name, Cells: Array.ConvertAll(figures, row => row?[index] ?? "")))
            .ToList();
        int[] missing = [.. Enumerable.Range(0, rowCount).Select(annotation.MissingIn)];
        if (missing.Any(count => count > 0))
        {
            columns.Add((Annotation.NoValue, [.. missing.Select((count, community) => count > 0 ? annotation.ShareOf(community, count) : "")]));
        }

        var headings = Svg.Group("make-up-headings");
        var cells = Svg.Group("make-up-cells");
        var x = left;
        foreach (var (heading, texts) in columns)
        {
            x += ColumnGap + texts.Append(heading).Max(text => Lettering.Width(text, Size));
            headings.Add(Svg.Text(heading, x, -8, Size, "end", colour: Palette.Muted));
            cells.Add(Svg.Group(null, texts.Select((text, row) => text == "" ? null : Svg.Text(text, x, MakeUpPanel.MiddleOf(row), Size, "end"))));
        }

        const string Note = "A box is the middle half of a community's values, with a mark at the median. Its line runs from 5% to 95%.";
        return new([headings, cells, BoxPlots(annotation, spreads, x + ColumnGap, right)], Above: 20, Below: 18, Note);
    }

    private static XElement BoxPlots(QuantityAnnotation annotation, QuantityAnnotation.Spread?[] spreads, double left, double right)
    {
        var plots = Svg.Group("box-plots");
        double[] ends = [.. spreads.OfType<QuantityAnnotation.Spread>().SelectMany(spread => new[] { spread.Low, spread.High })];
        if (ends.Length == 0)
        {
            return plots;
        }

        // The first and the last number of the axis need room on both sides of their ticks.
        var half = ends.Max(end => Lettering.Width(annotation.Text(end), Size)) / 2;
        var axis = new Axis(ends.Min(), ends.Max(), left + half, right - half);
        var bottom = spreads.Length * MakeUpPanel.RowHeight;
        var taken = double.MinValue;
        foreach (var tick in axis.Ticks)
        {
            var text = annotation.Text(tick);
            plots.Add(Svg.Line(axis.Of(tick), 0, axis.Of(tick), bottom + 3, Palette.Neutral.Shade(0.65), 0.6));
            if (axis.Of(tick) - half > taken)
            {
                plots.Add(Svg.Text(text, axis.Of(tick), bottom + 11, Size, colour: Palette.Muted));
                taken = axis.Of(tick) + half + 4;
            }
        }

        foreach (var (row, spread) in spreads.Index().Where(entry => entry.Item is not null))
        {
            var y = MakeUpPanel.MiddleOf(row);
            var box = new Box(axis.Of(spread!.LowerQuartile), y - (BoxHeight / 2), axis.Of(spread.UpperQuartile), y + (BoxHeight / 2));
            plots.Add(
                Svg.Line(axis.Of(spread.Low), y, axis.Of(spread.High), y, Palette.Muted),
                Svg.Rectangle(box, Palette.Neutral.Shade(0.65)).With(("stroke", Palette.Muted)),
                Svg.Line(axis.Of(spread.Median), box.Top, axis.Of(spread.Median), box.Bottom, Palette.Ink, 2.4));
        }

        return plots;
    }
}
