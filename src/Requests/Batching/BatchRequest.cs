using ModCsa.Bounds;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Writers;
using ModCsa.Plans;
using ModCsa.Requests.Searching;

namespace ModCsa.Requests.Batching;

/// <summary>Searches each of many graphs as a single search would. Only those that are being searched are in memory.</summary>
/// <param name="Graphs">Taken one by one. A null stands for a graph that is not there yet, and ends the batch if no search is running.</param>
/// <param name="Count">How many there are, if that is known. It is for showing progress.</param>
internal sealed record BatchRequest(IEnumerable<BatchGraph?> Graphs, long? Count = null)
{
    /// <summary>Whether each result has its <see cref="BatchResult.Reply"/>. One with stability, roles, alternatives or a proof has it anyway.</summary>
    public bool KeepsBanks { get; init; }

    /// <summary>False leaves the reply without rows, so that an endless batch takes no more memory than a short one.</summary>
    public bool KeepsRows { get; init; } = true;

    /// <summary>Tells of the graphs in their order, one at a time, also of those that the journal has. One that was cut short is passed over.</summary>
    /// <param name="take">Gets each result. An <see cref="InputException"/> from it, as when a file cannot be written, fails that graph.</param>
    /// <param name="fail">Gets each graph that could not be read, searched or taken.</param>
    public async Task<BatchReply> RunAsync(
        ISearchRunner runner, PlanJournal? journal, Action<BatchResult> take, Action<BatchGraph, InputException> fail, CancellationToken stop)
    {
        using var graphs = Graphs.GetEnumerator();
        var plan = new BatchPlan(this, graphs, Prove, take, fail, stop);
        var end = await runner.RunAsync(plan, journal, stop);
        plan.Close();
        return new BatchReply(plan.Rows, end.IsComplete && !plan.IsCutShort) { Error = end.Error };

        // A proof ends by the clock, so only the journal can give the same one again.
        SearchResult? Prove(PlannedSearch search, PlannedResult result, SearchResult searched)
        {
            var proven = runner.Prove(searched, stop);
            if (proven?.Proof is { } proof && !stop.IsCancellationRequested)
            {
                journal?.Add(journal.KeyOf(search), result with { Proof = EndedProof.Of(proof) });
                journal?.Flush();
            }

            return proven;
        }
    }

    private sealed record GraphSearch(BatchGraph Graph, FindRequest Request, List<string> Notes, SearchOptions Options)
        : PlannedSearch(new StoredGraph(Request.Graph), Options);

    private sealed class BatchPlan(
        BatchRequest batch,
        IEnumerator<BatchGraph?> graphs,
        Func<PlannedSearch, PlannedResult, SearchResult, SearchResult?> prove,
        Action<BatchResult> take,
        Action<BatchGraph, InputException> fail,
        CancellationToken stop)
        : Plan
    {
        // The graphs that have been read and not yet told of, in order. Those with a fault wait here for the searches before them.
        private readonly Queue<(BatchGraph Graph, InputException? Fault)> _untold = new();
        private long _unreadable;

        public List<BatchRow> Rows { get; } = [];

        public bool IsCutShort { get; private set; }

        public override long? Total => batch.Count - _unreadable;

        public override PlannedSearch? Next()
        {
            while (!IsCutShort && graphs.MoveNext() && graphs.Current is { } graph)
            {
                // The driver asks for many graphs at once, and each may take long to read.
                if (stop.IsCancellationRequested)
                {
                    IsCutShort = true;
                    break;
                }

                try
                {
                    var search = SearchOf(graph);
                    _untold.Enqueue((graph, null));
                    return search;
                }
                catch (InputException fault)
                {
                    _unreadable++;
                    _untold.Enqueue((graph, fault));
                    TellFaults();
                }
            }

            return null;
        }

        public override void Absorb(PlannedSearch search, PlannedResult result)
        {
            var searched = Reach(search);
            try
            {
                Take(searched, result);
            }
            catch (InputException fault)
            {
                Fail(searched.Graph, fault);
            }

            TellFaults();
        }

        public override void AbsorbRefusal(PlannedSearch search, InputException refusal)
        {
            Fail(Reach(search).Graph, refusal);
            TellFaults();
        }

        /// <summary>Tells of the faults behind searches that were passed over.</summary>
        public void Close()
        {
            while (_untold.TryDequeue(out _))
            {
                TellFaults();
            }
        }

        private static bool IsAnalysed(SearchOptions options) => options.NodeRating is not null || options.Alternatives > 0 || options.Prove is not null;

        private GraphSearch SearchOf(BatchGraph graph)
        {
            List<string> notes = [];
            var request = graph.Read(notes.Add);
            if (request.Inputs.Previous is not null)
            {
                throw Options.PreviousPartition.NotTakenBy("A batch");
            }

            // Searches that share one instance of their options cost less to send and to save.
            var options = request.Inputs is { Initial: [], Fixed: null } ? request.Settings : request.Options;
            return new GraphSearch(graph, request, notes, options) { KeepsBank = batch.KeepsBanks || IsAnalysed(options) };
        }

        /// <summary>Moves on to a search that has ended, past any that were passed over.</summary>
        private GraphSearch Reach(PlannedSearch search)
        {
            var searched = (GraphSearch)search;
            while (!ReferenceEquals(_untold.Dequeue().Graph, searched.Graph))
            {
                TellFaults();
            }

            return searched;
        }

        private void Take(GraphSearch search, PlannedResult result)
        {
            var found = search.KeepsBank && !result.IsCutShort ? result.Restore(search) : null;
            if (found is { Options.Prove: not null, Proof: null, Graph.EdgeCount: > 0 })
            {
                found = prove(search, result, found);
            }

            // An interruption may also have cut the replicates or the proof short.
            if (result.IsCutShort || (search.KeepsBank && found is null) || (IsAnalysed(search.Options) && stop.IsCancellationRequested))
            {
                IsCutShort = true;
                return;
            }

            var run = found is null ? null : new RunResult(found) { History = result.History, Attributes = search.Request.Inputs.Attributes };
            take(new BatchResult(search.Graph, search.Request, search.Notes, result, run is null ? null : new FindReply(run)));
            Keep(BatchRow.Of(search.Graph, search.Request.Graph, result, found));
        }

        private void TellFaults()
        {
            while (_untold.TryPeek(out var first) && first.Fault is { } fault)
            {
                _untold.Dequeue();
                Fail(first.Graph, fault);
            }
        }

        private void Fail(BatchGraph graph, InputException fault)
        {
            fail(graph, fault);
            Keep(new BatchRow(graph.Name) { Fault = fault.Text });
        }

        private void Keep(BatchRow row)
        {
            if (batch.KeepsRows)
            {
                Rows.Add(row);
            }
        }
    }
}
