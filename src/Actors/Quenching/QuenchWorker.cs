using Akka.Actor;
using ModCsa.Actors.Pooling;
using ModCsa.Bounds;
using ModCsa.Kernel;
using ModCsa.Plans;
using ModCsa.Searching;

namespace ModCsa.Actors.Quenching;

/// <summary>Owns one thread's scratch memory for each run, and runs trials, whole searches and proofs' branches on it. A restart discards the scratch.</summary>
internal sealed class QuenchWorker(TrialQueue queue, ThreadBudget threads, IActorRef client) : UntypedActor
{
    /// <summary>Makes a worker look for a trial. Each worker either has one of these in its mailbox or is idle in the queue.</summary>
    public static readonly object Pull = new();

    private readonly Dictionary<Workload, RunTrial> _runners = [];
    private readonly Dictionary<Workload, BranchSolver> _solvers = [];
    private WorkItem? _current;

    private static TimeSpan Now => Context.System.Scheduler.HighResMonotonicClock;

    protected override void PreStart() => Self.Tell(Pull);

    protected override void PreRestart(Exception reason, object message)
    {
        if (_current is not null)
        {
            client.Tell(new WorkFailed(_current, reason.Message), Context.Parent);
        }
    }

    protected override void OnReceive(object message)
    {
        if (message is Retire retire)
        {
            _runners.Remove(retire.Workload);
            _solvers.Remove(retire.Workload);
        }
        else if ((_current = queue.Take(Self)) is not null)
        {
            WorkDone done = _current switch
            {
                Assignment trial => Run(trial),
                SearchesAssignment searches => Run(searches),
                _ => Solve((BranchAssignment)_current),
            };
            client.Tell(done, Context.Parent);
            _current = null;
            Self.Tell(Pull);
        }
    }

    private TrialDone Run(Assignment assignment)
    {
        var (workload, trial, _) = assignment;
        if (workload.Interruption.IsCancellationRequested)
        {
            return new TrialDone(assignment, new TrialResult(trial.Number, null, 0, 0, Interrupted: true), TimeSpan.Zero);
        }

        var started = Now;
        if (!_runners.TryGetValue(workload, out var run))
        {
            _runners.Add(workload, run = workload.CreateRunner());
        }

        if (assignment.Allowance is not { } allowance)
        {
            return new TrialDone(assignment, threads.Run(() => run(trial, workload.Interruption)), Now - started);
        }

        using var timer = new CancellationTokenSource(allowance);
        using var interruption = CancellationTokenSource.CreateLinkedTokenSource(workload.Interruption, timer.Token);
        var result = threads.Run(() => run(trial, interruption.Token));

        // A timer may fire a tick early, and the duration must show that the allowance was used up.
        var duration = Now - started;
        return new TrialDone(assignment, result, timer.IsCancellationRequested && duration < allowance ? allowance : duration);
    }

    private SearchesDone Run(SearchesAssignment assignment)
    {
        var started = Now;
        var results = threads.Run(() => assignment.Searches.Select(search => StartedSearch.RunWhole(search, assignment.Workload.Interruption)).ToList());
        return new SearchesDone(assignment, results, Now - started);
    }

    private BranchDone Solve(BranchAssignment branch)
    {
        var (workload, request, _) = branch;
        if (workload.Interruption.IsCancellationRequested)
        {
            return new BranchDone(branch, null, TimeSpan.Zero);
        }

        var started = Now;
        if (!_solvers.TryGetValue(workload, out var solver))
        {
            _solvers.Add(workload, solver = new BranchSolver(workload.Problem.Graph, workload.Problem.Options));
        }

        var reply = solver.Solve(request, workload.Interruption);
        return new BranchDone(branch, reply, Now - started);
    }
}
