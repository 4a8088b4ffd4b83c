using Akka.Actor;
using ModCsa.Actors.Pooling;
using ModCsa.Searching;

namespace ModCsa.Actors.Searching;

/// <summary>
/// Owns one search (the bank, the first bank, D_cut, rounds and cycles) and its clock. It gives each seed's trials to a
/// <see cref="SeedCoordinator"/>, absorbs their results, and decides when the run is over.
/// </summary>
internal sealed class BankActor(
    Workload workload, Search search, RunOptions options, IActorRef pool, TaskCompletionSource<RunOutcome> outcome, CancellationToken stop)
    : UntypedActor
{
    /// <summary>How long a run that is stopped before its first result waits for an interrupted trial's partial one.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan LeastReportGap = TimeSpan.FromMilliseconds(10);

    private readonly RunClock _clock = new(Context.System.Scheduler, options.Elapsed);
    private readonly TaskScheduler _background = Threads.Of(Context.System).Background;
    private readonly long _trialsBefore = search.Tally.Trials;
    private readonly Credits _credits = new(search.Tally.Trials);
    private readonly List<IDisposable> _alarms = [];
    private Props _coordinatorProps = null!;
    private IActorRef? _coordinator;
    private long _batch;
    private long _issued;
    private TimeSpan _elapsedToBest = options.ElapsedToBest;
    private TimeSpan _lastCheckpoint = options.Elapsed;
    private TimeSpan _lastReport;
    private PoolReport _poolReport = new(Waiting: null, WantsWidth: false);
    private Task _checkpointing = Task.CompletedTask;
    private StopReason? _stopReason;
    private string? _error;
    private bool _hasPartialResult;

    private TimeSpan Elapsed => _clock.Elapsed;

    private bool HasFirstTrial => search.Tally.Trials > _trialsBefore;

    private bool HasResult => search.Tally.Trials > 0 || search.Finished is not null || _hasPartialResult;

    protected override void PreStart()
    {
        var self = Self;
        _coordinatorProps = Producer.Of(() => new SeedCoordinator(pool)).WithDispatcher(Context.Props.Dispatcher);
        _alarms.Add(stop.Register(() => self.Tell(new Stop(StopReason.Cancelled), ActorRefs.NoSender)));
        self.Tell(new Begin());
    }

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(failure =>
    {
        Abort(failure);
        return Directive.Stop;
    });

    protected override void OnReceive(object message)
    {
        try
        {
            Handle(message);
        }
        catch (Exception failure)
        {
            Abort(failure);
        }
    }

    // Every way of ending comes through here, the end of the ActorSystem included.
    protected override void PostStop()
    {
        _alarms.ForEach(alarm => alarm.Dispose());
        Close();
        var elapsed = Elapsed;
        _checkpointing.ContinueWith(_ => Conclude(elapsed), _background);
    }

    private void Handle(object message)
    {
        switch (message)
        {
            case TrialDone done:
                Absorb(done);
                break;
            case Begin when _stopReason is null:
                workload.BestQuality = search.Best?.Quality ?? double.NegativeInfinity;
                pool.Tell(new OpenRun(workload, options.Owner));
                WatchTimeLimit();
                Advance();
                break;
            case PoolReport report when _stopReason is null:
                _poolReport = report;
                ReportProgress();
                CheckpointIfDue();
                GiveUpIfUnserved();
                break;
            case Started:
                _clock.Start();
                break;
            case WorkFailed failed when _stopReason is null:
                _error = $"Trial {failed.Item.Number} failed {PoolActor.MaxAttempts} times, last on {failed.Machine}: {failed.Error}";
                End(StopReason.Failed);
                break;
            case CheckTime when _stopReason is null:
                WatchTimeLimit();
                break;
            case Stop request when _stopReason is null:
                End(request.Reason);
                break;
            case GetBest request:
                request.Reply.SetResult(!HasResult ? null : search.Result(StopReason.Cancelled, Elapsed, _elapsedToBest));
                break;
            case Drained:
                Context.Stop(Self);
                break;
        }
    }

    private void Absorb(TrialDone done)
    {
        var wasFirst = !HasFirstTrial;
        _clock.Correct(done.Duration);
        _hasPartialResult |= done.Result is { Interrupted: true, Partition: not null };
        if (search.Absorb(done.Result))
        {
            _elapsedToBest = Elapsed;
            workload.BestQuality = search.Best!.Quality;
            options.OnBest?.Invoke(search.Progress(_elapsedToBest));
        }

        if (!done.Result.Interrupted)
        {
            _credits.Add(done.Result.Number, done.Machine, search.Tally.Trials);
        }

        // The pool's reports are too rare to draw a short run's curves.
        if (Elapsed - _lastReport > LeastReportGap + (_lastReport / 50) && _poolReport.Waiting is null)
        {
            ReportProgress();
        }

        // While the run is open, the pool passes an interrupted trial on only if it has used up its allowance.
        if (done.Result.Interrupted && _stopReason is null)
        {
            End(StopReason.TimeLimit);
        }

        if (wasFirst && _stopReason is null)
        {
            WatchTimeLimit();
        }

        Advance();
    }

    private void ReportProgress()
    {
        _lastReport = Elapsed;

        // A large graph's first trial runs alone, whatever the width.
        var wantsWidth = _poolReport.WantsWidth && search.Tally.Trials > 0 && workload.Problem.Options.Method != Method.Sa;
        var waiting = _poolReport.Waiting;
        options.OnProgress?.Invoke(new RunProgress(search.Progress(_lastReport), _credits.Machines, waiting is not null, wantsWidth) { Waiting = waiting });
    }

    private void Advance()
    {
        if (_stopReason is not null)
        {
            return;
        }

        if (search.Finished is { } reason)
        {
            _stopReason = reason;
            Context.Stop(Self);
            return;
        }

        var trials = search.TakeTrials();
        for (var next = 0; next < trials.Count;)
        {
            var seed = CoordinatorOf(trials[next].Batch);
            var assignments = new List<Assignment>(1);
            for (; next < trials.Count && trials[next].Batch == _batch; next++)
            {
                var allowance = _issued == 0 ? search.FirstTrialAllowance(options.Elapsed) : null;
                assignments.Add(new Assignment(workload, trials[next], _issued++) { Allowance = allowance });
            }

            seed.Tell(new OfferWork(assignments));
            _coordinator = assignments[^1].Trial.EndsBatch ? null : seed;
        }
    }

    private IActorRef CoordinatorOf(long wanted)
    {
        if (_coordinator is not null && _batch == wanted)
        {
            return _coordinator;
        }

        _coordinator?.Tell(new SeedCoordinator.NoMoreTrials());
        _batch = wanted;
        return Context.ActorOf(_coordinatorProps);
    }

    // The first trial has its own allowance, so the limit waits for it, unless earlier runs have used the limit up.
    private void WatchTimeLimit()
    {
        var limit = workload.Problem.Options.TopTimeLimit;
        if (limit - Elapsed is not { } left || search.Finished is not null || !(HasFirstTrial || (_trialsBefore > 0 && options.Elapsed >= limit)))
        {
            return;
        }

        if (left <= TimeSpan.Zero)
        {
            End(StopReason.TimeLimit);
        }
        else
        {
            // A timer takes at most 49 days.
            SetAlarm(TimeSpan.FromMilliseconds(Math.Clamp(Math.Ceiling(left.TotalMilliseconds), 1, int.MaxValue)), new CheckTime());
        }
    }

    private void GiveUpIfUnserved()
    {
        if (!HasFirstTrial && !options.WaitsForWorkers && _poolReport.Waiting is { } reason && _clock.ElapsedWithWaiting >= workload.Problem.Options.TimeLimit)
        {
            _error = HasResult ? null : $"The time limit passed before any trial was run, so there is no result. {reason}";
            End(HasResult ? StopReason.TimeLimit : StopReason.Failed);
        }
    }

    private void End(StopReason reason)
    {
        _stopReason = reason;
        if (HasResult || !_clock.IsRunning)
        {
            Context.Stop(Self);
        }
        else
        {
            Close();
            SetAlarm(Grace, new Drained());
        }
    }

    // A restart would begin the run again; ending it keeps the best result.
    private void Abort(Exception failure)
    {
        (_stopReason, _error) = (StopReason.Failed, $"The search failed: {failure.Message}");
        Context.Stop(Self);
    }

    // In this order, so that the pool knows why the trials come back unfinished.
    private void Close()
    {
        if (!workload.Interruption.IsCancellationRequested)
        {
            pool.Tell(new CloseRun(workload));
            workload.Interrupt();
        }
    }

    // Akka's scheduler ticks too coarsely for a short time limit.
    private void SetAlarm(TimeSpan delay, object message)
    {
        var self = Self;
        _alarms.Add(new Timer(_ => self.Tell(message, ActorRefs.NoSender), null, delay, Timeout.InfiniteTimeSpan));
    }

    private void CheckpointIfDue()
    {
        if (options.OnCheckpoint is not { } write || !HasResult || !_checkpointing.IsCompleted || Elapsed - _lastCheckpoint < options.CheckpointEvery)
        {
            return;
        }

        _lastCheckpoint = Elapsed;
        var state = new RunState(search.Save(), _lastCheckpoint, _elapsedToBest);
        _checkpointing = _checkpointing.ContinueWith(_ => write(state), _background);
    }

    /// <summary>Runs after the actor has stopped, so the search is no longer shared.</summary>
    private void Conclude(TimeSpan elapsed)
    {
        try
        {
            options.OnProgress?.Invoke(new RunProgress(search.Progress(elapsed), _credits.Machines, WaitingForWorkers: false, WantsWidth: false));
            if (HasResult)
            {
                options.OnCheckpoint?.Invoke(new RunState(search.Save(), elapsed, _elapsedToBest, _stopReason ?? StopReason.Cancelled));
            }
        }
        catch (Exception failure)
        {
            _error ??= $"The last checkpoint was not saved: {failure.Message}";
        }

        try
        {
            var result = search.Result(_stopReason ?? StopReason.Cancelled, elapsed, _elapsedToBest);
            if (HasResult && _error is null)
            {
                result.Analyse(options.AnalysisThreads, stop);
            }

            outcome.SetResult(new RunOutcome(result, _credits.Machines, _error) { HasResult = HasResult });
        }
        catch (Exception failure)
        {
            outcome.SetException(failure);
        }
    }

    internal sealed record Stop(StopReason Reason);

    internal sealed record GetBest(TaskCompletionSource<SearchResult?> Reply);

    private sealed record Begin;

    private sealed record CheckTime;
}
