using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.Serialization;
using System.Security.Cryptography;
using System.Text;
using Akka.Actor;
using Google.Protobuf;
using ModCsa.Actors.Planning;
using ModCsa.Actors.Remote;
using ModCsa.Actors.Wire;
using ModCsa.Bounds;
using ModCsa.Searching;
using Link = ModCsa.Actors.Wire.Link;

namespace ModCsa.Actors.Tests.Remote;

/// <summary>A coordinator without workers of its own, and its workers, in this process but over loopback sockets.</summary>
public sealed class ClusterTests : IAsyncLifetime, IDisposable
{
    private static readonly ClusterOptions Loopback = new() { Listen = new Endpoint("127.0.0.1", 0) };

    private readonly ConcurrentQueue<string> _coordinatorSaid = new();
    private readonly ConcurrentQueue<string> _workerSaid = new();
    private readonly CancellationTokenSource _stopWorkers = new();
    private readonly List<Task> _workers = [];
    private Engine _engine = null!;

    public async Task InitializeAsync() =>
        _engine = await Engine.StartAsync(new EngineOptions { Workers = 0, Cluster = Loopback, Notice = _coordinatorSaid.Enqueue });

    public async Task DisposeAsync()
    {
        await _stopWorkers.CancelAsync();
        await Task.WhenAll(_workers).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _engine.DisposeAsync();
    }

    public void Dispose() => _stopWorkers.Dispose();

    [Fact]
    public async Task A_worker_rebuilds_each_problem_and_gets_its_graph_once()
    {
        _ = StartWorker();
        var builder = new GraphBuilder(directed: true);
        var graph = Planted.Edges(200).Aggregate(builder, (_, edge) => builder.AddEdge(edge.Item1, edge.Item2, 0.1 * edge.Item2.Length)).Build();
        var plain = new SearchOptions { MaxTrials = 100 };
        SearchOptions[] variants =
        [
            plain with { Seed = -5, Resolution = 1 / 3.0, Fixed = new Dictionary<string, int> { ["n7"] = 4, ["n150"] = 4, ["n8"] = -1 } },
            plain with { Objective = Objective.Cpm, Resolution = 0.01, Initial = [new Dictionary<string, int> { ["n1"] = 0, ["n2"] = 0 }] },
            plain with { FixedLabels = [.. graph.Nodes.Select((_, node) => node < 6 ? node % 2 : -1)] },
            plain with { MaxSize = 12, InitialLabels = [[.. graph.Nodes.Select((_, node) => node / 10)]] },
            plain with { PreviousLabels = [.. graph.Nodes.Select((_, node) => node / 10 - 1)], Inertia = 0.5 },
            plain with { Objective = Objective.Map },
            plain with { Method = Method.Paper },
            plain with { Method = Method.Sa, MaxTrials = 5 },
            plain with { Tuning = plain.Tuning with { CoreSteps = 3 } },
        ];

        // At once, as in the service.
        foreach (var run in variants.Select(options => _engine.Start(Problem.Create(graph, options))).ToList())
        {
            (await run.EndAsync()).MatchesPlainLoop();
        }

        Assert.Single(_workerSaid, line => line.StartsWith("Received a graph", StringComparison.Ordinal));
        Assert.Equal(variants.Sum(options => options.MaxTrials), Assert.Single(await _engine.MachinesAsync()).Trials);
    }

    [Fact]
    public async Task A_plans_searches_travel_whole_and_many_to_a_message()
    {
        _ = StartWorker();
        var plan = new ChainedPlan(900, spreadsEvery: 1000);

        await _engine.Run(plan, new PlanOptions()).End.WaitAsync(Runs.Patience);

        Assert.Equal(ChainedPlan.Expected(900), plan.Course);
        var machine = Assert.Single(await _engine.MachinesAsync());
        Assert.InRange(machine.Items, 1, plan.Course.Count - 10);
        Assert.InRange(machine.Trials, plan.Course.Count, long.MaxValue);
    }

    [Fact]
    public async Task A_proofs_branches_are_solved_by_a_remote_worker_and_closing_abandons_the_rest()
    {
        var graph = Planted.Graph(40);
        var best = Communities.Find(graph, new SearchOptions { MaxTrials = 100 });
        using (var unserved = _engine.OpenBranches(best.Problem))
        {
            var reply = unserved.SolveAsync([]);
            unserved.Dispose();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reply.WaitAsync(Runs.Patience));
        }

        _ = StartWorker();
        using var branches = _engine.OpenBranches(best.Problem);
        await Runs.UntilAsync(() => branches.Workers == 2);
        Assert.Contains("failed 4 times", (await Assert.ThrowsAsync<InvalidOperationException>(() => branches.SolveAsync([1, 2, 3]))).Message);

        var request = new ProofRequest(graph, Objective.Modularity, 1, best.Labels, Runs.Patience) { Pool = branches, Adopt = labels => labels };
        var verdict = Verifier.Verify(graph, await Task.Run(() => EarlySplit.Certificate(request, rootRounds: 1)));
        Assert.True(verdict.IsOptimal);
        Assert.InRange(Assert.Single(await _engine.MachinesAsync()).Trials, 2, long.MaxValue);
    }

    [Fact]
    public async Task Graphs_and_partitions_larger_than_a_frame_get_through()
    {
        _ = StartWorker();
        var builder = new GraphBuilder();
        for (var node = 0; node < 130_000; node++)
        {
            // A ring, because the reduction leaves all of it to the search.
            builder.AddEdge($"{node}", $"{(node + 1) % 130_000}");
        }

        var outcome = await _engine.Start(Problem.Create(builder.Build(), new SearchOptions { MaxTrials = 8 })).EndAsync();
        Assert.True(outcome.Result.Best.Packed.Length > Link.SegmentBytes);
        outcome.MatchesPlainLoop();
    }

    [Fact]
    public async Task A_run_carries_on_when_the_coordinators_cluster_machine_dies_and_the_dead_machine_is_freed()
    {
        _ = StartWorker();
        long trials = 0;
        var run = _engine.Start(Runs.Problem(long.MaxValue), new RunOptions { OnProgress = progress => trials = progress.Search.Trials });
        await Runs.UntilAsync(() => trials > 0);
        var dead = KillClusterMachine();
        await Runs.UntilAsync(() => _coordinatorSaid.Count(line => line.Contains(" joined ", StringComparison.Ordinal)) == 2);
        var before = trials;
        await Runs.UntilAsync(() => trials > before + 50);
        run.Stop();
        (await run.EndAsync()).MatchesPlainLoop();
        await Runs.UntilCollectedAsync(dead);
    }

    [Theory]
    [InlineData(null, "0123456789abcdef")]
    [InlineData("0.1.0", "")]
    public async Task Another_release_or_another_build_of_this_one_is_refused_on_both_sides(string? release, string source)
    {
        var theirs = new Protocol(release ?? Protocol.Current.Release, source);
        var refusal = await Assert.ThrowsAsync<InputException>(() => StartWorker(new ClusterOptions { Protocol = theirs }).WaitAsync(Runs.Patience));
        var reason = $"the worker runs {theirs} and the coordinator {Protocol.Current}";
        Assert.Contains(reason, refusal.Message);
        Assert.Contains(_coordinatorSaid, line => line.Contains(reason, StringComparison.Ordinal));
        Assert.Empty(await _engine.MachinesAsync());
    }

    [Fact]
    public async Task A_worker_that_leaves_is_removed_from_the_cluster()
    {
        var members = Akka.Cluster.Cluster.Get(_engine.Listener!.System);
        using var leave = new CancellationTokenSource();
        _ = StartWorker();
        var leaving = new Worker(new WorkerOptions([_engine.Listener.Address], 1, new ClusterOptions()), _ => { }).RunAsync(leave.Token);
        await Runs.UntilAsync(() => members.State.Members.Count == 3);
        await leave.CancelAsync();
        await leaving;
        await Runs.UntilAsync(() => members.State.Members.Count == 2);
    }

    [Fact]
    public void The_digest_covers_all_source_that_decides_a_trial_and_nothing_of_the_build()
    {
        var sources = from project in (string[])["Domain", "Actors"]
                      let folder = Path.Combine(Repository.Root, "src", project)
                      from file in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories)
                      where Path.GetExtension(file) is ".cs" or ".proto" && Path.GetRelativePath(folder, file).Split(Path.DirectorySeparatorChar)[0] is not ("bin" or "obj")
                      select Encoding.UTF8.GetBytes(File.ReadAllText(file).ReplaceLineEndings("\n"));
        Assert.Equal(Protocol.Digest(sources.Select(source => Convert.ToHexStringLower(SHA256.HashData(source)))), Protocol.Current.Source);
    }

    [Fact]
    public async Task A_worker_that_overstates_a_score_is_sent_away_and_the_answer_stands()
    {
        var problem = Runs.Problem();
        var run = _engine.Start(problem);
        var system = MachineSystem.Create(Loopback, Loopback.Listen!, Loopback.Listen!, isCoordinator: false, () => { });
        var coordinator = new RootActorPath(((ExtendedActorSystem)_engine.Listener!.System).Provider.DefaultAddress) / "user" / Gateway.Name;
        system.ActorOf(Producer.Of(() => new Boaster(coordinator, problem)));
        await Runs.UntilAsync(() => _coordinatorSaid.Any(line => line.Contains("is invalid (it claims a score of", StringComparison.Ordinal)));
        await system.Terminate();
        _ = StartWorker();
        (await run.EndAsync()).MatchesPlainLoop();
    }

    [Fact]
    public void Connections_take_no_buffers_from_a_pool_that_a_broken_one_would_drain() =>
        Assert.IsType<DotNetty.Buffers.UnpooledByteBufferAllocator>(DotNetty.Buffers.ByteBufferUtil.DefaultAllocator);

    [Fact]
    public void No_serializer_that_lets_a_peer_name_a_type_is_left()
    {
        var serialization = _engine.Listener!.System.Serialization;
        Assert.Throws<SerializationException>(() => serialization.Serialize(new Version(1, 2)));
        Assert.All([1, 2, 3], identifier => Assert.Contains(
            "not part of the protocol",
            Assert.Throws<SerializationException>(() => serialization.Deserialize("{}"u8.ToArray(), identifier, typeof(object))).Message));
    }

    [Fact]
    public async Task A_port_in_use_is_named()
    {
        var taken = _engine.Listener!.Address;
        var failure = await Assert.ThrowsAsync<InputException>(() => Engine.StartAsync(new EngineOptions { Cluster = new ClusterOptions { Listen = taken } }));
        Assert.StartsWith($"Cannot listen on {taken}", failure.Message);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private WeakReference KillClusterMachine()
    {
        var system = _engine.Listener!.System;
        system.Terminate();
        return new WeakReference(system);
    }

    private Task StartWorker(ClusterOptions? cluster = null)
    {
        var worker = new Worker(new WorkerOptions([_engine.Listener!.Address], 2, cluster ?? new ClusterOptions()), _workerSaid.Enqueue);
        _workers.Add(Task.Run(() => worker.RunAsync(_stopWorkers.Token)));
        return _workers[^1];
    }

    /// <summary>A worker whose every partition claims one unit more than it has.</summary>
    private sealed class Boaster(ActorPath coordinator, Problem problem) : UntypedActor
    {
        private readonly Link _link = new(frame => Context.Sender.Tell(frame));
        private readonly TrialReader _trials = new(problem.Size);

        protected override void PreStart() => Context.ActorSelection(coordinator)
            .Tell(new Frame { Hello = new Hello { Release = Protocol.Current.Release, Source = Protocol.Current.Source, Workers = 1 } });

        protected override void OnReceive(object message)
        {
            if (message is Frame { Welcome: not null })
            {
                _link.Beat();
            }
            else if (message is Frame { Segment: { } segment } && _link.Receive(segment) is ByteString bytes)
            {
                var request = Request.Parser.ParseFrom(bytes);
                var reply = new Reply { Run = request.Run, Prepared = true };
                if (request.Trial is { } trial)
                {
                    reply.Done = TrialReader.Write(problem.CreateRunner().Run(_trials.Read(trial), CancellationToken.None), TimeSpan.Zero);
                    reply.Done.Partition.Quality++;
                }

                _link.Send(reply);
            }
        }
    }
}
