using System.Drawing;
using System.Xml.Linq;

namespace ModCsa.Pictures.Drawing;

/// <summary>A line of text that has its place in a panel. The figure and the report both draw these.</summary>
/// <param name="Y">The middle of the line.</param>
/// <param name="Anchor">The point that the text follows when a reader zooms, or the circle that it stays beside.</param>
internal sealed record Label(string Text, double X, double Y, double Size, Circle Anchor)
{
    /// <summary>Which part of the text is at <see cref="X"/>, in SVG's words.</summary>
    public string Align { get; init; } = "middle";

    public bool IsBold { get; init; }

    public Color? Colour { get; init; }

    /// <summary>The text lies over edges, so it needs a white edge.</summary>
    public bool HasHalo { get; init; }

    /// <summary>A frame around the text.</summary>
    public (Box Box, Color Colour)? Frame { get; init; }

    /// <summary>The node that it names.</summary>
    public int? Node { get; init; }

    /// <summary>The community that it names or describes.</summary>
    public int? Community { get; init; }

    public Box Box
    {
        get
        {
            var width = Lettering.Width(Text, Size, IsBold);
            var middle = Align switch { "start" => X + (width / 2), "end" => X - (width / 2), _ => X };
            return Frame?.Box ?? Box.At(middle, Y, width, Lettering.Height * Size);
        }
    }

    public IEnumerable<XElement> ToSvg()
    {
        if (Frame is var (box, colour))
        {
            yield return Svg.Rectangle(box, Color.White).With(("rx", 3), ("stroke", colour), ("stroke-width", 1.5));
        }

        yield return Svg.Text(Text, X, Y, Size, Align, IsBold, Colour);
    }
}
