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

        var widest = Run(ring, new SearchOptions { MaxTrials = 40 }, ResolutionRange.Parse("0.1:10:20", "")).MaxBy(plateau => plateau.To / plateau.From)!;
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
        Assert.Equal(plateaus.Skip(1).Select(plateau => plateau.From), plateaus.SkipLast(1).Select(plateau => plateau.To));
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
    public void The_range_is_logarithmic() => Assert.Equal([0.1, 0.316228, 1, 3.16228, 10], ResolutionRange.Parse("0.1:10:5", ""));

    [Theory]
    [InlineData("1", "FROM:TO:STEPS")]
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
