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
        var (network, graph) = (picture.Network, picture.Graph);
        var communities = network.Members.Take(limits.Communities).ToArray();
        var leastStable = stability is null ? [] : Lowest(network, stability, limits);
        var leastRobust = picture.Robustness is null ? [] : Lowest(network, picture.Robustness, limits);
        var quota = network.Quota(limits.Communities, limits.Members, limits.MembersPerCommunity);

        // By community, the ranks of the members that the page holds.
        var ranks = Array.ConvertAll(communities, members => Enumerable.Range(0, members.Length)
            .Where(rank => rank < quota || leastStable.Contains(members[rank].Node) || leastRobust.Contains(members[rank].Node))
            .ToArray());

        // Where communities overlap, a node's home may be one that the page does not show it in.
        var homes = new Dictionary<int, int>();
        foreach (var (community, node, _) in communities.SelectMany((members, index) => ranks[index].Select(rank => members[rank])))
        {
            if (network.Homes[node] == community || !homes.ContainsKey(node))
            {
                homes[node] = community;
            }
        }

        int[] nodes = [.. homes.Keys.Order()];
        var places = new int[graph.NodeCount];
        Array.Fill(places, -1);
        foreach (var (place, node) in nodes.Index())
        {
            places[node] = place;
        }

        var (edges, edgesOmitted) = Edges(network, places, limits.Edges);
        var sizes = network.Sizes.Where(size => size > 0).CountBy(size => size).OrderByDescending(run => run.Key);
        return new NetworkDigest(
            graph.Kind.ToString(),
            graph.IsDirected,
            network.GroupsEdges,
            picture.Unit,
            [.. sizes.Select(run => new SizeRun(run.Key, run.Value))],
            [.. ranks.Select((held, community) => Community(picture, community, held, places))],
            Ties(network, communities.Length),
            Nodes(picture, nodes, homes, stability, limits),
            edges,
            edgesOmitted,
            Array.ConvertAll(leastStable, node => places[node]),
            Array.ConvertAll(leastRobust, node => places[node]),
            picture.Layout.Frames,
            [.. (graph.Parts?.Names ?? []).Select(name => graph.Kind == GraphKind.Layered ? $"layer {name}" : $"{name} side")],
            LabelsDigest.Of(picture, places),
            NestingDigest.Of(picture, nodes, limits));
    }

    private static int[] Lowest(PartitionedNetwork network, double[] shares, DigestLimits limits) =>
    [
        .. Enumerable.Range(0, shares.Length)
            .Where(node => Math.Round(shares[node], 3) < 1 && network.Homes[node] < limits.Communities)
            .OrderBy(node => shares[node])
            .ThenByDescending(node => network.Degrees[node])
            .Take(limits.LeastStable),
    ];

    private static CommunityDigest Community(Picture picture, int community, int[] ranks, int[] places)
    {
        var (network, layout) = (picture.Network, picture.Layout);
        var members = network.Members[community];
        var size = Printable.Count(network.Sizes[community], picture.Unit);
        var nodes = network.GroupsEdges ? $" · {Printable.Count(members.Length, "node")}" : "";
        var drawn = ranks.Length < members.Length ? $" · {Printable.Number(ranks.Length)} drawn" : "";
        List<string> remarks = [size + nodes + drawn];
        var inside = members.Sum(member => member.Inside);
        if (inside > 0)
        {
            var share = inside / members.Sum(member => network.Strengths[member.Node]);
            remarks.Add($"{100 * share:F0}% of its {(picture.Graph.IsWeighted ? "strength" : "degree")} stays inside");
        }

        var makeUp = (picture.Annotation?.MakeUpOf(community) ?? []).Take(MakeUpValues)
            .Select(share => new[] { Cut(picture.Annotation!.Values[share.Value])!, $"{100.0 * share.Count / members.Length:F0}%" });
        return new CommunityDigest(
            picture.NameOf(community),
            Lettering.Shorten(picture.NameOf(community)),
            layout.Colours[community].Hex(),
            network.Sizes[community],
            size,
            [.. remarks],
            Array.ConvertAll(ranks, rank => places[members[rank].Node]),
            [.. ranks.SelectMany(rank => Numbers(layout.Members[community][rank]))],
            layout.Discs is { } discs ? Numbers(discs[community]) : null,
            [.. makeUp]);
    }

    private static NodeColumns Nodes(Picture picture, int[] nodes, Dictionary<int, int> homes, double[]? stability, DigestLimits limits)
    {
        var (network, graph) = (picture.Network, picture.Graph);
        var names = Column(node => picture.Names[node]);
        var shortened = names.Select(name => Lettering.Shorten(name)).Index().Where(label => label.Item != names[label.Index]);
        var attributes = picture.Attributes.OfNodes.Take(Math.Min(limits.Attributes, limits.AttributeValues / Math.Max(1, nodes.Length)));
        return new NodeColumns(
            names,
            shortened.ToDictionary(),
            picture.IsLabelled ? Column(node => graph.Names[node]) : null,
            graph.Parts is { } parts ? Column(parts.PartOf) : null,
            Column(node => homes[node]),
            Column(node => network.Degrees[node]),
            graph.IsWeighted ? Column(node => $"{network.Strengths[node]:G6}") : null,
            stability is null ? null : Column(node => $"{stability[node]:F3}"),
            picture.Robustness is { } robustness ? Column(node => $"{robustness[node]:F3}") : null,
            picture.Roles is { } roles ? Column(node => $"participation {roles.Participation[node]:F2}, z {roles.WithinZ[node]:F2}") : null,
            [.. attributes.Select(attribute => new AttributeDigest(attribute.Name, Column(node => Cut(attribute[node]))))]);

        T[] Column<T>(Converter<int, T> valueOf) => Array.ConvertAll(nodes, valueOf);
    }

    /// <summary>The ties among the first communities, weighed against the strongest of all.</summary>
    private static Tie[] Ties(PartitionedNetwork network, int communities)
    {
        var heaviest = network.Ties is [var first, ..] ? Math.Abs(first.Weight) : 1;
        var held = network.Ties.Where(tie => tie.Target < communities);
        return [.. held.Select(tie => tie with { Weight = Math.Round(Shorten(tie.Weight / heaviest), 9) })];
    }

    private static double[] Numbers(Circle circle) => [Math.Round(circle.X, 1), Math.Round(circle.Y, 1), Math.Round(circle.R, 1)];

    private static string? Cut(string? value) => value?.Length > LongestValue ? $"{value[..LongestValue]}…" : value;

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
            var turnsAndPlaces = new long[edges.Count];
            for (var place = 0; place < edges.Count; place++)
            {
                var turn = Math.Min(seen[edges[place].Source]++, seen[edges[place].Target]++);
                turnsAndPlaces[place] = ((long)turn << 32) | (uint)place;
            }

            Array.Sort(turnsAndPlaces);
            edges = [.. turnsAndPlaces.Take(limit).Select(key => edges[(int)key])];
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
    private static float Shorten(double share)
    {
        if (share == 1)
        {
            return 1;
        }

        var nonZero = Math.CopySign(Math.Max(Math.Abs(share), 1e-9), share);
        return float.Parse(nonZero.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }
}
