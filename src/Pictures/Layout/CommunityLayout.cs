namespace ModCsa.Pictures.Layout;

/// <summary>Gives each community a disc. Tied communities attract each other; those without ties go in rows below.</summary>
internal static class CommunityLayout
{
    /// <summary>The radius that a community needs per square root of its node count.</summary>
    public const double Spacing = 17;

    /// <summary>Later communities are set in rows, ties or not.</summary>
    public const int MostSimulated = 1500;

    /// <summary>The width that a picture aims for, as a multiple of its height.</summary>
    public const double Aspect = 1.45;

    /// <param name="radii">By community; 0 for one that takes no room.</param>
    /// <param name="looseness">The space around a disc, as a share of the typical radius.</param>
    public static Circle[] Place(double[] radii, Tie[] ties, double looseness)
    {
        var discs = Array.ConvertAll(radii, radius => new Circle(0, 0, radius));
        var candidates = Enumerable.Range(0, radii.Length).Where(community => radii[community] > 0).Take(MostSimulated).ToHashSet();
        ties = Array.FindAll(ties, tie => candidates.Contains(tie.Source) && candidates.Contains(tie.Target));
        int[] tied = [.. ties.SelectMany(tie => new[] { tie.Source, tie.Target }).Distinct().Order()];
        if (tied.Length > 0)
        {
            // Hostile communities are held together just enough to be drawn side by side.
            var links = Array.ConvertAll(ties, tie => new Tie(
                Array.BinarySearch(tied, tie.Source),
                Array.BinarySearch(tied, tie.Target),
                Math.Max(1e-9, Math.Max(tie.Weight, -0.05 * tie.Weight) / Math.Abs(ties[0].Weight))));
            var best = Enumerable.Range(0, Math.Clamp(300 / tied.Length, 1, 12))
                .Select(attempt => Arrange(Array.ConvertAll(tied, community => radii[community]), links, looseness, new Random(attempt)))
                .MinBy(placed => links.Sum(link => link.Weight * placed[link.Source].DistanceTo(placed[link.Target])))!;
            foreach (var (index, community) in tied.Index())
            {
                discs[community] = best[index];
            }
        }

        Shelve(discs, [.. Enumerable.Range(0, radii.Length).Except(tied)], Box.Around(tied.Select(community => discs[community].Box)));
        return discs;
    }

    private static Circle[] Arrange(double[] radii, Tie[] links, double looseness, Random random)
    {
        // The radius of the disc that a random node lives in.
        var typical = radii.Sum(radius => radius * radius * radius) / radii.Sum(radius => radius * radius);
        (double X, double Y)[] starts = [.. new Circle(0, 0, 10 * Math.Sqrt(radii.Length)).Sunflower(radii.Length)];
        random.Shuffle(starts);
        var bodies = new Body[radii.Length];
        foreach (var (index, radius) in radii.Index())
        {
            var room = radius + (looseness * Math.Sqrt(typical * radius));
            bodies[index] = new Body { X = starts[index].X, Y = starts[index].Y, Room = room, Charge = 0.12 * room * room };
        }

        var pulls = new double[radii.Length];
        foreach (var (source, target, weight) in links)
        {
            pulls[source] += weight;
            pulls[target] += weight;
        }

        var springs = Array.ConvertAll(links, link => new Spring(
            link.Source,
            link.Target,
            bodies[link.Source].Room + bodies[link.Target].Room,
            link.Weight / Math.Min(pulls[link.Source], pulls[link.Target])));
        var simulation = new Simulation(bodies, springs) { Cooling = 0.98, Gravity = (0.03, 0.03) };
        simulation.Run(100);
        LayFlat(bodies);
        simulation.IsSolid = true;
        simulation.Heat = 0.7;
        simulation.Cooling = 0.96;
        for (var round = 0; round < 32; round++)
        {
            // Gravity pulls harder along the side that is too long for the page.
            var box = Box.Around(bodies.Select(body => new Circle(body.X, body.Y, body.Room).Box));
            var ratio = box.Width / box.Height / Aspect;
            var excess = Math.Clamp(ratio * ratio, 0.6, 3);
            simulation.Gravity = (0.04 * excess, 0.18 / excess);
            simulation.Run(5);
        }

        Circle[] discs = [.. bodies.Zip(radii, (body, radius) => new Circle(body.X, body.Y, radius))];

        // Spread all discs evenly until none overlaps another.
        var overlaps = discs.SelectMany((disc, index) =>
            discs.Take(index).Select(other => 1.001 * (disc.R + other.R) / disc.DistanceTo(other)));
        var stretch = overlaps.Append(1).Max();
        return Array.ConvertAll(discs, disc => new Circle(stretch * disc.X, stretch * disc.Y, disc.R));
    }

    /// <summary>Turns the bodies about their centre so that their longest extent is horizontal, as a page's is.</summary>
    private static void LayFlat(Body[] bodies)
    {
        var (x, y) = (bodies.Average(body => body.X), bodies.Average(body => body.Y));
        Array.ForEach(bodies, body => body.Move(-x, -y));
        var covariance = bodies.Sum(body => 2 * body.X * body.Y);
        var excess = bodies.Sum(body => (body.X * body.X) - (body.Y * body.Y));

        // This is the cosine of twice the angle, from which square roots give the angle's own cosine and sine.
        var doubled = Math.Clamp(excess / Math.Max(1e-9, Circle.Length(covariance, excess)), -1, 1);
        var (cosine, sine) = (Math.Sqrt((1 + doubled) / 2), Math.CopySign(Math.Sqrt((1 - doubled) / 2), covariance));
        Array.ForEach(bodies, body => (body.X, body.Y) = ((body.X * cosine) + (body.Y * sine), (body.Y * cosine) - (body.X * sine)));
    }

    private static void Shelve(Circle[] discs, int[] loose, Box above)
    {
        var area = loose.Sum(community => Room(community) * Room(community)) + (above.Width * above.Height);
        var width = Math.Max(above.Width, Math.Sqrt(Aspect * area));
        var rows = new List<List<int>>();
        var used = double.PositiveInfinity;
        foreach (var community in loose)
        {
            used += Room(community);
            if (used > width)
            {
                rows.Add([]);
                used = Room(community);
            }

            rows[^1].Add(community);
        }

        var top = above.Bottom + (0.04 * above.Height);
        foreach (var row in rows)
        {
            var height = row.Max(Room);
            var left = above.X - (row.Sum(Room) / 2);
            foreach (var community in row)
            {
                discs[community] = discs[community] with { X = left + (Room(community) / 2), Y = top + (height / 2) };
                left += Room(community);
            }

            top += height;
        }

        double Room(int community) => discs[community].R > 0 ? (2 * discs[community].R) + Spacing : 0;
    }
}
