namespace ModCsa.Pictures.Drawing;

/// <summary>Scales a part of the layout to fit a panel, and centres it.</summary>
internal sealed class Viewport(Box content, double width, double tallest, double largestScale)
{
    public double Scale { get; } = Math.Min(largestScale, Math.Min(width / content.Width, tallest / content.Height));

    /// <summary>The part of the layout that is shown.</summary>
    public Box Content => content;

    public Box Panel => new(0, 0, width, Scale * content.Height);

    public Circle Of(Circle circle) =>
        new((width / 2) + (Scale * (circle.X - content.X)), Scale * (circle.Y - content.Top), Scale * circle.R);

    public Box Of(Box box)
    {
        var middle = Of(new Circle(box.X, box.Y, 0));
        return Box.At(middle.X, middle.Y, Scale * box.Width, Scale * box.Height);
    }

    /// <summary>From the panel back to the layout.</summary>
    public Circle InLayout(Circle circle) =>
        new(content.X + ((circle.X - (width / 2)) / Scale), content.Top + (circle.Y / Scale), circle.R / Scale);

    public Box InLayout(Box box)
    {
        var middle = InLayout(new Circle(box.X, box.Y, 0));
        return Box.At(middle.X, middle.Y, box.Width / Scale, box.Height / Scale);
    }
}
