using ModCsa.Formats.Attributes;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Writers;
using ModCsa.Searching;

namespace ModCsa.Requests.Searching;

/// <summary>How a search ended.</summary>
/// <param name="Result">Null when no trial ran, in which case nothing may be written.</param>
/// <param name="Error">Why it failed. A result beside it is the best until then.</param>
internal sealed record SearchEnd(RunResult? Result, StopReason StopReason, string? Error)
{
    /// <summary>The search had ended, and its proof was interrupted with the gap still open.</summary>
    public bool IsProofCutShort { get; init; }

    /// <summary>It was interrupted or failed, so a series of searches ends with it.</summary>
    public bool IsCutShort => Error is not null || StopReason == StopReason.Cancelled || IsProofCutShort;
}

/// <summary>A <see cref="FindRequest"/> that is ready to run, once. Every search of every front end passes through here.</summary>
/// <param name="attributes">The input's, for the result to carry.</param>
internal sealed class PreparedSearch(ResumableSearch search, GraphAttributes attributes)
{
    /// <summary>With its checkpoint, its history and its best bound.</summary>
    public ResumableSearch Resumable => search;

    /// <summary>The result and proof that a checkpoint holds, without running. Null if that search was cut short before it had a result.</summary>
    /// <param name="certificate">As for <see cref="ResumableSearch.KeepCertificate"/>.</param>
    public static RunResult? Stored(FindRequest request, Checkpoint saved, StopReason stopReason, byte[]? certificate = null)
    {
        var search = ResumableSearch.Resume(request.Graph, request.Options, saved);
        if (certificate is not null)
        {
            search.KeepCertificate(certificate);
        }

        return search.HasResult || stopReason is not (StopReason.Cancelled or StopReason.Failed)
            ? new RunResult(search.WithStoredProof(search.Result(stopReason))) { History = saved.History, Attributes = request.Inputs.Attributes }
            : null;
    }

    /// <param name="beforeProof">Gets the ended search's result, after its checkpoint is saved, if a proof is to follow. It may block.</param>
    public async Task<SearchEnd> RunAsync(ISearchRunner runner, CancellationToken stop, Action<RunResult>? beforeProof = null)
    {
        var outcome = await runner.RunAsync(search, searched => beforeProof?.Invoke(ResultOf(searched)!), stop);
        var isProving = search.Problem.Options.Prove is not null && outcome.Result?.Proof is { IsOptimal: false };
        return new SearchEnd(ResultOf(outcome), outcome.StopReason, outcome.Error) { IsProofCutShort = isProving && stop.IsCancellationRequested };
    }

    public RunResult? ResultOf(SearchOutcome? outcome) => outcome?.Result is { } found
        ? new RunResult(found) { Machines = outcome.Machines, History = search.History.Points, Attributes = attributes }
        : null;

    /// <summary>
    /// A way to get the ended search's result again that keeps only its graph and its saved state. The graph as the kernel has it
    /// is several times as large, and a notebook may hold many results.
    /// </summary>
    /// <param name="saveState">Gives the ended search's <see cref="Search.Save"/>.</param>
    public static Func<FindReply> Compact(RunResult result, Func<byte[]> saveState)
    {
        var found = result.Search;
        return found.Proof is not null
            ? Keep(new FindReply(result))
            : Restore(found.Graph, found.Options, saveState(), (found.StopReason, found.Elapsed, found.ElapsedToBest), result with { Search = null! });

        // Only a small graph has a proof.
        static Func<FindReply> Keep(FindReply reply) => () => reply;

        static Func<FindReply> Restore(Graph graph, SearchOptions options, byte[] state, (StopReason Reason, TimeSpan Time, TimeSpan ToBest) end, RunResult rest) =>
            () => new FindReply(rest with { Search = Search.Load(Problem.Create(graph, options), state).Result(end.Reason, end.Time, end.ToBest) });
    }
}
