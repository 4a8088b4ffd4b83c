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
    private const int StretchLength = 4096;
    private const int MostOwners = 8;
    private const int SpinsPerYield = 256;

    // On fewer edges or names, starting threads to prepare a graph costs more than it saves.
    private const int WorthPreparingTogether = 300_000;

    // Steps follow each other within microseconds, far sooner than a sleeping thread would wake.
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(1);

    private readonly Links?[] _helpersLinks = new Links?[MaxThreads];
    private readonly int[] _isRunning = new int[MaxThreads];
    private volatile Step? _step;

    /// <summary>
    /// How many threads to use. It is null inside a trial, which takes its <see cref="ThreadBudget.Share"/>.
    /// </summary>
    public int? Threads { get; set; }

    /// <summary>The threads that a step would get now.</summary>
    public int Count => Math.Min(Threads ?? ThreadBudget.Share, MaxThreads);

    /// <summary>The time spent in steps that threads can share. A benchmark uses it to work out the serial share.</summary>
    public TimeSpan SharedTime { get; private set; }

    /// <summary>
    /// Whether a step on this level would get more threads now. That varies from run to run, so use it only to choose
    /// between two ways that have the same outcome.
    /// </summary>
    public bool Helps(Level level) => level.IsShared && Count > 1;

    public static int PartsOf(int count, int size) => (count + size - 1) / size;

    /// <summary>
    /// Cuts the range from 0 to <paramref name="count"/> into equal stretches, and returns the one with this number.
    /// </summary>
    public static Range Stretch(int count, int parts, int part) => (int)((long)count * part / parts)..(int)((long)count * (part + 1) / parts);

    /// <summary>For building or preparing a graph with this many edges or names: every core, if that pays.</summary>
    public static Team ForPreparing(long size) => new() { Threads = size < WorthPreparingTogether ? 1 : Environment.ProcessorCount };

    /// <summary>Calls <paramref name="work"/> for each part.</summary>
    public void Run(int parts, Action<int> work) => RunStep(parts, (part, _) => work(part));

    /// <summary>Calls <paramref name="work"/> for each part, with the running thread's number and links: the caller's own, or a helper's of the same capacity.</summary>
    public void Run(int parts, Links own, Action<int, int, Links> work) =>
        RunStep(parts, (part, thread) => work(part, thread, thread == 0 ? own : _helpersLinks[thread] ??= new Links(own.Capacity)));

    /// <summary>Calls <paramref name="work"/> with the first and the end of each of so many equal stretches of 0 to <paramref name="count"/>.</summary>
    public void RunStretches(int count, int parts, Action<int, int> work) => RunStep(parts, (part, _) =>
    {
        var stretch = Stretch(count, parts, part);
        work(stretch.Start.Value, stretch.End.Value);
    });

    /// <summary>The same for nodes, in stretches that are short enough to keep the threads evenly busy.</summary>
    public void RunStretches(int count, Action<int, int> work) => RunStretches(count, PartsOf(count, StretchLength), work);

    /// <summary>
    /// For a step in which every thread reads all the input, and writes only to the range of 0 to <paramref name="count"/> that it owns.
    /// More than a few such threads would gain nothing.
    /// </summary>
    public void RunOwners(int count, Action<Range> work)
    {
        var owners = Math.Min(Count, MostOwners);
        Run(owners, owner => work(Stretch(count, owners, owner)));
    }

    /// <summary>
    /// A running sum in two steps: <paramref name="measure"/> says how much each stretch holds, and <paramref name="work"/> then gets
    /// each with the sum of those before it. Returns the sum of all.
    /// </summary>
    public int RunWithOffsets(int count, Func<int, int, int> measure, Action<int, int, int> work)
    {
        var parts = PartsOf(count, StretchLength);
        var offsets = new int[parts + 1];
        Run(parts, part => offsets[part + 1] = measure(part * StretchLength, Math.Min(count, (part + 1) * StretchLength)));
        for (var part = 0; part < parts; part++)
        {
            offsets[part + 1] += offsets[part];
        }

        Run(parts, part => work(part * StretchLength, Math.Min(count, (part + 1) * StretchLength), offsets[part]));
        return offsets[parts];
    }

    private void RunStep(int parts, Action<int, int> work)
    {
        var (threads, started) = (Math.Min(parts, Count), Stopwatch.GetTimestamp());
        if (threads > 1)
        {
            Share(new Step(parts, threads, work));
        }
        else
        {
            for (var part = 0; part < parts; part++)
            {
                work(part, 0);
            }
        }

        SharedTime += Stopwatch.GetElapsedTime(started);
    }

    private void Share(Step step)
    {
        _step = step;
        for (var helper = step.Threads - 1; helper > 0; helper--)
        {
            if (Volatile.Read(ref _isRunning[helper]) == 0 && Interlocked.Exchange(ref _isRunning[helper], 1) == 0)
            {
                ThreadPool.UnsafeQueueUserWorkItem(Help, helper, preferLocal: false);
            }
        }

        step.Work(0);
        for (var spins = 0; !step.IsDone; spins++)
        {
            Wait(spins);
        }

        _step = null;
        step.Failure?.Throw();
    }

    /// <summary>
    /// Spins, and only now and then yields. Most waits are shorter than a system call, but a long one must let other
    /// threads run.
    /// </summary>
    private static void Wait(int spins)
    {
        if (spins % SpinsPerYield < SpinsPerYield - 1)
        {
            Thread.SpinWait(1);
        }
        else
        {
            Thread.Yield();
        }
    }

    private void Help(int helper)
    {
        var (since, until) = (Stopwatch.GetTimestamp(), Stopwatch.GetTimestamp() + Stopwatch.Frequency / 20);
        Step? last = null;

        // The pool's threads also carry a cluster's heartbeats, so none is kept for long.
        for (var spins = 0; Stopwatch.GetElapsedTime(since) < Linger && since < until; spins++)
        {
            if (_step is { } step && step != last && helper < step.Threads)
            {
                step.Work(helper);
                (last, since, spins) = (step, Stopwatch.GetTimestamp(), 0);
            }

            Wait(spins);
        }

        Volatile.Write(ref _isRunning[helper], 0);
    }

    /// <summary>
    /// Each thread has a run of the parts, and takes from the others' runs only when its own is used up. So a thread
    /// meets the same nodes step after step, and finds them in its own cache.
    /// </summary>
    private sealed class Step(int parts, int threads, Action<int, int> work)
    {
        // Each run's counter has a line of the cache to itself.
        private const int Spacing = 32;

        private readonly int[] _taken = new int[(threads + 2) * Spacing];
        private volatile ExceptionDispatchInfo? _failure;

        public int Threads => threads;

        public ExceptionDispatchInfo? Failure => _failure;

        public bool IsDone => Volatile.Read(ref Done) == parts;

        private ref int Done => ref _taken[(threads + 1) * Spacing];

        public void Work(int thread)
        {
            var done = 0;
            for (var turn = 0; turn < threads; turn++)
            {
                var owner = (thread + turn) % threads;
                var (first, length) = Stretch(parts, threads, owner).GetOffsetAndLength(parts);
                ref var taken = ref _taken[(owner + 1) * Spacing];
                while (Volatile.Read(ref taken) < length && Interlocked.Increment(ref taken) is var place && place <= length)
                {
                    RunPart(first + place - 1, thread);
                    done++;
                }
            }

            Interlocked.Add(ref Done, done);
        }

        private void RunPart(int part, int thread)
        {
            try
            {
                // Scratch that a failed part left half used must not be read again.
                if (_failure is null)
                {
                    work(part, thread);
                }
            }
            catch (Exception failure)
            {
                _failure = ExceptionDispatchInfo.Capture(failure);
            }
        }
    }
}
