using ModCsa.Plans;

namespace ModCsa.Domain.Tests.Plans;

public sealed class PlanLoopTests
{
    private static readonly SearchOptions Tiny = new() { MaxTrials = 1 };

    [Theory]
    [InlineData(1, 1000)]
    [InlineData(3, 10)]
    [InlineData(2, 1)]
    public void A_plan_absorbs_what_single_calls_give_whether_its_searches_run_whole_or_spread(int threads, int spreadsEvery)
    {
        var plan = new ChainedPlan(60, spreadsEvery);

        var end = PlanLoop.Run(plan, threads, null, null, CancellationToken.None);

        Assert.Equal(ChainedPlan.Expected(60), plan.Course);
        Assert.Equal((true, 80), (end.IsComplete, end.Progress.Finished));
        Assert.Single(plan.Course, line => line.Contains("communities", StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public void An_endless_plan_is_asked_only_a_bounded_way_ahead_and_ends_when_cancelled()
    {
        using var stop = new CancellationTokenSource();
        var plan = new Endless(Tiny) { OnAbsorb = count => stop.CancelAfter(count >= 1000 ? 0 : Timeout.Infinite) };

        var end = PlanLoop.Run(plan, 2, null, null, stop.Token);

        Assert.Equal(StopReason.Cancelled, end.StopReason);
        Assert.InRange(plan.MostAhead, 2, 128);
    }

    [Fact]
    public void A_plans_time_limit_interrupts_searches_that_would_never_end()
    {
        var plan = new Endless(new SearchOptions { MaxTrials = long.MaxValue }, TimeSpan.FromMilliseconds(50));

        Assert.Equal(StopReason.TimeLimit, PlanLoop.Run(plan, 2, null, null, CancellationToken.None).StopReason);
    }

    [Fact]
    public void A_refusal_ends_a_plan_that_does_not_take_it() => Assert.Throws<InputException>(() =>
        PlanLoop.Run(new Endless(Tiny with { Resolution = -1 }), 2, null, null, CancellationToken.None));

    private sealed class Endless(SearchOptions options, TimeSpan? limit = null) : Plan
    {
        private readonly Graph _graph = Planted.Graph(10);
        private int _issued;
        private int _absorbed;

        public override TimeSpan? TimeLimit => limit;

        public int MostAhead { get; private set; }

        public Action<int>? OnAbsorb { get; init; }

        public override PlannedSearch Next()
        {
            MostAhead = Math.Max(MostAhead, ++_issued - _absorbed);
            return new PlannedSearch(new StoredGraph(_graph), options with { Seed = _issued });
        }

        public override void Absorb(PlannedSearch search, PlannedResult result) => OnAbsorb?.Invoke(++_absorbed);
    }
}
