using Akka.Actor;

namespace ModCsa.Actors.Pooling;

/// <summary>
/// Owns the <see cref="Schedule"/>: which machines there are, and which trials they hold. Each offered trial is answered once,
/// however many machines were lost or slow on the way. One that fails is tried again, on another machine if there is one.
/// </summary>
internal sealed class PoolActor(Func<TimeSpan>? clock = null) : UntypedActor, IWithTimers
{
    public const int MaxAttempts = 4;

    private static readonly TimeSpan SweepInterval = TimeSpan.FromMilliseconds(250);

    private readonly Schedule _schedule = new();
    private readonly Dictionary<IActorRef, Machine> _machines = [];
    private double _lastSweep;

    public ITimerScheduler Timers { get; set; } = null!;

    private double Now => (clock?.Invoke() ?? Context.System.Scheduler.HighResMonotonicClock).TotalSeconds;

    protected override void PreStart()
    {
        _lastSweep = Now;
        Timers.StartPeriodicTimer(nameof(Sweep), new Sweep(), SweepInterval);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case OfferWork offer:
                foreach (var item in offer.Items)
                {
                    _schedule.Find(item.Workload)?.Offer(item, Sender);
                }

                break;
            case OpenRun open:
                _schedule.Open(open.Workload, open.Owner, Sender);
                TellMachines(new Prepare(open.Workload));
                break;
            case CloseRun close when _schedule.Find(close.Workload) is { } share:
                share.IsClosed = true;
                TellMachines(new Retire(close.Workload));
                DropIfDrained(share);
                break;
            case MachineUp details:
                Admit(new Machine(Sender, details));
                break;
            case Sweep:
                Review();
                break;
            case ListMachines:
                Sender.Tell(_schedule.Machines.Select(machine => machine.Status).ToList());
                break;
            case var _ when _machines.TryGetValue(Sender, out var machine):
                Hear(machine, message);
                break;
        }

        var now = Now;
        while (_schedule.Next(now) is var (taker, next))
        {
            if (next.Order == 0)
            {
                _schedule.Find(next.Workload)!.Bank.Tell(new Started());
            }

            taker.Actor.Tell(next);
        }
    }

    private void Hear(Machine machine, object message)
    {
        switch (message)
        {
            case WorkDone done when _schedule.Find(done.Item.Workload) is { } share:
                Complete(machine, share, done);
                DropIfDrained(share);
                break;
            case WorkFailed failed when _schedule.Find(failed.Item.Workload) is { } share:
                if (Release(machine, share, failed.Item) is { Holders: [] } lease && !share.IsClosed)
                {
                    Retry(machine, share, lease, failed);
                }

                DropIfDrained(share);
                break;
            case Prepared prepared when _schedule.Find(prepared.Workload) is { } share:
                machine.StartServing(share);

                // A plan issues searches by the number of workers, and may be over before the next sweep.
                if (share.Workload.IsPlan)
                {
                    Report(share);
                }

                break;
            case Declined declined when _schedule.Find(declined.Workload) is { } share:
                share.Refusals[machine] = declined.Reason;
                break;
            case MachineDown:
                _machines.Remove(machine.Actor);
                _schedule.Remove(machine);
                _schedule.Shares.ToList().ForEach(DropIfDrained);
                break;
        }
    }

    private static void Complete(Machine machine, Share share, WorkDone done)
    {
        var lease = Release(machine, share, done.Item);
        if (share.IsClosed)
        {
            share.Bank.Tell(done with { Machine = machine.Address });
        }
        else if (done.IsInterrupted)
        {
            if (lease is { Holders: [] })
            {
                share.Enqueue(lease);
            }
        }
        else
        {
            share.Charge(done.Duration.TotalSeconds);
            if (lease is not null)
            {
                machine.Items++;
                machine.Trials += done is SearchesDone searches ? searches.Results.Sum(result => result.Trials) : 1;
                share.Leases.Remove(done.Item.Order);
                lease.Coordinator.Tell(done with { Machine = machine.Address });
            }
        }
    }

    private static void Retry(Machine machine, Share share, Lease lease, WorkFailed failed)
    {
        lease.FailedOn = machine;
        if (++lease.Failures < MaxAttempts)
        {
            share.Enqueue(lease);
        }
        else
        {
            share.Leases.Remove(failed.Item.Order);
            lease.Coordinator.Tell(failed with { Machine = machine.Address });
        }
    }

    /// <summary>Frees the machine's room. Returns the lease, or null when another machine has already answered.</summary>
    private static Lease? Release(Machine machine, Share share, WorkItem item)
    {
        machine.Count(share, -1);
        var lease = share.Leases.GetValueOrDefault(item.Order);
        lease?.Holders.Remove(machine);
        return lease;
    }

    private void Admit(Machine machine)
    {
        _machines.Add(machine.Actor, machine);
        _schedule.Add(machine);
        foreach (var share in _schedule.Shares)
        {
            if (!share.IsClosed)
            {
                machine.Actor.Tell(new Prepare(share.Workload));
            }
        }
    }

    private void DropIfDrained(Share share)
    {
        if (share is { IsClosed: true, Held: 0 })
        {
            _schedule.Remove(share);
            share.Bank.Tell(new Drained());
        }
    }

    private void Review()
    {
        var now = Now;
        _schedule.RepeatOverdue(now);
        foreach (var machine in _schedule.Machines)
        {
            machine.Sweep(now - _lastSweep);
        }

        _lastSweep = now;
        foreach (var share in _schedule.Shares)
        {
            Report(share);
        }
    }

    private void Report(Share share)
    {
        var serving = _schedule.Machines.Where(machine => machine.Serves(share)).ToList();
        var workers = serving.Sum(machine => machine.Workers);
        var wantsWidth = share.WantsWidth(serving.Sum(machine => machine.IdleWorkers), workers);
        var waiting = share.Refusals.Count < _schedule.Machines.Count ? null
            : share.Refusals.Values.FirstOrDefault() is { } refusal ? $"No worker can take this search. {refusal}"
            : "No worker is connected.";
        share.Bank.Tell(new PoolReport(waiting, wantsWidth, workers));
    }

    private void TellMachines(object message)
    {
        foreach (var machine in _schedule.Machines)
        {
            machine.Actor.Tell(message);
        }
    }

    /// <summary>Repeats overdue trials and reports to every run.</summary>
    internal sealed record Sweep;
}
