using System.Diagnostics;
using Akka.Actor;

namespace ModCsa.Bench;

/// <summary>Delivers messages at set times, to the millisecond, which Akka's scheduler is too coarse for.</summary>
internal sealed class Delays : IDisposable
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly PriorityQueue<(IActorRef Target, object Message), TimeSpan> due = new();
    private volatile bool disposed;

    public Delays() => new Thread(Deliver) { IsBackground = true }.Start();

    public TimeSpan Now => Stopwatch.GetElapsedTime(started);

    public void TellAt(TimeSpan time, IActorRef target, object message)
    {
        lock (due)
        {
            due.Enqueue((target, message), time);
        }
    }

    public void Dispose() => disposed = true;

    private void Deliver()
    {
        while (!disposed)
        {
            lock (due)
            {
                while (due.TryPeek(out var next, out var time) && time <= Now)
                {
                    due.Dequeue();
                    next.Target.Tell(next.Message, ActorRefs.NoSender);
                }
            }

            Thread.Sleep(1);
        }
    }
}
