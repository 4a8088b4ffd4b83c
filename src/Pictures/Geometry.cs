namespace ModCsa.Pictures;

/// <summary>As on a page, y grows downwards.</summary>
internal readonly record struct Circle(double X, double Y, double R)
{
    public Box Box => Box.At(X, Y, 2 * R, 2 * R);

    public static double Length(double x, double y) => Math.Sqrt((x * x) + (y * y));

    public double DistanceTo(Circle other) => Length(X - other.X, Y - other.Y);

    /// <summary>
    /// Points spread evenly over the circle, the first in the middle. No sine is taken, so they are the same on every
    /// machine.
    /// </summary>
    public IEnumerable<(double X, double Y)> Sunflower(int count)
    {
        const double GoldenCosine = -0.7373688780783197, GoldenSine = 0.6754902942615238;
        var (x, y) = (1.0, 0.0);
        for (var index = 0; index < count; index++)
        {
            var distance = R * Math.Sqrt((double)index / count);
            yield return (X + (distance * x), Y + (distance * y));
            (x, y) = ((x * GoldenCosine) - (y * GoldenSine), (x * GoldenSine) + (y * GoldenCosine));
        }
    }
}

internal readonly record struct Box(double Left, double Top, double Right, double Bottom)
{
    public double Width => Right - Left;

    public double Height => Bottom - Top;

    public double X => (Left + Right) / 2;

    public double Y => (Top + Bottom) / 2;

    public static Box At(double x, double y, double width, double height) =>
        new(x - (width / 2), y - (height / 2), x + (width / 2), y + (height / 2));

    public static Box Around(IEnumerable<Box> boxes) => boxes.DefaultIfEmpty().Aggregate((all, box) => all.With(box));

    public Box With(Box other) =>
        new(Math.Min(Left, other.Left), Math.Min(Top, other.Top), Math.Max(Right, other.Right), Math.Max(Bottom, other.Bottom));

    public Box Grown(double margin) => new(Left - margin, Top - margin, Right + margin, Bottom + margin);

    public Box Moved(double x, double y) => new(Left + x, Top + y, Right + x, Bottom + y);

    // One branch is mispredicted less often than four.
    public bool Overlaps(Box other) => Left < other.Right & other.Left < Right & Top < other.Bottom & other.Top < Bottom;

    public bool Contains(Box other) => With(other) == this;
}

internal static class ConvexHull
{
    /// <summary>Andrew's monotone chain.</summary>
    public static List<(double X, double Y)> Of(IEnumerable<(double X, double Y)> points)
    {
        List<(double X, double Y)> sorted = [.. points.Order()];
        return [.. Chain(sorted), .. Chain(Enumerable.Reverse(sorted))];

        static IEnumerable<(double X, double Y)> Chain(IEnumerable<(double X, double Y)> along)
        {
            List<(double X, double Y)> chain = [];
            foreach (var next in along)
            {
                // A point at which the chain does not turn left lies inside the hull.
                while (chain is [.., var before, var last]
                    && (last.X - before.X) * (next.Y - before.Y) <= (last.Y - before.Y) * (next.X - before.X))
                {
                    chain.RemoveAt(chain.Count - 1);
                }

                chain.Add(next);
            }

            return chain.SkipLast(1);
        }
    }
}
