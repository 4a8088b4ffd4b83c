namespace ModCsa.Pictures.Drawing;

/// <summary>Scales a part of the layout to fit a panel, and centres it.</summary>
internal sealed class Viewport(Box content, double width, double tallest, double largestScale)
{
    public double Scale { get; } = Math.Min(largestScale, Math.Min(width / content.Width, tallest / content.Height));

    public Box Panel => new(0, 0, width, Scale * content.Height);

    public Circle Of(Circle circle) => new((width / 2) + (Scale * (circle.X - content.X)), Scale * (circle.Y - content.Top), Scale * circle.R);

    public Box Of(Box box) => Box.At((width / 2) + (Scale * (box.X - content.X)), Scale * (box.Y - content.Top), Scale * box.Width, Scale * box.Height);
}
