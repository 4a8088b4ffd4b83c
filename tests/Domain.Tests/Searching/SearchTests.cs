using ModCsa.Domain.Tests.Objectives;
using ModCsa.Kernel;
using ModCsa.Options;
using ModCsa.Searching;

namespace ModCsa.Domain.Tests.Searching;

public sealed class SearchTests
{
    private static readonly Graph Network = Planted.Graph(120);

    // Small enough to pass through several expansions, isolation and a full bank within the trials.
    private static readonly SearchOptions Options = new() { MaxTrials = 500, Tuning = new Tuning { Expansion = 3, BankLimit = 6, Width = 6, CoreSteps = 10 } };

    [Fact]
    public void Results_in_any_order_and_repeated_leave_the_same_state()
    {
        var random = new Random(1);
        var (search, runner, pending) = Start(Options);
        var delivered = new List<TrialResult>();
        while (search.Finished is null)
        {
            pending.AddRange(search.TakeTrials());
            var trial = pending[random.Next(pending.Count)];
            pending.Remove(trial);
            delivered.Add(runner.Run(trial, default));
            search.Absorb(delivered[^1]);
            search.Absorb(delivered[random.Next(delivered.Count)]);
        }

        Assert.True(search.Progress(default).Cycle > 3);
        Assert.Equal(InOrder(Options).Save(), search.Save());
    }

    [Fact]
    public void A_search_saved_and_loaded_after_every_trial_takes_the_same_course()
    {
        var (search, runner, _) = Start(Options);
        while (search.Finished is null)
        {
            search.Absorb(runner.Run(search.TakeTrials()[0], default));
            search = Search.Load(search.Problem, search.Save());
        }

        Assert.Equal(InOrder(Options).Save(), search.Save());
    }

    [Theory]
    [InlineData(16, 6)]
    [InlineData(128, 32)]
    [InlineData(512, 48)]
    public void No_crossover_starts_before_the_first_bank_is_whole(int width, int founders)
    {
        var (search, runner, pending) = Start(new SearchOptions { MaxTrials = 1000, Tuning = new Tuning { Width = width } });
        while (search.Tally.Trials < founders)
        {
            pending.AddRange(search.TakeTrials());
            Assert.All(pending, trial => Assert.True(trial.IsFresh));
            search.Absorb(runner.Run(pending[(int)search.Tally.Trials], default));
        }

        var children = search.TakeTrials();
        Assert.Equal((founders, TrialKind.CoreCrossover, 7), (children[0].Number, children[0].Kind, children[0].Parents.Length));

        // From then on, a wide search has work for nearly all its workers.
        Assert.InRange(children.Count, width - Heuristics.LateWidth, width);
    }

    [Fact]
    public void An_interrupted_first_trial_beats_a_poor_initial_partition_and_is_saved()
    {
        var (search, runner, _) = Start(new SearchOptions { Objective = Objective.Map });
        var partial = runner.Run(search.TakeTrials()[1], default) with { Interrupted = true };

        Assert.True(search.Absorb(partial));
        Assert.Equal(partial.Partition!.Hash, Search.Load(search.Problem, search.Save()).Best!.Hash);
    }

    [Fact]
    public void A_limit_cuts_the_course_and_does_not_steer_it()
    {
        var shorter = InOrder(Options with { MaxTrials = 137 });
        var extended = Search.Load(Problem.Create(Network, Options), shorter.Save());

        Assert.Equal(137, shorter.Tally.Trials);
        Assert.Equal(InOrder(Options).Save(), Finish(extended).Save());
    }

    [Fact]
    public void A_state_cut_short_anywhere_is_refused()
    {
        var search = InOrder(Options with { MaxTrials = 20 });
        var state = search.Save();
        for (var length = 0; length < state.Length; length += 7)
        {
            Assert.Throws<InvalidDataException>(() => Search.Load(search.Problem, state[..length]));
        }
    }

    [Fact]
    public void The_library_gives_the_answer_of_the_plain_loop_and_reports_progress()
    {
        var reports = new Reports();
        var result = Communities.Find(Network, Options, reports);

        Assert.Equal(Searches.Run(Network, Options).Membership, result.Membership);
        Assert.Equal((StopReason.MaxTrials, 500), (result.StopReason, result.Trials));
        Assert.Equal(result.Score!.Value, reports[^1].Score!.Value, 1e-12);
    }

    [Fact]
    public void A_search_cancelled_before_it_starts_still_places_every_node()
    {
        var result = Communities.Find(Network, cancellationToken: new CancellationToken(canceled: true));

        Assert.Equal((StopReason.Cancelled, Network.NodeCount), (result.StopReason, result.Membership.Count));
    }

    [Fact]
    public void An_interrupted_trial_is_the_answer_only_until_there_is_a_real_one()
    {
        var (search, runner, _) = Start(Options);
        var first = search.TakeTrials()[0];
        var partial = runner.Run(first, new CancellationToken(canceled: true));
        search.Absorb(partial);

        Assert.Equal(partial.Partition!.Hash, Search.Load(search.Problem, search.Save()).Best!.Hash);
        Assert.Equal(InOrder(Options).Save(), Finish(Search.Load(search.Problem, search.Save())).Save());
    }

    [Fact]
    public void Without_a_limit_it_ends_only_after_as_much_work_again_as_the_best_took()
    {
        var search = InOrder(new SearchOptions { Tuning = new Tuning { Patience = 1 } });

        Assert.Equal(StopReason.Converged, search.Finished);
        Assert.True(search.Tally.Work >= 2 * search.Tally.WorkToBest);
    }

    [Fact]
    public void A_target_ends_the_search_at_the_first_trial_that_reaches_it()
    {
        var full = Searches.Run(Network, Options);
        var early = Searches.Run(Network, Options with { Target = full.Score });

        Assert.Equal((StopReason.Target, full.Tally.WorkToBest), (early.StopReason, early.Tally.Work));
    }

    [Fact]
    public void The_bank_keeps_the_best_and_stays_within_its_limit()
    {
        var search = InOrder(Options);

        Assert.Equal(search.Best!.Quality, search.Bank[0].Quality);
        Assert.InRange(search.Bank.Count, 6, 6 + 3);
    }

    [Fact]
    public void Every_operator_is_used_on_a_small_graph_and_only_cores_on_a_large_one()
    {
        Assert.Equal([TrialKind.Crossover, TrialKind.Mutation, TrialKind.CoreCrossover], Kinds(Options.Tuning));
        Assert.Equal([TrialKind.CoreCrossover], Kinds(Options.Tuning with { CoresOnlyAbove = 50 }));

        static SortedSet<TrialKind> Kinds(Tuning tuning)
        {
            var kinds = new SortedSet<TrialKind>();
            Finish(Start(new SearchOptions { MaxTrials = 30, Tuning = tuning }).Search, trial => kinds.Add(trial.Kind));
            kinds.ExceptWith([TrialKind.FirstAnswer, TrialKind.Founder]);
            return kinds;
        }
    }

    private static (Search Search, TrialRunner Runner, List<Trial> Pending) Start(SearchOptions options)
    {
        var problem = Problem.Create(Network, options);
        return (Search.Start(problem), problem.CreateRunner(), []);
    }

    private static Search InOrder(SearchOptions options) => Finish(Start(options).Search);

    // A new runner for each trial shows that no trial depends on what its worker did before.
    private static Search Finish(Search search, Action<Trial>? seen = null)
    {
        while (search.Finished is null)
        {
            foreach (var trial in search.TakeTrials())
            {
                seen?.Invoke(trial);
                search.Absorb(search.Problem.CreateRunner().Run(trial, default));
            }
        }

        return search;
    }

    private sealed class Reports : List<SearchProgress>, IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => Add(value);
    }
}
