using Akka.Actor;
using ModCsa.Actors.Pooling;
using ModCsa.Plans;
using ModCsa.Searching;

namespace ModCsa.Actors.Planning;

/// <summary>What a plan needs of its engine.</summary>
/// <param name="Workers">The threads that run trials in this process.</param>
/// <param name="IsAlone">Whether no other machine can take part.</param>
/// <param name="Spread">Gives a search to a <c>BankActor</c>.</param>
internal sealed record PlanMeans(IActorRef Pool, int Workers, bool IsAlone, Func<Search, RunOptions, SearchRun> Spread);

/// <summary>
/// Owns one plan. Its small searches go to the pool whole, many to a message. A large or lone one gets a <c>BankActor</c>, which
/// spreads its trials. The plan and its journal may block, so this actor does not share a thread with the other coordination.
/// </summary>
internal sealed class PlanActor(Plan plan, PlanOptions options, PlanMeans means, TaskCompletionSource<PlanEnd> end, CancellationToken stop)
    : UntypedActor, IWithTimers
{
    // A search of the default width keeps about this many busy, so a larger cluster runs several large ones at once.
    private const int WorkersPerLargeSearch = 16;

    /// <summary>How long a plan that is cut short waits for what its interrupted searches had found.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly Workload _workload = Workload.ForPlan();
    private readonly PlanWindow _window = new(plan, options.Journal);
    private readonly SearchGroups _groups = new();
    private readonly Dictionary<long, List<IssuedSearch>> _offered = [];
    private readonly Queue<IssuedSearch> _toSpread = new();
    private readonly Dictionary<IssuedSearch, SearchRun> _spread = [];
    private readonly TimeSpan _started = Now;
    private CancellationTokenRegistration _onStop;
    private PoolReport _poolReport = new(Waiting: null, WantsWidth: false, means.Workers);
    private volatile SearchProgress? _searchProgress;
    private long _nextOrder;
    private bool _isAdvancing;
    private bool _isDrained;
    private StopReason? _stopReason;
    private string? _error;

    public ITimerScheduler Timers { get; set; } = null!;

    private static TimeSpan Now => Context.System.Scheduler.HighResMonotonicClock;

    private int Workers => Math.Max(1, _poolReport.Workers);

    private PlanProgress Progress => _window.Progress(Now - _started) with { Search = _searchProgress, Waiting = _poolReport.Waiting };

    protected override void PreStart()
    {
        var self = Self;
        _onStop = stop.Register(() => self.Tell(new Stop(StopReason.Cancelled), ActorRefs.NoSender));
        if (plan.TimeLimit is { } limit)
        {
            Timers.StartSingleTimer(nameof(Plan.TimeLimit), new Stop(StopReason.TimeLimit), limit);
        }

        means.Pool.Tell(new OpenRun(_workload, options.Owner ?? ""));
        AdvanceSoon();
    }

    // Every way of ending comes through here, the end of the ActorSystem included.
    protected override void PostStop()
    {
        _onStop.Dispose();
        Interrupt();
        end.TrySetResult(new PlanEnd(StopReason.Cancelled, Progress));
    }

    protected override void OnReceive(object message)
    {
        try
        {
            Handle(message);
            if (_stopReason is not null && _spread.Count == 0 && (_isDrained || _offered.Count == 0))
            {
                Conclude(_stopReason.Value);
            }
        }
        catch (Exception failure)
        {
            Interrupt();
            options.OnSaved?.Invoke(StopReason.Failed);
            end.TrySetException(failure);
            Context.Stop(Self);
        }
    }

    private void Handle(object message)
    {
        switch (message)
        {
            case SearchesDone done when _offered.Remove(done.Item.Order, out var group):
                _groups.Learn(group, done.Duration);
                foreach (var (issued, result) in group.Zip(done.Results))
                {
                    _window.Finish(issued, result);
                }

                AdvanceSoon();
                break;
            case Ended ended:
                Finish(ended);
                AdvanceSoon();
                break;
            case Unfinished unfinished:
                _window.Save(unfinished.Search, unfinished.State);
                break;
            case Advance when _stopReason is null:
                _isAdvancing = false;
                IssueMore();
                break;
            case PoolReport report when _stopReason is null:
                _poolReport = report;
                options.OnProgress?.Invoke(Progress);
                AdvanceSoon();
                break;
            case LookAgain:
                _window.LookAgain();
                _spread.Where(entry => entry.Key.Result is not null).ToList().ForEach(entry => entry.Value.Stop());
                AdvanceSoon();
                break;
            case WorkFailed failed:
                End(StopReason.Failed, $"A search failed {PoolActor.MaxAttempts} times, last on {failed.Machine}: {failed.Error}");
                break;
            case Stop request:
                End(request.Reason);
                break;
            case Drained:
                _isDrained = true;
                break;
        }
    }

    // Through the mailbox, so that results which have arrived meanwhile are taken in one step, and a stop is not kept waiting.
    private void AdvanceSoon()
    {
        if (!_isAdvancing)
        {
            _isAdvancing = true;
            Self.Tell(new Advance());
        }
    }

    private void IssueMore()
    {
        var full = new List<List<IssuedSearch>?>();
        var mostLarge = Math.Max(1, Workers / WorkersPerLargeSearch);
        foreach (var issued in _window.Advance(Workers * _groups.SearchesPerWorker, Workers, mostLarge))
        {
            if (_window.Spreads(issued))
            {
                _toSpread.Enqueue(issued);
            }
            else
            {
                full.Add(_groups.Add(issued));
            }
        }

        // A group that is not full waits to be filled, unless a worker would be idle for it.
        if (_window.IsDry || _toSpread.Count > 0 || (!_window.CanAdvance && _offered.Count < 2 * Workers))
        {
            full.Add(_groups.TakeRest());
        }

        Offer(full.OfType<List<IssuedSearch>>());
        while (_toSpread.TryPeek(out var next) && !(next.Search.RunsAlone && _window.Running > 1))
        {
            Spread(_toSpread.Dequeue());
        }

        options.OnSaved?.Invoke(null);
        if (_window.IsComplete)
        {
            End(StopReason.Converged);
            _isDrained = true;
        }
        else if (_window.CanAdvance)
        {
            AdvanceSoon();
        }
    }

    private void Offer(IEnumerable<List<IssuedSearch>> groups)
    {
        var items = new List<WorkItem>();
        foreach (var group in groups)
        {
            _offered.Add(_nextOrder, group);
            items.Add(new SearchesAssignment(_workload, group.ConvertAll(issued => issued.Search), _nextOrder++));
        }

        if (items.Count > 0)
        {
            means.Pool.Tell(new OfferWork(items));
        }
    }

    private void Spread(IssuedSearch issued)
    {
        if (issued.Result is not null)
        {
            return;
        }

        StartedSearch started;
        try
        {
            var hasProcess = means.IsAlone && _window.Running == 1 && options.Owner is null;
            started = new StartedSearch(issued.Search, means.Workers, hasProcess, issued.Earlier);
        }
        catch (InputException refusal)
        {
            _window.Finish(issued, new PlannedResult { Refusal = refusal });
            return;
        }

        var self = Self;
        var run = _spread[issued] = means.Spread(started.Search, new RunOptions
        {
            Owner = options.Owner ?? "",
            WaitsForWorkers = options.Owner is not null,
            Elapsed = started.Elapsed,
            ElapsedToBest = started.ElapsedToBest,
            OnProgress = progress => _searchProgress = progress.Search,
            OnCheckpoint = options.Journal is null ? null : Save,
            CheckpointEvery = StartedSearch.SaveEvery,
        });
        run.Outcome.ContinueWith(outcome => self.Tell(new Ended(issued, started, outcome), ActorRefs.NoSender), Threads.Of(Context.System).Background);

        void Save(RunState state)
        {
            if (state.Ending is null && started.StateToSave(() => state.Search, state.Elapsed, state.ElapsedToBest) is { } unfinished)
            {
                self.Tell(new Unfinished(issued, unfinished), ActorRefs.NoSender);
            }
        }
    }

    private void Finish(Ended ended)
    {
        _spread.Remove(ended.Search);
        _searchProgress = null;
        var outcome = ended.Outcome.GetAwaiter().GetResult();
        var isWanted = ended.Search.Result is null;
        _window.Finish(ended.Search, outcome.HasResult ? ended.Started.ResultOf(outcome.Result, mayResume: true) : PlannedResult.NotRun);

        // The search may hear of an interruption before this actor does.
        if (isWanted && (outcome.Error is not null || ended.Search.Result!.IsCutShort))
        {
            End(outcome.Error is null ? StopReason.Cancelled : StopReason.Failed, outcome.Error);
        }
    }

    private void End(StopReason reason, string? error = null)
    {
        if (_stopReason is null)
        {
            _stopReason = reason;
            _error = error;
            Interrupt();
            Timers.StartSingleTimer(nameof(Grace), new Drained(), Grace);
        }
    }

    // In this order, so that the pool knows why the searches come back unfinished.
    private void Interrupt()
    {
        if (!_workload.Interruption.IsCancellationRequested)
        {
            means.Pool.Tell(new CloseRun(_workload));
            _workload.Interrupt();
            _spread.Values.ToList().ForEach(run => run.Stop());
        }
    }

    private void Conclude(StopReason reason)
    {
        _window.Close();
        options.OnSaved?.Invoke(reason);
        options.OnProgress?.Invoke(Progress);
        end.TrySetResult(new PlanEnd(reason, Progress, _error));
        Context.Stop(Self);
    }

    /// <summary>Another coordinator has added results to the journal.</summary>
    internal sealed record LookAgain;

    private sealed record Stop(StopReason Reason);

    private sealed record Advance;

    private sealed record Ended(IssuedSearch Search, StartedSearch Started, Task<RunOutcome> Outcome);

    private sealed record Unfinished(IssuedSearch Search, PlannedResult State);
}
