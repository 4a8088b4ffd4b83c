using Akka.Actor;

namespace ModCsa.Actors.Pooling;

/// <summary>The pool's account of one machine: which runs it is prepared for, and how many trials of each it holds.</summary>
internal sealed class Machine(IActorRef actor, MachineUp details)
{
    private readonly Dictionary<Share, int> _held = [];
    private readonly double _cover = details.Cover.TotalSeconds;
    private long _trialsAtLastSweep;
    private double _trialsPerSecond;

    public IActorRef Actor => actor;

    public string Address => details.Address;

    public int Workers => details.Workers;

    /// <summary>Trials running or waiting here.</summary>
    public int Held { get; private set; }

    public long Trials { get; set; }

    public long Items { get; set; }

    public int IdleWorkers => Math.Max(0, Workers - Held);

    public MachineStatus Status => new(Address, Workers, Trials, _trialsPerSecond, Items);

    public bool Serves(Share share) => _held.ContainsKey(share);

    public void StartServing(Share share) => _held.TryAdd(share, 0);

    public void StopServing(Share share) => _held.Remove(share);

    /// <summary>Adds to the trials held of one run, or takes from them.</summary>
    public void Count(Share share, int change)
    {
        _held[share] += change;
        Held += change;
        share.Held += change;
    }

    public int HeldOf(Share share) => _held.GetValueOrDefault(share);

    /// <summary>The seconds within which a trial of this run should be back: its own time, and the wait that we plan for it.</summary>
    public double Turnaround(Share share) => share.Cost + _cover;

    /// <summary>Whether a trial of <paramref name="other"/> would hold up one of <paramref name="share"/> far beyond its turnaround.</summary>
    public bool Dwarfs(Share other, Share share) => other.Cost > 4 * Turnaround(share);

    /// <summary>The workers that are not taken by trials that dwarf this run's.</summary>
    public int WorkersOpenTo(Share share) => Survey(share).Open;

    /// <summary>Whether a trial would start at once, or after no more waiting than hides the round trip to the pool.</summary>
    public bool HasRoomFor(Share share)
    {
        if (Held < Workers)
        {
            return true;
        }

        var (open, seconds) = Survey(share);
        return seconds < open * Turnaround(share);
    }

    public void Sweep(double seconds)
    {
        const double Memory = 2;
        _trialsPerSecond += (Trials - _trialsAtLastSweep - (_trialsPerSecond * seconds)) / (Memory + seconds);
        _trialsAtLastSweep = Trials;
    }

    private (int Open, double Seconds) Survey(Share share)
    {
        var (open, seconds) = (Workers, 0.0);
        foreach (var (other, count) in _held)
        {
            if (Dwarfs(other, share))
            {
                open -= count;
            }
            else
            {
                seconds += count * other.Cost;
            }
        }

        return (open, seconds);
    }
}
