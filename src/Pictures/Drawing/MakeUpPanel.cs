using ModCsa.Formats;

namespace ModCsa.Pictures.Drawing;

/// <summary>
/// A table of the largest communities by the commonest values of an attribute. It is in shades of one colour, since the
/// others mean communities.
/// </summary>
internal static class MakeUpPanel
{
    private const int MostRows = 20;
    private const double RowHeight = 19, Size = 11;

    public static void Draw(Sheet sheet, Picture picture)
    {
        var annotation = picture.Annotation!;
        var rows = Enumerable.Range(0, Math.Min(picture.CommunityCount, MostRows))
            .Select(community => annotation.MakeUpOf(community).ToDictionary())
            .ToArray();
        string[] rowNames = [.. rows.Select((_, community) => Lettering.Shorten(picture.NameOf(community)))];
        var left = 24 + rowNames.Select(name => Lettering.Width(name, Sheet.TextSize)).Append(50).Max();
        var narrowest = Math.Max(24, 4 + Lettering.Width($"{rows.Select(row => row.Values.Sum()).DefaultIfEmpty().Max()}", 10));

        // Each value goes by the community that has most of it, so that agreement shows as a diagonal.
        var totals = rows.SelectMany(row => row).AggregateBy(cell => cell.Key, 0, (sum, cell) => sum + cell.Value);
        int[] present = [.. totals.OrderByDescending(value => value.Value).Select(value => value.Key)];
        int[] values =
        [
            .. present.Take((int)((sheet.Width - left - 110) / narrowest) - 1)
                .OrderBy(value => annotation.IsOrdered ? value : rows.Index().MaxBy(row => row.Item.GetValueOrDefault(value)).Index),
        ];
        var valueNames = Array.ConvertAll(values, value => Lettering.Shorten(annotation.Values[value], 20));
        string[] names = values.Length < present.Length ? [.. valueNames, "rest"] : valueNames;
        var longest = valueNames.Select(name => Lettering.Width(name, Size)).DefaultIfEmpty().Max();
        var isSlanted = (longest + 6) * names.Length > sheet.Width - left - 30;
        var top = isSlanted ? 40 + (0.71 * longest) : 46;
        var width = isSlanted
            ? Math.Min(44, (sheet.Width - left - 110) / names.Length)
            : Math.Max(Math.Min(44, (sheet.Width - left - 30) / names.Length), longest + 6);

        var title = $"Make-up by {Lettering.Shorten(annotation.Name)}";
        var table = Svg.Group(null, Svg.Text(title, 0, 16, Sheet.TextSize, "start", bold: true));
        table.Add(names.Select((name, column) => Svg.Text(name, 0, 0, Size, isSlanted ? "start" : "middle")
            .With(("transform", $"translate({Svg.At(left + ((column + 0.5) * width), top - 8)}){(isSlanted ? " rotate(-45)" : "")}"))));
        foreach (var (community, row) in rows.Index())
        {
            var y = top + ((community + 0.5) * RowHeight);
            var total = row.Values.Sum();
            table.Add(Svg.Mark(new Circle(9, y, 5.5), picture.Layout.Colours[community]).With(("data-community", community)));
            table.Add(Svg.Text(rowNames[community], 21, y, Sheet.TextSize, "start"));
            var counts = values.Select(value => row.GetValueOrDefault(value)).ToList();
            foreach (var (column, count) in counts.Append(total - counts.Sum()).Take(names.Length).Index())
            {
                var box = Box.At(left + ((column + 0.5) * width), y, width - 1, RowHeight - 1);
                var shade = Palette.Ink.Shade(count == 0 ? 0.97 : 0.92 - (0.8 * count / total));
                table.Add(Svg.Rectangle(box, shade), count == 0 ? null : Svg.Text($"{count}", box.X, y, 10, colour: shade.Contrast()));
            }
        }

        sheet.Add("make-up", top + (rows.Length * RowHeight), table);
        sheet.AddNote("agreement", annotation.Finding
            + $" Cells count {StateNames.Noun(picture.Graph)}s, and are darker for a larger share of their community."
            + (picture.CommunityCount > MostRows ? $" The {MostRows} largest communities are shown." : ""));
    }
}
