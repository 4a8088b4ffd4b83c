using System.Drawing;
using System.Xml.Linq;

namespace ModCsa.Pictures.Drawing;

/// <summary>The labels of one panel. One that would touch another, or leave the panel, is not written, so the most important come first.</summary>
internal sealed class Labels(Box panel)
{
    private readonly List<Box> _taken = [];
    private readonly List<XElement> _halos = [];
    private readonly List<XElement> _texts = [];

    /// <summary>A halo is a white copy behind its label, since drawing programs differ on <c>paint-order</c>.</summary>
    public XElement[] Groups =>
    [
        Svg.Group("halos", _halos).With(("fill", Color.White), ("stroke", Color.White), ("stroke-width", 2.6), ("opacity", 0.8), ("aria-hidden", "true")),
        Svg.Group("labels", _texts),
    ];

    public void KeepClear(Box box) => _taken.Add(box);

    /// <summary>Writes on a filled shape, which needs no halo.</summary>
    public void Inside(string text, double x, double y, double size, Color colour, bool bold = false)
    {
        _taken.Add(BoxOf(text, x, y, size, bold));
        _texts.Add(Svg.Text(text, x, y, size, bold: bold, colour: colour));
    }

    /// <summary>Writes at the first free side of a circle, starting above it, or below if <paramref name="side"/> is 1.</summary>
    public bool Beside(string text, Circle circle, double size, int side = -1)
    {
        var (sideways, upright) = (circle.R + 2 + (Lettering.Width(text, size) / 2), (side > 0 ? 1 : -1) * (circle.R + 0.5 + (Lettering.Height * size / 2)));
        foreach (var (x, y, anchor) in (ReadOnlySpan<(double, double, string)>)[(0, upright, "middle"), (0, -upright, "middle"), (sideways, 0, "start"), (-sideways, 0, "end")])
        {
            if (Take(BoxOf(text, circle.X + x, circle.Y + y, size, bold: false)))
            {
                _texts.Add(Svg.Text(text, circle.X + (Math.Sign(x) * (circle.R + 2)), circle.Y + y, size, anchor));
                _halos.Add(new XElement(_texts[^1]));
                return true;
            }
        }

        return false;
    }

    /// <summary>A community's name in a frame of its colour, just outside the first of its outline's corners where there is room.</summary>
    public void Tag(string text, IEnumerable<(double X, double Y)> corners, Box outline, Color colour)
    {
        var (width, height) = (Math.Max(17, Lettering.Width(text, 11, bold: true) + 5), 16);
        foreach (var (step, (x, y)) in ((double[])[0.6, 1.3]).SelectMany(step => corners.Select(corner => (step, corner))))
        {
            var distance = Circle.Length(x - outline.X, y - outline.Y);
            var box = Box.At(x + ((x - outline.X) / distance * width * step), y + ((y - outline.Y) / distance * height * step), width, height);
            if (Take(box))
            {
                _texts.AddRange(Svg.Rectangle(box, Color.White).With(("rx", 3), ("stroke", colour), ("stroke-width", 1.5)), Svg.Text(text, box.X, box.Y, 11, bold: true));
                return;
            }
        }
    }

    private static Box BoxOf(string text, double x, double y, double size, bool bold) => Box.At(x, y, Lettering.Width(text, size, bold), Lettering.Height * size);

    private bool Take(Box box)
    {
        var isFree = panel.Grown(Sheet.Margin - 2).Contains(box) && !_taken.Exists(box.Overlaps);
        _taken.AddRange(isFree ? [box] : []);
        return isFree;
    }
}
