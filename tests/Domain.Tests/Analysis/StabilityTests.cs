using ModCsa.Analysis;
using ModCsa.Domain.Tests.Objectives;
using ModCsa.Searching;

namespace ModCsa.Domain.Tests.Analysis;

public sealed class StabilityTests
{
    [Theory]
    [InlineData(Objective.Modularity, null, 5, 1)]
    [InlineData(Objective.Modularity, null, 6, 2)]
    [InlineData(Objective.Cpm, 0.1, 6, 1)]
    [InlineData(Objective.Map, null, 3, 1)] // Between larger cliques, the node is best off as a module of its own.
    public void A_node_evenly_between_two_cliques_scores_low_and_their_members_high(Objective objective, double? resolution, int size, int edges)
    {
        var graph = Searches.Parse(string.Join(", ", Cliques.WithMiddle(size, edges)));
        for (var seed = 1; seed <= 3; seed++)
        {
            var result = Searches.Run(graph, new SearchOptions { Objective = objective, Resolution = resolution, Seed = seed });
            var stability = graph.Names.Zip(result.AnyStability!).ToDictionary();
            Assert.True(stability.Remove("middle", out var middle));
            Assert.InRange(middle, 0, 0.5);
            Assert.All(stability.Values, value => Assert.InRange(value, 0.8, 1));
        }
    }

    [Theory]
    [InlineData(1.0, 0.5)]
    [InlineData(1.005, 0.5)]
    [InlineData(1.5, 1)]
    public void A_near_tie_shows_even_if_the_bank_holds_one_side_only(double pull, double expected)
    {
        var graph = Searches.Parse(string.Join(", ", Cliques.Apart(2, 5).Select(edge => $"{edge} 1")) + $", middle c0n0 {pull}, middle c1n0 1");
        var found = Searches.Run(graph, new SearchOptions { MaxTrials = 1 }).Found;
        Assert.Equal([.. Enumerable.Repeat(1.0, 10), expected], NodeStability.Of(found, [found.Best]));
    }

    [Fact]
    public void A_fixed_node_has_no_rivals()
    {
        var options = new SearchOptions { Fixed = new Dictionary<string, int> { ["middle"] = 0, ["c0n0"] = 0 } };
        Assert.Equal(1, Searches.Run(Searches.Parse(string.Join(", ", Cliques.WithMiddle(5))), options).AnyStability![^1]);
    }

    [Fact]
    public void Copies_count_once_and_poor_partitions_not_at_all()
    {
        var problem = Problem.Create(Searches.Parse(string.Join(", ", Cliques.WithMiddle(3))), Searches.Unreduced);
        var runner = problem.CreateRunner();
        var (left, right, poor) = (runner.Finish([0, 0, 0, 1, 1, 1, 0]), runner.Finish([0, 0, 0, 1, 1, 1, 1]), runner.Finish([0, 1, 2, 3, 3, 3, 3]));
        var found = new Found(problem, left, [left, left, right, right, right, poor]);
        var basis = NodeStability.Basis(found, replicates: [left, left, left, right])!;
        Assert.Equal([5.0 / 6, 5.0 / 6, 5.0 / 6, 1, 1, 1, 0.5], NodeStability.Of(found, basis), (expected, actual) => Math.Abs(expected - actual) < 1e-12);
        Assert.Null(NodeStability.Basis(found, replicates: [left, left, left]));
    }

    [Theory]
    [InlineData(Method.Csa)]
    [InlineData(Method.Sa)]
    public void After_one_trial_it_is_near_the_agreement_with_another_seed(Method method)
    {
        var graph = Planted.Graph(600);
        var options = new SearchOptions { Method = method, MaxTrials = 1 };
        var result = Communities.Find(graph, options with { Stability = true, Alternatives = 3 });
        var other = Searches.Run(graph, new SearchOptions { Seed = 2, MaxTrials = 24 });
        var agreement = NodeStability.Of(result.Found, [result.Problem.CreateRunner().Rescore(result.Problem.Reduction.Reduce(other.Labels))]);

        Assert.Equal(Searches.Run(graph, options).Labels, result.Labels);
        Assert.Equal((6, 3), (result.StabilityPartitions, result.Alternatives.Count));
        Assert.Equal(agreement.Average(), result.Stability!.Average(), 0.16);
        Assert.Equal(result.Stability, Searches.Run(graph, options with { Stability = true, Workers = 1 }).Stability);
    }

    [Fact]
    public void There_is_none_if_the_replicates_are_interrupted()
    {
        var result = Searches.Run(Planted.Graph(200), new SearchOptions { MaxTrials = 1, Stability = true, Alternatives = 2 });
        result.Analyse(threads: 1, new CancellationToken(canceled: true));
        Assert.Null(result.Stability);
        Assert.Empty(result.Alternatives);
    }

    [Fact]
    public void Nodes_without_edges_are_certainly_alone()
    {
        var result = Searches.Run(new GraphBuilder().AddNode("a").AddNode("b").Build(), new SearchOptions());
        Assert.Equal([1, 1], result.AnyStability!);
        Assert.Empty(AlternativeSelection.Of(result.Found, 3, result.Replicates.All()));
    }
}
