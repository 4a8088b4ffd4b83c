using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace ModCsa.Kernel;

/// <summary>
/// The threads inside one trial. Work is cut into parts by its size alone, and no part reads what another writes, so the
/// outcome is the same whoever runs which. The caller works too, and never waits for a helper that has not begun a part.
/// </summary>
/// <param name="capacity">The nodes of the finest level.</param>
/// <param name="links">The calling thread's own.</param>
internal sealed class Team(int capacity, Links links)
{
    public const int MaxThreads = 64;
    private const int Stretch = 16 * Heuristics.SharedPart;

    // Steps follow each other within microseconds, far sooner than a sleeping thread would wake.
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(1);

    private readonly Links?[] _links = [links, .. new Links?[MaxThreads - 1]];
    private readonly int[] _isRunning = new int[MaxThreads];
    private volatile Step? _step;

    /// <summary>Overrides <see cref="ThreadBudget.Share"/>, to show that the number changes nothing.</summary>
    public int? Threads { get; set; }

    /// <summary>The threads that a step would get now.</summary>
    public int Count => Math.Min(Threads ?? ThreadBudget.Share, MaxThreads);

    /// <summary>The time spent in steps that threads can share, which tells a benchmark the serial rest.</summary>
    public TimeSpan SharedTime { get; private set; }

    /// <summary>Whether a step on this level would get help now. Only a step that has a serial form with the same outcome may ask.</summary>
    public bool Helps(Level level) => level.ArcCount > Heuristics.SharedLevel && Count > 1;

    public static int PartsOf(int count, int size) => (count + size - 1) / size;

    /// <summary>Calls <paramref name="work"/> for each part, with scratch that is the running thread's alone.</summary>
    public void Run(int parts, Action<int, Links> work)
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

    /// <summary>Calls <paramref name="work"/> with the first and the end of each stretch of <paramref name="count"/> nodes.</summary>
    public void RunStretches(int count, Action<int, int> work) => Run(PartsOf(count, Stretch), (part, _) => work(part * Stretch, Math.Min(count, (part + 1) * Stretch)));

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

    private bool Work(Step step, int thread)
    {
        var worked = false;
        while (Volatile.Read(ref step.Taken) < step.Parts && Interlocked.Increment(ref step.Taken) - 1 is var part && part < step.Parts)
        {
            try
            {
                // Scratch that a failed part left half used must not be read again.
                if (step.Failure is null)
                {
                    step.Work(part, _links[thread] ??= new Links(capacity));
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

    private sealed class Step(int parts, Action<int, Links> work)
    {
        public int Taken;
        public int Done;
        public volatile ExceptionDispatchInfo? Failure;

        public int Parts => parts;

        public Action<int, Links> Work => work;
    }
}
