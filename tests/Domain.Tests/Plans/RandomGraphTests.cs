using ModCsa.Domain.Tests.Objectives;
using ModCsa.Graphs;
using ModCsa.Plans;

namespace ModCsa.Domain.Tests.Plans;

/// <summary>The rewired and thinned graphs that the tests of a result search.</summary>
public sealed class RandomGraphTests
{
    public static TheoryData<Kinds> AllKinds => [.. Enumerable.Range(0, 6).Select(kinds => (Kinds)kinds)];

    [Theory]
    [MemberData(nameof(AllKinds))]
    public void A_rewiring_keeps_degrees_direction_signs_sides_layers_loops_and_the_set_of_weights(Kinds kinds)
    {
        var changed = 0;
        Case.ForMany(Objective.Modularity, kinds, cases: 150, maxItems: 60, (sample, random) =>
        {
            var graph = sample.Graph;
            var rewired = new RewiredGraph(graph, random.Next()).Build();

            Assert.Equal(Ends(graph), Ends(rewired));
            Assert.Equal(Weights(graph), Weights(rewired));
            Assert.Equal(Edges(graph).Where(edge => edge.Source == edge.Target), Edges(rewired).Where(edge => edge.Source == edge.Target));
            Assert.Distinct(Edges(rewired).Select(edge => (edge.Source, edge.Target)));
            Assert.Equal((graph.IsDirected, graph.IsSigned, graph.Kind), (rewired.IsDirected, rewired.IsSigned, rewired.Kind));
            changed += graph.Targets.SequenceEqual(rewired.Targets) ? 0 : 1;
        });
        Assert.InRange(changed, 20, 150);

        // Each end of each edge, with all about it that must stay.
        static IEnumerable<(int Node, bool IsHead, int Sign, int OtherPart)> Ends(Graph graph) => Edges(graph).SelectMany(edge => new[]
        {
            (edge.Source, false, Math.Sign(edge.Weight), graph.StateOf(edge.Target).Part),
            (edge.Target, graph.IsDirected, Math.Sign(edge.Weight), graph.StateOf(edge.Source).Part),
        }).Order();

        static IEnumerable<(int Part, double Weight)> Weights(Graph graph) =>
            Edges(graph).Select(edge => (graph.StateOf(edge.Source).Part, edge.Weight)).Order();
    }

    /// <summary>Six nodes of degree 2 allow 60 rings and 10 pairs of triangles, and those of degree 3 are their complements.</summary>
    [Theory]
    [InlineData("01 12 02 34 45 35")]
    [InlineData("03 04 05 13 14 15 23 24 25")]
    public void Every_graph_with_the_degrees_is_as_likely_as_another(string pairs)
    {
        const int Graphs = 70, Each = 50;
        var graph = pairs.Split(' ').Aggregate(new GraphBuilder(), (builder, pair) => builder.AddEdge(pair[..1], pair[1..])).Build();

        var counts = Enumerable.Range(0, Graphs * Each)
            .CountBy(index => string.Join(' ', Edges(RewiredGraph.Number(index, graph, runSeed: 1).Build()))).ToList();

        // With 69 degrees of freedom, chi-squared exceeds 111 once in a thousand.
        Assert.Equal(Graphs, counts.Count);
        Assert.InRange(counts.Sum(count => Math.Pow(count.Value - Each, 2) / Each), 0, 111);
    }

    [Fact]
    public void A_complete_signed_graph_has_its_signs_mixed()
    {
        var builder = new GraphBuilder { IsSigned = true };
        foreach (var (first, second) in from second in Enumerable.Range(0, 12) from first in Enumerable.Range(0, second) select (first, second))
        {
            builder.AddEdge($"{first}", $"{second}", first % 2 == second % 2 ? 1 : -1);
        }

        var graph = builder.Build();

        Assert.InRange(Edges(new RewiredGraph(graph, Seed: 1).Build()).Except(Edges(graph)).Count(), 20, 46);
    }

    [Fact]
    public void A_thinning_leaves_out_a_tenth_and_each_edge_as_often()
    {
        var graph = RandomNetwork.Of(nodes: 30, edges: 100).ToGraph();

        var thinned = Enumerable.Range(0, 1000).Select(index => ThinnedGraph.Number(index, graph, runSeed: 1).Build()).ToList();

        Assert.All(thinned, other => Assert.Equal((graph.NodeCount, 90), (other.NodeCount, other.EdgeCount)));
        var kept = thinned.SelectMany(Edges).CountBy(edge => edge).ToDictionary();
        Assert.Equal(Edges(graph), kept.Keys.Order());
        Assert.All(kept.Values, count => Assert.InRange(count, 860, 940));
    }

    private static IEnumerable<(int Source, int Target, double Weight)> Edges(Graph graph) =>
        graph.Edges().Select(edge => (edge.Source, edge.Target, graph.Weight(edge.Index)));
}
