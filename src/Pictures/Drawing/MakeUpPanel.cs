using System.Xml.Linq;
using ModCsa.Formats;

namespace ModCsa.Pictures.Drawing;

/// <summary>A row for each of the largest communities, with its make-up by an attribute: counts of classes, or a box plot.</summary>
internal static class MakeUpPanel
{
    public const double RowHeight = 19, TextSize = 11;

    private const int MostRows = 20;
    private const double TitleHeight = 26;

    public static void Draw(Sheet sheet, Picture picture)
    {
        var annotation = picture.Annotation!;
        var rows = Math.Min(picture.CommunityCount, MostRows);
        string[] names = [.. Enumerable.Range(0, rows).Select(picture.ShortNameOf)];
        var left = 30 + names.Select(name => Lettering.Width(name, Sheet.TextSize)).Append(24).Max();
        var table = annotation is QuantityAnnotation quantity
            ? SpreadTable.Of(quantity, rows, left, sheet.Width)
            : ClassTable.Of((ClassAnnotation)annotation, rows, left, sheet.Width, picture.Graph.NodeNoun);

        var rowNames = names.SelectMany((name, community) => new[]
        {
            Svg.Mark(new Circle(9, MiddleOf(community), 5.5), picture.Layout.Colours[community]).With(("data-community", community)),
            Svg.Text(name, 21, MiddleOf(community), Sheet.TextSize, "start"),
        });
        var top = TitleHeight + table.Above;
        sheet.Add(
            "make-up",
            top + (rows * RowHeight) + table.Below,
            Svg.Text($"Make-up by {Lettering.Shorten(annotation.Name, 80)}", 0, 16, Sheet.TextSize, "start", bold: true),
            Svg.Group(null, Svg.Group("make-up-rows", rowNames), table.Content).With(("transform", $"translate({Svg.At(0, top)})")));
        var shown = picture.CommunityCount > MostRows ? $" The {MostRows} largest communities are shown." : "";
        sheet.AddNote("agreement", $"{annotation.Finding} {table.Note}{shown}");
    }

    public static double MiddleOf(int row) => (row + 0.5) * RowHeight;

    /// <summary>What stands to the right of the communities' names. The first row begins at a height of 0.</summary>
    /// <param name="Above">The room that the headings need.</param>
    /// <param name="Below">The room that an axis needs.</param>
    /// <param name="Note">How to read it.</param>
    public sealed record Table(XElement[] Content, double Above, double Below, string Note);
}
