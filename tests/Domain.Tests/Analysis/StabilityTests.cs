using ModCsa.Analysis;
using ModCsa.Domain.Tests.Objectives;
using ModCsa.Searching;

namespace ModCsa.Domain.Tests.Analysis;

public sealed class StabilityTests
{
    [Theory]
    [InlineData(Objective.Modularity, null)]
    [InlineData(Objective.Cpm, 0.2)]
    [InlineData(Objective.Map, null)]
    public void A_node_evenly_between_two_cliques_scores_low_and_their_members_high(Objective objective, double? resolution)
    {
        var graph = Searches.Parse(string.Join(", ", Cliques.WithMiddle(6)));
        for (var seed = 1; seed <= 10; seed++)
        {
            var result = Searches.Run(graph, new SearchOptions { Objective = objective, Resolution = resolution, Seed = seed });
            var stability = graph.Names.Zip(Stability.Of(result)).ToDictionary();
            Assert.True(stability.Remove("middle", out var middle));
            Assert.InRange(middle, 0, 0.5);
            Assert.All(stability.Values, value => Assert.InRange(value, 0.85, 1));
        }
    }

    [Fact]
    public void Copies_count_once_and_poor_partitions_not_at_all()
    {
        var problem = Problem.Create(Searches.Parse(string.Join(", ", Cliques.WithMiddle(3))), new SearchOptions { Resolution = 1.01 });
        var runner = problem.CreateRunner();
        var (left, right, poor) = (runner.Finish([0, 0, 0, 1, 1, 1, 0]), runner.Finish([0, 0, 0, 1, 1, 1, 1]), runner.Finish([0, 1, 2, 3, 3, 3, 3]));
        var result = new SearchResult(problem, left, [left, left, right, right, right, poor], default, StopReason.Converged, default, default);
        Assert.Equal([5.0 / 6, 5.0 / 6, 5.0 / 6, 1, 1, 1, 0.5], Stability.Of(result), (expected, actual) => Math.Abs(expected - actual) < 1e-12);
    }

    [Fact]
    public void Nodes_without_edges_are_certainly_alone()
    {
        var result = Searches.Run(new GraphBuilder().AddNode("a").AddNode("b").Build(), new SearchOptions());
        Assert.Equal([1, 1], Stability.Of(result));
        Assert.Empty(Alternatives.Of(result, 3));
    }
}
