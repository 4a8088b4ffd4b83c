using ModCsa.Domain.Tests.Objectives;
using ModCsa.Graphs;

namespace ModCsa.Domain.Tests.Searching;

public sealed class ReductionTests
{
    [Theory]
    [InlineData(Objective.Modularity)]
    [InlineData(Objective.Cpm)]
    public void With_twins_and_small_components_the_optimum_stays_in_reach_and_an_initial_partition_never_loses(Objective objective)
    {
        var reduced = 0;
        Case.ForMany(objective, 120, 5, (small, random) =>
        {
            var sample = small with { Graph = WithTwinsAndPair(small.Graph, random) };
            int[] given = [.. Enumerable.Range(0, sample.Items).Select(_ => random.Next(3))];

            var result = Searches.Run(sample.Graph, sample.Options);

            Assert.Equal(sample.BruteForce(), result.Score!.Value, sample.Precision);
            Assert.Equal(result.Score.Value, result.Problem.Score(result.Best.Quality), sample.Precision);
            Assert.Equal(result.Labels.Max() + 1, result.CommunityCount);
            Assert.True(Searches.Unstarted(sample.Graph, sample.Options with { InitialLabels = [given] }).Score >= sample.Score(given) - sample.Precision);
            reduced += result.Problem.Size <= sample.Items - 3 ? 1 : 0;
        });
        Assert.InRange(reduced, 30, 120);
    }

    [Fact]
    public void Separate_pairs_leave_the_search()
    {
        int[] evens = [.. Enumerable.Range(0, 5000).Select(pair => 2 * pair)];
        var graph = Graph.FromEdges(new EdgeArrays { NodeCount = 10_001, Sources = evens, Targets = Array.ConvertAll(evens, node => node + 1) });

        var result = Searches.Run(graph, new SearchOptions { MaxTrials = 20, Stability = true });

        Assert.Equal((1, 5001), (result.Problem.Size, result.CommunityCount));
        Assert.Equal(1 - 1.0 / 5000, result.Score!.Value, 1e-12);
        Assert.All(result.Stability!, stability => Assert.Equal(1, stability));
    }

    /// <summary>Copies the first node once or twice, linked to it, and adds a pair on its own.</summary>
    private static Graph WithTwinsAndPair(Graph graph, Random random)
    {
        var builder = new GraphBuilder(graph.IsDirected).AddEdge("p", "q", graph.Weight(0));
        string[] twins = [graph.Names[0], .. Enumerable.Range(0, random.Next(1, 3)).Select(twin => $"twin{twin}")];
        foreach (var (edge, source, target) in graph.Edges().Where(edge => edge.Source != edge.Target))
        {
            foreach (var from in source == 0 ? twins : [graph.Names[source]])
            {
                Array.ForEach(target == 0 ? twins : [graph.Names[target]], to => builder.AddEdge(from, to, graph.Weight(edge)));
            }
        }

        var link = graph.Weight(0) * random.Next(1, 5) / 8;
        Array.ForEach(twins, first => Array.ForEach(twins, second => builder.AddEdge(first, second, first == second ? 0 : link)));
        return builder.Build();
    }
}
