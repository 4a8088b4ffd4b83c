using ModCsa.Actors.Planning;
using ModCsa.Actors.Wire;
using ModCsa.Formats.Checkpoints;
using ModCsa.Plans;

namespace ModCsa.Actors.Tests.Planning;

public sealed class PlanTests : IDisposable
{
    private static readonly Graph Graph = Planted.Graph(60);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1, 10)]
    [InlineData(3, 1000)]
    [InlineData(2, 1)]
    public async Task The_actor_gives_what_single_calls_give_whether_searches_travel_whole_or_spread(int workers, int spreadsEvery)
    {
        var plan = new ChainedPlan(60, spreadsEvery);

        Assert.True((await RunAsync(plan, workers)).IsComplete);

        Assert.Equal(ChainedPlan.Expected(60), plan.Course);
    }

    [Fact]
    public async Task A_journal_gives_a_plan_its_whole_course_again_and_can_be_read_while_it_is_open()
    {
        using (var journal = Open())
        {
            await RunAsync(new ChainedPlan(30), 2, journal);
            Assert.Contains("in use", Assert.Throws<InputException>(Open).Message);

            using var reading = PlanJournal.Read(_folder["journal"]);
            var replayed = new ChainedPlan(30);
            var window = new PlanWindow(replayed, reading);
            while (!window.IsComplete)
            {
                Assert.Empty(window.Advance(size: 8, workers: 1, mostLarge: 1));
            }

            Assert.Equal(ChainedPlan.Expected(30), replayed.Course);
        }

        var lines = File.ReadAllLines(_folder["journal"]);
        File.WriteAllText(_folder["journal"], string.Join('\n', lines[..20])[..^9]);
        var resumed = new ChainedPlan(30);
        using (var journal = Open())
        {
            await RunAsync(resumed, 2, journal);
        }

        Assert.Equal(ChainedPlan.Expected(30), resumed.Course);

        // Only the refused search may be there twice.
        Assert.InRange(File.ReadAllLines(_folder["journal"]).Length - lines.Length, 0, 1);
        Assert.Equal([_folder["journal"]], Directory.GetFiles(_folder.Path));
    }

    [Fact]
    public async Task A_result_that_was_kept_without_its_labels_does_not_answer_a_search_that_needs_them()
    {
        var search = new PlannedSearch(new Plans.StoredGraph(Graph), new SearchOptions { MaxTrials = 2 });
        foreach (var keepsLabels in (bool[])[false, true, false, true])
        {
            using var journal = Open();
            var plan = new OneSearch(search with { KeepsLabels = keepsLabels });
            await RunAsync(plan, 1, journal);
            Assert.True(!keepsLabels || plan.Result!.Labels.Length == Graph.NodeCount);
        }

        Assert.Equal(1 + 2, File.ReadAllLines(_folder["journal"]).Length);
    }

    [Fact]
    public async Task A_search_that_was_interrupted_carries_on_from_its_state()
    {
        var options = new SearchOptions { MaxTrials = long.MaxValue };
        var trials = new List<long>();
        for (var run = 0; run < 2; run++)
        {
            using var stop = new CancellationTokenSource();
            using var journal = Open();
            var plan = new OneSearch(new PlannedSearch(new Plans.StoredGraph(Graph), options));
            var least = long.MaxValue;
            await using var engine = await Engine.StartAsync(new EngineOptions { Workers = 1 });
            var end = await engine.Run(plan, new PlanOptions { Journal = journal, OnProgress = Watch }, stop.Token).End.WaitAsync(Runs.Patience);

            var expected = Communities.Find(Graph, options with { MaxTrials = plan.Result!.Trials });
            Assert.Equal((StopReason.Cancelled, true), (end.StopReason, plan.Result.IsCutShort));
            Assert.Equal(expected.Evaluations, plan.Result.Evaluations);
            Assert.Equal(expected.Labels, plan.Result.Labels);
            Assert.True(run == 0 || least >= trials[0], "It began again.");
            trials.Add(plan.Result.Trials);

            void Watch(PlanProgress progress)
            {
                least = Math.Min(least, progress.Search?.Trials ?? least);
                if (progress.Search?.Trials > (run == 0 ? 600 : 0))
                {
                    stop.Cancel();
                }
            }
        }
    }

    [Fact]
    public async Task A_plans_time_limit_interrupts_a_search_that_would_never_end()
    {
        var endless = new PlannedSearch(new Plans.StoredGraph(Graph), new SearchOptions { MaxTrials = long.MaxValue });

        Assert.Equal(StopReason.TimeLimit, (await RunAsync(new OneSearch(endless, TimeSpan.FromMilliseconds(100)), 1)).StopReason);
    }

    [Fact]
    public async Task What_a_plan_throws_reaches_the_caller_and_the_engine_goes_on()
    {
        await using var engine = await Engine.StartAsync(new EngineOptions { Workers = 1 });
        var refused = new OneSearch(new PlannedSearch(new Plans.StoredGraph(Graph), new SearchOptions { Communities = 1000 }));

        await Assert.ThrowsAsync<InputException>(() => engine.Run(refused, new PlanOptions()).End.WaitAsync(Runs.Patience));

        Assert.True((await engine.Run(new ChainedPlan(5), new PlanOptions()).End.WaitAsync(Runs.Patience)).IsComplete);
    }

    [Fact]
    public void A_workers_claim_of_a_score_that_its_labels_lack_is_refused()
    {
        PlannedSearch[] searches = [new(new Plans.StoredGraph(Graph), new SearchOptions { MaxTrials = 1 })];
        var honest = StartedSearch.RunWhole(new SearchReader().Read(new SearchWriter().Write(0, searches)).Single(), CancellationToken.None);

        Assert.Equal(honest.Labels, Read(honest).Labels);
        Assert.Throws<InvalidDataException>(() => Read(honest with { Score = honest.Score + 1e-6 }));
        Assert.Throws<InvalidDataException>(() => Read(honest with { Labels = honest.Labels[1..] }));

        PlannedResult Read(PlannedResult result) => SearchWriter.Read(SearchReader.Write(0, [result], TimeSpan.Zero), searches)[0];
    }

    private static async Task<PlanEnd> RunAsync(Plan plan, int workers, PlanJournal? journal = null)
    {
        await using var engine = await Engine.StartAsync(new EngineOptions { Workers = workers });
        return await engine.Run(plan, new PlanOptions { Journal = journal }).End.WaitAsync(Runs.Patience);
    }

    private PlanJournal Open() => PlanJournal.Open(_folder["journal"], Assert.Fail);

    private sealed class OneSearch(PlannedSearch only, TimeSpan? limit = null) : Plan
    {
        private PlannedSearch? _next = only;

        public override TimeSpan? TimeLimit => limit;

        public PlannedResult? Result { get; private set; }

        public override PlannedSearch? Next() => Interlocked.Exchange(ref _next, null);

        public override void Absorb(PlannedSearch search, PlannedResult result) => Result = result;
    }
}
