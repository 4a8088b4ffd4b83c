using ModCsa.Searching;

namespace ModCsa.Domain.Tests.Objectives;

public sealed class SizeLimitTests
{
    [Theory]
    [InlineData(Objective.Modularity, Kinds.Plain)]
    [InlineData(Objective.Modularity, Kinds.Negative)]
    [InlineData(Objective.Modularity, Kinds.TwoMode)]
    [InlineData(Objective.Modularity, Kinds.Layered)]
    [InlineData(Objective.Cpm, Kinds.Plain)]
    [InlineData(Objective.Map, Kinds.Plain)]
    [InlineData(Objective.Planted, Kinds.Plain)]
    public void The_search_equals_brute_force_and_refuses_just_the_limits_that_no_partition_meets(Objective objective, Kinds kinds) =>
        Case.ForMany(objective, kinds, 150, 8, (sample, random) =>
        {
            var options = WithRandomLimits(sample, random);
            var best = sample.BruteForce(labels => Meets(labels, options));
            if (double.IsNegativeInfinity(best))
            {
                Assert.Throws<InputException>(() => Preconditions.Check(sample.Graph, options));
                return;
            }

            var labels = Searches.Run(sample.Graph, options).Labels;
            Assert.True(Meets(labels, options), $"{options}");
            Assert.True(Math.Abs(best - sample.Merit(labels)) <= sample.Precision, $"{best} against {sample.Merit(labels)} for {options}");
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_limit_that_hardly_binds_costs_a_first_answer_nothing_where_communities_are_weak(bool asLarge)
    {
        var random = new Random(1);
        var graph = Graph.FromEdges(new EdgeArrays
        {
            NodeCount = 3000,
            Sources = Enumerable.Range(0, 15_000).Select(_ => random.Next(3000)).ToArray(),
            Targets = Enumerable.Range(0, 15_000).Select(_ => random.Next(3000)).ToArray(),
        });
        var quick = new SearchOptions { Effort = SearchEffort.Quick };
        quick = asLarge ? ObjectiveContractTests.AsLarge(quick) : quick;

        var free = Searches.Run(graph, quick).Score!.Value;

        Assert.InRange(Searches.Run(graph, quick with { Communities = 20 }).Score!.Value, free, 1);
        Assert.InRange(Searches.Run(graph, quick with { MinSize = 30 }).Score!.Value, free, 1);
    }

    [Theory]
    [InlineData(Method.Csa)]
    [InlineData(Method.Paper)]
    [InlineData(Method.Sa)]
    public void Every_partition_that_a_search_holds_meets_the_limits_even_before_its_first_trial(Method method) =>
        Case.ForMany(Objective.Modularity, 60, 60, (sample, random) =>
        {
            var options = WithRandomLimits(sample, random) with { Method = method, MaxTrials = 12, InitialLabels = random.Next(2) == 0 ? [new int[sample.Items]] : [] };
            if (Record.Exception(() => Preconditions.Check(sample.Graph, options)) is null)
            {
                var result = Searches.Run(sample.Graph, options);
                Assert.All(result.Bank.Append(result.Best), partition => Assert.True(Meets(result.Problem.Reduction.Expand(partition), options)));
                Assert.True(Meets(Searches.Unstarted(sample.Graph, options).Labels, options));
            }
        });

    [Theory]
    [InlineData("min-size=4 max-size=3", "--min-size cannot be above --max-size")]
    [InlineData("min-size=4 max-size=4", "10 nodes with --max-size 4 need at least 3 communities, but with --min-size 4 they make at most 2")]
    [InlineData("communities=11", "--communities 11 is more than the graph's 10 nodes")]
    [InlineData("communities=2 max-size=4", "need at least 3 communities, which is more than --communities 2")]
    [InlineData("communities=4 min-size=3", "make at most 3 communities")]
    [InlineData("objective=partition-density max-size=4", "groups edges")]
    public void An_impossible_limit_is_refused_with_the_reason(string settings, string reason) => Assert.Contains(reason, Flags.Of(Assert.Throws<InputException>(() =>
        Communities.Find(Searches.Parse(string.Join(", ", Cliques.Apart(2, 5))), SearchOptions.From(settings.Split(' ').ToDictionary(pair => pair.Split('=')[0], pair => pair.Split('=')[1]))))));

    [Fact]
    public void A_move_that_a_limit_forbids_is_no_tie()
    {
        var graph = Searches.Parse(string.Join(", ", Cliques.WithMiddle(5)));
        var options = new SearchOptions { MaxTrials = 1, Stability = true };

        Assert.Equal(0.5, Searches.Run(graph, options).Stability![^1]);
        Assert.Equal(1, Searches.Run(graph, options with { MaxSize = 5 }).Stability![^1]);
    }

    internal static SearchOptions WithRandomLimits(Case sample, Random random)
    {
        int? Maybe(int most) => random.Next(2) == 0 ? null : random.Next(1, most + 1);
        var count = sample.Items;
        return sample.Options with
        {
            MinSize = Maybe(1 + count / 3),
            MaxSize = Maybe(count),
            Communities = Maybe(1 + count / 2),
            FixedLabels = random.Next(3) > 0 ? null : [.. Enumerable.Range(0, count).Select(_ => random.Next(-5, 2))],
        };
    }

    internal static bool Meets(int[] labels, SearchOptions options)
    {
        List<int> sizes = [.. labels.CountBy(label => label).Select(community => community.Value)];
        var groups = labels.Zip(options.FixedLabels ?? []).Where(node => node.Second >= 0).Distinct().ToList();
        return !sizes.Exists(size => size < options.MinSize || size > options.MaxSize) && sizes.Count == (options.Communities ?? sizes.Count)
            && groups.Count == groups.DistinctBy(group => group.First).Count() && groups.Count == groups.DistinctBy(group => group.Second).Count();
    }
}
