using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;

namespace ModCsa.Actors;

/// <summary>
/// Runs mailboxes on threads of its own, which sleep as soon as they are idle. Akka's dedicated pools spin first,
/// and with every core quenching, each spin is taken from a trial.
/// </summary>
internal sealed class SleepingDispatcher : MessageDispatcher
{
    private static readonly TimeSpan ThreadLifeWhenIdle = TimeSpan.FromSeconds(10);
    private static int registered;

    private readonly Queue<IRunnable> queue = new();
    private readonly int maxThreads;
    private int threads;
    private int sleeping;

    private SleepingDispatcher(MessageDispatcherConfigurator configurator, string id, int maxThreads)
        : base(configurator)
    {
        Id = id;
        ShutdownTimeout = TimeSpan.FromSeconds(1);
        this.maxThreads = maxThreads;
    }

    /// <summary>Adds a dispatcher to a running system, whoever configured it, and returns its id.</summary>
    public static string Register(ActorSystem system, string name, int threads)
    {
        var id = $"{name}-{Interlocked.Increment(ref registered)}";
        system.Dispatchers.RegisterConfigurator(id, new Factory(id, threads, system.Dispatchers.Prerequisites));
        return id;
    }

    protected override void ExecuteTask(IRunnable run)
    {
        lock (queue)
        {
            queue.Enqueue(run);
            if (queue.Count <= sleeping)
            {
                Monitor.Pulse(queue);
            }
            else if (threads < maxThreads)
            {
                threads++;
                new Thread(Serve) { IsBackground = true, Name = Id }.UnsafeStart();
            }
        }
    }

    // Idle threads end by themselves.
    protected override void Shutdown()
    {
    }

    private void Serve()
    {
        while (RunNext())
        {
        }
    }

    private bool RunNext()
    {
        IRunnable? next;
        lock (queue)
        {
            while (!queue.TryDequeue(out next))
            {
                sleeping++;
                var woken = Monitor.Wait(queue, ThreadLifeWhenIdle);
                sleeping--;
                if (!woken && queue.Count == 0)
                {
                    threads--;
                    return false;
                }
            }
        }

        next.Run();
        return true;
    }

    private sealed class Factory : MessageDispatcherConfigurator
    {
        private readonly SleepingDispatcher dispatcher;

        public Factory(string id, int threads, IDispatcherPrerequisites prerequisites)
            : base(ConfigurationFactory.ParseString($"id = {id}"), prerequisites) => dispatcher = new SleepingDispatcher(this, id, threads);

        public override MessageDispatcher Dispatcher() => dispatcher;
    }
}
