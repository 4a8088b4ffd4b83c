using Akka.Actor;
using ModCsa.Actors.Pooling;
using ModCsa.Bounds;

namespace ModCsa.Actors.Proving;

/// <summary>Solves a proof's branches on the engine's workers, here and on other machines. Disposing it interrupts those that are running.</summary>
internal sealed class BranchPool : IBranchPool, IDisposable
{
    private readonly IActorRef _keeper;
    private readonly TaskCompletionSource<byte[]> _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile int _workers;

    /// <param name="localWorkers">Stands for the number of workers until the pool's first report.</param>
    public BranchPool(ActorSystem system, string dispatcher, IActorRef pool, OpenRun run, int localWorkers)
    {
        _workers = localWorkers;
        _keeper = system.ActorOf(Producer.Of(() => new Keeper(this, pool, run)).WithDispatcher(dispatcher));
    }

    public int Workers => _workers;

    public Task<byte[]> SolveAsync(byte[] request)
    {
        var solve = new Solve(request, new TaskCompletionSource<byte[]>(TaskCreationOptions.RunContinuationsAsynchronously));
        _keeper.Tell(solve, ActorRefs.NoSender);
        return Task.WhenAny(solve.Reply.Task, _closed.Task).Unwrap();
    }

    public void Dispose() => _keeper.Tell(PoisonPill.Instance, ActorRefs.NoSender);

    private sealed record Solve(byte[] Request, TaskCompletionSource<byte[]> Reply);

    /// <summary>Owns the branches that the pool owes an answer for.</summary>
    private sealed class Keeper(BranchPool branches, IActorRef pool, OpenRun run) : UntypedActor
    {
        private readonly Dictionary<long, Solve> _pending = [];
        private long _issued;

        protected override void PreStart() => pool.Tell(run);

        protected override void PostStop()
        {
            pool.Tell(new CloseRun(run.Workload));
            run.Workload.Interrupt();
            branches._closed.TrySetCanceled();
        }

        protected override void OnReceive(object message)
        {
            switch (message)
            {
                case Solve solve:
                    _pending.Add(_issued, solve);
                    pool.Tell(new OfferWork([new BranchAssignment(run.Workload, solve.Request, _issued++)]));
                    break;
                case BranchDone done when _pending.Remove(done.Item.Order, out var solved):
                    solved.Reply.SetResult(done.Reply!);
                    break;
                case WorkFailed failed when _pending.Remove(failed.Item.Order, out var unsolved):
                    var fault = $"A branch failed {PoolActor.MaxAttempts} times, last on {failed.Machine}: {failed.Error}";
                    unsolved.Reply.SetException(new InvalidOperationException(fault));
                    break;
                case PoolReport report:
                    branches._workers = report.Workers;
                    break;
            }
        }
    }
}
