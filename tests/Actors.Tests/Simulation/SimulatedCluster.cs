using Akka.Actor;
using Akka.Event;
using ModCsa.Actors.Planning;
using ModCsa.Actors.Remote;
using ModCsa.Actors.Takeovers;
using ModCsa.Actors.Wire;
using ModCsa.Formats.Checkpoints;
using ModCsa.Plans;

namespace ModCsa.Actors.Tests.Simulation;

/// <summary>One command with <c>--listen</c>, which runs a search or a plan.</summary>
internal sealed record Coordinator(Process Process, Endpoint Address, Takeover Takeover, CancellationTokenSource Stop, Task Outcome)
{
    public ChainedPlan? Plan { get; init; }

    public RunOutcome Ended => ((Task<RunOutcome>)Outcome).Result;

    public bool HasFinished => Outcome.IsCompletedSuccessfully
        && Outcome is Task<RunOutcome> { Result.Result.StopReason: not StopReason.Cancelled } or Task<PlanEnd> { Result.IsComplete: true };

    public bool HasFailed => Outcome.IsFaulted
        || (Outcome.IsCompletedSuccessfully && Outcome is Task<RunOutcome> { Result.Error: not null } or Task<PlanEnd> { Result.Error: not null });
}

/// <summary>Coordinators, standbys and workers made of the product's own actors, on a simulated network and in virtual time.</summary>
internal sealed class SimulatedCluster
{
    private static readonly ClusterOptions Options = new() { Insecure = true };

    private readonly ActorSystem _system;
    private int _lastPort = 40_000;

    public SimulatedCluster(int seed)
    {
        _system = VirtualTime.CreateSystem(seed);
        Time = (VirtualTime)_system.Scheduler;
        Network = new SimulatedNetwork(Time, new Random(seed));
        _system.EventStream.Subscribe(new Recorder(error => Faults.Add($"{error}")), typeof(Error));
    }

    public VirtualTime Time { get; }

    public SimulatedNetwork Network { get; }

    /// <summary>What the processes told their users.</summary>
    public List<(double Seconds, string Process, string Line)> Said { get; } = [];

    /// <summary>Failures of actors, of which there must be none.</summary>
    public List<string> Faults { get; } = [];

    public string Story => string.Concat(Said.Select(said => $"\n{said.Seconds,8:F3} {said.Process}: {Flags.Of(said.Line)}"));

    public static Endpoint At(string host) => new(host, 7700);

    public void Note(string line) => Said.Add((Time.Elapsed.TotalSeconds, Time.Current.Name, line));

    public void RunUntil(Func<bool> condition) => Assert.True(Time.RunUntil(condition, TimeSpan.FromMinutes(20)), $"It never came to that:{Story}");

    /// <summary>Returns when it was said.</summary>
    public double RunUntilSaid(string process, string fragment)
    {
        var from = Said.Count;
        RunUntil(() => Said.Skip(from).Any(said => said.Process == process && said.Line.Contains(fragment, StringComparison.Ordinal)));
        return Time.Elapsed.TotalSeconds;
    }

    public Process StartWorker(string host, int threads, double secondsPerTrial, params Endpoint[] join)
    {
        var process = new Process(host, secondsPerTrial);
        var notices = new Notices(Note);
        Time.After(0, process, () => Call(new KnownCoordinators(join, Options, notices), Worker.RoleOf(threads, Protocol.Current, notices), notices, new()));
        return process;
    }

    public Coordinator StartCoordinator(string host, Graph graph, SearchOptions options, int threads = 0, Endpoint? standbyFor = null) =>
        StartCoordinator(host, threads, standbyFor, (engine, stop) => ResumableSearch.Open(graph, options).Start(engine, TimeSpan.FromSeconds(2), null, stop).Outcome);

    public Coordinator StartCoordinator(string host, ChainedPlan plan, int threads = 0, Endpoint? standbyFor = null)
    {
        var options = new PlanOptions { Journal = PlanJournal.In(new MemoryStream(), Assert.Fail) };
        return StartCoordinator(host, threads, standbyFor, (engine, stop) => plan.Start(engine, options, stop)) with { Plan = plan };
    }

    public void Kill(Process process, bool inSilence)
    {
        process.IsDead = true;
        Network.Close(process, inSilence);
    }

    private Coordinator StartCoordinator(string host, int threads, Endpoint? standbyFor, Func<Engine, CancellationToken, Task> start)
    {
        var (process, notices, stop) = (new Process(host, 1), new Notices(Note), new CancellationTokenSource());
        return Time.Within(process, () =>
        {
            var engine = new Engine(_system, ownsSystem: false, threads);
            var takeover = engine.Takeover = new Takeover(_system, standbyFor, Follow, notices);
            var port = Network.Open(At(host));
            var gateway = _system.ActorOf(Producer.Of(() => new Gateway(port, Protocol.Current, engine.Pool, takeover, notices)));
            var outcome = start(engine, stop.Token);
            Then(outcome, () => Then(takeover.FlushAsync(), () =>
            {
                _system.Stop(gateway);
                Time.After(0.3, process, () => Kill(process, inSilence: false));
            }));
            return new Coordinator(process, At(host), takeover, stop, outcome);
        });

        Task Follow(IActorRef standby, CancellationToken _)
        {
            var refusal = new TaskCompletionSource();
            Call(new KnownCoordinators([standbyFor!], Options, notices), StandbySession.RoleOf(standby, At(host), Protocol.Current), notices, refusal);
            return refusal.Task;
        }
    }

    // What ClusterClient does with an ActorSystem for each incarnation.
    private void Call(KnownCoordinators known, Role role, Notices notices, TaskCompletionSource refusal)
    {
        var port = Network.Open(new Endpoint(Time.Current.Name, role.IsStandby ? ++_lastPort : 1));
        var ended = new TaskCompletionSource<Parting>();
        var agent = _system.ActorOf(Producer.Of(() => new ClientActor(port, role, known, notices, ended)));
        Then(ended.Task, () =>
        {
            var parting = ended.Task.Result;
            Note($"parted: {parting.Reason}");
            _system.Stop(agent);
            Network.Close(port, inSilence: false);
            if (parting.Refused)
            {
                refusal.SetException(new InputException(parting.Reason));
                return;
            }

            known.After(parting);
            Time.After(1, Time.Current, () => Call(known, role, notices, refusal));
        });
    }

    private void Then(Task task, Action action) =>
        task.ContinueWith(_ => Time.After(0, Time.Current, action), Threads.Of(_system).Background);

    private sealed class Recorder(Action<object> record) : MinimalActorRef
    {
        public override ActorPath Path { get; } = new RootActorPath(Address.AllSystems) / "recorder";

        public override IActorRefProvider Provider => throw new NotSupportedException();

        protected override void TellInternal(object message, IActorRef sender) => record(message);
    }
}
