using System.Drawing;
using System.Xml.Linq;

namespace ModCsa.Pictures.Drawing;

/// <summary>
/// Makes SVG elements. They are built as nodes, never as markup, so that a name can only be text. Only SVG 1.1's presentation
/// attributes are used, which every drawing program reads and a page's security policy allows.
/// </summary>
internal static class Svg
{
    private const double Bend = 0.11;

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    /// <summary>Attributes without a value are left out.</summary>
    public static XElement Element(string name, params (string Name, object? Value)[] attributes) =>
        new XElement(Namespace + name).With(attributes);

    public static XElement With(this XElement element, params (string Name, object? Value)[] attributes)
    {
        foreach (var (name, value) in attributes)
        {
            element.SetAttributeValue(name, value switch
            {
                double number => Math.Round(number, 2),
                Color colour => colour.Hex(),
                _ => value,
            });
        }

        return element;
    }

    public static XElement Holding(this XElement element, params object?[] content)
    {
        element.Add(content);
        return element;
    }

    public static XElement Group(string? id, params object?[] content) => Element("g", ("id", id)).Holding(content);

    /// <summary>What a viewer shows on hover.</summary>
    public static XElement Titled(this XElement element, string title) => element.Holding(Element("title").Holding(title));

    /// <param name="y">The middle of the line.</param>
    public static XElement Text(
        string text, double x, double y, double size, string anchor = "middle", bool bold = false, Color? colour = null) =>
        Element("text", ("x", x), ("y", y + (0.35 * size)), ("font-size", size), ("text-anchor", anchor))
            .With(("font-weight", bold ? "bold" : null), ("fill", colour))
            .Holding(text);

    public static XElement Rectangle(Box box, object fill) =>
        Element("rect", ("x", box.Left), ("y", box.Top), ("width", box.Width), ("height", box.Height), ("fill", fill));

    /// <summary>A square has the circle's area.</summary>
    public static XElement Mark(Circle circle, object fill, bool isSquare = false) => isSquare
        ? Rectangle(circle.Box.Grown(-0.114 * circle.R), fill)
        : Element("circle", ("cx", circle.X), ("cy", circle.Y), ("r", circle.R), ("fill", fill));

    public static XElement Path(string data) => Element("path", ("d", data));

    public static XElement Polygon(IEnumerable<(double X, double Y)> corners) =>
        Path($"M{string.Join(' ', corners.Select(corner => At(corner.X, corner.Y)))}Z");

    public static XElement Line(double fromX, double fromY, double toX, double toY, Color colour, double width = 1) =>
        Path($"M{At(fromX, fromY)}L{At(toX, toY)}").With(("stroke", colour), ("stroke-width", width));

    public static string At(double x, double y) => $"{x:0.#} {y:0.#}";

    /// <summary>A band from one height on the left to another on the right.</summary>
    public static XElement Ribbon(double left, double from, double right, double to, double height)
    {
        var middle = (left + right) / 2;
        var (bottomFrom, bottomTo) = (from + height, to + height);
        return Path($"M{At(left, from)}C{At(middle, from)} {At(middle, to)} {At(right, to)}"
            + $"L{At(right, bottomTo)}C{At(middle, bottomTo)} {At(middle, bottomFrom)} {At(left, bottomFrom)}Z");
    }

    /// <summary>A gentle curve between two circles, or a loop when they are one.</summary>
    public static XElement Curve(Circle from, Circle to) => from == to
        ? Mark(new Circle(from.X + (0.8 * from.R), from.Y - (0.8 * from.R), 0.7 * from.R), "none")
        : Path($"M{At(from.X, from.Y)}Q{At(Via(from, to).X, Via(from, to).Y)} {At(to.X, to.Y)}");

    public static Circle MiddleOfCurve(Circle from, Circle to) =>
        new((from.X + (2 * Via(from, to).X) + to.X) / 4, (from.Y + (2 * Via(from, to).Y) + to.Y) / 4, 0);

    /// <summary>Where <see cref="Curve"/> meets the second circle.</summary>
    public static XElement Arrowhead(Circle from, Circle to, double length)
    {
        var via = Via(from, to);
        var (x, y) = ((via.X - to.X) / via.DistanceTo(to), (via.Y - to.Y) / via.DistanceTo(to));
        var tip = At(to.X + (to.R * x), to.Y + (to.R * y));
        var (baseX, baseY) = (to.X + ((to.R + length) * x), to.Y + ((to.R + length) * y));
        var half = 0.38 * length;
        return Path($"M{tip}L{At(baseX - (half * y), baseY + (half * x))} {At(baseX + (half * y), baseY - (half * x))}Z");
    }

    private static Circle Via(Circle from, Circle to) =>
        new(((from.X + to.X) / 2) + (Bend * (to.Y - from.Y)), ((from.Y + to.Y) / 2) - (Bend * (to.X - from.X)), 0);
}
