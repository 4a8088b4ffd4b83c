using ModCsa.Searching;

namespace ModCsa.Domain.Tests.Objectives;

public sealed class PartitionDensityTests
{
    private static readonly SearchOptions Density = new() { Objective = Objective.PartitionDensity };

    [Theory]
    [InlineData("a b, b c, a c", 1)]
    [InlineData("a b, b c, c d", 0)]
    [InlineData("a b, b c, c d, a d", 1.0 / 3)]
    [InlineData("a b, c d", -2.0 / 6)]
    [InlineData("a b, b c, a c, a a", 1)]
    [InlineData("a a", 0)]
    public void One_community_scores_its_density_beyond_a_tree(string edges, double density)
    {
        var graph = Searches.Parse(edges);
        Assert.Equal(density, Density.Criterion.Score(graph, new int[graph.EdgeCount])!.Value, 1e-15);
    }

    [Fact]
    public void A_node_belongs_to_both_triangles_that_it_joins()
    {
        var result = Searches.Run(Searches.Parse("a b, a hub, b hub, hub x, hub y, x y"), Density);
        Assert.Equal(1, result.Score);
        Assert.Equal([("a", "b", 0), ("a", "hub", 0), ("b", "hub", 0), ("hub", "x", 1), ("hub", "y", 1), ("x", "y", 1)], result.EdgeMembership);
    }

    [Fact]
    public void A_cycle_is_found_although_no_part_of_it_scores()
    {
        var ring = Searches.Parse(string.Join(", ", Enumerable.Range(0, 12).Select(node => $"{node} {(node + 1) % 12}")));
        Assert.Equal(2.0 / (10 * 11), Searches.Run(ring, Density).Score!.Value, 1e-15);
    }

    [Theory]
    [InlineData("a b 2, b c 1", false, "is weighted. Add --unweighted")]
    [InlineData("a b", true, "is directed. Add --undirected")]
    [InlineData("a b 2, b c 1", true, "is directed and weighted. Add --undirected --unweighted")]
    public void Other_graphs_are_refused_with_the_remedy(string edges, bool directed, string message)
    {
        var graph = Searches.Parse(edges, directed);
        Assert.Contains(message, Flags.Of(Assert.Throws<InputException>(() => Searches.Run(graph, Density))));
        Assert.Contains(message, Flags.Of(Assert.Throws<InputException>(() => Density.Criterion.Score(graph, new int[graph.EdgeCount]))));
    }

    [Fact]
    public void A_huge_line_graph_is_foreseen_and_refused_before_it_is_allocated()
    {
        var star = Searches.Parse(string.Join(", ", Enumerable.Range(0, 70_000).Select(leaf => $"hub {leaf}")));
        Assert.InRange(MemoryBudget.EstimateBytes(star, Density, 1), 8L * 70_000 * 69_999, long.MaxValue);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("2,449,965,000", Assert.Throws<InputException>(() => Problem.Create(star, Density)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000_000);
    }
}
