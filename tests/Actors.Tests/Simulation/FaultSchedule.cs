using ModCsa.Actors.Remote;
using static ModCsa.Actors.Tests.Simulation.SimulatedCluster;

namespace ModCsa.Actors.Tests.Simulation;

internal delegate Coordinator StartWork(SimulatedCluster cluster, string host, int threads, Endpoint? standbyFor);

/// <summary>One seed's story: a coordinator, its standby and some workers, and random faults during the first minute of their search or plan.</summary>
internal sealed class FaultSchedule
{
    private const double LastFault = 60;

    private readonly Random _random;
    private readonly StartWork _start;
    private readonly Process[] _workers;
    private readonly Coordinator[] _pair = new Coordinator[2];

    public FaultSchedule(int seed, Graph graph, SearchOptions options)
        : this(seed, (cluster, host, threads, standbyFor) => cluster.StartCoordinator(host, graph, options, threads, standbyFor))
    {
    }

    public FaultSchedule(int seed, StartWork start)
    {
        _random = new Random(~seed);
        _start = start;
        Cluster = new SimulatedCluster(seed);
        StartCoordinator(0, standbyFor: null);
        StartCoordinator(1, At("a"));
        _workers = [.. Enumerable.Range(0, _random.Next(1, 5)).Select(index => StartWorker($"w{index}", At("a")))];
        Cluster.Network.OnFault = Happened.Add;
        Cluster.Network.FaultRate = _random.Next(3) * _random.Next(3) * 0.002;
        for (var faults = _random.Next(9); faults > 0; faults--)
        {
            Later(LastFault * Math.Pow(_random.NextDouble(), 1.5), Strike);
        }

        Later(LastFault, () => Cluster.Network.FaultRate = 0);

        // Workers that lost their coordinator before it named its standby know no other.
        Later(5 * LastFault, () => StartWorker("late", At("a"), At("b")));
    }

    public SimulatedCluster Cluster { get; }

    public List<Coordinator> Coordinators { get; } = [];

    public List<string> Happened { get; } = [];

    /// <summary>Every living coordinator that has the search has finished it, and at least one has.</summary>
    public bool IsOver => Coordinators.Exists(one => one.HasFinished) && Array.TrueForAll(_pair, one => one.Process.IsDead || one.HasFinished || !HasSearch(one));

    private bool HasSearch(Coordinator one) =>
        !one.Takeover.IsStandingBy || Cluster.Said.FindLast(said => said.Process == one.Process.Name && said.Line.Contains("tand", StringComparison.Ordinal))
            .Line.StartsWith("Standing by", StringComparison.Ordinal);

    private void Strike()
    {
        var (worker, side, seconds, inSilence) = (_random.Next(_workers.Length), _random.Next(2), 25 * _random.NextDouble(), _random.Next(2) == 0);
        var (victim, coordinator) = (_workers[worker], _pair[side]);
        (string Kind, Process Of, Action Act)[] faults =
        [
            ("worker killed", victim, () =>
            {
                Cluster.Kill(victim, inSilence);
                Later(seconds, () => _workers[worker] = StartWorker(victim.Name, At("a"), At("b")));
            }),
            ("worker paused", victim, () => victim.PausedUntil = Cluster.Time.Elapsed + TimeSpan.FromSeconds(seconds)),
            ("worker cut off", victim, () => Cluster.Network.Cut(victim.Name, null, seconds)),
            ("coordinator killed", coordinator.Process, () =>
            {
                Cluster.Kill(coordinator.Process, inSilence);
                Later(seconds, () => Restart(side, coordinator));
            }),
            ("coordinator stopped", coordinator.Process, () =>
            {
                Cluster.Time.After(0, coordinator.Process, coordinator.Stop.Cancel);
                Later(seconds, () => Restart(side, coordinator));
            }),
            ("coordinator paused", coordinator.Process, () => coordinator.Process.PausedUntil = Cluster.Time.Elapsed + TimeSpan.FromSeconds(seconds)),
            ("coordinator cut off", coordinator.Process, () => Cluster.Network.Cut(coordinator.Process.Name, null, seconds)),
            ("coordinators cut apart", coordinator.Process, () => Cluster.Network.Cut("a", "b", 2 * seconds)),
        ];
        if (faults[_random.Next(faults.Length)] is (var kind, { IsDead: false } process, var act))
        {
            Cluster.Note($"{kind}: {process.Name}, {seconds:F1} s");
            Happened.Add(kind);
            act();
        }
    }

    private void Restart(int side, Coordinator ended)
    {
        if (!ended.Process.IsDead)
        {
            Later(1, () => Restart(side, ended));
        }
        else if (_pair[side] == ended && !Coordinators.Exists(one => one.HasFinished))
        {
            StartCoordinator(side, _pair[1 - side] is { Process.IsDead: false, Takeover.IsStandingBy: false } other ? other.Address : null);
        }
    }

    private void StartCoordinator(int side, Endpoint? standbyFor) =>
        Coordinators.Add(_pair[side] = _start(Cluster, side == 0 ? "a" : "b", threads: _random.Next(4) / 3, standbyFor));

    private Process StartWorker(string host, params Endpoint[] join) => Cluster.StartWorker(host, _random.Next(1, 3), 0.3 + (3 * _random.NextDouble()), join);

    private void Later(double seconds, Action action) => Cluster.Time.After(seconds, VirtualTime.Outside, action);
}
