using ModCsa.Formats;
using ModCsa.Kernel;
using ModCsa.Options;
using ModCsa.Searching;

namespace ModCsa.Domain.Tests.Paper;

/// <summary>The <c>paper</c> preset against the paper's section II.</summary>
public sealed class PublishedMethodTests
{
    private static readonly Lazy<Course> Recorded = new(() => new Course(Planted.Graph(60), Course.Options("method=paper", "d-cut-ratio=0.8")));

    private static List<Wave> Waves => Recorded.Value.Waves;

    private static IEnumerable<Wave> Iterations => Waves.Where(wave => !wave.Trials[0].IsFresh);

    [Fact]
    public void It_starts_with_50_random_partitions_adds_50_once_and_ends_with_a_bank_of_100()
    {
        var fresh = Waves.Except(Iterations).ToList();

        Assert.Equal([(0, 50), (50, 50)], fresh.Select(wave => (wave.Bank.Count, wave.Trials.Count)));
        Assert.All(fresh.SelectMany(wave => wave.Trials), trial => Assert.Equal((true, 0), (trial.IsFresh, trial.Parents.Length)));
        Assert.Equal((StopReason.Converged, 100), (Recorded.Value.Search.Finished, Recorded.Value.Search.Bank.Count));
    }

    [Fact]
    public void An_iteration_has_30_seeds_from_the_bank_with_20_crossovers_and_5_mutations_each()
    {
        Assert.All(Iterations, wave =>
        {
            var batches = wave.Trials.GroupBy(trial => trial.Batch).ToList();
            Assert.Equal(30, batches.Select(batch => batch.First().Parents[0]).Distinct().Count());
            Assert.All(batches, batch =>
            {
                Assert.Contains(Assert.Single(batch.Select(trial => trial.Parents[0]).Distinct()), wave.Bank);
                Assert.Equal([(TrialKind.Crossover, 20), (TrialKind.Mutation, 5)], batch.CountBy(trial => trial.Kind).Select(kind => (kind.Key, kind.Value)));
            });
        });
    }

    [Fact]
    public void Members_that_have_not_been_seeds_go_first()
    {
        var (first, second) = (Waves[1].Trials.Select(trial => trial.Parents[0]), Waves[2].Trials.Select(trial => trial.Parents[0]).Distinct());

        Assert.Equal(Math.Min(30, Waves[2].Bank.Except(first).Count()), second.Except(first).Count());
    }

    [Fact]
    public void Donors_come_from_the_bank_or_from_the_first_bank_which_never_changes()
    {
        var firstBank = Waves[0].Results.Select(result => result.Partition!).ToHashSet();
        var last = Iterations.Last(wave => wave.Cycle == 1);
        var donors = last.Trials.Where(trial => trial.Kind == TrialKind.Crossover).Select(trial => trial.Parents[1]).ToList();

        Assert.Empty(donors.Except(firstBank).Except(last.Bank));
        Assert.NotEmpty(donors.Except(firstBank));
        Assert.NotEmpty(donors.Except(last.Bank));
    }

    [Fact]
    public void D_cut_falls_by_its_ratio_from_half_of_D_avg_to_a_fifth_and_stays()
    {
        var distances = new Distances(Recorded.Value.Search.Problem.Size, Distance.Vi, 0);
        var sketches = Waves[0].Results.Select(result => distances.Sketch(result.Partition!)).ToList();
        var dAvg = sketches.SelectMany((first, index) => sketches.Take(index).Select(second => distances.Between(first, second))).Average();
        var shares = Iterations.Where(wave => wave.Cycle == 1).Select(wave => wave.DCut / dAvg).ToList();

        Assert.True(shares.Count > 6);
        Assert.All(shares, (share, iteration) => Assert.Equal(Math.Max(0.2, 0.5 * Math.Pow(0.8, iteration)), share, 9));
    }

    [Fact]
    public void A_cycle_ends_only_when_every_member_has_been_a_seed()
    {
        var seeds = Iterations.Where(wave => wave.Cycle == 2).SelectMany(wave => wave.Trials).Select(trial => trial.Parents[0]);

        Assert.Empty(Recorded.Value.Search.Bank.Except(seeds));
    }

    [Theory]
    [InlineData(1, 50)]
    [InlineData(3, 150)]
    public void On_a_bank_that_cannot_improve_each_cycle_is_two_rounds_of_seeds(int cycles, int bank)
    {
        var edge = new GraphBuilder().AddEdge("a", "b").Build();

        var course = new Course(edge, Course.Options("method=paper", $"cycles={cycles}"));

        var seeds = course.Waves.Where(wave => wave.Cycle == cycles).SelectMany(wave => wave.Trials).Where(trial => !trial.IsFresh)
            .Select(trial => trial.Parents[0]).CountBy(seed => seed).ToList();
        Assert.Equal((bank, bank), (course.Search.Bank.Count, seeds.Count));
        Assert.Equal(2 * 30 * 25 * Math.Ceiling(bank / 30.0), seeds.Sum(seed => seed.Value));
        Assert.All(seeds, seed => Assert.True(seed.Value >= 2 * 25));
    }

    [TheoryNeeding(Needs.Data)]
    [InlineData("dolphins", "vi", 0.52852)]
    [InlineData("lesmis", "rand", 0.56001)]
    [InlineData("polbooks", "nmi", 0.52724)]
    [InlineData("football", "vi", 0.60457)]
    public void It_reaches_the_published_modularity_with_each_distance(string network, string distance, double published)
    {
        var graph = GraphReader.Read(Repository.Network(network + ".edges"), new ReadOptions()).Graph;

        var result = new Course(graph, Course.Options("method=paper", $"distance={distance}") with { Target = published - 5e-6 }).Result;

        Assert.Equal(published, result.Score!.Value, 5);
    }

    [Theory]
    [InlineData("vi")]
    [InlineData("rand")]
    [InlineData("nmi")]
    public void The_bank_is_updated_exactly_as_if_every_distance_were_taken(string measure)
    {
        var distances = new Distances(Recorded.Value.Search.Problem.Size, OptionText.ParseDistance(measure)!.Value, 0);
        var bank = new Bank(distances, 1e-9, 50);
        var plain = Waves[0].Results.Select(result => (Partition: result.Partition!, Sketch: distances.Sketch(result.Partition!))).ToList();
        plain.ForEach(member => bank.Add(bank.Members, member.Partition));
        var (near, far) = (0, 0);

        foreach (var trial in Iterations.Take(6).SelectMany(wave => wave.Results).Select(result => result.Partition).OfType<Partition>())
        {
            var (sketch, dCut) = (distances.Sketch(trial), bank.DAvg / 3);
            var (worst, closest) = (plain.MinBy(member => member.Partition.Quality), plain.MinBy(member => distances.Between(sketch, member.Sketch)));
            var isNear = distances.Between(sketch, closest.Sketch) < dCut;
            var rival = isNear ? closest : worst;
            var enters = trial.Quality > rival.Partition.Quality + 1e-9;
            if (enters)
            {
                plain[plain.IndexOf(rival)] = (trial, sketch);
                (near, far) = isNear ? (near + 1, far) : (near, far + 1);
            }

            Assert.Equal(enters, bank.Update(bank.Members, trial, dCut));
        }

        Assert.Equal(plain.Select(member => member.Partition), bank.Members.Select(member => member.Partition));
        Assert.True(near > 20 && far > 20, $"{near} near and {far} far");
    }
}
