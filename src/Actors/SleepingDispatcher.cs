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
    private static readonly TimeSpan ThreadLifeWhenIdle = TimeSpan.FromSeconds(5);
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
        var config = ConfigurationFactory.ParseString($"id = {id}, threads = {threads}");
        system.Dispatchers.RegisterConfigurator(id, new Factory(config, system.Dispatchers.Prerequisites));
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

    /// <summary>What a dispatcher's <c>type</c> names in HOCON, beside its <c>threads</c>.</summary>
    internal sealed class Factory : MessageDispatcherConfigurator
    {
        private readonly SleepingDispatcher dispatcher;

        public Factory(Config config, IDispatcherPrerequisites prerequisites)
            : base(config, prerequisites) => dispatcher = new SleepingDispatcher(this, config.GetString("id"), config.GetInt("threads"));

        public override MessageDispatcher Dispatcher() => dispatcher;
    }
}
