using System.Globalization;
using System.Runtime.InteropServices;

namespace ModCsa.Host.Web;

/// <summary>Chooses what a report holds: everything if it fits, else the largest communities and their strongest members.</summary>
internal static class Digester
{
    public static NetworkDigest Digest(PartitionedNetwork network, double[] stability, DigestLimits limits)
    {
        var communities = network.Members.Take(limits.Communities).ToArray();
        var leastStable = Enumerable.Range(0, stability.Length)
            .Where(node => Math.Round(stability[node], 3) < 1 && network.Homes[node] < communities.Length)
            .OrderBy(node => stability[node]).ThenByDescending(node => network.Degrees[node])
            .Take(limits.LeastStable).ToArray();
        var quota = Quota(communities, limits);
        var members = Array.ConvertAll(communities, all =>
            all.Select(member => member.Node).Where((node, rank) => rank < quota || leastStable.Contains(node)).ToArray());

        // Where communities overlap, a node's home may be one that the page does not show it in.
        var homes = new Dictionary<int, int>();
        for (var community = 0; community < members.Length; community++)
        {
            foreach (var node in members[community].Where(node => network.Homes[node] == community || !homes.ContainsKey(node)))
            {
                homes[node] = community;
            }
        }

        int[] nodes = [.. homes.Keys.Order()];
        var places = new int[network.Graph.NodeCount];
        Array.Fill(places, -1);
        foreach (var (place, node) in nodes.Index())
        {
            places[node] = place;
        }

        var (edges, edgesOmitted) = Edges(network, places, limits.Edges);
        return new NetworkDigest(
            network.GroupsEdges,
            [.. network.Sizes.Where(size => size > 0).CountBy(size => size).OrderByDescending(run => run.Key).Select(run => new SizeRun(run.Key, run.Value))],
            [.. communities.Select((all, community) => new CommunityDigest(
                network.Sizes[community], all.Length, ShareInside(network, all), Array.ConvertAll(members[community], node => places[node])))],
            Ties(network, communities.Length, limits.TiesPerCommunity),
            new NodeColumns(
                Array.ConvertAll(nodes, node => network.Graph.Names[node]),
                Array.ConvertAll(nodes, node => homes[node]),
                Array.ConvertAll(nodes, node => network.Degrees[node]),
                Array.ConvertAll(nodes, node => network.Strengths[node]),
                Array.ConvertAll(nodes, node => (float)Math.Round(stability[node], 3))),
            edges,
            edgesOmitted,
            Array.ConvertAll(leastStable, node => places[node]));
    }

    /// <summary>The most members per community that keeps their total within the limit.</summary>
    private static int Quota(PartitionedNetwork.Member[][] communities, DigestLimits limits)
    {
        var room = limits.Members;
        foreach (var (served, size) in communities.Select(members => members.Length).Order().Index())
        {
            var share = room / (communities.Length - served);
            if (size > share)
            {
                return Math.Clamp(share, 1, limits.MembersPerCommunity);
            }

            room -= size;
        }

        return limits.MembersPerCommunity;
    }

    private static double ShareInside(PartitionedNetwork network, PartitionedNetwork.Member[] members)
    {
        var total = members.Sum(member => network.Strengths[member.Node]);
        return total > 0 ? Math.Round(members.Sum(member => member.Inside) / total, 3) : 0;
    }

    /// <summary>
    /// The edges among the chosen nodes. Past the limit, those between communities go first, since a map does not draw them,
    /// and the rest are taken in turns, so that each node keeps some.
    /// </summary>
    private static (EdgeColumns Edges, bool Omitted) Edges(PartitionedNetwork network, int[] places, int limit)
    {
        var edges = network.Edges().Where(edge => places[edge.Source] >= 0 && places[edge.Target] >= 0).ToList();
        if (edges.Count > limit)
        {
            edges.RemoveAll(edge => network.CommunityOf(edge.Index, edge.Source, edge.Target) < 0);
        }

        var omitted = edges.Count > limit;
        if (omitted)
        {
            var seen = new int[network.Graph.NodeCount];
            var turns = edges.ConvertAll(edge => (Edge: edge, Turn: Math.Min(seen[edge.Source]++, seen[edge.Target]++)));
            edges = [.. turns.OrderBy(entry => entry.Turn).Take(limit).Select(entry => entry.Edge)];
        }

        var heaviest = network.Graph.Weights?.Max() ?? 1;
        var columns = new EdgeColumns(
            [.. edges.Select(edge => places[edge.Source])],
            [.. edges.Select(edge => places[edge.Target])],
            [.. edges.Select(edge => Shorten(network.Graph.Weight(edge.Index) / heaviest))],
            [.. edges.Select(edge => network.CommunityOf(edge.Index, edge.Source, edge.Target))]);
        return (columns, omitted);
    }

    /// <summary>Two communities are tied by the edges between them, or by one's edges that end in the other's nodes.</summary>
    private static Tie[] Ties(PartitionedNetwork network, int communityCount, int perCommunity)
    {
        var weights = new Dictionary<(int Low, int High), double>();
        foreach (var (index, source, target) in network.Edges())
        {
            var own = network.GroupsEdges ? network.CommunityOf(index, source, target) : network.Homes[source];
            foreach (var other in (ReadOnlySpan<int>)[network.Homes[source], network.Homes[target]])
            {
                if (other != own && Math.Max(own, other) < communityCount)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(weights, (Math.Min(own, other), Math.Max(own, other)), out _) += network.Graph.Weight(index);
                }
            }
        }

        var heaviest = weights.Values.DefaultIfEmpty().Max();
        var taken = new int[communityCount];
        var ties = new List<Tie>();
        foreach (var ((low, high), weight) in weights.OrderByDescending(tie => tie.Value))
        {
            if (Math.Min(taken[low]++, taken[high]++) < perCommunity)
            {
                ties.Add(new Tie(low, high, Shorten(weight / heaviest)));
            }
        }

        return [.. ties];
    }

    /// <summary>Three digits are enough to draw a share, and never 0, which the layout would divide by.</summary>
    private static float Shorten(double share) =>
        float.Parse(Math.Max(share, 1e-9).ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
