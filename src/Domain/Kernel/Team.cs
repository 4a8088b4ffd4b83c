using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace ModCsa.Kernel;

/// <summary>
/// Threads that share the steps of one piece of work: a trial, the preparing of a graph, or a proof's relaxation. A step is cut into
/// parts that do not read what another writes, so the outcome is the same whoever runs which. The caller works too, and never waits
/// for a helper that has not begun a part.
/// </summary>
internal sealed class Team
{
    public const int MaxThreads = 64;
    private const int Stretch = 2048;

    // On fewer edges or names, starting threads to prepare a graph costs more than it saves.
    private const int WorthPreparingTogether = 300_000;

    // Steps follow each other within microseconds, far sooner than a sleeping thread would wake.
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(1);

    private readonly Links?[] _helpersLinks = new Links?[MaxThreads];
    private readonly int[] _isRunning = new int[MaxThreads];
    private volatile Step? _step;

    /// <summary>Null inside a trial, which takes its <see cref="ThreadBudget.Share"/>.</summary>
    public int? Threads { get; set; }

    /// <summary>The threads that a step would get now.</summary>
    public int Count => Math.Min(Threads ?? ThreadBudget.Share, MaxThreads);

    /// <summary>The time spent in steps that threads can share, which tells a benchmark the serial rest.</summary>
    public TimeSpan SharedTime { get; private set; }

    /// <summary>Whether a step on this level would get help now. Only a step that has a serial form with the same outcome may ask.</summary>
    public bool Helps(Level level) => level.IsShared && Count > 1;

    public static int PartsOf(int count, int size) => (count + size - 1) / size;

    /// <summary>For building or preparing a graph with this many edges or names: every core, if that pays.</summary>
    public static Team ForPreparing(long size) => new() { Threads = size < WorthPreparingTogether ? 1 : Environment.ProcessorCount };

    /// <summary>Calls <paramref name="work"/> for each part.</summary>
    public void Run(int parts, Action<int> work) => RunStep(parts, (part, _) => work(part));

    /// <summary>Calls <paramref name="work"/> for each part, with the running thread's links: the caller's own, or a helper's of the same capacity.</summary>
    public void Run(int parts, Links own, Action<int, Links> work) =>
        RunStep(parts, (part, thread) => work(part, thread == 0 ? own : _helpersLinks[thread] ??= new Links(own.Capacity)));

    /// <summary>Calls <paramref name="work"/> with the first and the end of each of so many equal stretches of 0 to <paramref name="count"/>.</summary>
    public void RunStretches(int count, int parts, Action<int, int> work) =>
        RunStep(parts, (part, _) => work((int)((long)count * part / parts), (int)((long)count * (part + 1) / parts)));

    /// <summary>The same for nodes, in stretches that are short enough to keep the threads evenly busy.</summary>
    public void RunStretches(int count, Action<int, int> work) => RunStretches(count, PartsOf(count, Stretch), work);

    private void RunStep(int parts, Action<int, int> work)
    {
        var (step, started) = (new Step(parts, work), Stopwatch.GetTimestamp());
        _step = step;
        for (var helper = Math.Min(parts, Count) - 1; helper > 0; helper--)
        {
            if (Interlocked.Exchange(ref _isRunning[helper], 1) == 0)
            {
                ThreadPool.UnsafeQueueUserWorkItem(Help, helper, preferLocal: false);
            }
        }

        Work(step, 0);
        for (var wait = default(SpinWait); Volatile.Read(ref step.Done) < parts;)
        {
            wait.SpinOnce(sleep1Threshold: -1);
        }

        (_step, SharedTime) = (null, SharedTime + Stopwatch.GetElapsedTime(started));
        step.Failure?.Throw();
    }

    private void Help(int helper)
    {
        var (since, until, wait) = (Stopwatch.GetTimestamp(), Stopwatch.GetTimestamp() + Stopwatch.Frequency / 20, default(SpinWait));

        // The pool's threads also carry a cluster's heartbeats, so none is kept for long.
        while (Stopwatch.GetElapsedTime(since) < Linger && since < until)
        {
            if (_step is { } step && Work(step, helper))
            {
                (since, wait) = (Stopwatch.GetTimestamp(), default);
            }

            wait.SpinOnce(sleep1Threshold: -1);
        }

        Volatile.Write(ref _isRunning[helper], 0);
    }

    private static bool Work(Step step, int thread)
    {
        var worked = false;
        while (Volatile.Read(ref step.Taken) < step.Parts && Interlocked.Increment(ref step.Taken) - 1 is var part && part < step.Parts)
        {
            try
            {
                // Scratch that a failed part left half used must not be read again.
                if (step.Failure is null)
                {
                    step.Work(part, thread);
                }
            }
            catch (Exception failure)
            {
                step.Failure = ExceptionDispatchInfo.Capture(failure);
            }

            Interlocked.Increment(ref step.Done);
            worked = true;
        }

        return worked;
    }

    private sealed class Step(int parts, Action<int, int> work)
    {
        public int Taken;
        public int Done;
        public volatile ExceptionDispatchInfo? Failure;

        public int Parts => parts;

        public Action<int, int> Work => work;
    }
}
