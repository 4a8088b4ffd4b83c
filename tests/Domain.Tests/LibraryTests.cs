using ModCsa.Graphs;

namespace ModCsa.Domain.Tests;

public sealed class LibraryTests
{
    [Fact]
    public void Numbers_in_the_order_of_their_names_give_the_answer_of_those_names()
    {
        var edges = Planted.Edges(200).ToList();
        string[] names = [.. edges.SelectMany(edge => new[] { edge.Item1, edge.Item2 }).Distinct()];
        var places = names.Zip(Graph.PlacesOf(names)).ToDictionary();
        var graph = Graph.FromEdges(new EdgeArrays
        {
            NodeCount = names.Length,
            Sources = edges.Select(edge => places[edge.Item1]).ToArray(),
            Targets = edges.Select(edge => places[edge.Item2]).ToArray(),
        });

        var labels = Communities.Find(graph, new SearchOptions { MaxTrials = 20, Workers = 1 }).GetLabels();
        var named = Communities.Find(Planted.Graph(200), new SearchOptions { MaxTrials = 20, Workers = 3 });

        Assert.Equal(named.Membership, places.ToDictionary(node => node.Key, node => labels[node.Value]));
        Assert.Equal(named.Score, Communities.Score(graph, labels));
        Assert.Equal(named.Score!.Value, Communities.Score(graph, Array.ConvertAll(labels, label => -1000 * label))!.Value, 1e-12);
    }

    [Fact]
    public void Equal_names_keep_their_order() => Assert.Equal([2, 0, 3, 1], Graph.PlacesOf(["10", "2", "10", "2"]));

    [Fact]
    public void Arrays_give_the_graph_of_a_file_of_numbers()
    {
        var graph = Graph.FromEdges(new EdgeArrays { NodeCount = 3, Sources = new[] { 1, 0 }, Targets = new[] { 0, 1 }, Weights = new[] { 1, 2.5 } });

        Assert.Equal(GraphCodec.Hash(new GraphBuilder().AddEdge("0", "1", 3.5).AddNode("2").Build()), GraphCodec.Hash(graph));
    }

    [Theory]
    [InlineData(new[] { 0, 1 }, new[] { 1 }, 1, "differ in length")]
    [InlineData(new[] { 0 }, new[] { 2 }, 1, "out of range")]
    [InlineData(new[] { -1 }, new[] { 1 }, 1, "out of range")]
    [InlineData(new[] { 0 }, new[] { 1 }, double.NaN, "not a number")]
    [InlineData(new[] { 0 }, new[] { 1 }, -1, "use Signed")]
    public void Bad_arrays_are_refused(int[] sources, int[] targets, double weight, string message) => Assert.Contains(message, Assert.Throws<InputException>(() =>
        Graph.FromEdges(new EdgeArrays { NodeCount = 2, Sources = sources, Targets = targets, Weights = new[] { weight } })).Message);

    [Fact]
    public void A_sweep_finds_where_one_partition_gives_way_to_the_next()
    {
        var graph = Objectives.Searches.Parse(string.Join(", ", Cliques.Apart(2, 4)));

        var plateaus = Communities.Sweep(graph, [4, 0.5, 1]);

        // Splitting a clique of four pays from γ = 8/3, and each range ends on its own side of that.
        Assert.Equal([(2, 0.5, 2.66665), (8, 2.66667, 4)], plateaus.Select(plateau => (plateau.CommunityCount, plateau.From, plateau.To)));
        Assert.Equal(Communities.Score(graph, plateaus[0].GetLabels()), plateaus[0].ScoreAt(1));
    }

    [Fact]
    public void Settings_reach_a_methods_parameters_and_an_error_names_the_option_in_the_callers_way()
    {
        Assert.Equal(9, SearchOptions.From(new Dictionary<string, string> { ["bank-size"] = "9" }).Tuning.BankSize);
        var error = Assert.Throws<InputException>(() => SearchOptions.From(new Dictionary<string, string> { ["time-limit"] = "soon" }));

        Assert.StartsWith("TimeLimit: expected", error.Message);
        Assert.StartsWith("time_limit: expected", error.Describe((option, _) => option.Replace('-', '_')));
    }

    [Fact]
    public void A_small_graphs_first_trial_finishes_even_past_the_time_limit()
    {
        var result = Communities.Find(Planted.Graph(2000), new SearchOptions { TimeLimit = TimeSpan.FromMicroseconds(1) });

        Assert.Equal(StopReason.TimeLimit, result.StopReason);
        Assert.True(result.Trials > 0 && result.Score > 0.3);
    }

    [Fact]
    public void The_time_limit_interrupts_a_long_first_trial()
    {
        var endless = new SearchOptions { TimeLimit = TimeSpan.FromMilliseconds(1), Workers = 1, Stability = true };

        // Only on a small graph does the first answer take every cycle that is asked for.
        var allSmall = endless.Tuning.Thresholds with { SmallArcs = int.MaxValue };
        endless = endless with { Tuning = new() { QuenchCycles = 1_000_000, Thresholds = allSmall } };

        var result = Communities.Find(Planted.Graph(10_000), endless);

        Assert.Equal((StopReason.TimeLimit, 0), (result.StopReason, result.Trials));
        Assert.Equal(10_000, result.GetLabels().Length);
        Assert.Null(result.Stability);
    }
}
