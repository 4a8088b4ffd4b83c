using ModCsa.Formats.Attributes;
using ModCsa.Formats.Checkpoints;
using ModCsa.Formats.Writers;
using ModCsa.Plans;
using ModCsa.Searching;

namespace ModCsa.Requests.Searching;

/// <summary>How a search ended.</summary>
/// <param name="Result">Null when no trial ran, in which case nothing may be written.</param>
/// <param name="Error">Why it failed. A result beside it is the best until then.</param>
internal sealed record SearchEnd(RunResult? Result, StopReason StopReason, string? Error)
{
    /// <summary>The search had ended, and then a follow-up was interrupted, or the proof was with its gap still open.</summary>
    public bool IsLaterWorkCutShort { get; init; }

    /// <summary>It was interrupted or failed, so a series of searches ends with it.</summary>
    public bool IsCutShort => Error is not null || StopReason == StopReason.Cancelled || IsLaterWorkCutShort;
}

/// <summary>A <see cref="FindRequest"/> that is ready to run, once. Every search of every front end passes through here.</summary>
/// <param name="attributes">The input's, for the result to carry.</param>
internal sealed class PreparedSearch(ResumableSearch search, GraphAttributes attributes)
{
    /// <summary>With its checkpoint, its history and its best bound.</summary>
    public ResumableSearch Resumable => search;

    /// <summary>The result and proof that a checkpoint holds, without running. Null if that search was cut short before it had a result.</summary>
    /// <param name="certificate">As for <see cref="ResumableSearch.KeepCertificate"/>.</param>
    /// <param name="journal">The searches of its follow-ups.</param>
    /// <param name="isComplete">Whether the run got to its end, so that the journal must have them all.</param>
    public static RunResult? Stored(
        FindRequest request, Checkpoint saved, StopReason stopReason, byte[]? certificate = null, PlanJournal? journal = null, bool isComplete = false)
    {
        var search = ResumableSearch.Resume(request.Graph, request.Options, saved);
        if (certificate is not null)
        {
            search.KeepCertificate(certificate);
        }

        if (!search.HasResult && stopReason is StopReason.Cancelled or StopReason.Failed)
        {
            return null;
        }

        var proven = search.WithStoredProof(search.Result(stopReason));
        var followed = FollowUps.RunAsync(proven, plan => new ReplayRunner().RunAsync(plan, journal, default), journal)
            .GetAwaiter().GetResult();
        return isComplete && followed.IsCutShort
            ? throw new InputException("Its checkpoint lacks some of the searches that followed the first.")
            : new RunResult(followed.Result)
            {
                History = WithTree(saved.History, followed.Result),
                Attributes = request.Inputs.Attributes,
            };
    }

    /// <summary>Runs the search, then its proof, and then its <see cref="FollowUps"/>.</summary>
    /// <param name="beforeProof">Gets the ended search's result, after its checkpoint is saved, if a proof is to follow. It may block.</param>
    public async Task<SearchEnd> RunAsync(ISearchRunner runner, CancellationToken stop, Action<RunResult>? beforeProof = null)
    {
        var outcome = await runner.RunAsync(search, searched => beforeProof?.Invoke(ResultOf(searched)!), stop);
        var isProving = search.Problem.Options.Prove is not null && outcome.Result?.Proof is { IsOptimal: false };
        var isCutShort = isProving && stop.IsCancellationRequested;
        if (search.HasFollowUps && outcome.Result is { } found)
        {
            var followed = await FollowUps.RunAsync(found, plan => runner.RunAsync(plan, search.Journal, stop), search.Journal);
            isCutShort |= followed.IsCutShort;
            outcome = outcome with { Result = followed.Result, Error = outcome.Error ?? followed.Error };
            search.Replicate?.Invoke(search.Snapshot(), isCutShort ? StopReason.Cancelled : outcome.StopReason);
        }

        return new SearchEnd(ResultOf(outcome), outcome.StopReason, outcome.Error) { IsLaterWorkCutShort = isCutShort };
    }

    public RunResult? ResultOf(SearchOutcome? outcome) => outcome?.Result is { } found
        ? new RunResult(found)
        {
            Machines = outcome.Machines,
            History = WithTree(search.History.Points, found),
            Attributes = attributes,
        }
        : null;

    /// <summary>
    /// A way to get the ended search's result again that keeps only its graph and its saved state. The graph as the kernel has it
    /// is several times as large, and a notebook may hold many results.
    /// </summary>
    /// <param name="saveState">Gives the ended search's <see cref="Search.Save"/>.</param>
    public static Func<FindReply> Compact(RunResult result, Func<byte[]> saveState)
    {
        var found = result.Search;
        return found.Proof is not null || FollowUps.AreAsked(found.Options)
            ? Keep(new FindReply(result))
            : Restore(found.Graph, found.Options, saveState(), (found.StopReason, found.Elapsed, found.ElapsedToBest), result with { Search = null! });

        // Only a small graph has a proof, and the saved state lacks what follow-ups have found.
        static Func<FindReply> Keep(FindReply reply) => () => reply;

        static Func<FindReply> Restore(Graph graph, SearchOptions options, byte[] state, (StopReason Reason, TimeSpan Time, TimeSpan ToBest) end, RunResult rest) =>
            () => new FindReply(rest with { Search = Search.Load(Problem.Create(graph, options), state).Result(end.Reason, end.Time, end.ToBest) });
    }

    /// <summary>The first search's history ends at its two-level code, so a multilevel code adds the last point.</summary>
    private static IReadOnlyList<SearchProgress> WithTree(IReadOnlyList<SearchProgress> history, SearchResult found) =>
        found is { Options.IsMultilevel: true, Tree: not null } && history is [.., var last]
            ? [.. history, new(found.Score, found.CommunityCount, last.DCut, last.Cycle, found.Trials, found.Elapsed)]
            : history;
}
