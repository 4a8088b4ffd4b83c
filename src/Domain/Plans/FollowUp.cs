namespace ModCsa.Plans;

/// <summary>
/// A plan that follows a run's search and depends on its result. Every front end runs those in <see cref="FollowUps"/>, with the
/// progress, checkpoint, standby and cluster of the search before them.
/// </summary>
/// <remarks>
/// A stored run gets its result back by giving a new follow-up the results in its journal. The journal does not have those that were
/// <see cref="PlannedResult.IsCutShort"/>, so a follow-up must make no use of them.
/// </remarks>
internal abstract class FollowUp : Plan
{
    /// <summary>How it ended, or null if it has not run.</summary>
    public PlanEnd? End { get; set; }

    /// <summary>The result that it began with, and what it has found since. It may have been cut short at any point, even before it began.</summary>
    public abstract SearchResult Conclude();
}
