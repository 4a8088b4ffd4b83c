namespace ModCsa.Pictures.Layout;

/// <summary>Packs circles into a disc. Each in turn touches two earlier ones, as near to the middle as there is room.</summary>
internal static class CirclePacking
{
    /// <summary>The work grows with the cube of the number of circles, so callers pack no more than these.</summary>
    public const int MostCircles = 100;

    private const double Tolerance = 1e-6;
    private const int CentringSteps = 200;

    /// <param name="areas">In any unit, falling.</param>
    public static Circle[] Into(Circle disc, IEnumerable<int> areas)
    {
        List<Circle> placed = [];
        foreach (var radius in areas.Select(area => Math.Sqrt(area)))
        {
            var middle = Middle(placed);
            var places = placed switch
            {
                [] => [new Circle(0, 0, radius)],
                [var only] => [new Circle(only.R + radius, 0, radius)],
                _ => placed.SelectMany((first, index) => placed.Take(index).SelectMany(second => Touching(first, second, radius))),
            };
            placed.Add(places.OrderBy(middle.DistanceTo)
                .First(place => placed.TrueForAll(other => place.DistanceTo(other) > place.R + other.R - Tolerance)));
        }

        var around = Enclosing(placed);
        var scale = disc.R / around.R;
        return [.. placed.Select(circle =>
            new Circle(disc.X + (scale * (circle.X - around.X)), disc.Y + (scale * (circle.Y - around.Y)), scale * circle.R))];
    }

    private static Circle Middle(List<Circle> circles)
    {
        var box = Box.Around(circles.Select(circle => circle.Box));
        return new Circle(box.X, box.Y, 0);
    }

    /// <summary>The circles of a radius that touch both from outside: two, or none if the gap between them is too wide.</summary>
    private static Circle[] Touching(Circle first, Circle second, double radius)
    {
        var (distance, near, far) = (first.DistanceTo(second), first.R + radius, second.R + radius);
        if (distance > near + far)
        {
            return [];
        }

        var along = ((distance * distance) + (near * near) - (far * far)) / (2 * distance);
        var across = Math.Sqrt(Math.Max(0, (near * near) - (along * along)));
        var (x, y) = ((second.X - first.X) / distance, (second.Y - first.Y) / distance);
        return
        [
            new Circle(first.X + (along * x) - (across * y), first.Y + (along * y) + (across * x), radius),
            new Circle(first.X + (along * x) + (across * y), first.Y + (along * y) - (across * x), radius),
        ];
    }

    /// <summary>Nearly the smallest circle around all: its centre takes ever shorter steps towards the farthest of them.</summary>
    private static Circle Enclosing(List<Circle> circles)
    {
        var centre = Middle(circles);
        for (var step = 0; step < CentringSteps; step++)
        {
            var farthest = circles.MaxBy(Reach);
            var share = 1.0 / (step + 10);
            centre = new Circle(centre.X + (share * (farthest.X - centre.X)), centre.Y + (share * (farthest.Y - centre.Y)), 0);
        }

        return centre with { R = circles.Max(Reach) };

        double Reach(Circle circle) => centre.DistanceTo(circle) + circle.R;
    }
}
