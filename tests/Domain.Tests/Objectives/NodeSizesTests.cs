using ModCsa.Graphs;

namespace ModCsa.Domain.Tests.Objectives;

public sealed class NodeSizesTests
{
    private static readonly SearchOptions Cpm = new() { Objective = Objective.Cpm, Resolution = 0.1, MaxTrials = 50 };

    public static TheoryData<Kinds> AllKinds => [.. Enumerable.Range(0, 6).Select(kinds => (Kinds)kinds)];

    private static Graph Path => new GraphBuilder().AddEdge("a", "b").AddEdge("b", "c").AddEdge("c", "d").Build();

    [Theory]
    [MemberData(nameof(AllKinds))]
    public void The_search_equals_brute_force(Kinds kinds) => Case.ForMany(Objective.Cpm, kinds, 90, 8, (plain, random) =>
    {
        var sample = WithSizes(plain, random);
        SearchProgress? last = null;
        var found = Communities.Find(sample.Graph, sample.Options with { Workers = 1 }, new Listener(progress => last = progress));
        Assert.Equal(sample.BruteForce(), sample.Merit([.. found.Labels]), sample.Precision);

        // Progress has the kernel's own figure, which shares no total with the definition's.
        Assert.Equal(found.Score!.Value, last!.Score!.Value, sample.Precision);
    });

    [Theory]
    [MemberData(nameof(AllKinds))]
    public void The_stored_graph_keeps_its_sizes(Kinds kinds) => Case.ForMany(Objective.Cpm, kinds, 6, 8, (plain, random) =>
    {
        var graph = WithSizes(plain, random).Graph;
        Assert.Equal(graph.Sizes, GraphCodec.Decode(GraphCodec.Encode(graph)).Sizes);
        Assert.NotEqual(GraphCodec.Hash(plain.Graph), GraphCodec.Hash(graph));
    });

    [Fact]
    public void A_community_is_as_large_as_its_summed_sizes() =>
        Assert.Equal(2 - 0.1 * (5 * 4 / 2.0 + 1.5 * 0.5 / 2), Communities.Score(Path.WithNodeSizes([2, 3, 1, 0.5]), [0, 0, 1, 1], Cpm)!.Value, 1e-12);

    [Fact]
    public void Derived_graphs_keep_the_sizes()
    {
        var graph = Path.WithNodeSizes([2, 3, 1, 0.5]);
        Assert.Equal([3, 0.5], graph.Subgraph([1, 3]).Sizes!);
        Assert.Equal(graph.Sizes, new DerivedEdges(graph).ToGraph().Sizes);
    }

    [Fact]
    public void What_cannot_honour_sizes_refuses_them_by_name()
    {
        var graph = Path.WithNodeSizes([2, 3, 1, 1]);
        Action[] refused =
        [
            () => Communities.Find(graph),
            () => Communities.Score(graph, [0, 0, 1, 1], new SearchOptions { Objective = Objective.Map }),
            () => Communities.Find(graph, Cpm with { Prove = TimeSpan.FromSeconds(1) }),
            () => Communities.Find(Path.WithNodeSizes([1e12, 1, 1, 1]), Cpm),
            () => Path.WithNodeSizes([1, 1, 1]),
            () => Path.WithNodeSizes([1, 1, 1, -1]),
            () => Path.WithNodeSizes([1, 1, 1, double.NaN]),
        ];
        Assert.All(refused, action => Assert.Contains(Mention.Of("node-sizes"), Assert.Throws<InputException>(action).Text, StringComparison.Ordinal));
    }

    /// <summary>Whole or not, with zeros, and on scales that the resolution makes up for.</summary>
    private static Case WithSizes(Case plain, Random random)
    {
        double[] units = [1, 0.37, 1000];
        var unit = units[random.Next(units.Length)];
        var graph = plain.Graph.WithNodeSizes([.. Enumerable.Range(0, plain.Items).Select(_ => unit * random.Next(5))]);
        return new Case(graph, plain.Options with { Resolution = plain.Options.Resolution / (4 * unit * unit) });
    }

    private sealed class Listener(Action<SearchProgress> listen) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => listen(value);
    }
}
