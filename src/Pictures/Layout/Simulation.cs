namespace ModCsa.Pictures.Layout;

/// <summary>A node or a community in a <see cref="Simulation"/>.</summary>
internal sealed class Body
{
    public double X, Y, SpeedX, SpeedY, HomeX, HomeY;

    /// <summary>The radius that it keeps free when bodies are solid.</summary>
    public double Room;

    public double Charge;

    public void Move(double x, double y)
    {
        X += x;
        Y += y;
    }
}

internal readonly record struct Spring(int Source, int Target, double Length, double Stiffness);

/// <summary>
/// A force layout: springs pull, charges repel as 1/d, and gravity draws each body to its home. It takes a fixed number of steps,
/// and uses only arithmetic and square roots, so that the picture is the same on every machine.
/// </summary>
internal sealed class Simulation
{
    private const double KeptSpeed = 0.6;

    private readonly Body[] _bodies;
    private readonly Spring[] _springs;
    private readonly int[] _degrees;
    private readonly BodyTree _tree;

    public Simulation(Body[] bodies, Spring[] springs)
    {
        _bodies = bodies;
        _springs = springs;
        _degrees = new int[bodies.Length];
        _tree = new BodyTree(bodies);
        foreach (var spring in springs)
        {
            _degrees[spring.Source]++;
            _degrees[spring.Target]++;
        }
    }

    /// <summary>Scales every force but that between solid bodies.</summary>
    public double Heat { get; set; } = 1;

    /// <summary>What each step multiplies the heat by.</summary>
    public double Cooling { get; set; }

    public (double X, double Y) Gravity { get; set; }

    /// <summary>How far charges repel.</summary>
    public double Reach { get; init; } = double.PositiveInfinity;

    /// <summary>Bodies first pass through each other to untangle, and only then become solid.</summary>
    public bool IsSolid { get; set; }

    public void Run(int steps)
    {
        for (var step = 0; step < steps; step++)
        {
            Heat *= Cooling;
            foreach (var spring in _springs)
            {
                Pull(spring);
            }

            _tree.Build();
            _tree.Repel(Heat, Reach);
            foreach (var body in _bodies)
            {
                body.SpeedX += (body.HomeX - body.X) * Gravity.X * Heat;
                body.SpeedY += (body.HomeY - body.Y) * Gravity.Y * Heat;
                body.SpeedX *= KeptSpeed;
                body.SpeedY *= KeptSpeed;
                body.Move(body.SpeedX, body.SpeedY);
            }

            if (IsSolid)
            {
                _tree.Build();
                Array.ForEach(_bodies, _tree.Collide);
            }
        }
    }

    /// <summary>The end with fewer springs moves more.</summary>
    private void Pull(Spring spring)
    {
        var (source, target) = (_bodies[spring.Source], _bodies[spring.Target]);
        var x = target.X + target.SpeedX - source.X - source.SpeedX;
        var y = target.Y + target.SpeedY - source.Y - source.SpeedY;
        var length = Math.Max(Circle.Length(x, y), 1e-6);
        var force = (length - spring.Length) / length * Heat * spring.Stiffness;
        var share = (double)_degrees[spring.Source] / (_degrees[spring.Source] + _degrees[spring.Target]);
        target.SpeedX -= x * force * share;
        target.SpeedY -= y * force * share;
        source.SpeedX += x * force * (1 - share);
        source.SpeedY += y * force * (1 - share);
    }
}
