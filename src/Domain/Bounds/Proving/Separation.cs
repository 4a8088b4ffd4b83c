using ModCsa.Kernel;

namespace ModCsa.Bounds;

/// <summary>
/// Decides how many stars of which kind each round adds. Triangles come first, since larger stars pay only once
/// the solution nearly obeys those. A new star must be at least half as violated as the last round's were on average.
/// </summary>
internal sealed class Separation(PairModel model, Team team, long seed)
{
    private const double Growth = 0.3;
    private const int LeastPerNode = 5;
    private const int MostAtFirst = 200_000;

    private readonly Separator?[] _separators = new Separator?[team.Count];
    private double _triangleViolation;
    private double _starViolation;

    /// <summary>About how large the first round makes a relaxation.</summary>
    public static long FirstEntries(PairModel model) => 3 * Math.Min(MostAtFirst, Math.Max((long)LeastPerNode * model.NodeCount, model.Pairs.Length));

    /// <param name="support">The solution to cut off.</param>
    /// <param name="stars">Those in use.</param>
    /// <param name="room">The most stars to look for.</param>
    /// <param name="deadline">Cuts the search short.</param>
    public List<Stars> Find(Support support, Stars stars, int room, Deadline deadline)
    {
        var (nodes, budget) = (model.NodeCount, Math.Min(room, Math.Max(FirstEntries(model) / 3, Growth * stars.Count)));
        var parts = Tightening.PartsFor(30L * (stars.Count + nodes), team.Count);
        var triangles = Each(parts, ref _triangleViolation, (separator, part, least, found) =>
        {
            // The budget may not reach every node, so each round starts elsewhere.
            var start = budget < nodes ? separator.Random.Below(nodes) : 0;
            for (var step = 0; part + step * parts < nodes && found.Count < Math.Min(room, 1.5 * budget) / parts && !deadline.HasPassedAt(16 * step); step++)
            {
                separator.Triangles(support, (start + part + step * parts) % nodes, least, (int)(budget / nodes) + 1, found);
            }
        });
        var tries = stars.Count == 0 ? 0 : budget * (0.03 + Math.Max(0, 0.3 - _triangleViolation));
        var larger = Each(parts, ref _starViolation, (separator, _, least, found) =>
        {
            for (var step = 0; step < tries / parts && !deadline.HasPassedAt(16 * step); step++)
            {
                separator.Vary(support, stars[separator.Random.Below(stars.Count)], least, found);
            }
        });
        return [.. triangles, .. larger];
    }

    private Stars[] Each(int parts, ref double violation, Action<Separator, int, double, Stars> search)
    {
        var (found, least) = (new Stars[parts], violation / 2 + 5e-4);
        team.Run(parts, part => search(_separators[part] ??= new Separator(model.NodeCount, new RandomStream(seed, part)), part, least, found[part] = new Stars()));
        violation = found.Sum(stars => stars.Values.ToArray().Sum()) / (found.Sum(stars => stars.Count) + 1);
        return found;
    }
}
