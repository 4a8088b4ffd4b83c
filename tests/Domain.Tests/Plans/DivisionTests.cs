namespace ModCsa.Domain.Tests.Plans;

/// <summary>Nested modularity and CPM.</summary>
public sealed class DivisionTests
{
    private static readonly SearchOptions Quick = new() { Nested = true, Effort = SearchEffort.Quick };
    private static readonly Graph Weak = Planted.Graph(600);

    [Fact]
    public void Cliques_that_the_top_level_merges_become_leaves_and_stay_whole()
    {
        var ring = GraphOf(Cliques.Ring(100, 6));

        var result = Communities.Find(ring, Quick with { LeafSize = 2 });

        Assert.Equal(Communities.Find(ring, Quick with { Nested = false }).GetLabels(), result.GetLabels());
        Assert.InRange(result.CommunityCount, 2, 99);
        Assert.Equal(result.GetLabels(), result.Tree!.GetLevel(1));
        Assert.Equal(100, result.Tree.LeafCount);
        Assert.All(Leaves(result), leaf => Assert.Single(leaf.DistinctBy(node => ring.Nodes[node].Split('n')[0])));
    }

    [Theory]
    [InlineData(12, 12)]
    [InlineData(11, 6)]
    public void Only_a_community_of_more_than_the_leaf_size_is_divided(int leafSize, int largestLeaf)
    {
        var pairs = GraphOf(Cliques.Apart(40, 6).Concat(Enumerable.Range(0, 20).SelectMany(Bridges)));

        var result = Communities.Find(pairs, Quick with { LeafSize = leafSize });

        Assert.Equal(20, result.CommunityCount);
        Assert.Equal(largestLeaf, Leaves(result).Max(leaf => leaf.Length));

        static IEnumerable<string> Bridges(int pair) => Enumerable.Range(0, 4).Select(node => $"c{2 * pair}n{node} c{2 * pair + 1}n{node}");
    }

    [Theory]
    [InlineData(Objective.Modularity, null, false)]
    [InlineData(Objective.AsymmetricModularity, null, false)]
    [InlineData(Objective.Cpm, 0.01, false)]
    [InlineData(Objective.Modularity, null, true)]
    public void Every_leaf_obeys_the_largest_size_even_after_an_interruption(Objective objective, double? resolution, bool isInterrupted)
    {
        var graph = GraphOf(Cliques.Ring(6, 14));
        var options = new SearchOptions { Nested = true, Objective = objective, Resolution = resolution, MaxSize = 4, MaxTrials = 8 };

        var result = Communities.Find(graph, options with { InitialLabels = [new int[graph.NodeCount]] }, null, new CancellationToken(isInterrupted));

        Assert.InRange(Leaves(result).Max(leaf => leaf.Length), 2, 4);
        Assert.InRange(result.CommunityCount, 1, 6);
    }

    [Fact]
    public void No_community_at_any_level_is_under_the_least_size()
    {
        var result = Communities.Find(Weak, Quick with { MinSize = 7 });

        Assert.InRange(result.Tree!.Depth, 2, 9);
        Assert.InRange(Leaves(result).Min(leaf => leaf.Length), 7, 13);
    }

    [Fact]
    public void The_tree_does_not_depend_on_the_workers_and_more_work_divides_better()
    {
        var options = new SearchOptions { Nested = true, Communities = 1, MaxTrials = 60 };

        var one = Communities.Find(Weak, options with { Workers = 1 }).Tree!;
        var three = Communities.Find(Weak, options with { Workers = 3 }).Tree!;
        var first = Communities.Find(Weak, Quick with { Communities = 1 }).Tree!;

        Assert.Equal(one.Levels, three.Levels);
        Assert.True(Communities.Score(Weak, one.GetLevel(2)) > Communities.Score(Weak, first.GetLevel(2)));
    }

    [Fact]
    public void A_large_community_is_a_search_of_its_own_and_its_parts_are_divided_too()
    {
        const int Size = 100;
        var edges = from clique in Enumerable.Range(0, 52)
                    from second in Enumerable.Range(0, Size)
                    from first in Enumerable.Range(0, second)
                    select (Source: clique * Size + first, Target: clique * Size + second);
        var graph = edges.Aggregate(new GraphBuilder(), (builder, edge) => builder.AddEdge($"{edge.Source}", $"{edge.Target}")).Build();

        var result = Communities.Find(graph, Quick with { Communities = 1, MaxSize = Size - 1 });

        Assert.Equal(3, result.Tree!.Depth);
        Assert.All(result.Tree.GetLevel(2).CountBy(label => label), community => Assert.Equal(Size, community.Value));
        Assert.InRange(Leaves(result).Max(leaf => leaf.Length), 1, Size - 1);
    }

    [Theory]
    [InlineData("leaf-size=5", "LeafSize", "Nested")]
    [InlineData("nested=true objective=partition-density", "Nested", "partition-density")]
    [InlineData("nested=true method=sa", "Nested", "Method")]
    [InlineData("nested=true min-size=2 max-size=9", "MinSize", "MaxSize")]
    [InlineData("nested=true objective=map leaf-size=5", "Nested", "LeafSize")]
    [InlineData("nested=true objective=map max-size=5", "Nested", "MaxSize")]
    [InlineData("nested=true objective=map stability=true", "Nested", "Stability")]
    [InlineData("nested=true objective=map significance=20", "Nested", "Significance")]
    public void A_combination_without_a_meaning_is_refused_by_name(string settings, string first, string second)
    {
        var named = settings.Split(' ').Select(setting => setting.Split('=')).ToDictionary(setting => setting[0], setting => setting[1]);

        var message = Assert.Throws<InputException>(() => SearchOptions.From(named)).Message;

        Assert.Contains(first, message);
        Assert.Contains(second, message);
    }

    private static IEnumerable<int[]> Leaves(SearchResult result) =>
        result.Tree!.Leaves.Index().GroupBy(node => node.Item, node => node.Index).Select(leaf => leaf.ToArray());

    private static Graph GraphOf(IEnumerable<string> edges) =>
        edges.Select(edge => edge.Split(' ')).Aggregate(new GraphBuilder(), (builder, ends) => builder.AddEdge(ends[0], ends[1])).Build();
}
