using ModCsa.Kernel;
using ModCsa.Objectives;
using ModCsa.Searching;

namespace ModCsa.Domain.Tests.Objectives;

public sealed class InertiaTests
{
    public static IEnumerable<object[]> PricedKinds => Case.ObjectivesAndKinds.Where(row => row[0] is Objective.Modularity or Objective.Cpm);

    [Fact]
    public void The_matching_keeps_as_many_nodes_as_any()
    {
        var random = new Random(1);
        for (var sample = 0; sample < 2000; sample++)
        {
            var (count, anchors) = (random.Next(1, 80), random.Next(1, 8));
            var communities = Math.Min(count, random.Next(1, 9));
            int[] previous = [.. Enumerable.Range(0, count).Select(_ => random.Next(-1, anchors))];
            int[] labels = [.. Enumerable.Range(0, count).Select(_ => random.Next(1 + random.Next(communities)))];

            Assert.Equal(Moved(previous, labels), Anchors.Of(previous).Moved(labels, communities));
        }
    }

    [Theory]
    [MemberData(nameof(PricedKinds))]
    public void The_search_equals_brute_force(Objective objective, Kinds kinds) => Case.ForMany(objective, kinds, 60, 7, (sample, random) =>
    {
        var options = WithPrevious(sample.Options, sample, random);
        AssertBest(sample, options);
        AssertBest(sample, ObjectiveContractTests.AsLarge(options));
    });

    [Theory]
    [InlineData(Objective.Modularity, Kinds.Plain)]
    [InlineData(Objective.Modularity, Kinds.Negative)]
    [InlineData(Objective.Cpm, Kinds.Plain)]
    public void The_search_equals_brute_force_with_limits_and_fixed_groups(Objective objective, Kinds kinds) =>
        Case.ForMany(objective, kinds, 90, 7, (sample, random) =>
        {
            var limited = SizeLimitTests.WithRandomLimits(sample, random);
            var options = WithPrevious(random.Next(2) == 0 ? limited : sample.Options with { FixedLabels = limited.FixedLabels }, sample, random);
            if (Record.Exception(() => Preconditions.Check(sample.Graph, options)) is null)
            {
                AssertBest(sample, options);
            }
        });

    [Theory]
    [InlineData(Objective.Modularity, Kinds.Layered)]
    [InlineData(Objective.Cpm, Kinds.Layered)]
    public void A_price_counts_in_full_beside_a_dominant_coupling(Objective objective, Kinds kinds) => Case.ForMany(objective, kinds, 90, 7, (sample, random) =>
    {
        var coupling = 100 * (sample.Graph.Weights?.Sum(Math.Abs) ?? sample.Graph.EdgeCount);
        var coupled = sample with { Options = sample.Options with { Coupling = coupling } };
        AssertBest(coupled, WithPrevious(coupled.Options, coupled, random) with { Inertia = 1000 });
    });

    [Theory]
    [MemberData(nameof(PricedKinds))]
    public void Trials_are_rated_rightly_and_alike_on_any_number_of_threads_and_after_saving(Objective objective, Kinds kinds) =>
        Case.ForMany(objective, kinds, 12, 120, (sample, random) =>
        {
            var options = ObjectiveContractTests.AsLarge(WithPrevious(sample.Options, sample, random)) with { MaxTrials = 12 };
            var problem = Problem.Create(sample.Graph, options);
            var (search, alone, helped) = (Search.Start(problem), problem.CreateRunner(), problem.CreateRunner());
            helped.Team?.Threads = 2;
            while (search.Finished is null)
            {
                foreach (var trial in search.TakeTrials())
                {
                    var result = alone.Run(trial, CancellationToken.None);
                    Assert.Equal(result.Partition?.Hash, helped.Run(trial, CancellationToken.None).Partition?.Hash);
                    if (result.Partition is { } child)
                    {
                        var labels = problem.Reduction.Expand(child);
                        Assert.Equal(sample.Score(labels), problem.Score(child), sample.Precision);
                        Assert.Equal(Merit(sample, options, labels), problem.Score(child.Quality), Precision(sample, options));
                    }

                    search.Absorb(result);
                }

                search = Search.Load(problem, search.Save());
                Assert.False(search.IsRescaled);
            }
        });

    [Theory]
    [MemberData(nameof(PricedKinds))]
    public void A_cold_quench_of_the_previous_partition_never_loses(Objective objective, Kinds kinds) => Case.ForMany(objective, kinds, 60, 40, (sample, random) =>
    {
        var problem = Problem.Create(sample.Graph, WithPrevious(sample.Options, sample, random));
        var trial = Search.Start(problem).TakeTrials()[0];

        var child = problem.CreateRunner().Run(trial, CancellationToken.None).Partition!;

        Assert.InRange(child.Quality, trial.Parents[0].Quality - problem.Tolerance, double.MaxValue);
    });

    [Theory]
    [InlineData(Method.Csa)]
    [InlineData(Method.Paper)]
    [InlineData(Method.Sa)]
    public void A_node_moves_only_if_it_gains_more_than_the_price(Method method)
    {
        // The middle node has two edges into the second clique and one into the first, where it was. Moving gains 1 − 3/30 edges.
        var graph = Searches.Parse(string.Join(", ", Cliques.Apart(2, 4)) + ", middle c0n0, middle c1n0, middle c1n1");
        var options = new SearchOptions { Method = method, PreviousLabels = [7, 7, 7, 7, 3, 3, 3, 3, 7], MaxTrials = 20 };

        var held = Communities.Find(graph, options with { Inertia = 0.91 });
        var moved = Communities.Find(graph, options with { Inertia = 0.89 });

        Assert.Equal(held.Labels[0], held.Labels[8]);
        Assert.Equal(0, held.InertiaPaid!.Value, 1e-12);
        Assert.Equal(0.9 / 15, held.InertiaCost!.Value, 1e-12);
        Assert.Equal(moved.Labels[4], moved.Labels[8]);
        Assert.Equal(0.89 / 15, moved.InertiaPaid!.Value, 1e-12);
        Assert.Equal(0, moved.InertiaCost!.Value, 1e-12);
        Assert.Equal(held.Score!.Value + 0.9 / 15, moved.Score!.Value, 1e-12);
    }

    [Theory]
    [InlineData(Objective.Modularity)]
    [InlineData(Objective.Map)]
    public void Quick_updates_of_a_large_graph_merge_communities_and_in_time_split_them(Objective objective)
    {
        // The first two cliques, with one edge between them, were one community. The third was two, and the fourth has arrived.
        var graph = Searches.Parse(string.Join(", ", Cliques.Apart(4, 8)) + ", c0n0 c1n0");
        int[] previous = [.. Enumerable.Range(0, 32).Select(node => node < 16 ? 0 : node < 24 ? node / 4 : -1)];
        var options = ObjectiveContractTests.AsLarge(new SearchOptions { Objective = objective, Effort = SearchEffort.Quick, PreviousLabels = previous });

        List<int[]> answers = [.. Enumerable.Range(1, 100).Select(seed => Searches.Run(graph, options with { Seed = seed }).Labels)];

        Assert.All(answers, labels => Assert.All(labels.Chunk(8), clique => Assert.Single(clique.Distinct())));
        Assert.Contains(answers, labels => labels[0] != labels[8]);
    }

    [Theory]
    [InlineData("objective=map inertia=0.1", true, "--inertia is a price in edge weights")]
    [InlineData("objective=partition-density", true, "takes no --previous")]
    [InlineData("prove=1s", true, "Add --inertia 0")]
    [InlineData("inertia=0.2", false, "needs --previous")]
    [InlineData("inertia=-1", true, "a number from 0 to 1000")]
    public void What_has_no_meaning_is_refused_by_name(string settings, bool hasPrevious, string reason)
    {
        var graph = Searches.Parse("0 1, 1 2");
        var given = settings.Split(' ').ToDictionary(pair => pair.Split('=')[0], pair => pair.Split('=')[1]);

        var refusal = Assert.Throws<InputException>(() =>
            Communities.Find(graph, SearchOptions.From(given) with { PreviousLabels = hasPrevious ? [0, 0, 1] : null }));

        Assert.Contains(reason, Flags.Of(refusal));
    }

    private static SearchOptions WithPrevious(SearchOptions options, Case sample, Random random)
    {
        var communities = random.Next(1, 5);
        int[] previous = [.. Enumerable.Range(0, sample.Items).Select(_ => random.Next(-1, communities))];
        return options with { PreviousLabels = previous, Inertia = random.GetItems([0.03, 0.1, 0.4, 1, 3], 1)[0] };
    }

    private static void AssertBest(Case sample, SearchOptions options)
    {
        var best = sample.Highest(labels => SizeLimitTests.Meets(labels, options) ? Merit(sample, options, labels) : double.NegativeInfinity);
        var result = Searches.Run(sample.Graph, options);
        var found = Merit(sample, options, result.Labels);

        Assert.True(SizeLimitTests.Meets(result.Labels, options));
        Assert.True(Math.Abs(best - found) <= Precision(sample, options), $"{found} against {best} from {string.Join(' ', options.PreviousLabels!)} with {options}");
        Assert.Equal(found, result.Score!.Value - result.InertiaPaid!.Value, Precision(sample, options));
    }

    private static double Precision(Case sample, SearchOptions options) => sample.Precision * (1 + options.Inertia!.Value);

    /// <summary>The score less the price of the nodes that have moved, from the definition.</summary>
    private static double Merit(Case sample, SearchOptions options, int[] labels)
    {
        var (graph, criterion) = (sample.Graph, sample.Options.Criterion);
        var weight = graph.Weights?.Sum(Math.Abs) ?? graph.EdgeCount;
        var divisor = options.Objective == Objective.Cpm ? 1 : weight + criterion.Coupling * Coupling.Pairs(graph, criterion);
        return sample.Score(labels) - options.Inertia!.Value * weight / graph.EdgeCount * Moved(options.PreviousLabels!, labels) / divisor;
    }

    /// <summary>Tries every way of giving each community at most one previous community.</summary>
    private static int Moved(int[] previous, int[] labels)
    {
        var (anchors, communities) = (previous.Max() + 1, labels.Max() + 1);
        var overlaps = new int[communities, anchors];
        foreach (var (anchor, label) in previous.Zip(labels).Where(node => node.First >= 0))
        {
            overlaps[label, anchor]++;
        }

        // The most nodes that the communities so far can keep with each set of anchors.
        var kept = new int[1 << anchors];
        for (var community = 0; community < communities; community++)
        {
            for (var set = kept.Length - 1; set > 0; set--)
            {
                for (var anchor = 0; anchor < anchors; anchor++)
                {
                    if ((set >> anchor & 1) == 1)
                    {
                        kept[set] = Math.Max(kept[set], kept[set ^ (1 << anchor)] + overlaps[community, anchor]);
                    }
                }
            }
        }

        return previous.Count(anchor => anchor >= 0) - kept[^1];
    }
}
