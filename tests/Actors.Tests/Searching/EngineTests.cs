using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Akka.Actor;
using ModCsa.Actors.Pooling;
using ModCsa.Kernel;
using ModCsa.Searching;

namespace ModCsa.Actors.Tests.Searching;

public sealed class EngineTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public async Task Any_number_of_workers_follows_the_plain_loop(int workers)
    {
        await using var engine = await StartAsync(workers);
        var outcome = await engine.Start(Runs.Problem()).EndAsync();
        outcome.MatchesPlainLoop();
        Assert.Equal(StopReason.MaxTrials, outcome.Result.StopReason);
        Assert.Equal([new MachineTrials("local", 200)], outcome.Machines);
    }

    [Fact]
    public async Task One_worker_runs_trials_in_order()
    {
        await using var engine = await StartAsync(1);
        var order = new List<long>();
        await engine.Start(Runs.Problem(1000, nodes: 40), run => (trial, token) =>
        {
            order.Add(trial.Number);
            return run(trial, token);
        }).EndAsync();
        Assert.Equal(Enumerable.Range(0, 1000).Select(number => (long)number), order);
    }

    [Fact]
    public async Task A_worker_that_throws_gets_new_scratch_and_its_trial_is_retried()
    {
        await using var engine = await StartAsync(2);
        var attempts = new ConcurrentDictionary<long, int>();
        var outcome = await engine.Start(Runs.Problem(), run =>
        {
            var broken = false;
            return (trial, token) =>
            {
                var wasBroken = broken;
                broken = trial.Number % 10 == 3 && attempts.AddOrUpdate(trial.Number, 1, (_, count) => count + 1) < PoolActor.MaxAttempts;
                return wasBroken ? new TrialResult(trial.Number, null, 0, 0, false) : broken ? throw new InvalidOperationException() : run(trial, token);
            };
        }).EndAsync();
        outcome.MatchesPlainLoop();
        Assert.Equal(Enumerable.Repeat(PoolActor.MaxAttempts, 20), attempts.Values);
    }

    [Fact]
    public async Task A_trial_that_keeps_failing_ends_its_run_with_the_best_so_far_and_no_other()
    {
        await using var engine = await StartAsync(1);
        var healthy = engine.Start(Runs.Problem());
        var outcome = await engine.Start(
            Runs.Problem(), run => (trial, token) => trial.Number == 50 ? throw new InvalidOperationException("No luck.") : run(trial, token)).EndAsync();
        Assert.Equal("Trial 50 failed 4 times, last on local: No luck.", outcome.Error);
        Assert.Equal((StopReason.Failed, 50), (outcome.Result.StopReason, outcome.Result.Trials));
        (outcome with { Error = null }).MatchesPlainLoop();
        (await healthy.EndAsync()).MatchesPlainLoop();
    }

    [Fact]
    public async Task The_time_limit_counts_time_already_spent_and_interrupts_a_trial()
    {
        await using var engine = await StartAsync(2);
        var problem = Problem.Create(Planted.Graph(100), new SearchOptions { TimeLimit = TimeSpan.FromHours(1) });
        var run = engine.Start(problem, EndlessFrom(5), new RunOptions { Elapsed = TimeSpan.FromHours(1) - TimeSpan.FromMilliseconds(300) });
        var result = (await run.EndAsync()).Result;
        Assert.Equal(StopReason.TimeLimit, result.StopReason);
        Assert.True(result.Elapsed >= TimeSpan.FromHours(1));

        // The workers were let go.
        (await engine.Start(Runs.Problem(20)).EndAsync()).MatchesPlainLoop();
    }

    [Fact]
    public async Task The_time_limit_interrupts_a_long_first_trial_and_keeps_its_partition()
    {
        await using var engine = await StartAsync(1);
        var problem = Problem.Create(Planted.Graph(10_000), new SearchOptions { TimeLimit = TimeSpan.FromMilliseconds(1) });
        var outcome = await engine.Start(problem, run => (trial, token) =>
        {
            var result = run(trial, CancellationToken.None);
            token.WaitHandle.WaitOne();
            return result with { Interrupted = true };
        }).EndAsync();
        Assert.Equal((true, StopReason.TimeLimit, 0), (outcome.HasResult, outcome.Result.StopReason, outcome.Result.Trials));
        Assert.True(outcome.Result.Score > 0.3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public async Task The_first_trial_finishes_past_the_limit_and_the_wait_for_it_is_not_counted(int resumedAt)
    {
        await using var engine = await StartAsync(1);
        var busy = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var large = engine.Start(Runs.Problem(), run => (trial, token) =>
        {
            busy.TrySetResult();
            return EndlessFrom(0)(run)(trial, token);
        });
        await busy.Task.WaitAsync(Runs.Patience);

        var (reports, whole) = (0, Stopwatch.StartNew());
        var problem = Problem.Create(Planted.Graph(100), new SearchOptions { TimeLimit = TimeSpan.FromMilliseconds(1) });
        var search = Search.Start(problem);
        while (search.Tally.Trials < resumedAt)
        {
            search.TakeTrials().ToList().ForEach(trial => search.Absorb(problem.CreateRunner().Run(trial, CancellationToken.None)));
        }

        var before = search.Tally.Trials;
        var small = engine.Run(problem, Search.Load(problem, search.Save()), new RunOptions { OnProgress = _ => reports++ });
        await Runs.UntilAsync(() => reports >= 2);
        var waited = whole.Elapsed;
        large.Stop();
        var outcome = await small.EndAsync();
        Assert.Equal((true, StopReason.TimeLimit), (outcome.HasResult, outcome.Result.StopReason));
        Assert.InRange(outcome.Result.Trials, before + 1, long.MaxValue);
        Assert.InRange(outcome.Result.Elapsed, TimeSpan.Zero, whole.Elapsed - waited);
        outcome.MatchesPlainLoop();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Without_a_worker_there_is_no_result_and_nothing_is_saved(bool waits)
    {
        await using var engine = new Engine(ActorSystem.Create("idle", AkkaSettings.Config), ownsSystem: true, workers: 0);
        var initial = new Dictionary<string, int> { ["n1"] = 0, ["n2"] = 0 };
        var problem = Problem.Create(Planted.Graph(100), new SearchOptions { TimeLimit = TimeSpan.FromMilliseconds(1), Initial = [initial] });
        var (saves, reports) = (0, 0);
        var run = engine.Start(problem, new RunOptions
        {
            WaitsForWorkers = waits,
            CheckpointEvery = TimeSpan.Zero,
            OnCheckpoint = _ => saves++,
            OnProgress = progress => reports += progress.Waiting is null ? 0 : 1,
        });
        if (waits)
        {
            await Runs.UntilAsync(() => reports >= 2);
            run.Stop();
        }

        var outcome = await run.EndAsync();
        Assert.Equal((false, waits ? StopReason.Cancelled : StopReason.Failed, 0), (outcome.HasResult, outcome.Result.StopReason, saves));
        Assert.Equal(waits, outcome.Error is null);
        Assert.Null(await run.BestSoFarAsync());
    }

    [Fact]
    public async Task A_stop_inside_the_first_trial_keeps_its_partial_result()
    {
        await using var engine = await StartAsync(1);
        var problem = Runs.Problem();
        var partial = new TaskCompletionSource<Partition>(TaskCreationOptions.RunContinuationsAsynchronously);
        var run = engine.Start(problem, real => (trial, token) =>
        {
            var result = real(trial, token);
            partial.SetResult(result.Partition!);
            token.WaitHandle.WaitOne();
            return result with { Interrupted = true };
        });
        await partial.Task.WaitAsync(Runs.Patience);
        Assert.Null(await run.BestSoFarAsync());
        run.Stop();
        var result = (await run.EndAsync()).Result;
        Assert.Equal((StopReason.Cancelled, 0), (result.StopReason, result.Trials));
        Assert.Same(await partial.Task, result.Best);
    }

    [Fact]
    public async Task Checkpoints_come_one_at_a_time_and_each_resumes_to_the_same_answer()
    {
        await using var engine = await StartAsync(2);
        var problem = Runs.Problem();
        var states = new ConcurrentQueue<RunState>();
        var (writers, mostWriters) = (0, 0);
        var options = new RunOptions
        {
            CheckpointEvery = TimeSpan.Zero,
            OnCheckpoint = state =>
            {
                mostWriters = Math.Max(mostWriters, Interlocked.Increment(ref writers));
                states.Enqueue(state);

                // A disk slower than the period.
                Thread.Sleep(400);
                Interlocked.Decrement(ref writers);
            },
        };
        var run = engine.Start(problem, EndlessFrom(60), options);
        await Runs.UntilAsync(() => states.Count >= 2);
        run.Stop();
        var stopped = (await run.EndAsync()).Result;
        Assert.Equal((0, 1), (writers, mostWriters));
        Assert.Equal(stopped.Elapsed, states.Last().Elapsed);
        foreach (var state in states)
        {
            (await engine.Run(problem, Search.Load(problem, state.Search), new RunOptions()).EndAsync()).MatchesPlainLoop();
        }
    }

    [Fact]
    public async Task Each_new_best_is_reported_and_the_best_so_far_can_be_read()
    {
        await using var engine = await StartAsync(1);
        var bests = new ConcurrentQueue<SearchProgress>();
        RunProgress? progress = null;
        var run = engine.Start(Runs.Problem(), EndlessFrom(60), new RunOptions { OnBest = bests.Enqueue, OnProgress = latest => progress = latest });
        await Runs.UntilAsync(() => progress?.Search.Trials == 60);
        var best = await run.BestSoFarAsync();
        Assert.Equal(best!.Score!.Value, bests.Last().Score!.Value, 12);
        Assert.Equal(bests.Select(point => point.Score).Distinct().Order(), bests.Select(point => point.Score));
        Assert.Equal([new MachineTrials("local", 60)], progress!.Machines);
        run.Stop();
        Assert.Equal(best.Labels, (await run.EndAsync()).Result.Labels);
        Assert.Equal(best.Labels, (await run.BestSoFarAsync())!.Labels);
    }

    [Fact]
    public async Task The_end_of_an_attached_system_saves_the_search()
    {
        var system = ActorSystem.Create("host", AkkaSettings.Config);
        await using var engine = await Engine.AttachAsync(system, new EngineOptions { Workers = 1 });
        var problem = Runs.Problem(long.MaxValue);
        RunState? saved = null;
        var found = false;
        var run = engine.Start(problem, new RunOptions { OnCheckpoint = state => saved = state, OnBest = _ => found = true });
        await Runs.UntilAsync(() => found);
        await system.Terminate().WaitAsync(Runs.Patience);
        var outcome = await run.EndAsync();
        outcome.MatchesPlainLoop();
        Assert.Equal(outcome.Result.Tally, Search.Load(problem, saved!.Search).Tally);
    }

    [Fact]
    public async Task A_finished_run_leaves_nothing_in_the_engine()
    {
        await using var engine = await StartAsync(2);
        await Runs.UntilCollectedAsync(await RunAndForgetAsync(engine));
    }

    [Fact]
    public async Task No_workers_and_no_port_is_refused() =>
        Assert.Contains("--listen", Flags.Of(await Assert.ThrowsAsync<InputException>(() => StartAsync(0))));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static async Task<WeakReference> RunAndForgetAsync(Engine engine)
    {
        var graph = new WeakReference((await engine.Start(Runs.Problem(50)).EndAsync()).Result.Graph);
        await Task.Yield();
        return graph;
    }

    private static Task<Engine> StartAsync(int workers) => Engine.StartAsync(new EngineOptions { Workers = workers });

    private static Func<RunTrial, RunTrial> EndlessFrom(long number) => run => (trial, token) =>
    {
        if (trial.Number >= number)
        {
            token.WaitHandle.WaitOne();
        }

        return run(trial, token) with { Interrupted = token.IsCancellationRequested };
    };
}
