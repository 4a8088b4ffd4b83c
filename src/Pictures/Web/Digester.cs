using System.Globalization;
using ModCsa.Graphs;

namespace ModCsa.Pictures.Web;

/// <summary>Chooses what a report holds: everything if it fits, else the largest communities and their strongest members.</summary>
internal static class Digester
{
    private const int LongestValue = 200, MakeUpValues = 3;

    /// <param name="stability">By node; null for a partition that no search found.</param>
    public static NetworkDigest Digest(Picture picture, double[]? stability, DigestLimits limits)
    {
        var (network, graph, layout) = (picture.Network, picture.Graph, picture.Layout);
        var communities = network.Members.Take(limits.Communities).ToArray();
        int[] leastStable = stability is null ? [] : [.. Enumerable.Range(0, stability.Length)
            .Where(node => Math.Round(stability[node], 3) < 1 && network.Homes[node] < communities.Length)
            .OrderBy(node => stability[node]).ThenByDescending(node => network.Degrees[node])
            .Take(limits.LeastStable)];
        var quota = network.Quota(limits.Communities, limits.Members, limits.MembersPerCommunity);
        var ranks = Array.ConvertAll(communities, all => Enumerable.Range(0, all.Length).Where(rank => rank < quota || leastStable.Contains(all[rank].Node)).ToArray());
        var members = communities.Zip(ranks, (all, kept) => Array.ConvertAll(kept, rank => all[rank].Node)).ToArray();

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
        var heaviestTie = network.Ties is [var first, ..] ? Math.Abs(first.Weight) : 1;
        return new NetworkDigest(
            network.GroupsEdges,
            [.. network.Sizes.Where(size => size > 0).CountBy(size => size).OrderByDescending(run => run.Key).Select(run => new SizeRun(run.Key, run.Value))],
            [.. communities.Select((all, community) => new CommunityDigest(
                picture.NameOf(community), layout.Colours[community].Hex(), network.Sizes[community], all.Length, ShareInside(network, all),
                Array.ConvertAll(members[community], node => places[node]),
                [.. ranks[community].SelectMany(rank => Numbers(layout.Members[community][rank]))],
                layout.Discs is { } discs ? Numbers(discs[community]) : null,
                [.. (picture.Annotation?.MakeUpOf(community) ?? []).Take(MakeUpValues).Select(share => new Share(Cut(picture.Annotation!.Values[share.Value])!, share.Count))]))],
            [.. network.Ties.Where(tie => tie.Target < communities.Length).Select(tie => tie with { Weight = Math.Round(Shorten(tie.Weight / heaviestTie), 9) })],
            new NodeColumns(
                Array.ConvertAll(nodes, node => picture.Names[node]),
                picture.IsLabelled ? Array.ConvertAll(nodes, node => graph.Names[node]) : null,
                graph.Parts is { } parts ? Array.ConvertAll(nodes, parts.PartOf) : null,
                Array.ConvertAll(nodes, node => homes[node]),
                Array.ConvertAll(nodes, node => network.Degrees[node]),
                Array.ConvertAll(nodes, node => network.Strengths[node]),
                stability is null ? null : Array.ConvertAll(nodes, node => (float)Math.Round(stability[node], 3)),
                layout.Whole is { } whole ? Array.ConvertAll(nodes, node => whole.NameSides[node]) : null,
                [.. picture.Attributes.OfNodes.Take(Math.Min(limits.Attributes, limits.AttributeValues / Math.Max(1, nodes.Length)))
                    .Select(column => new AttributeDigest(column.Name, Array.ConvertAll(nodes, node => Cut(column[node]))))]),
            edges,
            edgesOmitted,
            Array.ConvertAll(leastStable, node => places[node]),
            layout.Frames,
            graph.Parts?.Names ?? []);
    }

    private static double[] Numbers(Circle circle) => [Math.Round(circle.X, 1), Math.Round(circle.Y, 1), Math.Round(circle.R, 1)];

    private static string? Cut(string? value) => value?.Length > LongestValue ? $"{value[..LongestValue]}…" : value;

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
        var edges = network.Graph.Edges().Where(edge => places[edge.Source] >= 0 && places[edge.Target] >= 0).ToList();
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

        var heaviest = network.Graph.Heaviest();
        var columns = new EdgeColumns(
            [.. edges.Select(edge => places[edge.Source])],
            [.. edges.Select(edge => places[edge.Target])],
            [.. edges.Select(edge => Shorten(network.Graph.Weight(edge.Index) / heaviest))],
            [.. edges.Select(edge => network.CommunityOf(edge.Index, edge.Source, edge.Target))]);
        return (columns, omitted);
    }

    /// <summary>Three digits are enough to draw a share. It is never 0, so that it keeps its sign.</summary>
    private static float Shorten(double share) =>
        float.Parse(Math.CopySign(Math.Max(Math.Abs(share), 1e-9), share).ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
