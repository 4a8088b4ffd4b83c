namespace ModCsa.Domain.Tests.Objectives;

/// <summary>Initial and fixed partitions.</summary>
public sealed class KnownPartitionTests
{
    [Theory]
    [MemberData(nameof(Case.NodeObjectives), MemberType = typeof(Case))]
    public void One_trial_is_never_worse_than_any_initial_partition(Objective objective) => Case.ForMany(objective, 25, 80, (sample, random) =>
    {
        var good = Searches.Run(sample.Graph, sample.Options with { MaxTrials = 80 });
        var poor = sample.Graph.Names.ToDictionary(name => name, _ => random.Next(-3, 3));
        var result = Searches.Run(sample.Graph, sample.Options with { Seed = 0, MaxTrials = 1, Initial = [poor, good.Membership] });
        Assert.InRange(sample.Merit(result.Labels), sample.Merit(good.Labels) - sample.Precision, double.MaxValue);
    });

    [Theory]
    [MemberData(nameof(Case.NodeObjectives), MemberType = typeof(Case))]
    public void A_partial_initial_partition_counts_as_its_missing_nodes_alone(Objective objective) => Case.ForMany(objective, 60, 30, (sample, random) =>
    {
        var names = sample.Graph.Names;
        var labels = Searches.Run(sample.Graph, sample.Options with { MaxTrials = 10 }).Labels;
        var listed = names.Zip(labels).Where((_, node) => node == 0 || random.Next(4) > 0).Append(("gone", 0)).ToDictionary();
        var completed = names.Select((name, node) => listed.GetValueOrDefault(name, names.Length + node)).ToArray();
        var result = Searches.Unstarted(sample.Graph, sample.Options with { Initial = [listed] });
        Assert.InRange(sample.Merit(result.Labels), sample.Merit(completed) - sample.Precision, double.MaxValue);
    });

    [Fact]
    public void Yesterdays_result_seeds_todays_larger_graph()
    {
        var yesterday = Searches.Run(Searches.Parse(string.Join(", ", Cliques.Apart(2, 4))), new SearchOptions());
        var today = Searches.Parse(string.Join(", ", Cliques.Apart(3, 4)));
        var options = Searches.Unreduced with { Initial = [yesterday.Membership] };
        var start = Searches.Unstarted(today, options);
        Assert.Equal([0, 0, 0, 0, 1, 1, 1, 1, 2, 3, 4, 5], start.Labels);
        Assert.Equal([0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2], Searches.Run(today, options).Labels);
    }

    [Theory]
    [MemberData(nameof(Case.NodeObjectives), MemberType = typeof(Case))]
    public void Fixed_nodes_keep_their_grouping_and_the_rest_equals_brute_force(Objective objective) => Case.ForMany(objective, 100, 8, (sample, random) =>
    {
        var names = sample.Graph.Names;
        var groups = Enumerable.Range(0, names.Length).Where(_ => random.Next(5) < 2).ToDictionary(node => node, _ => random.Next(3));
        var defiant = names.ToDictionary(name => name, _ => random.Next(2));
        var options = sample.Options with { Fixed = groups.ToDictionary(pair => names[pair.Key], pair => pair.Value), Initial = [defiant] };
        var result = Searches.Run(sample.Graph, options);
        Assert.All(result.Bank, partition => Assert.True(Keeps(result.Problem.Reduction.Expand(partition))));
        Assert.True(Keeps(result.Labels));
        Assert.Equal(sample.BruteForce(Keeps), sample.Merit(result.Labels), sample.Precision);

        bool Keeps(int[] labels) => groups.All(one => groups.All(other => one.Value == other.Value == (labels[one.Key] == labels[other.Key])));
    });

    [Fact]
    public void A_community_is_disconnected_only_where_a_fixed_group_is()
    {
        var graph = Searches.Parse(string.Join(", ", Cliques.Apart(3, 4)));
        var result = Searches.Run(graph, new SearchOptions { Resolution = 0.5, Fixed = new Dictionary<string, int> { ["c0n0"] = 7, ["c1n0"] = 7 } });
        Assert.Equal([0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1], result.Labels);
    }

    [Fact]
    public void Unknown_nodes_are_named()
    {
        var (graph, stranger) = (Searches.Parse("a b"), new Dictionary<string, int> { ["stranger"] = 0 });
        Assert.Contains("stranger", Assert.Throws<InputException>(() => Searches.Run(graph, new SearchOptions { Fixed = stranger })).Message);
        Assert.Contains("stranger", Assert.Throws<InputException>(() => Searches.Run(graph, new SearchOptions { Initial = [stranger] })).Message);
    }
}
