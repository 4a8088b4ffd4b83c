using ModCsa.Searching;

namespace ModCsa.Plans;

/// <summary>Makes a tree of communities from the result of a run's first search.</summary>
internal abstract class NestedPlan(SearchResult top) : FollowUp
{
    /// <summary>What the first search and earlier runs have left of the limit.</summary>
    public override TimeSpan? TimeLimit
    {
        get
        {
            var left = top.Options.TimeLimit - top.Elapsed - EarlierTime;
            if (EarlierTime > TimeSpan.Zero)
            {
                return left < TimeSpan.Zero ? TimeSpan.Zero : left;
            }

            // A limit that has nearly passed would leave the tree without any levels.
            return left < top.Options.TimeLimit / 4 && left < Search.LeastAllowance ? Search.LeastAllowance : left;
        }
    }

    /// <summary>The time that earlier runs have spent on a tree that this one keeps.</summary>
    protected abstract TimeSpan EarlierTime { get; }

    /// <summary>Of the first search and this plan together.</summary>
    protected TimeSpan Elapsed => top.Elapsed + EarlierTime + (End?.Progress.Elapsed ?? TimeSpan.Zero);

    /// <summary>What cut this plan short, or else what ended the first search.</summary>
    protected StopReason StopReason => End is { IsComplete: false } end ? end.StopReason : top.StopReason;

    protected SearchResult Top => top;

    /// <summary>
    /// The run's options, without those that are only for the first search. The plan shares out the work itself.
    /// </summary>
    protected SearchOptions SubsearchOptions { get; } = FollowUps.SearchOnly(top.Options).WithoutGivenPartitions() with
    {
        Effort = top.Options.Effort == SearchEffort.Thorough ? SearchEffort.Thorough : SearchEffort.Normal,
        TimeLimit = null,
        MaxTrials = null,
        Target = null,
        Communities = null,
        Inertia = null,
        Tuning = top.Options.Tuning with { Cycles = 0, WorkLimit = long.MaxValue },
    };

    public static NestedPlan After(SearchResult top, IPlanJournal? journal) =>
        top.Options.IsMultilevel ? new MultilevelPlan(top, journal) : new DivisionPlan(top, journal);
}
