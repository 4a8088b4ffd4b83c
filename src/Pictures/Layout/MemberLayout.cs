using ModCsa.Graphs;

namespace ModCsa.Pictures.Layout;

/// <summary>
/// Lays out each community's members within its disc on the map. Forces act on a bounded number of the strongest, however large
/// the network, and each of the others goes beside its neighbours.
/// </summary>
internal static class MemberLayout
{
    public const int MostSimulated = 100_000, MostPerCommunity = 6_000;

    private const int SpringsPerMember = 12, Rounds = 6;

    /// <summary>Members times steps: the more members, the fewer steps each gets.</summary>
    private const int Work = 2_000_000;

    /// <summary>By community, in the order of its members.</summary>
    public static Circle[][] Place(PartitionedNetwork network, Circle[] discs)
    {
        var graph = network.Graph;
        var quota = network.Quota(PartitionedNetwork.MostDetailed, MostSimulated, MostPerCommunity);
        var edges = new List<(int Source, int Target)>?[discs.Length];
        foreach (var (index, source, target) in graph.Edges())
        {
            var community = network.CommunityOf(index, source, target);
            if (community is >= 0 and < PartitionedNetwork.MostDetailed && graph.Weight(index) > 0)
            {
                (edges[community] ??= []).Add((source, target));
            }
        }

        var places = new Circle[discs.Length][];
        var steps = Math.Clamp(Work / Math.Max(1, Math.Min(graph.NodeCount, MostSimulated)), 32, 120);
        Parallel.For(0, discs.Length, community =>
            places[community] = Place(network, community, edges[community] ?? [], discs[community], quota, steps));
        return places;
    }

    private static Circle[] Place(
        PartitionedNetwork network, int community, List<(int Source, int Target)> edges, Circle disc, int quota, int steps)
    {
        var members = network.Members[community];
        var strongest = members.Max(member => network.Strengths[member.Node]);
        var growth = Math.Min(26, 8 + (0.35 * Math.Sqrt(members.Length)));
        var radii = Array.ConvertAll(members, member => NodeForces.Radius(network.Strengths[member.Node], strongest, 2.5, growth));
        var starts = new Circle(0, 0, 0.85 * disc.R).Sunflower(members.Length);
        Circle[] places = [.. starts.Zip(radii, (point, radius) => new Circle(point.X, point.Y, radius))];
        if (edges.Count > 0)
        {
            var ranks = Enumerable.Range(0, members.Length).ToDictionary(rank => members[rank].Node);
            edges = edges.ConvertAll(edge => (ranks[edge.Source], ranks[edge.Target]));
            var count = Math.Min(quota, members.Length);
            var springs = edges.FindAll(edge => Math.Max(edge.Source, edge.Target) < count);
            Simulate(places.AsSpan(0, count), springs, disc.R, count < 6 ? 32 : steps);
            Attach(places, count, edges);
        }

        // A few far-flung members are pulled in to the rim rather than shrinking all the others.
        return Array.ConvertAll(places, place =>
        {
            var pull = Math.Min(1, ((0.98 * disc.R) - place.R) / Circle.Length(place.X, place.Y));
            return new Circle(disc.X + (place.X * pull), disc.Y + (place.Y * pull), place.R);
        });
    }

    private static void Simulate(Span<Circle> places, List<(int Source, int Target)> edges, double radius, int steps)
    {
        var home = new Circle(0, 0, CommunityLayout.Spacing * Math.Sqrt(places.Length));
        Body[] bodies = [.. NodeForces.Spread(home, Array.ConvertAll(places.ToArray(), place => place.R))];
        var stride = 1 + (edges.Count / (SpringsPerMember * places.Length));
        var springs = edges.Where((_, index) => index % stride == 0).ToList();

        // In a large community most of the repulsion comes from afar, and so changes little from one step to the next.
        var stepsPerRepulsion = places.Length > 100 ? 3 : 1;
        NodeForces.Settle(bodies, springs, steps, length: 19, reach: double.PositiveInfinity, widening: 1, stepsPerRepulsion: stepsPerRepulsion);
        var extent = bodies.Select(body => Circle.Length(body.X, body.Y) + body.Room).Order().ElementAt(bodies.Length * 99 / 100);
        var scale = Math.Min(radius / home.R, 0.94 * radius / extent);
        for (var rank = 0; rank < places.Length; rank++)
        {
            places[rank] = new Circle(scale * bodies[rank].X, scale * bodies[rank].Y, Math.Min(1, scale) * places[rank].R);
        }
    }

    /// <summary>
    /// Works outwards from the first <paramref name="count"/> places, putting each further member near the mean of its
    /// placed neighbours.
    /// </summary>
    private static void Attach(Circle[] places, int count, List<(int Source, int Target)> edges)
    {
        bool[] isPlaced = [.. places.Select((_, rank) => rank < count)];
        (double X, double Y)[] offsets = [.. new Circle(0, 0, 3 * CommunityLayout.Spacing).Sunflower(101).Skip(4)];
        var sums = new (double X, double Y, int Count)[places.Length];
        for (var round = 0; round < Rounds && count < places.Length; round++)
        {
            Array.Clear(sums);
            edges.RemoveAll(edge => isPlaced[edge.Source] && isPlaced[edge.Target]);
            foreach (var (source, target) in edges)
            {
                if (isPlaced[source] != isPlaced[target])
                {
                    var (from, to) = isPlaced[source] ? (source, target) : (target, source);
                    sums[to] = (sums[to].X + places[from].X, sums[to].Y + places[from].Y, sums[to].Count + 1);
                }
            }

            for (var rank = 0; rank < sums.Length; rank++)
            {
                if (sums[rank] is { Count: > 0 } sum)
                {
                    var offset = offsets[count++ % offsets.Length];
                    places[rank] = places[rank] with { X = (sum.X / sum.Count) + offset.X, Y = (sum.Y / sum.Count) + offset.Y };
                    isPlaced[rank] = true;
                }
            }
        }
    }
}
