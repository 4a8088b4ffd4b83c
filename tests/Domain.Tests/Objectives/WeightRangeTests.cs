namespace ModCsa.Domain.Tests.Objectives;

/// <summary>Weights that lie too far apart for fixed point give the right answer or a refusal.</summary>
public sealed class WeightRangeTests
{
    private static readonly SearchOptions Cpm = new() { Objective = Objective.Cpm, Resolution = 0.1 };

    [Theory]
    [InlineData(1e6)]
    [InlineData(1e11)]
    [InlineData(1e300)]
    public void One_heavy_edge_leaves_the_other_communities_as_they_are(double heavy)
    {
        var plain = Searches.Run(Searches.Karate(), Cpm);
        var result = Searches.Run(Searches.Karate(1, ("a", "b", heavy)), Cpm);

        Assert.Equal(plain.Score!.Value, Communities.Score(plain.Graph, [.. plain.Graph.Names.Select(name => result.Membership[name])], Cpm)!.Value, 9);
        Assert.Equal(result.Membership["a"], result.Membership["b"]);
        Assert.Equal(1, result.Problem.Score(result.Best.Quality) / result.Score!.Value, 9);
    }

    [Fact]
    public void Under_modularity_one_heavy_edge_leaves_equal_light_ones_as_one_community() =>
        Assert.Equal(2, Searches.Run(Searches.Karate(1, ("a", "b", 1e11)), new SearchOptions()).CommunityCount);

    [Theory]
    [MemberData(nameof(Case.ObjectivesAndKinds), MemberType = typeof(Case))]
    public void A_heavy_edge_gives_the_best_partition_or_a_refusal(Objective objective, Kinds kinds) => Case.ForMany(objective, kinds, 60, 8, (sample, random) =>
    {
        if (sample.Graph.Weights is not { } weights)
        {
            return;
        }

        // The precision stays that of the light edges, which doubles still resolve beside this one.
        var precision = sample.Precision * 1000;
        weights[random.Next(weights.Length)] *= 1e11;
        try
        {
            Assert.Equal(sample.BruteForce(), sample.Merit(Searches.Run(sample.Graph, sample.Options).Labels), precision);
        }
        catch (InputException refusal) when (objective != Objective.Cpm)
        {
            Assert.Contains("range from", refusal.Message);
        }
    });

    [Theory]
    [InlineData(Objective.Modularity, null)]
    [InlineData(Objective.Modularity, 1e9)]
    [InlineData(Objective.Map, null)]
    [InlineData(Objective.Cpm, 0.1)]
    public void Light_nodes_that_rounding_would_place_are_refused_with_the_range(Objective objective, double? resolution)
    {
        var graph = Searches.Karate(1, ("a", "b", 1e11), ("c", "d", 3e12), ("e", "f", 2));
        var refusal = Assert.Throws<InputException>(() => Searches.Run(graph, new SearchOptions { Objective = objective, Resolution = resolution }));
        Assert.Contains("range from 1 to 3E+12", refusal.Message);
    }

    [Theory]
    [InlineData(Objective.Modularity, null)]
    [InlineData(Objective.Map, null)]
    [InlineData(Objective.Cpm, 0.1)]
    public void Faint_edges_beside_ordinary_ones_change_nothing(Objective objective, double? resolution)
    {
        var options = new SearchOptions { Objective = objective, Resolution = resolution };
        var plain = Searches.Run(Searches.Karate(), options);
        var names = plain.Graph.Names;
        var graph = Searches.Karate(1, [.. names.SelectMany(source => names, (source, target) => (source, target, 1e-200))]);
        Assert.Equal(plain.Score!.Value, Searches.Run(graph, options).Score!.Value, 9);
    }

    [Theory]
    [InlineData(Objective.Modularity, 1)]
    [InlineData(Objective.Cpm, 0.1)]
    public void A_huge_coupling_gives_the_partition_of_a_large_one(Objective objective, double resolution)
    {
        var (sources, targets) = Searches.Karate().GetEdges();
        var graph = Graph.FromEdges(new EdgeArrays
        {
            NodeCount = 34,
            Sources = sources.Concat(sources).ToArray(),
            Targets = targets.Concat(targets).ToArray(),
            Layers = Enumerable.Range(0, 2 * sources.Length).Select(edge => edge / sources.Length).ToArray(),
        });
        var large = new SearchOptions { Objective = objective, Resolution = resolution, Coupling = 20 };
        var labels = Searches.Run(graph, large with { Coupling = 1e15 }).Labels;
        Assert.Equal(Searches.Run(graph, large).Score!.Value, Communities.Score(graph, labels, large)!.Value, 9);
    }
}
