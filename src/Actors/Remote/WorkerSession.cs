using Akka.Actor;
using Google.Protobuf;
using ModCsa.Actors.Pooling;
using ModCsa.Actors.Quenching;
using ModCsa.Actors.Wire;
using ModCsa.Graphs;
using ModCsa.Searching;

namespace ModCsa.Actors.Remote;

/// <summary>The worker's end of a session. It owns the problems rebuilt from the coordinator's runs, and the <see cref="QuenchSupervisor"/> that works on them.</summary>
internal sealed class WorkerSession(IActorRef coordinator, int workers, GraphCache graphs, Notices notices, TaskCompletionSource<Parting> ended)
    : SessionActor(coordinator)
{
    private readonly Dictionary<string, TaskCompletionSource<Graph>> _arriving = [];
    private readonly Dictionary<uint, LocalRun> _runsById = [];
    private readonly Dictionary<Workload, LocalRun> _runs = [];
    private readonly TaskScheduler _background = Threads.Of(Context.System).Background;
    private IActorRef _supervisor = ActorRefs.Nobody;

    protected override string ShutdownReason => "it left";

    protected override void PreStart()
    {
        base.PreStart();
        var self = Self;
        _supervisor = Context.ActorOf(Producer.Of(() => new QuenchSupervisor(workers, self)));
        self.Tell(new Beat());
    }

    protected override void OnEnded(Farewell? ending)
    {
        foreach (var workload in _runs.Keys)
        {
            workload.Interrupt();
        }

        ended.TrySetResult(new Parting(ending?.Reason ?? "this machine stopped", ending?.Refused ?? false));
    }

    protected override void OnHeard(ByteString? message)
    {
        if (message is null)
        {
            return;
        }

        var request = Request.Parser.ParseFrom(message);
        switch (request.BodyCase)
        {
            case Request.BodyOneofCase.Trial:
                var run = _runsById[request.Run];
                run.Held++;
                _supervisor.Tell(new Assignment(run.Workload, run.Trials.Read(request.Trial), request.Trial.Number)
                {
                    Allowance = TrialReader.AllowanceOf(request.Trial),
                });
                break;
            case Request.BodyOneofCase.Branch:
                var proof = _runsById[request.Run];
                proof.Held++;
                _supervisor.Tell(new BranchAssignment(proof.Workload, request.Branch.Content.ToByteArray(), request.Branch.Number));
                break;
            case Request.BodyOneofCase.Searches:
                var plan = _runsById[request.Run];
                plan.Held++;
                _supervisor.Tell(new SearchesAssignment(plan.Workload, plan.Searches.Read(request.Searches), request.Searches.Number));
                break;
            case Request.BodyOneofCase.OpenPlan:
                Self.Tell(new Built(request.Run, Workload.ForPlan()));
                break;
            case Request.BodyOneofCase.Open:
                Open(request.Run, request.Open);
                break;
            case Request.BodyOneofCase.Graph when _arriving.TryGetValue(request.Graph.Hash, out var arrival):
                Task.CompletedTask.ContinueWith(_ => Unpack(request.Graph), _background).ContinueWith(arrival.SetFromTask, _background);
                break;
            case Request.BodyOneofCase.Retire when _runsById.Remove(request.Run, out var retired):
                _supervisor.Tell(new Retire(retired.Workload));
                ForgetIfDone(retired);
                break;
        }
    }

    protected override void OnLocal(object message)
    {
        switch (message)
        {
            case TrialDone done:
                Answer(done.Item, new Reply { Done = TrialReader.Write(done.Result, done.Duration) });
                break;
            case SearchesDone done:
                Answer(done.Item, new Reply { Searched = SearchReader.Write(done.Item.Number, done.Results, done.Duration) });
                break;
            case BranchDone done:
                var solved = new BranchMessage { Number = done.Item.Number, Microseconds = (ulong)done.Duration.TotalMicroseconds };
                if (done.Reply is not null)
                {
                    solved.Content = UnsafeByteOperations.UnsafeWrap(done.Reply);
                }

                Answer(done.Item, new Reply { Solved = solved });
                break;
            case WorkFailed failed:
                Answer(failed.Item, new Reply { Failed = new TrialError { Number = failed.Item.Number, Message = failed.Error } });
                break;
            case Arrived arrived:
                _arriving.Remove(arrived.Hash);
                break;
            case Built built:
                var run = new LocalRun(built.Run, built.Workload);
                _runs.Add(run.Workload, run);
                _runsById.Add(run.Id, run);
                Send(new Reply { Run = run.Id, Prepared = true });
                break;
            case NotBuilt failure:
                notices.Warn($"Cannot take part in a run: {failure.Reason}");
                Send(new Reply { Run = failure.Run, Declined = failure.Reason });
                break;
        }
    }

    // The work is off the actor, since a large graph takes seconds, and heartbeats and other runs' trials must go on.
    private void Open(uint run, RunDescription description)
    {
        var self = Self;
        Obtain(run, description.GraphHash).ContinueWith(graph => self.Tell(Build(run, description, graph), self), _background);
    }

    private object Build(uint run, RunDescription description, Task<Graph> arrival)
    {
        try
        {
            var (graph, options) = (arrival.GetAwaiter().GetResult(), ProblemCodec.Read(description));
            MemoryBudget.Check(graph, options, workers);
            return new Built(run, new Workload(Problem.Create(graph, options)));
        }
        catch (Exception failure)
        {
            return new NotBuilt(run, failure is InputException refusal ? refusal.Text : failure.Message);
        }
    }

    private Task<Graph> Obtain(uint run, string hash)
    {
        if (graphs.Find(hash) is { } graph)
        {
            return Task.FromResult(graph);
        }

        if (!_arriving.TryGetValue(hash, out var arrival))
        {
            _arriving.Add(hash, arrival = new TaskCompletionSource<Graph>(TaskCreationOptions.RunContinuationsAsynchronously));
            var self = Self;
            arrival.Task.ContinueWith(_ => self.Tell(new Arrived(hash), self), _background);
            Send(new Reply { Run = run, NeedsGraph = true });
        }

        return arrival.Task;
    }

    private Graph Unpack(StoredGraph stored)
    {
        var graph = GraphCodec.Decode(stored.Content.Span);
        if (GraphCodec.Hash(graph) != stored.Hash)
        {
            throw new ProtocolException("The graph does not match its hash.");
        }

        graphs.Add(stored.Hash, graph);
        notices.Say($"Received a graph of {graph.NodeCount:N0} {graph.NodeNoun}s and {graph.EdgeCount:N0} edges.");
        return graph;
    }

    private void Answer(WorkItem item, Reply reply)
    {
        var run = _runs[item.Workload];
        run.Held--;
        reply.Run = run.Id;
        Send(reply);
        ForgetIfDone(run);
    }

    private void ForgetIfDone(LocalRun run)
    {
        if (run.Held == 0 && !_runsById.ContainsKey(run.Id))
        {
            _runs.Remove(run.Workload);
        }
    }

    private sealed record Arrived(string Hash);

    private sealed record Built(uint Run, Workload Workload);

    private sealed record NotBuilt(uint Run, string Reason);

    private sealed record LocalRun(uint Id, Workload Workload)
    {
        public TrialReader Trials => field ??= new(Workload.Problem.Size);

        public SearchReader Searches => field ??= new();

        public int Held { get; set; }
    }
}
