using ModCsa.Kernel;
using ModCsa.Objectives;
using ModCsa.Searching;

namespace ModCsa.Domain.Tests.Objectives;

/// <summary>What every objective must do, checked on every kind of graph, against its <see cref="ObjectiveDefinition.Score"/>, which works from the definitions alone.</summary>
public sealed class ObjectiveContractTests
{
    /// <summary>With these, every graph is large, and is swept in several rounds of several blocks.</summary>
    private static readonly Thresholds Tiny = new(SmallArcs: 0, LargeArcs: 0, SharedArcs: 8, BlockWork: 32, LookaheadNodes: 0);

    [Theory]
    [MemberData(nameof(Case.ObjectivesAndKinds), MemberType = typeof(Case))]
    public void Annealing_the_copies_never_loses_and_mostly_gains(Objective objective, Kinds kinds)
    {
        var (cases, gains) = (0, 0);
        Case.ForMany(objective, kinds, 30, 40, (sample, random) =>
        {
            var problem = Problem.Create(sample.Graph, sample.Options with { Tuning = Searches.Unreduced.Tuning });
            var runner = problem.CreateRunner();
            int[] RandomLabels() => [.. Enumerable.Range(0, problem.Size).Select(_ => random.Next(Math.Min(4, problem.Size)))];
            Partition[] parents = [runner.Finish(RandomLabels()), runner.Finish(RandomLabels()), runner.Finish(RandomLabels())];

            // There is no child where the trial ends at a parent.
            var child = runner.Run(new Trial(9, TrialKind.CopyAnnealing, parents), CancellationToken.None).Partition ?? parents[0];

            var gain = sample.Merit(problem.Reduction.Expand(child)) - sample.Merit(problem.Reduction.Expand(parents[0]));
            Assert.InRange(gain, -sample.Precision, double.MaxValue);
            cases++;
            gains += gain > sample.Precision ? 1 : 0;
        });
        Assert.InRange(gains, cases / 2, cases);
    }

    [Theory]
    [MemberData(nameof(Case.ObjectivesAndKinds), MemberType = typeof(Case))]
    public void The_paths_for_large_graphs_equal_brute_force_on_tiny_ones(Objective objective, Kinds kinds) => Case.ForMany(objective, kinds, 30, 8, (sample, _) =>
        Assert.Equal(sample.BruteForce(), sample.Merit(Searches.Run(sample.Graph, AsLarge(sample.Options)).Labels), sample.Precision));

    [Theory]
    [MemberData(nameof(Case.ObjectivesAndKinds), MemberType = typeof(Case))]
    public void The_paths_for_large_graphs_score_rightly_and_alike_on_any_number_of_threads(Objective objective, Kinds kinds)
    {
        var kindsRun = new HashSet<TrialKind>();
        Case.ForMany(objective, kinds, 18, 120, (sample, random) =>
        {
            var isLimited = objective != Objective.PartitionDensity && random.Next(3) == 0;
            var options = AsLarge(sample.Options) with { MaxTrials = 10, MaxSize = isLimited ? 1 + sample.Items / 3 : null };
            var search = Search.Start(Problem.Create(sample.Graph, options));
            var problem = search.Problem;
            var (alone, helped) = (problem.CreateRunner(), problem.CreateRunner());
            helped.Team?.Threads = 2;
            while (search.Finished is null)
            {
                foreach (var trial in search.TakeTrials())
                {
                    var result = alone.Run(trial, CancellationToken.None);
                    Assert.Equal(Outline(result), Outline(helped.Run(trial, CancellationToken.None)));
                    if (result.Partition is { } child)
                    {
                        Assert.Equal(sample.Score(problem.Reduction.Expand(child)), problem.Score(child.Quality), sample.Precision);
                        kindsRun.Add(trial.Kind);
                    }

                    search.Absorb(result);
                }
            }
        });

        Assert.Superset(new HashSet<TrialKind> { TrialKind.FastFirstAnswer, TrialKind.Polish, TrialKind.Founder }, kindsRun);

        static object Outline(TrialResult result) => (result.Partition?.Hash, result.Partition?.Quality, result.Work, result.Evaluations);
    }

    [Theory]
    [MemberData(nameof(Case.ObjectivesAndKinds), MemberType = typeof(Case))]
    public void A_gain_equals_recomputation_on_every_level_and_after_undoing(Objective objective, Kinds kinds) =>
        Case.ForMany(objective, kinds, 100, 30, (sample, random) => new Probe(sample, random).OnEveryLevel(moves: 12));

    [Theory]
    [MemberData(nameof(Case.ObjectivesAndKinds), MemberType = typeof(Case))]
    public void Contraction_keeps_the_score(Objective objective, Kinds kinds) =>
        Case.ForMany(objective, kinds, 100, 60, (sample, random) => new Probe(sample, random).OnEveryLevel(moves: 0));

    [Theory]
    [MemberData(nameof(Case.ObjectivesAndKinds), MemberType = typeof(Case))]
    public void The_search_equals_brute_force_on_tiny_graphs(Objective objective, Kinds kinds) => Case.ForMany(objective, kinds, 100, 9, (sample, _) =>
        Assert.Equal(sample.BruteForce(), sample.Merit(Searches.Run(sample.Graph, sample.Options).Labels), sample.Precision));

    [Theory]
    [MemberData(nameof(Case.ObjectivesAndKinds), MemberType = typeof(Case))]
    public void Every_community_is_connected_unless_splitting_it_would_lose(Objective objective, Kinds kinds) => Case.ForMany(objective, kinds, 40, 40, (sample, _) =>
    {
        var result = Searches.Run(sample.Graph, sample.Options with { MaxTrials = 20 });
        var items = sample.Options.Criterion.CreateModel(sample.Graph).Items;
        var reached = new Dictionary<int, int>();
        var pieces = Enumerable.Range(0, items.Count).Count(item => Flood(item, item));
        var mayLose = objective == Objective.Planted || (objective != Objective.Cpm && kinds.HasFlag(Kinds.Negative));
        Assert.True(pieces == result.CommunityCount || (mayLose && sample.Merit([.. Enumerable.Range(0, items.Count).Select(item => reached[item])]) < sample.Merit(result.Labels)));

        bool Flood(int item, int piece)
        {
            if (!reached.TryAdd(item, piece))
            {
                return false;
            }

            foreach (var arc in items.ArcsOf(item))
            {
                if (result.Labels[arc.Target] == result.Labels[item])
                {
                    Flood(arc.Target, piece);
                }
            }

            return true;
        }
    });

    [Theory]
    [MemberData(nameof(Case.ObjectivesAndKinds), MemberType = typeof(Case))]
    public void A_used_runner_repeats_a_quality_to_the_bit(Objective objective, Kinds kinds) => Case.ForMany(objective, kinds, 20, 40, (sample, _) =>
    {
        var result = Searches.Run(sample.Graph, sample.Options with { MaxTrials = 40 });
        var runner = Problem.Create(sample.Graph, sample.Options).CreateRunner();
        Assert.All(result.Bank, partition => Assert.Equal(partition.Quality, runner.Quality(partition)));
    });

    internal static SearchOptions AsLarge(SearchOptions options) => options with { Tuning = options.Tuning with { Thresholds = Tiny } };

    /// <summary>Loads random labels on a random tower of contractions, and moves nodes there.</summary>
    private sealed class Probe(Case sample, Random random) : IObjectiveUser<bool>
    {
        private readonly Model _model = sample.Options.Criterion.CreateModel(sample.Graph);
        private int _moves;

        public void OnEveryLevel(int moves)
        {
            _moves = moves;
            _model.Use(this, sample.Items);
        }

        public bool With<TObjective>(TObjective objective)
            where TObjective : struct, IObjective
        {
            var bench = new Workbench<TObjective>(objective, sample.Items);

            // The search refills its levels in place, so the second round does too.
            Level[] tower = [new(), new(), new()];
            for (var round = 0; round < 2; round++)
            {
                var (level, nodeOfItem) = (_model.Items, Enumerable.Range(0, sample.Items).ToArray());
                Check(bench.Mover, level, nodeOfItem);
                foreach (var coarse in tower)
                {
                    var holders = RandomLabels(level.Count, level.Count);
                    bench.Contraction.Contract(level, holders, bench.Numbering.Compact(holders, level.Count), coarse);
                    (level, nodeOfItem) = (coarse, Array.ConvertAll(nodeOfItem, node => holders[node]));
                    Check(bench.Mover, level, nodeOfItem);
                }
            }

            return true;
        }

        private int[] RandomLabels(int count, int bound) => [.. Enumerable.Range(0, count).Select(_ => random.Next(bound))];

        private void Check<TObjective>(Mover<TObjective> mover, Level level, int[] nodeOfItem)
            where TObjective : struct, IObjective
        {
            var labels = RandomLabels(level.Count, 1 + random.Next(level.Count));
            int[] before = [.. labels];
            var quality = mover.Quality(level, labels);
            AssertScore();
            for (var series = 0; series < 2 && _moves > 0; series++)
            {
                mover.Begin();
                for (var move = 0; move < _moves; move++)
                {
                    mover.Move(random.Next(level.Count), random.Next(level.Count));
                    AssertScore();
                }

                mover.SettleAll();
                AssertScore();
                mover.Undo();
                Assert.Equal(before, labels);
            }

            void AssertScore() =>
                Assert.Equal(sample.Score(Array.ConvertAll(nodeOfItem, node => labels[node])), _model.Score(quality + mover.Gained), sample.Precision);
        }
    }
}
