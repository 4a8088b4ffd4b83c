using ModCsa.Objectives;

namespace ModCsa.Domain.Tests.Objectives;

public sealed class PlantedTests
{
    private static readonly SearchOptions Default = new() { Objective = Objective.Planted };
    private static readonly SearchOptions Quick = Default with { Effort = SearchEffort.Quick };

    [Theory]
    [InlineData(30, 5, false)]
    [InlineData(300, 8, true)]
    public void A_first_answer_finds_each_clique_of_a_ring(int cliques, int size, bool asLarge)
    {
        var inside = from clique in Enumerable.Range(0, cliques)
                     from first in Enumerable.Range(clique * size, size)
                     from second in Enumerable.Range(clique * size, first - clique * size)
                     select (first, second);
        var ring = GraphOf([.. inside, .. Enumerable.Range(0, cliques).Select(clique => (clique * size, (clique + 1) % cliques * size + 1))]);

        var result = Searches.Run(ring, asLarge ? ObjectiveContractTests.AsLarge(Quick) : Quick);

        Assert.Equal(Enumerable.Range(0, ring.NodeCount).Select(node => node / size), result.Labels);
        Assert.Equal(Communities.Score(ring, new int[ring.NodeCount], Default) - result.Score, result.BitsSaved);
        Assert.True(result.BitsSaved > 0);
        Assert.True(Searches.Run(ring, new SearchOptions { MaxTrials = 10 }) is { BitsSaved: null } merged && merged.CommunityCount < cliques);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(5)]
    public void A_random_graph_is_one_community_and_saves_nothing(int? minSize)
    {
        var random = new Random(1);
        var graph = GraphOf([.. Enumerable.Range(0, 600).Select(_ => (random.Next(300), random.Next(300)))]);

        var result = Searches.Run(graph, Default with { MaxTrials = 20, MinSize = minSize });

        Assert.Equal((1, 0), (result.CommunityCount, result.BitsSaved));
    }

    [Theory]
    [InlineData(300, 80, 1)]
    [InlineData(1500, 40, 2)]
    public void The_hubs_of_a_random_graph_are_no_community_although_parting_them_is_shorter(int nodes, int hubDegree, int seed)
    {
        var random = new Random(seed);
        int[] ends = [.. Enumerable.Range(0, nodes).SelectMany(node => Enumerable.Repeat(node, node < 10 ? hubDegree : 2))];
        random.Shuffle(ends);
        var graph = GraphOf([.. ends.Chunk(2).Select(pair => (pair[0], pair[1]))]);
        int[] hubs = [.. Enumerable.Range(0, nodes).Select(node => node < 10 ? 1 : 0)];

        Assert.True(Communities.Score(graph, hubs, Default) < DescriptionLength.OfOneCommunity(graph));
        Assert.Equal(1, Searches.Run(graph, Default with { MaxTrials = 40 }).CommunityCount);
        Assert.Equal(1, Searches.Run(graph, Quick).CommunityCount);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_quick_search_keeps_weak_communities_around_hubs(int seed)
    {
        // Node n is in community n % 4, and the first 20 have twelve times the edges of the others.
        var random = new Random(seed);
        int[] ends = [.. Enumerable.Range(0, 75).SelectMany(place => Enumerable.Repeat(4 * place, place < 5 ? 12 : 1))];
        var graph = GraphOf([.. Enumerable.Range(0, 1800).Select(edge =>
        {
            var other = random.NextDouble() < 0.25 ? edge + random.Next(1, 4) : edge;
            return (ends[random.Next(ends.Length)] + edge % 4, ends[random.Next(ends.Length)] + other % 4);
        })]);
        int[] planted = [.. Enumerable.Range(0, graph.NodeCount).Select(node => node % 4)];

        var result = Searches.Run(graph, Quick);

        Assert.True(Communities.Score(graph, planted, Default) < DescriptionLength.OfOneCommunity(graph));
        Assert.True(result.BitsSaved > 0);
    }

    [Theory]
    [InlineData(400, false)]
    [InlineData(20_000, true)]
    public void A_quick_search_finds_two_weak_halves(int nodes, bool asLarge)
    {
        // Even and odd nodes are the halves, and one edge in five joins them.
        var random = new Random(1);
        var graph = GraphOf([.. Enumerable.Range(0, 6 * nodes).Select(edge =>
            (2 * random.Next(nodes / 2) + edge % 2, 2 * random.Next(nodes / 2) + (edge % 5 == 0 ? edge + 1 : edge) % 2))]);
        int[] halves = [.. Enumerable.Range(0, graph.NodeCount).Select(node => node % 2)];

        var result = Searches.Run(graph, asLarge ? ObjectiveContractTests.AsLarge(Quick) : Quick);

        Assert.Equal(2, result.CommunityCount);
        Assert.True(result.Score <= Communities.Score(graph, halves, Default));
    }

    [Fact]
    public void The_karate_club_is_as_long_as_graph_tool_says()
    {
        var rows = File.ReadLines(Path.Combine(Repository.Root, "examples", "karate.edges")).Where(line => !line.StartsWith('#'));
        var builder = new GraphBuilder();
        foreach (var cells in rows.Select(row => row.Split(' ', '\t')))
        {
            builder.AddEdge(cells[0], cells[1]);
        }

        var result = Searches.Run(builder.Build(), Default);

        Assert.Equal(1, result.CommunityCount);
        Assert.Equal(328.47, result.Score!.Value, 0.005);
    }

    [Theory]
    [InlineData(true, 1, "b", "is directed. To read it as one, add --undirected.")]
    [InlineData(false, 0.5, "b", "is weighted. To read it as one, add --unweighted.")]
    [InlineData(false, 2, "b", "--duplicates once")]
    [InlineData(false, -1, "b", "is signed. To read it as one, replace --signed by --unweighted.")]
    [InlineData(true, 0.5, "a", "is directed, is weighted and has 1 self-loop. To read it as one, add --undirected, add --unweighted and add --diagonal drop.")]
    public void Any_other_graph_is_refused_with_the_flags_that_make_it_simple(bool directed, double weight, string target, string expected)
    {
        var graph = new GraphBuilder(directed) { IsSigned = weight < 0 }.AddEdge("a", target, weight).AddEdge("b", "c", 1).Build();

        Assert.Contains(expected, Flags.Of(Assert.Throws<InputException>(() => Communities.Find(graph, Default))));
        Assert.Contains(expected, Flags.Of(Assert.Throws<InputException>(() => Communities.Score(graph, new int[3], Default))));
    }

    /// <summary>Without loops, and with each pair once.</summary>
    private static Graph GraphOf((int, int)[] pairs)
    {
        (int Low, int High)[] edges =
            [.. pairs.Where(pair => pair.Item1 != pair.Item2).Select(pair => (Math.Min(pair.Item1, pair.Item2), Math.Max(pair.Item1, pair.Item2))).Distinct()];
        return Graph.FromEdges(new EdgeArrays
        {
            NodeCount = edges.Max(edge => edge.High) + 1,
            Sources = Array.ConvertAll(edges, edge => edge.Low),
            Targets = Array.ConvertAll(edges, edge => edge.High),
        });
    }
}
