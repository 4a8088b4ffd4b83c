using Akka.Actor;
using Google.Protobuf;
using ModCsa.Actors.Pooling;
using ModCsa.Actors.Wire;

namespace ModCsa.Actors.Remote;

/// <summary>
/// Stands in the pool for one worker process. It owns what that worker has been sent, and checks all that comes back,
/// so neither costs the <c>BankActor</c> any time. That work takes about a hundredth of a trial's time, so one of the
/// coordinator's cores serves about 100 workers.
/// </summary>
internal sealed class RemoteMachine(IActorRef agent, string address, int workers, IActorRef pool, Notices notices) : SessionActor(agent)
{
    /// <summary>Waiting work for each worker: enough for a round trip between two busy machines.</summary>
    private static readonly TimeSpan Cover = TimeSpan.FromMilliseconds(25);

    private readonly Dictionary<uint, RemoteRun> _runsById = [];
    private readonly Dictionary<Workload, RemoteRun> _runs = [];
    private uint _lastId;
    private bool _isUp;

    protected override string ShutdownReason => "it has finished";

    protected override void PreStart()
    {
        base.PreStart();
        Peer.Tell(new Frame { Welcome = new Welcome() });
    }

    protected override void OnEnded(Farewell? ending)
    {
        pool.Tell(new MachineDown());
        if (_isUp && ending is not null)
        {
            notices.Say($"{(ending.Refused ? $"{Notices.WarningMark}Refused" : "Lost")} worker {address}: {ending.Reason}.");
        }
    }

    protected override void OnLocal(object message)
    {
        switch (message)
        {
            case WorkItem item:
                var run = _runs[item.Workload];
                run.Held.Add(item.Number, item);
                Send(RequestFor(run, item));
                break;
            case Prepare prepare:
                var opened = new RemoteRun(++_lastId, prepare.Workload);
                _runs.Add(opened.Workload, opened);
                _runsById.Add(opened.Id, opened);
                Send(opened.Workload.IsPlan
                    ? new Request { Run = opened.Id, OpenPlan = true }
                    : new Request { Run = opened.Id, Open = EncodedRun.Of(opened.Workload).Description });
                break;
            case Retire retire when _runs.Remove(retire.Workload, out var retired):
                RetireIfDue(retired);
                break;
        }
    }

    protected override void OnHeard(ByteString? message)
    {
        if (!_isUp)
        {
            _isUp = true;
            notices.Say($"Worker {address} joined with {workers} {(workers == 1 ? "thread" : "threads")}.");
            pool.Tell(new MachineUp(address, workers, Cover));
        }

        if (message is not null && Reply.Parser.ParseFrom(message) is var reply && _runsById.TryGetValue(reply.Run, out var run))
        {
            Hear(run, reply);
            RetireIfDue(run);
        }
    }

    private static Request RequestFor(RemoteRun run, WorkItem item) => item switch
    {
        Assignment trial => new() { Run = run.Id, Trial = run.Trials.Write(trial.Trial, trial.Allowance) },
        SearchesAssignment whole => new() { Run = run.Id, Searches = run.Searches.Write(item.Number, whole.Searches) },
        _ => new() { Run = run.Id, Branch = new() { Number = item.Number, Content = UnsafeByteOperations.UnsafeWrap(((BranchAssignment)item).Request) } },
    };

    private void Hear(RemoteRun run, Reply reply)
    {
        switch (reply.BodyCase)
        {
            case Reply.BodyOneofCase.NeedsGraph:
                Send(new Request { Run = run.Id, Graph = EncodedRun.Of(run.Workload).Graph });
                break;
            case Reply.BodyOneofCase.Prepared:
                run.Stage = Stage.Answered;
                pool.Tell(new Prepared(run.Workload));
                break;
            case Reply.BodyOneofCase.Declined:
                run.Stage = Stage.Answered;
                notices.Warn($"Worker {address} cannot take part in a run: {reply.Declined}");
                pool.Tell(new Declined(run.Workload, reply.Declined));
                break;
            case Reply.BodyOneofCase.Failed when run.Held.Remove(reply.Failed.Number, out var failed):
                pool.Tell(new WorkFailed(failed, reply.Failed.Message));
                break;
            case Reply.BodyOneofCase.Done when run.Held.Remove(reply.Done.Number, out var done):
                Accept(run, (Assignment)done, reply.Done);
                break;
            case Reply.BodyOneofCase.Searched when run.Held.Remove(reply.Searched.Number, out var searched):
                Accept((SearchesAssignment)searched, reply.Searched);
                break;
            case Reply.BodyOneofCase.Solved when run.Held.Remove(reply.Solved.Number, out var solved):
                var content = reply.Solved.HasContent ? reply.Solved.Content.ToByteArray() : null;
                pool.Tell(new BranchDone((BranchAssignment)solved, content, TimeSpan.FromMicroseconds((double)reply.Solved.Microseconds)));
                break;
        }
    }

    private void Accept(RemoteRun run, Assignment assignment, TrialReply reply)
    {
        try
        {
            var result = run.Trials.Read(reply);
            if (result.Partition is { } partition && partition.Quality > run.Workload.BestQuality)
            {
                EncodedRun.Of(run.Workload).Verify(partition);
            }

            pool.Tell(new TrialDone(assignment, result, TimeSpan.FromMicroseconds((double)reply.Microseconds)));
        }
        catch (InvalidDataException fault)
        {
            End($"the result of trial {reply.Number} is invalid ({fault.Message.TrimEnd('.')})", refused: true);
        }
    }

    private void Accept(SearchesAssignment assignment, SearchesReply reply)
    {
        try
        {
            pool.Tell(new SearchesDone(assignment, SearchWriter.Read(reply, assignment.Searches), TimeSpan.FromMicroseconds((double)reply.Microseconds)));
        }
        catch (InvalidDataException fault)
        {
            End($"its answer to some searches is invalid ({fault.Message.TrimEnd('.')})", refused: true);
        }
    }

    /// <summary>A closed run stays until the worker has answered for it, since other runs may be waiting for the graph that it brings.</summary>
    private void RetireIfDue(RemoteRun run)
    {
        if (run.Stage == Stage.Opening || _runs.ContainsKey(run.Workload))
        {
            return;
        }

        if (run.Stage == Stage.Answered)
        {
            run.Stage = Stage.Retired;
            Send(new Request { Run = run.Id, Retire = true });
        }

        if (run.Held.Count == 0)
        {
            _runsById.Remove(run.Id);
        }
    }

    private enum Stage
    {
        Opening,
        Answered,
        Retired,
    }

    private sealed record RemoteRun(uint Id, Workload Workload)
    {
        public Stage Stage { get; set; }

        public TrialWriter Trials => field ??= new(Workload.Problem.Size);

        public SearchWriter Searches => field ??= new();

        public Dictionary<long, WorkItem> Held { get; } = [];
    }
}
