using System.Drawing;
using System.Xml.Linq;

namespace ModCsa.Pictures.Drawing;

/// <summary>
/// Places the labels of one panel. A label that would touch another, or leave the panel, is left out,
/// so the most important must come first.
/// </summary>
internal sealed class Labels(Viewport view)
{
    private const double Gap = 2;

    private readonly List<Box> _taken = [];
    private readonly List<Label> _placed = [];

    public Viewport View => view;

    public IReadOnlyList<Label> Placed => _placed;

    /// <summary>A halo is a white copy behind its label, since drawing programs differ on <c>paint-order</c>.</summary>
    /// <param name="prefix">Sets the groups' ids apart from those of another panel in the figure.</param>
    public XElement[] ToSvg(string prefix = "") =>
    [
        Svg.Group($"{prefix}halos", _placed.Where(label => label.HasHalo).SelectMany(label => (label with { Colour = null }).ToSvg()))
            .With(("fill", Color.White), ("stroke", Color.White), ("stroke-width", 2.6), ("opacity", 0.8), ("aria-hidden", "true")),
        Svg.Group($"{prefix}labels", _placed.SelectMany(label => label.ToSvg())),
    ];

    public void KeepClear(Box box) => _taken.Add(box);

    /// <summary>For a label whose room is certain, such as one inside a shape.</summary>
    public void Add(Label label)
    {
        _taken.Add(label.Box);
        _placed.Add(label);
    }

    /// <summary>Writes at the first free side of a circle: above, below, right, left.</summary>
    /// <param name="startsBelow">Tries below before above.</param>
    /// <param name="suits">Rules out places that are free.</param>
    public void AddBeside(
        string text, Circle circle, double size, bool startsBelow = false, int? node = null, int? community = null, Predicate<Box>? suits = null)
    {
        var centred = new Label(text, circle.X, circle.Y, size, circle) { HasHalo = true, Node = node, Community = community };
        var across = circle.R + Gap + (Lettering.Width(text, size) / 2);
        var down = (startsBelow ? 1 : -1) * (circle.R + 0.5 + (Lettering.Height * size / 2));
        (double X, double Y, string Align)[] sides = [(0, down, "middle"), (0, -down, "middle"), (across, 0, "start"), (-across, 0, "end")];
        foreach (var (x, y, align) in sides)
        {
            var label = centred with { X = circle.X + x, Y = circle.Y + y };
            if (suits?.Invoke(label.Box) != false && TryTake(label.Box))
            {
                _placed.Add(label with { X = circle.X + (Math.Sign(x) * (circle.R + Gap)), Align = align });
                return;
            }
        }
    }

    /// <summary>Adds a label if its place is free.</summary>
    public bool TryAdd(Label label)
    {
        var isFree = TryTake(label.Box);
        if (isFree)
        {
            _placed.Add(label);
        }

        return isFree;
    }

    private bool TryTake(Box box)
    {
        if (!view.Panel.Grown(Sheet.Margin - 2).Contains(box) || _taken.Exists(box.Overlaps))
        {
            return false;
        }

        _taken.Add(box);
        return true;
    }
}
