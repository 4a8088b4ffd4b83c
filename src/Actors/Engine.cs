using Akka.Actor;
using Microsoft.Extensions.Logging;
using ModCsa.Actors.Planning;
using ModCsa.Actors.Pooling;
using ModCsa.Actors.Proving;
using ModCsa.Actors.Quenching;
using ModCsa.Actors.Remote;
using ModCsa.Actors.Searching;
using ModCsa.Actors.Takeovers;
using ModCsa.Plans;
using ModCsa.Searching;

namespace ModCsa.Actors;

internal sealed record EngineOptions
{
    /// <summary>Threads that run trials in this process.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>Where to listen for other machines' workers. Without it no port is opened.</summary>
    public ClusterOptions? Cluster { get; init; }

    /// <summary>Takes one plain line at a time about workers that come, go or are refused.</summary>
    public Action<string> Notice { get; init; } = _ => { };

    /// <summary>Where Akka's own log goes, that of an attached system and that of the cluster. Without it there is none.</summary>
    public ILoggerFactory? Logs { get; init; }
}

/// <summary>
/// Runs any number of searches and plans on one pool of workers. The searches live in a local ActorSystem; remoting has a second one,
/// which can die and be replaced without their noticing more than lost workers.
/// </summary>
internal sealed class Engine : IAsyncDisposable
{
    public const string LocalAddress = Formats.Writers.RunResult.LocalAddress;

    /// <summary>The most workers that one machine may have.</summary>
    public const int MaxWorkers = 4096;

    // A plan may block while it reads or writes files. Threads are only started for as many as do.
    private const int PlanThreads = 64;

    private static Task<ActorSystem>? _warming;

    private readonly ActorSystem _system;
    private readonly bool _ownsSystem;
    private readonly int _workers;
    private readonly string _coordination;
    private readonly Lazy<string> _planning;
    private readonly IActorRef? _supervisor;
    private Listener? _listener;

    /// <summary>An engine that does not listen. With no workers, it waits for machines to announce themselves to <see cref="Pool"/>.</summary>
    public Engine(ActorSystem system, bool ownsSystem, int workers)
    {
        _system = system;
        _ownsSystem = ownsSystem;
        _workers = workers;

        // One thread for all coordination makes a trial cost one wake-up, however many actors its result passes through.
        _coordination = Threads.Of(system).Dedicate(system, "coordination", 1);
        _planning = new(() => Threads.Of(system).Dedicate(system, "planning", PlanThreads));
        Pool = system.ActorOf(Producer.Of(() => new PoolActor()).WithDispatcher(_coordination));
        if (workers > 0)
        {
            _supervisor = system.ActorOf(Producer.Of(() => new QuenchSupervisor(workers, Pool)).WithDispatcher(_coordination));
            Pool.Tell(new MachineUp(LocalAddress, workers, TimeSpan.FromMilliseconds(10)), _supervisor);
        }
    }

    /// <summary>The threads that run trials in this process.</summary>
    public int Workers => _workers;

    /// <summary>Where machines announce themselves with <see cref="MachineUp"/>.</summary>
    public IActorRef Pool { get; }

    /// <summary>The cluster's side, while the engine listens for workers.</summary>
    public Listener? Listener => _listener;

    /// <summary>Present where the engine runs one search or one plan only, which can have a standby or be one.</summary>
    public Takeover? Takeover { get; set; }

    /// <summary>
    /// Starts the embedded ActorSystem in the background, for the next <see cref="StartAsync"/> to take over.
    /// It is for the first line of a short-lived process, since it also switches run-time code generation off.
    /// </summary>
    public static void Warm()
    {
        // Otherwise Akka compiles regular expressions and constructors that it uses only a few times.
        AppContext.SetSwitch("System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported", false);
        _warming ??= CreateSystemAsync();
    }

    /// <summary>Starts an engine on an embedded ActorSystem, in the background.</summary>
    public static async Task<Engine> StartAsync(EngineOptions options)
    {
        Check(options);
        var system = await (Interlocked.Exchange(ref _warming, null) ?? CreateSystemAsync());
        return await new Engine(system, ownsSystem: true, options.Workers).ListenAsync(options);
    }

    /// <summary>Starts an engine on someone else's local ActorSystem.</summary>
    public static async Task<Engine> AttachAsync(ActorSystem system, EngineOptions options)
    {
        Check(options);
        if (options.Logs is { } logs)
        {
            AkkaLog.Attach(system, logs);
        }

        return await new Engine(system, ownsSystem: false, options.Workers).ListenAsync(options);
    }

    public SearchRun Run(Problem problem, Search search, RunOptions options, CancellationToken stop = default) =>
        Run(new Workload(problem), search, options, stop);

    public SearchRun Run(Workload workload, Search search, RunOptions options, CancellationToken stop = default)
    {
        var outcome = new TaskCompletionSource<RunOutcome>(TaskCreationOptions.RunContinuationsAsynchronously);
        options = options with { AnalysisThreads = Math.Max(1, _workers) };
        var bank = _system.ActorOf(Producer.Of(() => new BankActor(workload, search, options, Pool, outcome, stop)).WithDispatcher(_coordination));
        return new SearchRun(bank, outcome.Task);
    }

    public PlanRun Run(Plan plan, PlanOptions options, CancellationToken stop = default)
    {
        var end = new TaskCompletionSource<PlanEnd>(TaskCreationOptions.RunContinuationsAsynchronously);
        var means = new PlanMeans(Pool, _workers, IsAlone: _listener is null, (search, run) => Run(search.Problem, search, run, stop));
        var driver = _system.ActorOf(Producer.Of(() => new PlanActor(plan, options, means, end, stop)).WithDispatcher(_planning.Value));
        return new PlanRun(driver, end.Task);
    }

    /// <summary>Lends the workers to a proof about the problem's graph.</summary>
    /// <param name="owner">As in <see cref="RunOptions.Owner"/>.</param>
    public BranchPool OpenBranches(Problem problem, string owner = "") => new(_system, _coordination, Pool, new OpenRun(new Workload(problem), owner), _workers);

    public Task<IReadOnlyList<MachineStatus>> MachinesAsync() => Pool.Ask<IReadOnlyList<MachineStatus>>(new ListMachines(), TimeSpan.FromSeconds(30));

    /// <summary>Waits until its standbys have the last checkpoint, sends remote workers away, and lets the rest wind down in the background.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _listener, null) is { } listening)
        {
            await (Takeover?.DisposeAsync() ?? ValueTask.CompletedTask);
            await listening.DisposeAsync();
        }

        if (_ownsSystem)
        {
            // Not at once: a process that is about to exit has better use for the time.
            _ = Task.Delay(500).ContinueWith(_ => _system.Terminate(), TaskScheduler.Default);
        }
        else
        {
            Pool.Tell(PoisonPill.Instance);
            _supervisor?.Tell(PoisonPill.Instance);
        }
    }

    private static Task<ActorSystem> CreateSystemAsync() => Task.Factory.StartNew(
        () => ActorSystem.Create("modcsa", AkkaSettings.Config), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static void Check(EngineOptions options)
    {
        if (options.Workers is < 0 or > MaxWorkers)
        {
            throw new InputException($"{Mention.Of("workers")} must be from 0 to {MaxWorkers}, not {options.Workers}.");
        }

        if (options is { Workers: 0, Cluster: null })
        {
            throw new InputException($"{Mention.Of("workers", "0")} leaves the computing to other machines, so it needs {Mention.Of("listen", "HOST:PORT")}.");
        }
    }

    private async Task<Engine> ListenAsync(EngineOptions options)
    {
        try
        {
            if (options.Cluster is not null)
            {
                await ListenAsync(options.Cluster, options);
            }

            return this;
        }
        catch
        {
            await DisposeAsync();
            throw;
        }
    }

    private async Task ListenAsync(ClusterOptions cluster, EngineOptions options)
    {
        var notices = new Notices(options.Notice);
        cluster = cluster with { Logs = options.Logs };
        Takeover = cluster.TakesStandbys ? new Takeover(_system, cluster.StandbyFor, FollowAsync, notices) : null;
        _listener = await Remote.Listener.StartAsync(cluster, Pool, Takeover, notices);

        // The standby calls from a port of its own, since the one that it listens on belongs to its own cluster.
        Task FollowAsync(IActorRef standby, CancellationToken stop)
        {
            var role = StandbySession.RoleOf(standby, _listener!.Address, cluster.Protocol);
            return Task.Run(() => new ClusterClient([cluster.StandbyFor!], role, cluster with { Listen = null, Advertise = null }, notices).RunAsync(stop), stop);
        }
    }
}
