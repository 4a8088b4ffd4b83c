using Akka.Actor;

namespace ModCsa.Actors.Pooling;

/// <summary>A trial that the pool owes a result for.</summary>
internal sealed class Lease(WorkItem item, IActorRef coordinator)
{
    public WorkItem Item => item;

    public IActorRef Coordinator => coordinator;

    /// <summary>The machines that have it now: more than one when the first was slow.</summary>
    public List<Machine> Holders { get; } = new(1);

    /// <summary>The machine on which it last failed, which is passed over while there is another.</summary>
    public Machine? FailedOn { get; set; }

    public int Failures { get; set; }

    public double HandedOutAt { get; set; }

    public bool IsWaiting { get; set; }
}

/// <summary>The pool's account of one person's runs together.</summary>
internal sealed class Owner(string name, double alreadyServed)
{
    public string Name => name;

    /// <summary>Worker seconds used or promised. The owner with the fewest goes first.</summary>
    public double Served { get; set; } = alreadyServed;
}

/// <summary>The pool's account of one run: its waiting trials, and the worker time it has had.</summary>
internal sealed class Share(Workload workload, Owner owner, IActorRef bank, double alreadyServed)
{
    private const double FirstGuessSecondsPerEdge = 2e-7;

    // Long, so that a machine gets no more whole searches than it has workers for until their time is known.
    private const double FirstGuessForPlans = 0.1;

    private readonly PriorityQueue<Lease, long> _waiting = new();
    private double _spent = alreadyServed;
    private long _measured;
    private long _nextOrder;
    private int _width;
    private double _idleShare;

    public Workload Workload => workload;

    public Owner Owner => owner;

    public IActorRef Bank => bank;

    /// <summary>The machines that sit this run out, and why.</summary>
    public Dictionary<Machine, string> Refusals { get; } = [];

    public Dictionary<long, Lease> Leases { get; } = [];

    /// <summary>The expected seconds for one trial.</summary>
    public double Cost { get; private set; } = workload.IsPlan ? FirstGuessForPlans : (workload.Problem.Graph.EdgeCount + 1) * FirstGuessSecondsPerEdge;

    /// <summary>Trials on machines, counting each copy.</summary>
    public int Held
    {
        get;
        set
        {
            owner.Served += (value - field) * Cost;
            field = value;
        }
    }

    /// <summary>Worker seconds used or promised. Of one owner's runs, that with the fewest goes first.</summary>
    public double Served => _spent + (Held * Cost);

    /// <summary>The machine that took its latest trial.</summary>
    public Machine? Home { get; set; }

    public bool IsClosed { get; set; }

    /// <summary>The waiting trial to hand out next, unless an earlier one is still on its way to the pool.</summary>
    public Lease? Next
    {
        get
        {
            while (!IsClosed && _waiting.TryPeek(out var lease, out var order))
            {
                if (Leases.ContainsKey(order))
                {
                    return order <= _nextOrder ? lease : null;
                }

                _waiting.Dequeue();
            }

            return null;
        }
    }

    public void Offer(WorkItem item, IActorRef coordinator)
    {
        var lease = new Lease(item, coordinator);
        Leases.Add(item.Order, lease);
        _width = Math.Max(_width, Leases.Count);
        Enqueue(lease);
    }

    public void Enqueue(Lease lease)
    {
        if (!lease.IsWaiting)
        {
            lease.IsWaiting = true;
            _waiting.Enqueue(lease, lease.Item.Order);
        }
    }

    /// <summary>Moves <see cref="Next"/> to a machine.</summary>
    public WorkItem HandOut(Machine machine, double now)
    {
        var lease = _waiting.Dequeue();
        lease.IsWaiting = false;
        lease.HandedOutAt = now;
        lease.Holders.Add(machine);
        _nextOrder = Math.Max(_nextOrder, lease.Item.Order + 1);
        machine.Count(this, +1);

        // A plan may wait for a search that it has spread, so no worker is kept clear for it.
        Home = workload.IsPlan ? null : machine;
        return lease.Item;
    }

    public void Charge(double seconds)
    {
        const int Memory = 16;
        var before = Served;
        _spent += seconds;
        Cost += (Math.Max(seconds, 1e-6) - Cost) / Math.Min(++_measured, Memory);
        owner.Served += Served - before;
    }

    /// <summary>Takes one sample of idleness, and tells whether a wider search would cure it.</summary>
    public bool WantsWidth(int idleWorkers, int workers)
    {
        _idleShare += (((double)idleWorkers / Math.Max(workers, 1)) - _idleShare) / 16;
        return _idleShare > 0.2 && 2 * workers > _width;
    }
}
