using ModCsa.Formats;

namespace ModCsa.Domain.Tests.Objectives;

public sealed class MapEquationTests
{
    private static readonly SearchOptions Map = new() { Objective = Objective.Map };

    [Fact]
    public void Two_joined_triangles_cost_what_their_codebooks_do()
    {
        // Of 14 steps, 2 cross. Each module's codebook has words of 2, 2 and 3 steps and an exit of 1.
        var expected = (2 * Entropy(1, 1) + 2 * 8 * Entropy(2, 2, 3, 1)) / 14;
        var result = Searches.Run(Searches.Parse("a b, b c, a c, c d, d e, e f, d f"), Map);
        Assert.Equal([0, 0, 0, 1, 1, 1], result.Labels);
        Assert.Equal(expected, result.Score!.Value, 1e-12);
    }

    [Fact]
    public void A_loop_counts_once() => Assert.Equal(Entropy(4, 1), Communities.Score(Searches.Parse("a a 3, a b 1"), [0, 0], Map)!.Value, 1e-12);

    [Fact]
    public void Teleportation_is_not_recorded()
    {
        // Only teleportation reaches a, so its flow is 0.
        Assert.Equal(Entropy(1, 3), Communities.Score(Searches.Parse("a b 1, a c 3", directed: true), [0, 0, 0], Map)!.Value, 1e-12);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Weights_too_far_apart_for_a_double_do_no_harm_on_few_nodes_and_are_refused_on_many(bool directed)
    {
        const string Edges = "a b 1e300, b a 1e300, c d 1e-300, d c 1e-300, b c 1e-300";
        var heavyPairs = string.Concat(Enumerable.Range(0, 10).Select(pair => $", u{pair} v{pair} 1e300, v{pair} u{pair} 1e300"));

        Assert.Equal(1, Searches.Run(Searches.Parse(Edges + heavyPairs, directed), Map).Score!.Value, 1e-9);
        Assert.Contains("range from 1E-300", Assert.Throws<InputException>(() => Searches.Run(Searches.Parse(Edges, directed), Map)).Message);
    }

    [Fact]
    public void The_result_is_never_longer_than_one_module()
    {
        var random = new Random(1);
        var graph = Searches.Parse(string.Join(", ", Enumerable.Range(0, 1300).Select(_ => $"{random.Next(300)} {random.Next(300)}")));
        Assert.InRange(Searches.Run(graph, Map with { MaxTrials = 1 }).Score!.Value, 0, Map.Criterion.Score(graph, new int[graph.NodeCount])!.Value);
    }

    [Fact]
    public void A_target_is_a_length_to_get_below()
    {
        var graph = Searches.Parse(string.Join(", ", Cliques.Ring(6, 4)));
        var best = Searches.Run(graph, Map).Score!.Value;
        Assert.Equal(StopReason.Target, Searches.Run(graph, Map with { Target = best + 0.01, MaxTrials = 50 }).StopReason);
        Assert.Equal(StopReason.MaxTrials, Searches.Run(graph, Map with { Target = best - 0.01, MaxTrials = 50 }).StopReason);
    }

    // Infomap 2.15.1 with --two-level, which prints five decimals.
    [Theory]
    [InlineData("karate.edges", 4.31179)]
    [InlineData("lesmis.edges", 4.20471)]
    public void The_optimum_is_Infomaps(string example, double bits)
    {
        var graph = GraphReader.Read(Path.Combine(Repository.Root, "examples", example), new ReadOptions()).Graph;
        Assert.Equal(bits, Searches.Run(graph, Map with { MaxTrials = 60 }).Score!.Value, 5e-6);
    }

    // Infomap 2.15.1 with --two-level --no-infomap, given this partition. The graph has a loop, a source and a sink.
    [Theory]
    [InlineData(true, 2.16491)]
    [InlineData(false, 2.36271)]
    public void A_given_partition_scores_as_in_Infomap(bool directed, double bits)
    {
        var graph = Searches.Parse("1 2 3, 2 3 1, 3 1 2, 3 3 4, 3 4 1, 4 5 2, 5 6 5, 6 4 1, 6 2 1, 7 1 2, 5 8 1", directed);
        Assert.Equal(bits, Map.Criterion.Score(graph, [0, 0, 0, 1, 1, 1, 0, 1])!.Value, 5e-6);
    }

    private static double Entropy(params double[] counts) => -counts.Sum(count => count / counts.Sum() * Math.Log2(count / counts.Sum()));
}
