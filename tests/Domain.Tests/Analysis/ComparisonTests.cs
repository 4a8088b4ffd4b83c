using ModCsa.Analysis;

namespace ModCsa.Domain.Tests.Analysis;

public class ComparisonTests
{
    [Fact]
    public void Crossed_halves_share_no_information()
    {
        var comparison = Comparison.Of([0, 0, 1, 1], [0, 1, 0, 1]);
        Assert.Equal(2 * Math.Log(2), comparison.Vi, 1e-15);
        Assert.Equal((0, 1.0 / 3, -0.5), (comparison.Nmi, comparison.Rand, comparison.AdjustedRand));
    }

    [Theory]
    [InlineData(new[] { 0 }, new[] { 0 })]
    [InlineData(new[] { 0, 0, 0 }, new[] { 2, 2, 2 })]
    [InlineData(new[] { 0, 1, 2 }, new[] { 2, 0, 1 })]
    [InlineData(new[] { 0, 1, 1 }, new[] { 1, 0, 0 })]
    public void Equal_partitions_agree_exactly(int[] first, int[] second) =>
        Assert.True(Communities.Compare(first, second) is { Vi: 0, Nmi: 1, Rand: 1, AdjustedRand: 1 });

    [Fact]
    public void Pair_counts_of_a_large_partition_do_not_overflow()
    {
        const int Items = 400_000;
        var comparison = Comparison.Of([.. Enumerable.Range(0, Items).Select(item => item % 2)], [.. Enumerable.Range(0, Items).Select(item => item / (Items / 2))]);
        Assert.Equal(-1.0 / (Items - 2), comparison.AdjustedRand, 1e-18);
    }

    [Fact]
    public void A_profile_counts_weights_and_pieces()
    {
        var graph = new GraphBuilder().AddEdge("a", "a", 5).AddEdge("a", "b", 2).AddEdge("b", "c", 3).AddEdge("c", "d", 4).Build();
        var ofNodes = CommunityProfile.OfNodes(graph, [0, 0, 1, 0], 2)
            .Select(profile => (profile.Size, profile.InternalWeight, profile.ExternalWeight, profile.Components, profile.Conductance));
        Assert.Equal([(3, 7, 7, 2, 1), (1, 0, 7, 1, 1)], ofNodes);
        Assert.Equal([new(3, 11, 6, 2), new(1, 3, 6, 1)], CommunityProfile.OfEdges(graph, [0, 0, 1, 0], 2));
    }
}
