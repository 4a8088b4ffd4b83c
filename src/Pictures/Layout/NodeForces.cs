namespace ModCsa.Pictures.Layout;

/// <summary>The forces on nodes: each is drawn to its community's place, and edges between communities pull only weakly.</summary>
internal static class NodeForces
{
    private const double Gravity = 0.12;

    /// <summary>A node's radius grows with the square root of its strength.</summary>
    public static double Radius(double strength, double strongest, double least, double growth)
    {
        // Without edges, all nodes have a middling size.
        var share = strongest > 0 ? strength / strongest : 0.25;
        return least + (growth * (share is > 0 and <= 1 ? Math.Sqrt(share) : 0));
    }

    /// <summary>Spreads a community's members over its disc, the strongest in the middle.</summary>
    public static IEnumerable<Body> Spread(Circle home, double[] radii)
    {
        // Repulsion that falls as 1/d would balance gravity when the members just fill the disc.
        // The springs pull a large community together harder than a small one, so it gets more.
        var charge = Gravity * home.R * home.R / radii.Length * Math.Max(1.4, 0.45 * (int.Log2(radii.Length) - 2));
        return home.Sunflower(radii.Length).Zip(radii, (start, radius) =>
            new Body { X = start.X, Y = start.Y, HomeX = home.X, HomeY = home.Y, Room = radius + 4, Charge = charge });
    }

    /// <param name="length">Of a spring, between the rims.</param>
    /// <param name="widening">How much wider than tall communities spread.</param>
    /// <param name="afterSolidStep">Keeps further things apart.</param>
    public static void Settle(
        Body[] bodies,
        IReadOnlyList<(int Source, int Target)> edges,
        int steps,
        double length,
        double reach,
        double widening,
        Action? afterSolidStep = null,
        int stepsPerRepulsion = 1)
    {
        var degrees = new int[bodies.Length];
        foreach (var (source, target) in edges)
        {
            degrees[source]++;
            degrees[target]++;
        }

        var simulation = new Simulation(bodies, [.. edges.Where(edge => edge.Source != edge.Target).Select(SpringOf)])
        {
            Cooling = 1 - (5.0 / steps),
            Gravity = (Gravity / widening, Gravity * widening),
            Reach = reach,
            StepsPerRepulsion = stepsPerRepulsion,
        };
        simulation.Run(steps / 2);
        for (var step = steps / 2; step < steps; step++)
        {
            simulation.IsSolid = 3 * step > 2 * steps;
            simulation.Run(1);
            afterSolidStep?.Invoke();
        }

        Spring SpringOf((int Source, int Target) edge)
        {
            var (source, target) = (bodies[edge.Source], bodies[edge.Target]);
            var stiffness = (source.HomeX, source.HomeY) == (target.HomeX, target.HomeY) ? 0.5 : 0.04;
            stiffness /= Math.Min(degrees[edge.Source], degrees[edge.Target]);
            return new Spring(edge.Source, edge.Target, source.Room + target.Room + length, stiffness);
        }
    }
}
