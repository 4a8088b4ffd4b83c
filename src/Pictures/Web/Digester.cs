using ModCsa.Graphs;

namespace ModCsa.Pictures.Web;

/// <summary>
/// Chooses what a report draws: everything if it fits, else the largest communities and their strongest members. The other
/// nodes can only be looked up.
/// </summary>
internal static class Digester
{
    private const int LongestValue = 200;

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

        var nodes = new PageNodes(picture, [.. homes.Keys.Order()], limits);
        var edges = EdgeDigester.Drawn(network, nodes, limits.Edges);
        var undrawnEdges = EdgeDigester.Undrawn(network, nodes, edges, limits.UndrawnEdges);
        var (nesting, undrawnHomes) = NestingDigest.Of(picture, nodes, limits);
        var undrawn = nodes.Undrawn.Length + undrawnEdges.Edges.Count == 0 ? null : new UndrawnDigest(
            Nodes(picture, nodes.Undrawn, node => network.Homes[node], stability, limits),
            EdgeDigester.Columns(network, nodes, undrawnEdges),
            [.. Enumerable.Range(0, network.Members.Length).Skip(communities.Length).Select(picture.NameOf)],
            undrawnHomes);

        var sizes = network.Sizes.Where(size => size > 0).CountBy(size => size).OrderByDescending(run => run.Key);
        return new NetworkDigest(
            graph.Kind.ToString(),
            graph.IsDirected,
            network.GroupsEdges,
            picture.Unit,
            [.. sizes.Select(run => new SizeRun(run.Key, run.Value))],
            [.. ranks.Select((held, community) => Community(picture, community, held, nodes))],
            Ties(network, communities.Length),
            Nodes(picture, nodes.Drawn, node => homes[node], stability, limits) with { Label = ShortNames(picture, nodes.Drawn) },
            EdgeDigester.Columns(network, nodes, edges),
            edges.SomeOmitted,
            undrawn?.Packed(),
            NodesOmitted: graph.NodeCount - nodes.Drawn.Length - nodes.Undrawn.Length,
            NeighboursOmitted: undrawnEdges.SomeOmitted,
            Array.ConvertAll(leastStable, node => nodes.Places[node]),
            Array.ConvertAll(leastRobust, node => nodes.Places[node]),
            picture.Layout.Frames,
            graph.Parts?.Names ?? [],
            LabelsDigest.Of(picture, nodes.Places),
            nesting);
    }

    private static int[] Lowest(PartitionedNetwork network, double[] shares, DigestLimits limits) =>
    [
        .. Enumerable.Range(0, shares.Length)
            .Where(node => Math.Round(shares[node], 3) < 1 && network.Homes[node] < limits.Communities)
            .OrderBy(node => shares[node])
            .ThenByDescending(node => network.Degrees[node])
            .Take(limits.LeastStable),
    ];

    private static CommunityDigest Community(Picture picture, int community, int[] ranks, PageNodes page)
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

        var makeUp = (picture.Annotation?.CardOf(community) ?? []).Select(line => new[] { line.Name, line.Value });
        return new CommunityDigest(
            picture.NameOf(community),
            picture.ShortNameOf(community),
            layout.Colours[community].Hex(),
            network.Sizes[community],
            size,
            [.. remarks],
            Array.ConvertAll(ranks, rank => page.Places[members[rank].Node]),
            page.MainOf(members),
            [.. ranks.SelectMany(rank => Numbers(layout.Members[community][rank]))],
            layout.Discs is { } discs ? Numbers(discs[community]) : null,
            [.. makeUp]);
    }

    private static NodeColumns Nodes(Picture picture, int[] nodes, Converter<int, int> homeOf, double[]? stability, DigestLimits limits)
    {
        var (network, graph) = (picture.Network, picture.Graph);
        var attributes = picture.Attributes.OfNodes.Take(Math.Min(limits.Attributes, limits.AttributeValues / Math.Max(1, nodes.Length)));
        return new NodeColumns(
            Column(node => picture.Names[node]),
            Label: [],
            picture.IsLabelled ? Column(node => graph.Names[node]) : null,
            graph.Parts is { } parts ? Column(parts.PartOf) : null,
            Column(homeOf),
            Column(node => network.Degrees[node]),
            graph.IsWeighted ? Column(node => $"{network.Strengths[node]:G6}") : null,
            stability is null ? null : Column(node => $"{stability[node]:F3}"),
            picture.Robustness is { } robustness ? Column(node => $"{robustness[node]:F3}") : null,
            picture.Roles is { } roles ? Column(node => $"participation {roles.Participation[node]:F2}, z {roles.WithinZ[node]:F2}") : null,
            [.. attributes.Select(attribute => new AttributeDigest(attribute.Name, Column(node => Cut(attribute[node]))))]);

        T[] Column<T>(Converter<int, T> valueOf) => Array.ConvertAll(nodes, valueOf);
    }

    /// <summary>By place, the names that are too long for a drawing.</summary>
    private static Dictionary<int, string> ShortNames(Picture picture, int[] drawn) => Lettering
        .ShortenApart(Array.ConvertAll(drawn, node => picture.Names[node]))
        .Index()
        .Where(label => label.Item != picture.Names[drawn[label.Index]])
        .ToDictionary();

    /// <summary>The ties among the first communities, weighed against the strongest of all.</summary>
    private static Tie[] Ties(PartitionedNetwork network, int communities)
    {
        var heaviest = network.Ties is [var first, ..] ? Math.Abs(first.Weight) : 1;
        var held = network.Ties.Where(tie => tie.Target < communities);
        return [.. held.Select(tie => tie with { Weight = Math.Round(EdgeDigester.Shorten(tie.Weight / heaviest), 9) })];
    }

    private static double[] Numbers(Circle circle) => [Math.Round(circle.X, 1), Math.Round(circle.Y, 1), Math.Round(circle.R, 1)];

    private static string? Cut(string? value) => value?.Length > LongestValue ? $"{value[..LongestValue]}…" : value;
}
