namespace ModCsa.Pictures.Layout;

/// <summary>Removes the overlaps that forces leave.</summary>
internal static class Separation
{
    private const int MostGroups = 150;
    private const double NodeGap = 4;

    /// <summary>Sixteen of them; the last eight are the opposites of the first.</summary>
    private static readonly (double X, double Y)[] Directions =
    [
        .. from sign in (int[])[1, -1]
           from way in ((int X, int Y)[])[(1, 0), (0, 1), (1, 1), (-1, 1), (12, 5), (5, 12), (-5, 12), (-12, 5)]
           let length = sign * Circle.Length(way.X, way.Y)
           select (way.X / length, way.Y / length),
    ];

    /// <summary>
    /// One pass that moves each pair of overlapping boxes apart along the line between them. Returns whether there was
    /// one.
    /// </summary>
    public static bool PartNodes(int[] nodes, Body[] bodies, Func<int, Box> boxOf)
    {
        var moved = false;
        var boxes = Array.ConvertAll(nodes, node => boxOf(node).Grown(NodeGap / 2));
        for (var first = 0; first < nodes.Length; first++)
        {
            for (var second = 0; second < first; second++)
            {
                var (one, other) = (boxes[first], boxes[second]);
                if (one.Overlaps(other))
                {
                    var (x, y) = (one.X == other.X ? 1e-3 : one.X - other.X, one.Y - other.Y);
                    var stretchX = (one.Width + other.Width + 1) / 2 / Math.Abs(x);
                    var stretchY = (one.Height + other.Height + 1) / 2 / Math.Abs(y);
                    var push = (Math.Min(stretchX, stretchY) - 1) / 2;
                    Move(first, push * x, push * y);
                    Move(second, -push * x, -push * y);
                    moved = true;
                }
            }
        }

        return moved;

        void Move(int index, double x, double y)
        {
            bodies[nodes[index]].Move(x, y);
            boxes[index] = boxes[index].Moved(x, y);
        }
    }

    /// <summary>
    /// Moves whole communities until a gap lies between any two outlines, and draws them together into the shape of a
    /// page.
    /// </summary>
    public static void PartGroups(int[][] groups, Body[] bodies, Func<int, Box> boxOf)
    {
        if (groups.Length is < 2 or > MostGroups)
        {
            return;
        }

        var outlines = Array.ConvertAll(groups, group => new Outline(Array.ConvertAll(group, node => boxOf(node))));
        for (var round = 0; round < 60; round++)
        {
            var page = Box.Around(outlines.Select(outline => outline.Box));
            var (pullX, pullY) = page.Width > CommunityLayout.Aspect * page.Height ? (0.02, 0.002) : (0.002, 0.02);
            Array.ForEach(outlines, outline => outline.Move(pullX * (page.X - outline.Box.X), pullY * (page.Y - outline.Box.Y)));
            Part(outlines);
        }

        for (var round = 0; round < 1000 && Part(outlines); round++)
        {
        }

        foreach (var (group, outline) in groups.Zip(outlines))
        {
            Array.ForEach(group, node => bodies[node].Move(outline.X, outline.Y));
        }
    }

    private static bool Part(Outline[] outlines)
    {
        var moved = false;
        for (var first = 0; first < outlines.Length; first++)
        {
            for (var second = 0; second < first; second++)
            {
                // The direction in which they overlap least is the shortest way apart.
                var (one, other) = (outlines[first], outlines[second]);
                var depth = double.MaxValue;
                var shortest = 0;
                for (var way = 0; way < Directions.Length && depth > 0; way++)
                {
                    var overlap = one.Extents[way] + other.Extents[way ^ 8];
                    if (overlap < depth)
                    {
                        depth = overlap;
                        shortest = way;
                    }
                }

                if (depth > 0)
                {
                    var (x, y) = (Directions[shortest].X * (depth + 0.5), Directions[shortest].Y * (depth + 0.5));
                    var share = other.Mass / (one.Mass + other.Mass);
                    one.Move(-x * share, -y * share);
                    other.Move(x * (1 - share), y * (1 - share));
                    moved = true;
                }
            }
        }

        return moved;
    }

    /// <summary>
    /// A convex shape, as how far it reaches in each direction. A larger community keeps a wider margin, for its edges
    /// to be seen in.
    /// </summary>
    private sealed class Outline(Box[] boxes)
    {
        public double Mass { get; } = Math.Sqrt(boxes.Length);

        public double[] Extents { get; } = Array.ConvertAll(Directions, way => Math.Min(24, 5 * Math.Sqrt(boxes.Length))
            + boxes.Max(box => (way.X * (way.X > 0 ? box.Right : box.Left)) + (way.Y * (way.Y > 0 ? box.Bottom : box.Top))));

        public double X { get; private set; }

        public double Y { get; private set; }

        public Box Box => new(-Extents[8], -Extents[9], Extents[0], Extents[1]);

        public void Move(double x, double y)
        {
            (X, Y) = (X + x, Y + y);
            for (var way = 0; way < Directions.Length; way++)
            {
                Extents[way] += (Directions[way].X * x) + (Directions[way].Y * y);
            }
        }
    }
}
