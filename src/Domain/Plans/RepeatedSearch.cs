namespace ModCsa.Plans;

/// <summary>A follow-up that repeats a run's search on other graphs, with as much work.</summary>
/// <remarks>
/// Each repeat gets the number of trials that the run made, whatever ended that. The run's own limits would not do. A clock gives
/// a busy machine less work, a target may be out of another graph's reach, and patience lasts longer on a graph without structure.
/// Annealing that cooled to its end is the exception: cut off at another graph's last temperature, a repeat might still be hot.
/// </remarks>
internal abstract class RepeatedSearch(SearchResult result, int count) : FollowUp
{
    private int _issued;

    public sealed override long? Total => result.Graph.EdgeCount == 0 ? 0 : count;

    protected SearchResult Result => result;

    /// <summary>Without initial partitions, which would give a repeat the answer.</summary>
    protected SearchOptions Options { get; } = FollowUps.SearchOnly(result.Options) with
    {
        MaxTrials = result is { Options.Method: Method.Sa, StopReason: StopReason.Converged } ? null : Math.Max(1, result.Trials),
        Effort = result.Options.Effort == SearchEffort.Quick ? SearchEffort.Quick : null,
        TimeLimit = null,
        Target = null,
        Initial = [],
        InitialLabels = [],
        PreviousSublevels = [],
    };

    public sealed override PlannedSearch? Next() => _issued < Total ? SearchAt(_issued++) : null;

    protected abstract PlannedSearch SearchAt(int index);
}
