using System.Drawing;
using System.Text;
using System.Xml.Linq;

namespace ModCsa.Pictures.Drawing;

/// <summary>
/// An SVG document that panels are added to from the top down. A unit is 0.2 mm, so the usual width is that of a
/// journal's page.
/// </summary>
internal sealed class Sheet(string title, double width = Sheet.UsualWidth)
{
    public const double UsualWidth = 900, Margin = 14, TextSize = 12;

    private const double Millimetres = 0.2, LineHeight = 19;

    private readonly List<XElement> _panels = [];
    private double _height = Margin;

    /// <summary>What a panel may fill, between the margins.</summary>
    public double Width => width - (2 * Margin);

    /// <summary>A legend's symbol, drawn around the origin.</summary>
    public static XElement Stroke(Color colour, double thickness, bool isDashed = false) =>
        Svg.Line(-9, 0, 9, 0, colour, thickness).With(("stroke-dasharray", isDashed ? "4 3" : null));

    public void Add(string id, double height, params object?[] content)
    {
        _panels.Add(Svg.Group(id, content).With(("transform", $"translate({Svg.At(Margin, _height)})")));
        _height += height + 8;
    }

    /// <summary>Entries in rows, each a symbol around the origin and a text.</summary>
    /// <param name="inColumns">Gives all the same width.</param>
    public void AddLegend(string id, IEnumerable<(XElement Symbol, string Text)> entries, bool inColumns = false)
    {
        var all = entries.Select(entry => (entry.Symbol, entry.Text, Width: Lettering.Width(entry.Text, TextSize) + 34)).ToList();
        if (all.Count == 0)
        {
            return;
        }

        var rows = Math.Ceiling(all.Count / Math.Max(1, Math.Floor(Width / all.Max(entry => entry.Width))));
        var column = Math.Min(Width / Math.Ceiling(all.Count / rows), 1.6 * all.Max(entry => entry.Width));
        var (x, y) = (0.0, LineHeight / 2);
        var drawn = new List<XElement>();
        foreach (var (symbol, text, own) in all)
        {
            var taken = inColumns ? column : own;
            if (x > 0 && x + taken > Width + 1)
            {
                x = 0;
                y += LineHeight;
            }

            drawn.AddRange(symbol.With(("transform", $"translate({Svg.At(x + 9, y)})")), Svg.Text(text, x + 23, y, TextSize, "start"));
            x += taken;
        }

        Add(id, y + (LineHeight / 2) - 6, drawn);
    }

    /// <summary>A paragraph.</summary>
    public void AddNote(string id, string text)
    {
        List<string> lines = [""];
        foreach (var word in text.Split(' '))
        {
            if (Lettering.Width($"{lines[^1]} {word}", TextSize) > Width)
            {
                lines.Add("");
            }

            lines[^1] = $"{lines[^1]} {word}".TrimStart();
        }

        var texts = lines.Select((line, row) => Svg.Text(line, 0, 9 + (16 * row), TextSize, "start", colour: Palette.Muted));
        Add(id, (16 * lines.Count) - 2, texts);
    }

    public override string ToString()
    {
        var page = new Box(0, 0, Math.Ceiling(width), Math.Ceiling(_height + Margin - 8));
        var root = Svg.Element(
            "svg",
            ("width", $"{page.Width * Millimetres:0.#}mm"),
            ("height", $"{page.Height * Millimetres:0.#}mm"),
            ("viewBox", $"0 0 {Svg.At(page.Width, page.Height)}"),
            ("role", "img"),
            ("font-family", Lettering.Fonts),
            ("fill", Palette.Ink),
            ("stroke-linejoin", "round"));
        return root.Titled(title).Holding(Svg.Rectangle(page, Color.White), _panels).ToString().ReplaceLineEndings("\n") + "\n";
    }

    public void Write(Stream output) => output.Write(Encoding.UTF8.GetBytes(ToString()));
}
