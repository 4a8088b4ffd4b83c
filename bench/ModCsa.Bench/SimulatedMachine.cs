using Akka.Actor;
using ModCsa.Actors.Wire;

namespace ModCsa.Bench;

/// <summary>Speaks a worker's side of the protocol, with workers that only let each item's recorded time pass.</summary>
/// <param name="answer">The recorded reply to a trial or to some whole searches, and how long they took.</param>
internal sealed class SimulatedMachine(int workers, Func<Request, (Reply Reply, TimeSpan Duration)> answer, Delays delays) : UntypedActor
{
    /// <summary>A local network's round trip. The timer's lateness, up to a millisecond, comes on top.</summary>
    private static readonly TimeSpan RoundTrip = TimeSpan.FromMilliseconds(0.5);

    private readonly PriorityQueue<int, TimeSpan> _freeAt = new(Enumerable.Range(0, workers).Select(worker => (worker, TimeSpan.Zero)));
    private Link _link = null!;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Frame { Welcome: not null }:
                var coordinator = Sender;
                _link = new Link(frame => coordinator.Tell(frame));
                _link.Beat();
                break;
            case Frame { Segment: { } segment } when _link.Receive(segment) is { } bytes:
                Serve(Request.Parser.ParseFrom(bytes));
                break;
            case Frame { Segment.EndsMessage: false }:
                // An answer to each heartbeat keeps the session alive while the machine is idle.
                _link.Beat();
                break;
            case Reply reply:
                _link.Send(reply);
                break;
        }
    }

    private void Serve(Request request)
    {
        if (request.Open is not null || request.OpenPlan)
        {
            _link.Send(new Reply { Run = request.Run, Prepared = true });
        }
        else if (!request.Retire && _freeAt.TryDequeue(out var worker, out var free))
        {
            var (reply, duration) = answer(request);
            reply.Run = request.Run;
            var end = (free > delays.Now ? free : delays.Now) + duration;
            _freeAt.Enqueue(worker, end);
            delays.TellAt(end + RoundTrip, Self, reply);
        }
    }
}
