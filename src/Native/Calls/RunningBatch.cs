using ModCsa.Formats.Checkpoints;
using ModCsa.Native.Memory;
using ModCsa.Requests.Batching;
using ModCsa.Requests.Searching;

namespace ModCsa.Native.Calls;

/// <summary>What became of one graph: its result, or its fault.</summary>
/// <param name="Graph">As it was added.</param>
/// <param name="Result">Null if it failed.</param>
/// <param name="Restore">Gives the result's reply again, from less memory.</param>
/// <param name="Fault">Why it failed.</param>
internal sealed record BatchOutcome(AddedGraph Graph, BatchResult? Result, Func<FindReply>? Restore, InputException? Fault);

/// <summary>A graph of a batch. It has been read already, since a call's buffers last no longer than the call.</summary>
/// <param name="Index">Its place among all that were added.</param>
/// <param name="Name">For the summary.</param>
/// <param name="Reading">Null if it could not be read.</param>
/// <param name="Read">Gives what reading it gave, or throws what that threw.</param>
internal sealed record AddedGraph(long Index, string Name, Reading? Reading, Func<Action<string>, FindRequest> Read) : BatchGraph(Name, Read)
{
    public int Edges => Reading?.Network.Graph.EdgeCount ?? 0;
}

/// <summary>
/// A batch that searches on threads of its own, while its binding converts the next graphs. Calls add graphs and take outcomes.
/// Whenever it runs out of graphs its plan ends, and the next graph begins another.
/// </summary>
internal sealed class RunningBatch : IDisposable
{
    /// <summary>So many outcomes are worth waking the binding for.</summary>
    private const int Handful = 32;

    // Twice what a plan keeps in flight, so that it does not run dry while the binding is busy.
    private const int GraphsPerThread = 128;
    private const long MostEdges = 8_000_000;

    private readonly CancellationTokenSource _stop = new();
    private readonly LocalRunner _runner;
    private readonly PlanJournal? _journal;
    private readonly Thread _driver;
    private readonly bool _keepsRows;

    // The calls and the driver share these, under the gate.
    private readonly object _gate = new();
    private readonly Queue<AddedGraph> _waiting = new();
    private readonly List<BatchOutcome> _outcomes = [];
    private readonly List<string> _warnings = [];
    private long _added;
    private long _taken;
    private long _edges;

    /// <param name="options">Those of every search.</param>
    /// <param name="checkpointPath">Null to save nothing.</param>
    /// <param name="keepsRows">Whether it collects the summary's rows.</param>
    public RunningBatch(SearchOptions options, string? checkpointPath, bool keepsRows)
    {
        Options = options;
        _keepsRows = keepsRows;
        _runner = new LocalRunner(options.Workers, progress: null);
        _journal = checkpointPath is null ? null : PlanJournal.Open(checkpointPath, Warn);
        _driver = new Thread(Drive) { IsBackground = true };
        _driver.Start();
    }

    public SearchOptions Options { get; }

    /// <summary>Read it after <see cref="End"/>.</summary>
    public List<BatchRow> Rows { get; } = [];

    /// <summary>What has ended the whole batch, such as a lack of memory.</summary>
    public Exception? Failure { get; private set; }

    public long Added => Volatile.Read(ref _added);

    public long Taken => Volatile.Read(ref _taken);

    /// <summary>How many more graphs would keep the threads busy. Any beyond those only take memory.</summary>
    public long Room
    {
        get
        {
            lock (_gate)
            {
                var most = _edges < MostEdges ? GraphsPerThread * _runner.Workers : _runner.Workers + 1;
                return Math.Max(0, most - (_added - _taken));
            }
        }
    }

    private bool HasEnoughOutcomes => _outcomes.Count >= Math.Min(Handful, _added - _taken) || Failure is not null;

    public void Add(List<AddedGraph> graphs)
    {
        lock (_gate)
        {
            graphs.ForEach(_waiting.Enqueue);
            _added += graphs.Count;
            _edges += graphs.Sum(graph => (long)graph.Edges);
            Monitor.PulseAll(_gate);
        }
    }

    /// <summary>The outcomes so far, in order. It waits for a handful of them, but no longer than it is told.</summary>
    public List<BatchOutcome> Take(TimeSpan patience)
    {
        lock (_gate)
        {
            if (patience > TimeSpan.Zero && !HasEnoughOutcomes)
            {
                Monitor.Wait(_gate, patience);
            }

            List<BatchOutcome> taken = [.. _outcomes];
            _outcomes.Clear();
            _taken += taken.Count;
            _edges -= taken.Sum(outcome => (long)outcome.Graph.Edges);
            return taken;
        }
    }

    public List<string> TakeWarnings()
    {
        lock (_gate)
        {
            List<string> taken = [.. _warnings];
            _warnings.Clear();
            return taken;
        }
    }

    /// <summary>Interrupts any searches, and waits until the checkpoint is closed.</summary>
    public void End()
    {
        Dispose();
        _driver.Join();
    }

    /// <summary>Interrupts any searches.</summary>
    public void Dispose()
    {
        _stop.Cancel();
        Add([]);
    }

    private void Drive()
    {
        try
        {
            using var journal = _journal;
            while (WaitForGraph())
            {
                using var busy = CallWatch.Begin(Control.None);
                var batch = new BatchRequest(Arrivals()) { KeepsBanks = true, KeepsRows = _keepsRows };
                Rows.AddRange(batch.RunAsync(_runner, journal, Keep, Keep, _stop.Token).GetAwaiter().GetResult().Rows);
            }
        }
        catch (Exception failure)
        {
            Failure = failure;
        }
    }

    private bool WaitForGraph()
    {
        lock (_gate)
        {
            while (_waiting.Count == 0 && !_stop.IsCancellationRequested)
            {
                Monitor.Wait(_gate);
            }

            return !_stop.IsCancellationRequested;
        }
    }

    private IEnumerable<AddedGraph?> Arrivals()
    {
        while (true)
        {
            AddedGraph? next;
            lock (_gate)
            {
                _waiting.TryDequeue(out next);
            }

            yield return next;
        }
    }

    private void Keep(BatchResult result) =>
        Keep(new BatchOutcome((AddedGraph)result.Graph, result, PreparedSearch.Compact(result.Reply!.Run, () => result.Found.State!.Value), null));

    private void Keep(BatchGraph graph, InputException fault) => Keep(new BatchOutcome((AddedGraph)graph, null, null, fault));

    private void Keep(BatchOutcome outcome)
    {
        lock (_gate)
        {
            _outcomes.Add(outcome);
            if (HasEnoughOutcomes)
            {
                Monitor.PulseAll(_gate);
            }
        }
    }

    private void Warn(string warning)
    {
        lock (_gate)
        {
            _warnings.Add(warning);
        }
    }
}
