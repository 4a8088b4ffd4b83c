using System.Xml.Linq;

namespace ModCsa.Pictures.Drawing;

/// <summary>
/// Counts each community's members by the commonest classes, so that a row adds up to its community. It is in shades of one
/// colour, since the others mean communities.
/// </summary>
internal static class ClassTable
{
    private const double CountSize = 10, NarrowestColumn = 24, UsualColumn = 44;

    /// <summary>The share of its width that a text at 45 degrees takes, both upwards and sideways.</summary>
    private const double Slant = 0.71;

    public static MakeUpPanel.Table Of(ClassAnnotation annotation, int rowCount, double left, double right, string noun)
    {
        var rows = Enumerable.Range(0, rowCount).Select(community => annotation.MakeUpOf(community).ToDictionary()).ToArray();
        int[] missing = [.. Enumerable.Range(0, rowCount).Select(annotation.MissingIn)];
        int[] sizes = [.. rows.Zip(missing, (row, without) => row.Values.Sum() + without)];
        var narrowest = Math.Max(NarrowestColumn, 4 + Lettering.Width($"{sizes.DefaultIfEmpty().Max()}", CountSize));

        // A slanted heading reaches past its column, so the table ends early by that much.
        var totals = rows.SelectMany(row => row).AggregateBy(cell => cell.Key, 0, (sum, cell) => sum + cell.Value);
        int[] present = [.. totals.OrderByDescending(value => value.Value).Select(value => value.Key)];
        var candidates = present.Take((int)((right - left) / narrowest)).Select(value => annotation.ShortValues[value]);
        var room = right - left - (Slant * Longest(candidates.Append(ClassAnnotation.OtherValues)));
        var columns = Columns(annotation, rows, missing, present, most: (int)(room / narrowest));

        var longest = Longest(columns.Select(column => column.Heading));
        var isSlanted = (longest + 6) * columns.Count > right - left;
        var width = Math.Min(Math.Max(UsualColumn, narrowest), room / Math.Max(1, columns.Count));
        width = isSlanted ? width : Math.Max(width, longest + 6);
        var headings = Svg.Group("make-up-headings");
        var cells = Svg.Group("make-up-cells");
        foreach (var (index, column) in columns.Index())
        {
            var x = left + ((index + 0.5) * width);
            headings.Add(Svg.Text(column.Heading, 0, 0, MakeUpPanel.TextSize, isSlanted ? "start" : "middle").With(
                ("font-style", column.IsClass ? null : "italic"),
                ("transform", $"translate({Svg.At(x, -8)}){(isSlanted ? " rotate(-45)" : "")}")));
            cells.Add(Svg.Group(null, rows.SelectMany((_, community) => Cell(column, community, x))));
        }

        var above = isSlanted ? 14 + (Slant * longest) : 20;
        return new([headings, cells], above, Below: 0, $"Cells count {noun}s, and are darker for a larger share of their community.");

        IEnumerable<XElement> Cell(Column column, int community, double x)
        {
            var count = column.Counts[community];
            var box = Box.At(x, MakeUpPanel.MiddleOf(community), width - 1, MakeUpPanel.RowHeight - 1);
            var shade = Palette.Ink.Shade(count == 0 ? 0.97 : 0.92 - (0.8 * count / sizes[community]));
            yield return Svg.Rectangle(box, shade).Titled($"{column.FullName}: {annotation.ShareOf(community, count)}");
            if (count > 0)
            {
                yield return Svg.Text($"{count}", box.X, box.Y, CountSize, colour: shade.Contrast());
            }
        }
    }

    /// <param name="present">The values that the rows have, commonest first.</param>
    private static List<Column> Columns(ClassAnnotation annotation, Dictionary<int, int>[] rows, int[] missing, int[] present, int most)
    {
        var hasMissing = missing.Any(count => count > 0);
        var forValues = most - (hasMissing ? 1 : 0);
        var shown = present.Length <= forValues ? present.Length : forValues - 1;

        // Each value goes by the community that has most of it, so that agreement shows as a diagonal.
        List<Column> columns =
        [
            .. from value in present.Take(shown)
               orderby annotation.IsOrdered ? value : rows.Index().MaxBy(row => row.Item.GetValueOrDefault(value)).Index
               let counts = Array.ConvertAll(rows, row => row.GetValueOrDefault(value))
               select new Column(annotation.ShortValues[value], Lettering.Shorten(annotation.Values[value], 200), counts, IsClass: true),
        ];
        if (shown < present.Length)
        {
            int[] others = [.. rows.Select((row, community) => row.Values.Sum() - columns.Sum(column => column.Counts[community]))];
            columns.Add(new Column(ClassAnnotation.OtherValues, ClassAnnotation.OtherValues, others, IsClass: false));
        }

        if (hasMissing)
        {
            columns.Add(new Column(Annotation.NoValue, Annotation.NoValue, missing, IsClass: false));
        }

        return columns;
    }

    private static double Longest(IEnumerable<string> headings) =>
        headings.Select(heading => Lettering.Width(heading, MakeUpPanel.TextSize)).DefaultIfEmpty().Max();

    /// <param name="Counts">By community.</param>
    private sealed record Column(string Heading, string FullName, int[] Counts, bool IsClass);
}
