using ModCsa.Kernel;

namespace ModCsa.Bounds;

/// <summary>
/// Decides which stars each round adds. It looks for triangles and, once the solution nearly obeys those, for variations of the stars
/// with large multipliers. Of all that it finds, it takes those of the highest efficacy, and the last of them sets the next round's bar.
/// Larger stars wait for the triangles because, added early, they cost more and gain less.
/// </summary>
/// <param name="model">The pairs' scores.</param>
/// <param name="team">Shares the search.</param>
/// <param name="seed">Of the random choices.</param>
/// <param name="leastEfficacy">That of the round before, or 0.</param>
internal sealed class Separation(PairModel model, Team team, long seed, double leastEfficacy)
{
    private const double Growth = 0.3;
    private const double TriesPerStar = 3;
    private const double TakenShare = 0.9;
    private const double BarShare = 0.7;
    private const int Contenders = 3;
    private const int LeastPerNode = 5;
    private const int MostAtFirst = 200_000;

    private readonly Separator?[] _separators = new Separator?[team.Count];
    private double _triangleViolation;

    /// <summary>What the next round asks of a star.</summary>
    public double LeastEfficacy { get; private set; } = leastEfficacy;

    /// <summary>About how large the first round makes a relaxation.</summary>
    public static long FirstEntries(PairModel model) => 3 * Math.Min(MostAtFirst, Math.Max((long)LeastPerNode * model.NodeCount, model.Pairs.Length));

    /// <summary>The new stars. Those that are not to be added have the value 0.</summary>
    /// <param name="support">The solution to cut off.</param>
    /// <param name="stars">Those in use.</param>
    /// <param name="room">The most entries to add.</param>
    /// <param name="deadline">Cuts the search short.</param>
    public Stars Find(Support support, Stars stars, int room, Deadline deadline)
    {
        var budget = Math.Min(room / 3, Math.Max(FirstEntries(model) / 3, Growth * stars.Count));
        var parts = Tightening.PartsFor(30L * (stars.Count + model.NodeCount), team.Count);
        var triangles = Each(parts, (separator, part, found) => Triangles(separator, support, (part, parts), budget, deadline, found));
        _triangleViolation = _separators.Take(parts).Sum(separator => separator!.TriangleViolations) / (triangles.Sum(found => found.Count) + 1);

        var tries = stars.Count == 0 ? 0 : TriesPerStar * budget * (0.03 + Math.Max(0, 0.3 - _triangleViolation));
        var larger = Each(parts, (separator, _, found) =>
        {
            for (var step = 0; step < tries / parts && !deadline.HasPassedAt(16 * step); step++)
            {
                separator.Vary(support, stars[Pick(stars, separator.Random)], LeastEfficacy, found);
            }
        });
        var all = Stars.Concat([.. triangles, .. larger]);
        Select(all, budget, room);
        return all;
    }

    /// <summary>The star with the largest multiplier among a few.</summary>
    private static int Pick(Stars stars, RandomStream random)
    {
        var best = random.Below(stars.Count);
        for (var contender = 1; contender < Contenders; contender++)
        {
            var other = random.Below(stars.Count);
            best = stars.Values[other] > stars.Values[best] ? other : best;
        }

        return best;
    }

    private void Triangles(Separator separator, Support support, (int Index, int Count) part, double budget, Deadline deadline, Stars found)
    {
        // The budget may not reach every node, so each round starts elsewhere.
        var nodes = model.NodeCount;
        var start = budget < nodes ? separator.Random.Below(nodes) : 0;
        separator.TriangleViolations = 0;
        for (var step = 0; part.Index + step * part.Count < nodes && found.Count < 1.5 * budget / part.Count && !deadline.HasPassedAt(16 * step); step++)
        {
            separator.Triangles(support, (start + part.Index + step * part.Count) % nodes, _triangleViolation / 2, (int)(budget / nodes) + 1, found);
        }
    }

    /// <summary>Sets the values of all but the best stars to 0.</summary>
    private void Select(Stars found, double budget, int room)
    {
        var seen = new HashSet<long>(found.Count);
        var order = Enumerable.Range(0, found.Count).ToArray();
        var efficacies = found.Values.ToArray();
        for (var star = 0; star < found.Count; star++)
        {
            efficacies[star] = seen.Add(Stars.Hash(found[star])) ? efficacies[star] : 0;
        }

        Array.Sort(efficacies, order);
        found.Values.Clear();
        var (wanted, least) = (Math.Min(budget, Math.Ceiling(TakenShare * seen.Count)), 0.0);
        for (var rank = 1; rank <= wanted && room >= Stars.PairsOf(found[order[^rank]]); rank++)
        {
            room -= Stars.PairsOf(found[order[^rank]]);
            found.Values[order[^rank]] = least = efficacies[^rank];
        }

        LeastEfficacy = BarShare * least;
    }

    private Stars[] Each(int parts, Action<Separator, int, Stars> search)
    {
        var found = new Stars[parts];
        team.Run(parts, part => search(_separators[part] ??= new Separator(model, new RandomStream(seed, part)), part, found[part] = new Stars()));
        return found;
    }
}
