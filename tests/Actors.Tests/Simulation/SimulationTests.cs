using System.Globalization;
using ModCsa.Actors.Remote;
using ModCsa.Options;
using Xunit.Abstractions;
using static ModCsa.Actors.Tests.Simulation.SimulatedCluster;

namespace ModCsa.Actors.Tests.Simulation;

public sealed class SimulationTests(ITestOutputHelper output)
{
    private const int PlanSearches = 36;

    private static readonly Graph Graph = Planted.Graph(36);

    // Time is virtual, so a trial's real cost buys nothing.
    private static readonly SearchOptions Plain = new() { MaxTrials = 80, Tuning = new Tuning { CoreSteps = 5, CoreCycles = 2 } };
    private static readonly SearchOptions Long = Plain with { MaxTrials = 400 };
    private static readonly SearchOptions[] Searches =
        [Plain, Plain with { Seed = 2, Objective = Objective.Cpm, Resolution = 0.2 }, new() { Method = Method.Paper, MaxTrials = 110 }];

    /// <summary>A session catches whatever its actor throws, so any other reason for ending one is a bug.</summary>
    private static readonly string[] Partings =
    [
        "", "a message was lost", "it stopped answering", "it is unreachable", "the connection closed", "it has finished", "it has ended", "it started again",
        "another coordinator answered first", "it left",
    ];

    /// <summary>MODCSA_SCHEDULES sets how many there are, and MODCSA_FIRST_SCHEDULE the first one's seed.</summary>
    [Theory]
    [InlineData(false, 300)]
    [InlineData(true, 100)]
    public void Every_schedule_of_faults_ends_with_the_undisturbed_answer(bool isPlan, int usualCount)
    {
        var (first, count) = (Setting("MODCSA_FIRST_SCHEDULE", 0), Setting("MODCSA_SCHEDULES", usualCount));
        string[] expected = isPlan
            ? [string.Join('\n', ChainedPlan.Expected(PlanSearches))]
            : Array.ConvertAll(Searches, options => Course(Communities.Find(Graph, options)));
        var seen = new SortedDictionary<string, int>();
        foreach (var seed in Enumerable.Range(first, count))
        {
            var schedule = isPlan ? new FaultSchedule(seed, StartPlan) : new FaultSchedule(seed, Graph, Searches[seed % Searches.Length]);
            var cluster = schedule.Cluster;
            Check(cluster.Time.RunUntil(() => schedule.IsOver, TimeSpan.FromMinutes(20)), "never ended");
            Check(cluster.Faults.Count == 0, $"made an actor fail: {cluster.Faults.FirstOrDefault()}");
            Check(!schedule.Coordinators.Exists(one => one.HasFailed), "made a run fail");
            Check(schedule.Coordinators.TrueForAll(one => !one.HasFinished || Course(one) == expected[seed % expected.Length]), "changed the answer");
            Check(cluster.Said.TrueForAll(said => said.Line.Split("parted: ") is not [_, var reason] || Partings.Contains(reason)), "broke a session");

            var lines = from fragment in (string[])["Taking over", "has finished the search"]
                        from said in cluster.Said
                        where said.Line.Contains(fragment, StringComparison.Ordinal)
                        select fragment;
            schedule.Happened.Concat(lines).ToList().ForEach(kind => seen[kind] = seen.GetValueOrDefault(kind) + 1);

            void Check(bool holds, string fault)
            {
                if (!holds)
                {
                    Assert.Fail($"Schedule {seed} {fault}.{cluster.Story}");
                }
            }
        }

        output.WriteLine($"{count} schedules: {string.Join(", ", seen.Select(kind => $"{kind.Key} {kind.Value}"))}");
        Assert.True(count < 100 || (seen.Count == 13 && seen.Values.Min() >= count / 10), "Some kind of fault or takeover hardly happened.");
    }

    [Fact]
    public void A_seed_repeats_its_schedule() => Assert.All(Enumerable.Range(0, 5), seed => Assert.Single(Enumerable.Range(0, 2).Select(_ =>
    {
        var schedule = new FaultSchedule(seed, Graph, Plain);
        schedule.Cluster.RunUntil(() => schedule.IsOver);
        return schedule.Cluster.Story;
    }).Distinct()));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_standby_takes_over_from_the_last_checkpoint_and_the_workers_follow_within_15_seconds(bool inSilence)
    {
        var (cluster, first, standby) = StartPair();
        cluster.RunUntil(() => cluster.Time.Elapsed.TotalSeconds > 30);
        cluster.Kill(first.Process, inSilence);

        Assert.InRange(cluster.RunUntilSaid("b", " joined ") - 30, 0, 15);
        Assert.Matches(@"Taking over after [1-9]\d+ trials", cluster.Story);
        cluster.RunUntil(() => standby.HasFinished);
        standby.Ended.MatchesPlainLoop();
        Assert.Single(cluster.Said, said => said.Line.StartsWith("Received a graph", StringComparison.Ordinal));
    }

    [Fact]
    public void A_plans_standby_takes_over_with_the_results_so_far()
    {
        var cluster = new SimulatedCluster(1);
        var (first, standby) = (StartPlan(cluster, "a", 0, null), StartPlan(cluster, "b", 0, At("a")));
        cluster.StartWorker("w", 1, 1, At("a"));
        cluster.RunUntil(() => first.Plan!.Course.Count > 20);
        cluster.Kill(first.Process, inSilence: true);

        cluster.RunUntil(() => standby.HasFinished);
        Assert.Matches(@"Taking over with (1[5-9]|2\d) results", cluster.Story);
        Assert.Equal(ChainedPlan.Expected(PlanSearches), standby.Plan!.Course);
    }

    [Theory]
    [InlineData(true, "given a single search")]
    [InlineData(false, "given many searches")]
    public void A_search_and_a_plan_do_not_stand_by_for_each_other(bool coordinatorHasPlan, string reason)
    {
        var cluster = new SimulatedCluster(1);
        _ = coordinatorHasPlan ? StartPlan(cluster, "a", 0, null) : cluster.StartCoordinator("a", Graph, Long);
        var other = coordinatorHasPlan ? cluster.StartCoordinator("b", Graph, Long, standbyFor: At("a")) : StartPlan(cluster, "b", 0, At("a"));
        cluster.RunUntil(() => other.Outcome.IsCompleted);

        Assert.Contains(reason, other.Outcome.Exception?.InnerException?.Message);
    }

    [Fact]
    public void A_standby_is_announced_only_once_every_worker_knows_of_it()
    {
        var cluster = new SimulatedCluster(1);
        cluster.StartCoordinator("a", Graph, Long);
        foreach (var worker in (string[])["v", "w"])
        {
            cluster.StartWorker(worker, 1, 0.5, At("a"));
            cluster.RunUntilSaid(worker, "Joined");
        }

        cluster.StartCoordinator("b", Graph, Long, standbyFor: At("a"));
        cluster.RunUntilSaid("b", "Standing by");

        string[] phrases = ["follows its standby", "has this search", "Standing by"];
        Assert.Equal([phrases[0], .. phrases], cluster.Said.SelectMany(said => phrases.Where(said.Line.Contains)));
    }

    [Fact]
    public void A_short_break_is_no_reason_to_take_over()
    {
        var (cluster, first, standby) = StartPair();
        cluster.Network.Cut("a", "b", 3);
        cluster.RunUntil(() => first.HasFinished && standby.HasFinished);
        Assert.Contains("Lost standby", cluster.Story);
        Assert.DoesNotContain("Taking over", cluster.Story);
    }

    [Fact]
    public void After_a_cut_both_run_and_the_one_without_workers_gets_the_others_answer()
    {
        var (cluster, first, standby) = StartPair();
        cluster.Network.Cut("a", "b", 30);
        cluster.RunUntilSaid("b", "Taking over");
        cluster.RunUntil(() => first.HasFinished && standby.HasFinished);
        Assert.Empty(standby.Ended.Machines);
        Assert.All([first, standby], one => one.Ended.MatchesPlainLoop());
    }

    [Fact]
    public void A_coordinator_that_returns_stands_by_in_turn_and_takes_over_again()
    {
        var (cluster, first, second) = StartPair();
        cluster.Kill(first.Process, inSilence: true);
        cluster.RunUntilSaid("b", " joined ");
        var returned = cluster.StartCoordinator("a", Graph, Long, standbyFor: second.Address);
        var later = cluster.RunUntilSaid("a", "Standing by") + 20;
        cluster.RunUntil(() => cluster.Time.Elapsed.TotalSeconds > later);
        cluster.Kill(second.Process, inSilence: true);
        cluster.RunUntil(() => returned.HasFinished);
        returned.Ended.MatchesPlainLoop();
    }

    [Theory]
    [InlineData(37, 1, 400, "a different graph: the coordinator's has 36 nodes")]
    [InlineData(36, 2, 400, "seed is 1 on the coordinator and 2 on the standby")]
    [InlineData(36, 1, 500, "max-trials is 400 on the coordinator and 500 on the standby")]
    public void A_standby_with_another_search_is_refused_by_name_and_no_worker_hears_of_it(int nodes, int seed, int trials, string reason)
    {
        var cluster = new SimulatedCluster(1);
        var first = cluster.StartCoordinator("a", Graph, Long);
        cluster.StartWorker("w", 1, 0.1, At("a"));
        var other = cluster.StartCoordinator("b", Planted.Graph(nodes), Long with { Seed = seed, MaxTrials = trials }, standbyFor: At("a"));
        cluster.RunUntil(() => first.HasFinished);

        Assert.Contains(reason, Assert.IsType<InputException>(other.Outcome.Exception?.InnerException).Message);
        Assert.Contains(cluster.Said, said => said.Process == "a" && said.Line.Contains(reason, StringComparison.Ordinal));
        Assert.DoesNotContain("follows its standby", cluster.Story);
    }

    private static (SimulatedCluster Cluster, Coordinator First, Coordinator Standby) StartPair()
    {
        var cluster = new SimulatedCluster(1);
        var pair = (cluster, cluster.StartCoordinator("a", Graph, Long), cluster.StartCoordinator("b", Graph, Long, standbyFor: At("a")));
        cluster.StartWorker("w", 2, 0.5, At("a"));
        cluster.RunUntilSaid("w", "follows its standby");
        return pair;
    }

    private static Coordinator StartPlan(SimulatedCluster cluster, string host, int threads, Endpoint? standbyFor) =>
        cluster.StartCoordinator(host, new ChainedPlan(PlanSearches), threads, standbyFor);

    private static string Course(Coordinator one) => one.Plan is { } plan ? string.Join('\n', plan.Course) : Course(one.Ended.Result);

    private static string Course(SearchResult result) => $"{result.Tally} {string.Join(' ', result.Labels)} {string.Join(' ', result.Bank.Select(partition => partition.Hash))}";

    private static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : otherwise;
}
