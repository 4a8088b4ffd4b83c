using ModCsa.Analysis;
using ModCsa.Domain.Tests.Objectives;
using ModCsa.Plans;

namespace ModCsa.Domain.Tests.Analysis;

public sealed class SweepTests
{
    [Fact]
    public void It_recovers_the_ring_of_cliques_that_plain_modularity_merges()
    {
        var ring = Searches.Parse(string.Join(", ", Cliques.Ring(30, 5)));
        Assert.Equal(15, Searches.Run(ring, new SearchOptions()).CommunityCount);

        var widest = Run(ring, new SearchOptions { MaxTrials = 40 }, ResolutionRange.Parse("0.1:10:20", "")).Single(plateau => plateau.IsRecommended);
        Assert.Equal(Enumerable.Range(0, 150).Select(node => node / 5), widest.Partition.Labels);

        // Joining two cliques gains 1/330 and costs 2γ(22/660)², so it pays below γ = 15/11.
        Assert.Equal(15.0 / 11, widest.From, 1e-5);
        Assert.Equal(10, widest.To);
    }

    [Theory]
    [InlineData(Objective.Modularity)]
    [InlineData(Objective.Cpm)]
    public void Each_resolution_gets_the_best_partition_found_at_any(Objective objective) => Case.ForMany(objective, 15, 80, (sample, _) =>
    {
        var unit = objective == Objective.Cpm ? sample.Graph.Weights?.Average() / 4 ?? 0.25 : 1;
        var resolutions = ResolutionRange.Parse($"{0.2 * unit}:{3 * unit}:12", "");
        var found = new List<int[]>();
        var plateaus = Run(sample.Graph, sample.Options with { MaxTrials = 3 }, resolutions, found);
        Assert.Equal(resolutions, plateaus.SelectMany(plateau => plateau.Resolutions));
        Assert.All(plateaus.Zip(plateaus.Skip(1)), pair => Assert.True(pair.First.To <= pair.Second.From));
        foreach (var (plateau, resolution) in plateaus.SelectMany(plateau => plateau.Resolutions.Select(resolution => (plateau, resolution))))
        {
            var there = sample with { Options = sample.Options with { Resolution = resolution } };
            Assert.InRange(resolution, plateau.From, plateau.To);
            Assert.Equal(there.Score(plateau.Partition.Labels), plateau.Partition.ScoreAt(resolution));
            Assert.Equal(found.Max(there.Score), plateau.Partition.ScoreAt(resolution), sample.Precision);
        }
    });

    [Fact]
    public void Partitions_are_shared_upwards_and_downwards()
    {
        var graph = Searches.Parse(string.Join(", ", Cliques.Apart(2, 4)));
        var sweep = new Sweep(graph, Searches.Unreduced, [1, 1.1]);
        var given = new List<(double?, int?)>();
        while (sweep.Next() is { Options: var options } search)
        {
            given.Add((options.Resolution, options.InitialLabels.SingleOrDefault()?.Distinct().Count()));

            // The first search finds nothing better than eight lone nodes.
            var found = given.Count == 1 ? Searches.Unstarted(graph, options) : Searches.Run(graph, options);
            sweep.Absorb(search, new PlannedResult { Labels = found.Labels, Communities = found.CommunityCount });
        }

        Assert.Equal([(1, null), (1.1, 8), (1, 2)], given);
    }

    [Fact]
    public void No_search_within_a_range_finds_a_better_partition()
    {
        var graph = Searches.Parse(string.Join(", ", File.ReadLines(Path.Combine(Repository.Root, "examples", "lesmis.edges")).Where(line => line[0] != '#')));
        var options = new SearchOptions { MaxTrials = 60 };
        var plateaus = Run(graph, options, ResolutionRange.Parse("0.25:4:6", ""));

        Assert.Contains(plateaus, plateau => plateau.From < plateau.Resolutions[0] && plateau.Verdict == SweepVerdict.Stable);
        foreach (var plateau in plateaus)
        {
            double[] within = [plateau.From, Math.Sqrt(plateau.From * plateau.To), plateau.To];
            Assert.All(within, resolution =>
                Assert.True(Searches.Run(graph, options with { Resolution = resolution, Seed = 2 }).Score <= plateau.ScoreAt(resolution) + 1e-12));
        }
    }

    [Theory]
    [InlineData(1000, 2000, "")]
    [InlineData(30, 60, "")]
    [InlineData(30, 60, " 2.5")]
    public void A_random_graph_has_no_stable_range(int nodes, int edges, string weight)
    {
        var random = new Random(nodes);
        var pairs = new HashSet<(int, int)>();
        while (pairs.Count < edges)
        {
            if ((random.Next(nodes), random.Next(nodes)) is var pair && pair.Item1 < pair.Item2)
            {
                pairs.Add(pair);
            }
        }

        var graph = Searches.Parse(string.Join(", ", pairs.Select(pair => $"{pair.Item1} {pair.Item2}{weight}")));
        var plateaus = Run(graph, new SearchOptions { MaxTrials = 5 }, ResolutionRange.Parse("0.1:10:20", ""));

        Assert.Equal(SweepVerdict.Trivial, plateaus[0].Verdict);
        Assert.Contains(plateaus, plateau => plateau.Verdict == SweepVerdict.Chance);
        Assert.DoesNotContain(plateaus, plateau => plateau.IsRecommended || plateau.Verdict is SweepVerdict.Stable or SweepVerdict.Untested);
    }

    [Fact]
    public void Weighted_cliques_have_no_description_length_and_beat_their_rewirings()
    {
        var graph = Searches.Parse(string.Join(", ", Cliques.Ring(4, 6).Select(edge => $"{edge} 2.5")));
        var plateaus = Run(graph, new SearchOptions { Effort = SearchEffort.Quick }, [0.01, 0.5, 2, 100]);

        Assert.Equal([SweepVerdict.Trivial, SweepVerdict.Stable, SweepVerdict.Trivial], plateaus.Select(plateau => plateau.Verdict));
        Assert.All(plateaus, plateau => Assert.Null(plateau.DescriptionLength));
    }

    [Fact]
    public void Fixed_groups_that_ignore_the_structure_get_no_credit_for_it()
    {
        var graph = Searches.Parse(string.Join(", ", Cliques.Ring(4, 6)));
        var options = new SearchOptions { MaxTrials = 3, Fixed = graph.Names.Index().ToDictionary(node => node.Item, node => node.Index % 3) };

        Assert.Equal(SweepVerdict.Chance, Assert.Single(Run(graph, options, [0.5, 2])).Verdict);
    }

    [Fact]
    public void A_quick_sweep_gives_each_resolution_one_fresh_search()
    {
        var graph = Searches.Parse(string.Join(", ", Cliques.Ring(30, 5)));
        var options = new SearchOptions { Effort = SearchEffort.Quick };
        double[] resolutions = [0.1, 0.5, 2];
        var found = new List<int[]>();
        Run(graph, options, resolutions, found);

        Assert.Equal(resolutions.Select(resolution => Searches.Run(graph, options with { Resolution = resolution }).Labels), found);
    }

    [Fact]
    public void A_list_is_taken_as_it_is() => Assert.Equal([2, 0.5], ResolutionRange.Parse("2, 0.5,2", ""));

    [Fact]
    public void The_range_is_logarithmic() => Assert.Equal([0.1, 0.316228, 1, 3.16228, 10], ResolutionRange.Parse("0.1:10:5", ""));

    [Theory]
    [InlineData("1,", "FROM:TO:STEPS")]
    [InlineData("1:2:x", "FROM:TO:STEPS")]
    [InlineData("1:NaN:3", "FROM:TO:STEPS")]
    [InlineData("0:1:5", "positive")]
    [InlineData("2:2:5", "below")]
    [InlineData("1:2:1", "STEPS must be")]
    [InlineData("1:2:99999999999", "STEPS must be")]
    public void A_bad_range_is_explained(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => ResolutionRange.Parse(text, "--resolution")).Message);

    private static List<Plateau> Run(Graph graph, SearchOptions options, double[] resolutions, List<int[]>? found = null)
    {
        var sweep = new Sweep(graph, options, resolutions) { Absorbed = (_, result) => found?.Add(result.Labels) };
        PlanLoop.Run(sweep, threads: 1, journal: null, progress: null, CancellationToken.None);
        return sweep.Plateaus();
    }
}
