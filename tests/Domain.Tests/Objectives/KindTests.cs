using ModCsa.Graphs;
using ModCsa.Searching;

namespace ModCsa.Domain.Tests.Objectives;

public sealed class KindTests
{
    [Theory]
    [MemberData(nameof(Case.ObjectivesAndKinds), MemberType = typeof(Case))]
    public void The_score_is_the_sum_over_pairs_that_the_papers_give_and_the_graph_survives_storing(Objective objective, Kinds kinds) =>
        Case.ForMany(objective, kinds, 90, 18, (sample, random) =>
        {
            int[] labels = [.. Enumerable.Range(0, sample.Items).Select(_ => random.Next(3))];
            var stored = GraphCodec.Decode(GraphCodec.Encode(sample.Graph));
            var expected = sample.Options.Definition.HasResolution ? SumOverPairs(sample.Graph, sample.Options, labels) : sample.Score(labels);

            Assert.Equal(expected, Communities.Score(stored, labels, sample.Options)!.Value, 1e-9 * Math.Max(1, Math.Abs(expected)) + sample.Precision);
            Assert.Equal(sample.Graph.Nodes, stored.Nodes);
        });

    [Fact]
    public void A_node_joins_a_community_that_it_has_no_edge_to_where_that_is_best()
    {
        // x has only enemies, and so has the triangle: together they hold fewer negative edges than chance would give.
        var builder = new GraphBuilder { IsSigned = true }.AddEdge("a", "b", 1).AddEdge("b", "c", 1).AddEdge("c", "a", 1).AddEdge("p", "q", 3);
        var graph = builder.AddEdge("a", "p", -1).AddEdge("b", "q", -1).AddEdge("x", "p", -1).AddEdge("x", "q", -1).Build();

        var membership = Searches.Run(graph, new SearchOptions { MaxTrials = 1 }).Membership;

        Assert.Equal(membership["a"], membership["x"]);
    }

    [Fact]
    public void Sides_have_separate_names()
    {
        var graph = new GraphBuilder { Kind = GraphKind.TwoMode }.AddEdge("1", "2").AddEdge("2", "1").AddEdge("3", "1").Build();

        var result = Searches.Run(graph, new SearchOptions());

        Assert.Equal([("1", "left", 1), ("2", "left", 0), ("3", "left", 0), ("1", "right", 0), ("2", "right", 1)], result.PartMembership);
        Assert.Throws<InvalidOperationException>(() => result.Membership);
    }

    [Fact]
    public void Layers_are_in_order_of_value_and_hold_only_the_nodes_with_an_edge_there()
    {
        var builder = new GraphBuilder { Kind = GraphKind.Layered, IsSigned = true }.AddLayerEdge("0.5", "a", "b").AddLayerEdge("-1", "b", "c").AddLayerEdge("0.25", "a", "c");
        var graph = builder.AddLayerEdge("-1", "x", "y", 2).AddLayerEdge("-1", "y", "x", -2).AddLayerEdge("7", "a", "b", 0).Build();

        Assert.Equal("b@-1 c@-1 a@0.25 c@0.25 a@0.5 b@0.5", string.Join(' ', Searches.Run(graph, new SearchOptions()).PartMembership.Select(state => $"{state.Node}@{state.Part}")));
    }

    [Fact]
    public void Many_layers_give_the_same_qualities_when_their_totals_are_kept_sparse()
    {
        var random = new Random(1);
        int[] Draw(int bound) => [.. Enumerable.Range(0, 3000).Select(_ => random.Next(bound))];
        var graph = Graph.FromEdges(new EdgeArrays { NodeCount = 12, Sources = Draw(12), Targets = Draw(12), Layers = Draw(400) });

        var result = Searches.Run(graph, new SearchOptions { Ordered = true, MaxTrials = 8 });

        Assert.True(graph.NodeCount * graph.Parts!.Count > 1 << 20);
        Assert.Equal(result.Score!.Value, result.Problem.Score(result.Best.Quality), 1e-12);
        Assert.InRange(result.Score.Value, 0.5, 1);
    }

    [Theory]
    [InlineData(Objective.Map, Kinds.Negative, "cannot take a negative edge")]
    [InlineData(Objective.Map, Kinds.Layered, "no coupling")]
    [InlineData(Objective.PartitionDensity, Kinds.TwoMode, "not defined for a two-mode")]
    [InlineData(Objective.Planted, Kinds.TwoMode, "is two-mode")]
    [InlineData(Objective.Planted, Kinds.Layered, "is layered")]
    [InlineData(Objective.AsymmetricModularity, Kinds.Layered, "no coupling")]
    public void An_objective_without_meaning_for_a_kind_is_refused_by_name(Objective objective, Kinds kinds, string message) =>
        Case.ForMany(Objective.Modularity, kinds, 3, 9, (sample, _) =>
            Assert.Contains(message, Assert.Throws<InputException>(() => Preconditions.Check(sample.Graph, new SearchOptions { Objective = objective })).Message));

    [Fact]
    public void Options_for_a_kind_that_the_graph_is_not_are_refused()
    {
        Assert.Contains("--coupling is for layers", Flags.Of(Assert.Throws<InputException>(() => Communities.Find(Searches.Parse("a b"), new SearchOptions { Coupling = 2 }))));
        Assert.Contains("--signed", Flags.Of(Assert.Throws<InputException>(() => Searches.Parse("a b -1"))));
    }

    /// <summary>Σ (A_ij − γ·P_ij) over the pairs in one community, from dense matrices, one for each layer and sign.</summary>
    private static double SumOverPairs(Graph graph, SearchOptions options, int[] labels)
    {
        var (count, resolution, isCpm) = (graph.NodeCount, options.Resolution!.Value, options.Objective == Objective.Cpm);
        var nodes = Enumerable.Range(0, count).ToList();
        var pairs = nodes.SelectMany(_ => nodes, (i, j) => (I: i, J: j)).ToList();
        var (isLayered, pointing) = (graph.Kind == GraphKind.Layered, graph.IsDirected || graph.Kind == GraphKind.TwoMode);
        double sum = 0, total = 0, positiveSum = 0, positiveTotal = 0;
        foreach (var stratum in graph.Edges().GroupBy(edge => (Layer: isLayered ? graph.StateOf(edge.Source).Part : 0, Sign: Math.Sign(graph.Weight(edge.Index)))))
        {
            var matrix = new double[count, count];
            foreach (var (edge, source, target) in stratum)
            {
                matrix[source, target] += Math.Abs(graph.Weight(edge)) * (pointing ? 1 : 0.5);
                matrix[target, source] += Math.Abs(graph.Weight(edge)) * (pointing ? 0 : 0.5);
            }

            var weight = pairs.Sum(pair => matrix[pair.I, pair.J]);
            total += weight;
            var surplus = pairs.Where(pair => labels[pair.I] == labels[pair.J]).Sum(pair =>
                matrix[pair.I, pair.J] - (isCpm ? 0 : resolution * nodes.Sum(k => matrix[pair.I, k]) * nodes.Sum(k => matrix[k, pair.J]) / weight));
            sum += stratum.Key.Sign * surplus;
            (positiveSum, positiveTotal) = stratum.Key.Sign > 0 ? (surplus, weight) : (positiveSum, positiveTotal);
        }

        if (options.Objective == Objective.AsymmetricModularity)
        {
            return (positiveTotal == 0 ? 0 : positiveSum / positiveTotal) + (sum - positiveSum) / total;
        }

        foreach (var (i, j) in pairs.Where(pair => pair.I < pair.J))
        {
            var (first, second, together) = (graph.StateOf(i), graph.StateOf(j), labels[i] == labels[j] ? 1 : 0);
            var coupling = isLayered && first.Node == second.Node && (!options.Ordered || second.Part == first.Part + 1) ? options.Coupling!.Value : 0;
            var possible = first.Part == second.Part == (graph.Kind != GraphKind.TwoMode) ? graph.IsDirected ? 2 : 1 : 0;
            (sum, total) = (sum + together * (coupling - (isCpm ? resolution * possible : 0)), total + coupling);
        }

        return isCpm ? sum : sum / total;
    }
}
