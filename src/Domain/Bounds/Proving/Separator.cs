using System.Runtime.InteropServices;
using ModCsa.Kernel;

namespace ModCsa.Bounds;

/// <summary>
/// One thread's search for stars whose inequality the relaxation's solution violates. A star is judged by its efficacy: its violation
/// over its norm, in which each pair counts by 1 / its weight. A multiplier can grow only until the star's lightest pairs have used up
/// their scores, so a star of hubs takes far more off the bound than one of small nodes that is as violated.
/// </summary>
internal sealed class Separator(PairModel model, RandomStream random)
{
    private const int MaxSize = 16;
    private const int MaxMoves = 40;
    private const double CentreShare = 0.2;

    // Less is the noise of the ascent.
    private const float LeastViolation = 5e-4f;

    // A member must add this many times what keeps the star's efficacy at the least wanted, since a larger star costs more to sweep.
    private const float Strictness = 3.5f;

    private readonly StarDraft _draft = new(model);

    // For each other leaf of a triangle: the best centre so far, as the x that it implies and the norm of its two pairs.
    private readonly Link[] _paths = new Link[model.NodeCount];
    private readonly List<int> _reached = [];

    public RandomStream Random => random;

    /// <summary>The sum of the violations of the triangles found. The caller resets it.</summary>
    public double TriangleViolations { get; set; }

    /// <summary>
    /// For some other nodes, the most violated triangle that has them and this node as leaves. Only centres that a positive pair
    /// joins to the node are tried, since chains of those triangles hold a community together, and the work then follows the edges.
    /// </summary>
    public void Triangles(Support support, int node, double leastViolation, int most, Stars found)
    {
        foreach (var (centre, together, norm) in Sample(support.PositiveOf(node), Math.Max(32, 2 * most)))
        {
            foreach (var (other, further, furtherNorm) in Sample(support.Of(centre), Math.Max(64, 24 * most)))
            {
                // The noise breaks ties, which spreads the load over the centres.
                var implied = together + further - 1 + (float)(1e-5 * random.Fraction());
                if (implied > _paths[other].Together && other != node)
                {
                    if (_paths[other].Together == 0)
                    {
                        _reached.Add(other);
                    }

                    _paths[other] = new Link(centre, implied, norm + furtherNorm);
                }
            }
        }

        // The leaves' own pair is taken to have no link, until its link is met.
        var lightness = model.Lightness;
        foreach (var (other, together, norm) in support.Of(node))
        {
            if (_paths[other] is { Together: > 0 } path)
            {
                _paths[other] = new Link(path.Node, path.Together - together, path.Norm + norm - lightness[node] * lightness[other]);
            }
        }

        random.Shuffle(CollectionsMarshal.AsSpan(_reached));
        Span<int> star = stackalloc int[3];
        foreach (var other in _reached)
        {
            var (centre, violation, norm) = _paths[other];
            _paths[other] = default;
            if (violation > leastViolation + LeastViolation && most-- > 0)
            {
                (star[0], star[1], star[2]) = (2 * node, 2 * other, 2 * centre + 1);
                star.Sort();
                found.Add(star, violation / Norm(norm + lightness[node] * lightness[other]));
                TriangleViolations += violation;
            }
        }

        _reached.Clear();
    }

    /// <summary>Gives a star in use another centre or takes a leaf from it, then improves it greedily to at most one member more than it had.</summary>
    public void Vary(Support support, ReadOnlySpan<int> star, double leastEfficacy, Stars found)
    {
        _draft.Load(support, star);
        var limit = Math.Min(MaxSize, star.Length + 1);

        // The violation that each unit of the squared norm must bring: the slope of efficacy · norm.
        var price = Strictness * (float)leastEfficacy / (2 * Norm(_draft.SquaredNorm));
        var held = Disturb(limit, price);
        for (var move = 0; move < MaxMoves && Improve(limit, price, held); move++)
        {
        }

        if (held >= 0)
        {
            _draft.Bar(held, isBarred: false);
            for (var move = 0; move < MaxMoves && Improve(limit, price, held: -1); move++)
            {
            }
        }

        var members = _draft.Members;
        var efficacy = _draft.Violation / Norm(_draft.SquaredNorm);
        if (efficacy > leastEfficacy && _draft.Violation > LeastViolation && members.Length >= 3)
        {
            Span<int> varied = stackalloc int[CertificateFormat.MaxStarSize];
            for (var index = 0; index < members.Length; index++)
            {
                varied[index] = 2 * members[index] + (_draft.IsCentre(members[index]) ? 1 : 0);
            }

            varied[..members.Length].Sort();
            found.Add(varied[..members.Length], efficacy);
        }
    }

    // Rounding may have left the square at 0 or below.
    private static float Norm(float square) => MathF.Sqrt(Math.Max(square, 1e-12f));

    /// <summary>A random stretch of a hub's links, which would otherwise cost their number squared. It may be cut at either end, so that each link is as likely.</summary>
    private ReadOnlySpan<Link> Sample(ReadOnlySpan<Link> links, int most)
    {
        if (links.Length <= 2 * most)
        {
            return links;
        }

        var end = 1 + random.Below(links.Length + most - 1);
        return links[Math.Max(0, end - most)..Math.Min(end, links.Length)];
    }

    /// <summary>Returns the node that it changed, which the next moves must not change back, or −1.</summary>
    private int Disturb(int limit, float price)
    {
        if (_draft.Members.Length < limit && random.Chance(CentreShare))
        {
            var (centre, _) = _draft.BestOutsider(price * 2 * (float)random.Fraction(), asCentre: true);
            if (centre >= 0)
            {
                _draft.AddCentre(centre);
            }

            return centre;
        }

        var member = _draft.Members[random.Below(_draft.Members.Length)];
        if (_draft.IsCentre(member))
        {
            return -1;
        }

        _draft.Remove(member);
        _draft.Bar(member, isBarred: true);
        return member;
    }

    /// <summary>Adds or removes the node that gains most. Returns false if none gains.</summary>
    private bool Improve(int limit, float price, int held)
    {
        const float LeastGain = 1e-4f;
        var members = _draft.Members;
        var (joiner, gain) = members.Length < limit ? _draft.BestOutsider(price, asCentre: false) : (-1, 0);
        var leaver = -1;
        foreach (var member in members.Length > 3 ? members : [])
        {
            var without = _draft.GainWithout(member, price);
            if (without > Math.Max(gain, LeastGain) && member != held)
            {
                (leaver, gain) = (member, without);
            }
        }

        if (leaver >= 0)
        {
            _draft.Remove(leaver);
            return true;
        }

        if (joiner >= 0 && (gain > LeastGain || members.Length < 3))
        {
            _draft.Add(joiner);
            return true;
        }

        return false;
    }
}
