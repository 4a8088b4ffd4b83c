namespace ModCsa.Plans;

/// <summary>Makes a tree of communities from the result of a run's first search.</summary>
internal abstract class NestedPlan(SearchResult top) : FollowUp
{
    // As for a search's first trial: a limit that has nearly passed would leave the tree without any levels.
    private static readonly TimeSpan LeastAllowance = TimeSpan.FromSeconds(1);

    /// <summary>What the first search has left of the limit.</summary>
    public override TimeSpan? TimeLimit => top.Options.TimeLimit is { } limit
        ? TimeSpan.FromTicks(Math.Max((limit - top.Elapsed).Ticks, top.Elapsed < limit ? 0 : LeastAllowance.Ticks))
        : null;

    protected SearchResult Top => top;

    /// <summary>The run's options, without those that are only for the first search. The plan shares out the work itself.</summary>
    protected SearchOptions SubsearchOptions { get; } = FollowUps.SearchOnly(top.Options) with
    {
        Effort = top.Options.Effort == SearchEffort.Thorough ? SearchEffort.Thorough : SearchEffort.Normal,
        TimeLimit = null,
        MaxTrials = null,
        Target = null,
        Communities = null,
        Initial = [],
        InitialLabels = [],
        Fixed = null,
        FixedLabels = null,
        Previous = null,
        PreviousLabels = null,
        PreviousSublevels = [],
        Inertia = null,
        Tuning = top.Options.Tuning with { Cycles = 0, WorkLimit = long.MaxValue },
    };
}
