using System.Diagnostics;
using System.Runtime.ExceptionServices;
using ModCsa.Formats;
using ModCsa.Formats.Writers;
using ModCsa.Native.Memory;
using ModCsa.Plans;
using ModCsa.Requests.Batching;

namespace ModCsa.Native.Calls;

/// <summary>The request <c>batch</c>. It is a whole batch, or with <c>more</c> one of several calls that feed a <see cref="RunningBatch"/>.</summary>
internal sealed class BatchCall(Arguments request, Answer answer, Control control, CancellationToken stop)
{
    // So long may a call wait before its binding can show progress, or its own wish to stop is seen.
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(50);

    private bool IsStopped => stop.IsCancellationRequested || request.IsOn("stop");

    /// <param name="options">Asked for only if the batch begins with this call.</param>
    public void Run(Func<SearchOptions> options)
    {
        var held = request.Optional("batch")?.Held<RunningBatch>();
        var batch = held ?? Begin(options());
        var isWhole = held is null && !request.IsOn("more");
        try
        {
            Write(Exchange(batch));
        }
        catch
        {
            batch.End();
            throw;
        }

        batch.TakeWarnings().ForEach(warning => answer.Say($"warning: {warning}"));
        if (isWhole)
        {
            answer.Write(new BatchReply(batch.Rows, IsComplete: batch.Taken == batch.Added && !IsStopped));
            return;
        }

        answer.Keys.WriteNumber("room", batch.Room);
        if (held is null)
        {
            answer.Hold("batch", batch, bytes: 0);
        }
    }

    private RunningBatch Begin(SearchOptions options)
    {
        GraphReader.RefuseContradictions(Reading.OptionsOf(request));
        FollowUps.RefuseWithinPlan(options);
        return new RunningBatch(options, request.Optional("checkpoint")?.Text, keepsRows: !request.IsOn("more"));
    }

    private List<BatchOutcome> Exchange(RunningBatch batch)
    {
        var started = Stopwatch.GetTimestamp();
        var given = request.List("graphs", graph => graph).TakeWhile(_ => !IsStopped);
        List<AddedGraph> graphs = [.. given.Select((graph, place) => Read(graph, batch.Added + place, batch.Options))];
        batch.Add(graphs);

        var outcomes = batch.Take(graphs.Count == 0 && !IsStopped ? Patience : TimeSpan.Zero);
        var isLast = !request.IsOn("more");
        while (isLast && !IsStopped && batch.Failure is null && batch.Taken < batch.Added)
        {
            outcomes.AddRange(batch.Take(Patience));
            control.ReportBatch(batch.Taken, batch.Added, Stopwatch.GetElapsedTime(started));
        }

        if (isLast || IsStopped)
        {
            batch.End();
            outcomes.AddRange(batch.Take(TimeSpan.Zero));
        }

        if (batch.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        return outcomes;
    }

    private static AddedGraph Read(Arguments graph, long index, SearchOptions options)
    {
        var name = graph.Optional("name")?.Text ?? $"{index}";
        try
        {
            List<string> notes = [];
            var reading = Reading.Of(graph);
            var search = reading.ToSearch(graph, options, notes.Add);
            return new AddedGraph(index, name, reading, say =>
            {
                notes.ForEach(say);
                return search;
            });
        }
        catch (InputException fault)
        {
            return new AddedGraph(index, name, null, _ => throw fault);
        }
    }

    private void Write(List<BatchOutcome> outcomes) => answer.Keys.WriteObjects("results", outcomes, outcome =>
    {
        answer.Keys.WriteNumber("index", outcome.Graph.Index);
        if (outcome.Result is not { } result)
        {
            answer.WriteFailure(outcome.Fault!);
            return;
        }

        var reading = outcome.Graph.Reading!;
        reading.DescribeIfNew(answer);
        answer.Write(result.Reply!);
        answer.WriteNotes(result.Notes);
        answer.Hold("reply", new HeldReply(reading.Network, outcome.Restore!), reading.Network.Graph);
    });
}
