using ModCsa.Pictures;
using ModCsa.Pictures.Web;

namespace ModCsa.Host.Tests.Web;

public sealed class DigestTests
{
    private static readonly Graph Ring = Networks.Cliques(4, 6).Build();

    [Fact]
    public void A_network_that_fits_is_held_whole()
    {
        var digest = DigestRing(new DigestLimits());

        Assert.Equal(Ring.Nodes, digest.Nodes.Name);
        Assert.Equal(Ring.EdgeCount, digest.Edges.Source.Length);
        Assert.Equal(4, digest.Edges.Community.Count(community => community < 0));
        Assert.Equal([new SizeRun(6, 4)], digest.Sizes);
        Assert.Equal([(0, 1), (0, 3), (1, 2), (2, 3)], digest.Ties.Select(tie => (tie.Source, tie.Target)).Order());
        Assert.All(digest.Communities, community => Assert.Equal(["6 nodes", "94% of its degree stays inside"], community.Remarks));
        Assert.False(digest.EdgesOmitted);
    }

    [Fact]
    public void Past_the_limits_it_keeps_the_first_communities_the_least_stable_nodes_and_every_size()
    {
        var digest = DigestRing(new DigestLimits { Communities = 3, Members = 6 });

        Assert.Equal(["0.0", "0.1", "1.0", "1.1", "1.5", "2.0", "2.1"], digest.Nodes.Name);
        Assert.Equal(["1.5"], digest.LeastStable.Select(node => digest.Nodes.Name[node]));
        Assert.Equal(
            ["6 nodes · 2 drawn", "6 nodes · 3 drawn", "6 nodes · 2 drawn"], digest.Communities.Select(community => community.Remarks[0]));
        Assert.Equal([new SizeRun(6, 4)], digest.Sizes);
        Assert.Equal([(0, 1), (1, 2)], digest.Ties.Select(tie => (tie.Source, tie.Target)).Order());
    }

    [Fact]
    public void Past_the_limit_on_edges_every_node_keeps_one()
    {
        var digest = DigestRing(new DigestLimits { Edges = 20 });

        Assert.True(digest.EdgesOmitted);
        Assert.Equal(20, digest.Edges.Source.Length);
        Assert.Equal(Ring.NodeCount, digest.Edges.Source.Union(digest.Edges.Target).Count());
    }

    [Fact]
    public void Main_nodes_are_the_strongest_inside_their_community()
    {
        var graph = new GraphBuilder().AddEdge("a", "b", 1).AddEdge("b", "c", 2).AddEdge("a", "z", 100).Build();
        var digest = Digester.Digest(Networks.PictureOf(graph, [0, 0, 0, 1]), [1, 1, 1, 1], new DigestLimits());

        Assert.Equal(["b", "c", "a"], digest.Communities[0].Members.Select(node => digest.Nodes.Name[node]));
        Assert.Equal(["101", "3", "2", "100"], digest.Nodes.Strength!);
        Assert.Equal([0.01f, 1, 0.02f], digest.Edges.Weight);
        Assert.Empty(digest.LeastStable);
    }

    [Fact]
    public void Groups_of_edges_share_nodes_and_leave_out_none()
    {
        var graph = Networks.BowTie().AddNode("z").Build();
        var picture = Networks.PictureOf(graph, [0, 0, 0, 1, 1, 1], Objective.PartitionDensity);
        var digest = Digester.Digest(picture, picture.Network.PerNode([1, 0, 1, 1, 1, 1]), new DigestLimits());

        Assert.Equal(["a b knot", "knot x y", "z"], digest.Communities.Select(group => string.Join(' ', group.Members.Select(node => digest.Nodes.Name[node]))));
        Assert.Equal([new SizeRun(3, 2)], digest.Sizes);
        Assert.Equal(["0.500", "1.000", "0.750", "1.000", "1.000", "1.000"], digest.Nodes.Stability!);
        Assert.Equal([new Tie(0, 1, 1)], digest.Ties);
    }

    private static NetworkDigest DigestRing(DigestLimits limits) => Digester.Digest(
        Networks.PictureOfCliques(4, 6),
        [.. Ring.Nodes.Select(name => name == "1.5" ? 0.4 : 1)],
        limits);
}
