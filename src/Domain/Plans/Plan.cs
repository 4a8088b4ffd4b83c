namespace ModCsa.Plans;

/// <summary>
/// Many searches as one job. A plan is to searches what a search is to trials: a pure state machine that issues them, absorbs
/// their results in the order of issue, and reads no clock. So its answer does not depend on where or when each search ran.
/// </summary>
/// <remarks>
/// A plan has no code for saving. Its state follows from the results that it has absorbed, so an <see cref="IPlanJournal"/> keeps
/// those, and a new plan that is given them again arrives at the same state.
/// Its driver calls it from one thread at a time, which it may block. An exception ends the plan and reaches the driver's caller.
/// </remarks>
internal abstract class Plan
{
    /// <summary>How many searches there will be in all, as far as that is known now. It is only for showing progress.</summary>
    public virtual long? Total => null;

    /// <summary>The run's best score so far, if the plan changes it. It is only for showing progress.</summary>
    public virtual double? Score => null;

    /// <summary>A limit over all the searches of one run of the plan. It cuts the plan short as an interruption does, and never steers it.</summary>
    public virtual TimeSpan? TimeLimit => null;

    /// <summary>
    /// The next search, or null if there is none until more results have come. The plan is complete when it has none and none is
    /// outstanding. How far ahead a driver asks varies, so the series of searches must not depend on that.
    /// </summary>
    public abstract PlannedSearch? Next();

    /// <summary>
    /// Takes results in the order of issue. Only when the plan is cut short are searches passed over, namely those that had not
    /// finished a trial, and only then can a result be <see cref="PlannedResult.IsCutShort"/>.
    /// </summary>
    public abstract void Absorb(PlannedSearch search, PlannedResult result);

    /// <summary>Takes the place of <see cref="Absorb"/> for a search that its graph or options did not allow. By default that ends the plan.</summary>
    public virtual void AbsorbRefusal(PlannedSearch search, InputException refusal) => throw refusal;
}

/// <param name="Search">Stands for all that was asked of a search but its seed.</param>
/// <param name="Seed">The search's.</param>
internal readonly record struct ResultKey(string Search, long Seed);

/// <summary>Keeps the results of a plan's finished searches, so that a later run of the plan need not repeat them.</summary>
internal interface IPlanJournal
{
    ResultKey KeyOf(PlannedSearch search);

    /// <summary>The search's result, or its state if it was left unfinished, or null.</summary>
    PlannedResult? Find(ResultKey key);

    /// <summary>Takes results in any order.</summary>
    void Add(ResultKey key, PlannedResult result);

    /// <summary>Stores what has been added. A driver calls it before the plan absorbs them.</summary>
    void Flush();
}

/// <summary>Where a running plan stands.</summary>
/// <param name="Finished">The searches that have ended, including those that a journal supplied.</param>
/// <param name="Total">As <see cref="Plan.Total"/>.</param>
/// <param name="Elapsed">In this run.</param>
internal sealed record PlanProgress(long Finished, long? Total, TimeSpan Elapsed)
{
    /// <summary>Those of the searches that have ended.</summary>
    public long Trials { get; init; }

    /// <summary>As <see cref="Plan.Score"/>.</summary>
    public double? Score { get; init; }

    /// <summary>Where a search that is spread over the workers stands, if there is one.</summary>
    public SearchProgress? Search { get; init; }

    /// <summary>While it is waiting for workers, the reason, in sentences that may mention options.</summary>
    public string? Waiting { get; init; }

    /// <summary>A follow-up's progress, for those who follow the search before it.</summary>
    public SearchProgress After(SearchResult result) =>
        new(Score ?? result.Score, result.CommunityCount, dCut: 0, result.Tally.CycleOfBest, result.Trials, result.Elapsed + Elapsed)
        {
            FurtherSearches = (Finished, Total),
        };
}

/// <summary>How a plan ended. What it found is in the plan itself.</summary>
/// <param name="StopReason">Converged if it is complete, and otherwise TimeLimit, Cancelled or Failed.</param>
/// <param name="Progress">Where it stood then.</param>
/// <param name="Error">Why it failed.</param>
internal sealed record PlanEnd(StopReason StopReason, PlanProgress Progress, string? Error = null)
{
    public bool IsComplete => StopReason == StopReason.Converged;
}
