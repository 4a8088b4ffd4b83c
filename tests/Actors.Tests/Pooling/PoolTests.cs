using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using ModCsa.Actors.Pooling;
using ModCsa.Searching;

namespace ModCsa.Actors.Tests.Pooling;

/// <summary>The pool and the probes run on the calling thread, and the clock and the sweeps are the test's, so nothing here waits.</summary>
public sealed class PoolTests : TestKit
{
    private static readonly Problem Problem = Runs.Problem(nodes: 30);
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    private readonly IActorRef _pool;
    private TimeSpan _now;

    public PoolTests()
        : base("""akka.loglevel = OFF, akka.scheduler.implementation = "Akka.TestKit.TestScheduler, Akka.TestKit" """) =>
        _pool = ActorOf(Producer.Of(() => new PoolActor(() => _now)).WithDispatcher(CallingThreadDispatcher.Id));

    [Fact]
    public void A_machine_holds_one_long_trial_more_than_it_has_workers_and_gets_the_next_for_each_result()
    {
        var run = Open();
        var machine = Join(run, workers: 2);
        Calibrate(run, machine, Second);
        run.Offer(1, 2, 3, 4, 5);
        Assert.Equal([1, 2, 3], Taken(machine));
        Finish(machine, run, 2);
        Assert.Equal([4], Taken(machine));
        Assert.Equal([2], run.Results());
    }

    [Fact]
    public void Trials_go_out_in_order_however_they_come_in()
    {
        var run = Open();
        var machine = Join(run);
        run.Offer(1, 2);
        Assert.Empty(Taken(machine));
        run.Offer(0);
        Assert.Equal([0, 1, 2], Taken(machine));
    }

    [Fact]
    public void A_lost_machines_trials_wait_for_the_next_machine_and_its_late_results_are_ignored()
    {
        var run = Open();
        var lost = Join(run);
        run.Offer(0, 1);
        Assert.Null(Sweep(run).Waiting);
        _pool.Tell(new MachineDown(), lost);
        Finish(lost, run, 0);
        Assert.Empty(run.Results());
        Assert.Equal("No worker is connected.", Sweep(run).Waiting);
        Assert.Equal([0, 1], Taken(Join(run)));
    }

    [Fact]
    public void A_slow_machines_trial_is_repeated_by_an_idle_one_and_answered_once()
    {
        var run = Open();
        var slow = Join(run);
        Calibrate(run, slow, Second);
        run.Offer(1);
        var idle = Join(run);
        _now += 2 * Second;
        Sweep(run);
        Assert.Empty(Taken(idle));
        _now += 10 * Second;
        Sweep(run);
        Assert.Equal([1], Taken(idle));
        Finish(idle, run, 1);
        Finish(slow, run, 1);
        Assert.Equal([1], run.Results());
    }

    [Fact]
    public void A_failed_trial_is_retried_on_another_machine()
    {
        var run = Open();
        var (faulty, sound) = (Join(run), Join(run));
        run.Offer(0);
        Assert.Equal([0], Taken(faulty));
        _pool.Tell(new WorkFailed(run.Assign(0), "Out of memory."), faulty);
        Assert.Empty(Taken(faulty));
        Assert.Equal([0], Taken(sound));
    }

    [Fact]
    public void A_trial_that_keeps_failing_is_reported_once_with_its_last_failure()
    {
        var run = Open();
        var faulty = Join(run);
        run.Offer(0);
        for (var attempt = 1; attempt <= PoolActor.MaxAttempts; attempt++)
        {
            Assert.Equal([0], Taken(faulty));
            _pool.Tell(new WorkFailed(run.Assign(0), $"attempt {attempt}"), faulty);
        }

        Assert.Empty(Taken(faulty));
        Assert.Equal("attempt 4", Drain<WorkFailed>(run.Probe).Single().Error);
    }

    [Fact]
    public void A_closed_run_gets_its_partial_results_and_then_hears_that_it_is_drained()
    {
        var run = Open();
        var machine = Join(run);
        Calibrate(run, machine, Second);
        run.Offer(1, 2, 3);
        Assert.Equal([1, 2], Taken(machine));
        _pool.Tell(new CloseRun(run.Workload));
        machine.ExpectMsg(new Retire(run.Workload));
        Finish(machine, run, 1);
        Finish(machine, run, 2);
        Assert.Equal([typeof(TrialDone), typeof(TrialDone), typeof(Drained)], Drain<object>(run.Probe).Select(message => message.GetType()));
        Assert.Empty(Taken(machine));
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(16, true)]
    public void Width_is_wanted_only_when_workers_outnumber_the_trials_in_flight(int workers, bool wanted)
    {
        var run = Open();
        Join(run, workers);
        run.Offer(0, 1, 2, 3, 4, 5, 6, 7);
        Assert.Equal(wanted, Enumerable.Range(0, 40).Select(_ => Sweep(run)).ToList()[^1].WantsWidth);
    }

    /// <summary>Replays one machine's workers in simulated time, with a run of 2-second trials and a narrow one of millisecond trials.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(8)]
    public void A_small_run_finishes_promptly_beside_a_large_one_which_still_gets_its_share(int workers)
    {
        const int SmallTrials = 6000, Width = 4;
        var large = Open();
        var machine = Join(large, workers);
        Calibrate(large, machine, 2 * Second);
        large.Offer([.. Enumerable.Range(1, 500).Select(number => (long)number)]);
        var small = Open();
        _pool.Tell(new Prepared(small.Workload), machine);
        small.Offer(0, 1, 2, 3);

        var waiting = new Queue<Assignment>();
        var running = new PriorityQueue<(Assignment Assignment, TimeSpan Cost), TimeSpan>();
        var (smallDone, largeDone) = (0, 0);
        while (smallDone < SmallTrials)
        {
            Drain<Assignment>(machine).ForEach(waiting.Enqueue);
            while (running.Count < workers && waiting.TryDequeue(out var next))
            {
                var cost = next.Workload == large.Workload ? 2 * Second : Second / 1000;
                running.Enqueue((next, cost), _now + cost);
            }

            Assert.True(running.TryDequeue(out var done, out _now), "The machine was left idle.");
            _pool.Tell(new TrialDone(done.Assignment, new TrialResult(0, null, 0, 0, false), done.Cost), machine);
            if (done.Assignment.Workload == large.Workload)
            {
                largeDone++;
            }
            else
            {
                small.Offer(Width + smallDone++);
            }
        }

        // Its 6 s of work at half the machine, after the trials that the machine already held.
        Assert.InRange(_now.TotalSeconds, 0, 4 + (2 * 6.0 / Math.Min(workers, Width)) + 2);
        Assert.InRange(largeDone, 3, int.MaxValue);
    }

    [Fact]
    public void A_run_that_every_machine_declines_is_told_why_it_waits()
    {
        var (run, small) = (Open(), CreateTestProbe());
        _pool.Tell(new MachineUp("small", 1, Second), small);
        Assert.Null(Sweep(run).Waiting);
        _pool.Tell(new Declined(run.Workload, "It needs 9 GB."), small);
        Assert.Equal("No worker can take this search. It needs 9 GB.", Sweep(run).Waiting);
        Join(run);
        Assert.Null(Sweep(run).Waiting);
    }

    [Fact]
    public void One_owners_many_runs_together_get_as_much_time_as_anothers_one_however_late_it_comes()
    {
        List<Run> runs = [Open("many")];
        var machine = Join(runs[0], workers: 2);
        runs[0].Offer(0, 1, 2, 3);
        var waiting = new Queue<Assignment>();
        Enumerable.Range(0, 9).ToList().ForEach(_ => Add("many"));
        Work(300);
        Add("one");
        Work(60);
        var seconds = Work(400);
        Assert.InRange(seconds[^1], 190, 210);
        Assert.All(seconds[..^1], own => Assert.InRange(own, 17, 23));

        void Add(string owner)
        {
            runs.Add(Open(owner));
            _pool.Tell(new Prepared(runs[^1].Workload), machine);
            runs[^1].Offer(0, 1, 2, 3);
        }

        int[] Work(int trials)
        {
            var done = new int[runs.Count];
            for (var count = 0; count < trials; count++)
            {
                Drain<Assignment>(machine).ForEach(waiting.Enqueue);
                var next = waiting.Dequeue();
                var index = runs.FindIndex(run => run.Workload == next.Workload);
                done[index]++;
                Finish(machine, runs[index], next.Order);
                runs[index].Offer(next.Order + 4);
            }

            return done;
        }
    }

    private static List<T> Drain<T>(TestProbe probe)
    {
        var messages = new List<T>();
        while (probe.HasMessages)
        {
            if (probe.ReceiveOne() is T message)
            {
                messages.Add(message);
            }
        }

        return messages;
    }

    private static long[] Taken(TestProbe machine) => [.. Drain<Assignment>(machine).Select(assignment => assignment.Order)];

    private Run Open(string owner = "")
    {
        var run = new Run(_pool, CreateTestProbe(), new Workload(Problem));
        _pool.Tell(new OpenRun(run.Workload, owner), run.Probe);
        return run;
    }

    private TestProbe Join(Run run, int workers = 1)
    {
        var machine = CreateTestProbe();
        _pool.Tell(new MachineUp(machine.Ref.Path.Name, workers, Second / 100), machine);
        machine.ExpectMsg(new Prepare(run.Workload));
        _pool.Tell(new Prepared(run.Workload), machine);
        return machine;
    }

    /// <summary>Teaches the pool what the run's trials cost, with trial 0.</summary>
    private void Calibrate(Run run, TestProbe machine, TimeSpan cost)
    {
        run.Offer(0);
        Assert.Equal([0], Taken(machine));
        Finish(machine, run, 0, cost);
        Assert.Equal([0], run.Results());
    }

    private void Finish(TestProbe machine, Run run, long number, TimeSpan? cost = null) =>
        _pool.Tell(new TrialDone(run.Assign(number), new TrialResult(number, null, 0, 0, false), cost ?? Second), machine);

    private PoolReport Sweep(Run run)
    {
        _pool.Tell(new PoolActor.Sweep());
        return (PoolReport)run.Probe.FishForMessage(message => message is PoolReport);
    }

    private sealed record Run(IActorRef Pool, TestProbe Probe, Workload Workload)
    {
        public Assignment Assign(long number) => new(Workload, new Trial(number, TrialKind.Founder, []), number);

        public void Offer(params long[] numbers) => Pool.Tell(new OfferWork([.. numbers.Select(Assign)]), Probe);

        public long[] Results() => [.. Drain<TrialDone>(Probe).Select(done => done.Item.Order)];
    }
}
