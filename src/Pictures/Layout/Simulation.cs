namespace ModCsa.Pictures.Layout;

/// <summary>A node or a community in a <see cref="Simulation"/>.</summary>
internal sealed class Body
{
    public double X, Y, SpeedX, SpeedY, PushX, PushY, HomeX, HomeY;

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
    private readonly double[] _shares;
    private readonly BodyTree _tree;
    private int _steps;

    public Simulation(Body[] bodies, Spring[] springs)
    {
        _bodies = bodies;
        _springs = springs;
        _tree = new BodyTree(bodies);
        var degrees = new int[bodies.Length];
        foreach (var spring in springs)
        {
            degrees[spring.Source]++;
            degrees[spring.Target]++;
        }

        // The end with fewer springs moves more.
        _shares = Array.ConvertAll(springs, spring => (double)degrees[spring.Source] / (degrees[spring.Source] + degrees[spring.Target]));
    }

    /// <summary>Scales every force but that between solid bodies.</summary>
    public double Heat { get; set; } = 1;

    /// <summary>What each step multiplies the heat by.</summary>
    public double Cooling { get; set; }

    public (double X, double Y) Gravity { get; set; }

    /// <summary>How far charges repel.</summary>
    public double Reach { get; init; } = double.PositiveInfinity;

    /// <summary>For how many steps one calculation of the repulsion serves. It takes longer than all the other forces.</summary>
    public int StepsPerRepulsion { get; init; } = 1;

    /// <summary>Bodies first pass through each other to untangle, and only then become solid.</summary>
    public bool IsSolid { get; set; }

    public void Run(int steps)
    {
        for (var step = 0; step < steps; step++)
        {
            Heat *= Cooling;
            for (var index = 0; index < _springs.Length; index++)
            {
                Pull(_springs[index], _shares[index]);
            }

            if (_steps++ % StepsPerRepulsion == 0)
            {
                _tree.Build();
                _tree.Repel(Reach);
            }

            foreach (var body in _bodies)
            {
                body.SpeedX += Heat * body.PushX;
                body.SpeedY += Heat * body.PushY;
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

    /// <param name="share">The part of the movement that is the target's.</param>
    private void Pull(Spring spring, double share)
    {
        var (source, target) = (_bodies[spring.Source], _bodies[spring.Target]);
        var x = target.X + target.SpeedX - source.X - source.SpeedX;
        var y = target.Y + target.SpeedY - source.Y - source.SpeedY;
        var length = Math.Max(Circle.Length(x, y), 1e-6);
        var force = (length - spring.Length) / length * Heat * spring.Stiffness;
        target.SpeedX -= x * force * share;
        target.SpeedY -= y * force * share;
        source.SpeedX += x * force * (1 - share);
        source.SpeedY += y * force * (1 - share);
    }
}
