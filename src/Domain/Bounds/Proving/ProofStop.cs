namespace ModCsa.Bounds;

/// <summary>Why the work on a proof ended.</summary>
internal enum ProofStop
{
    /// <summary>No branch is left whose bound is above the best partition known.</summary>
    Closed,
    TimeLimit,

    /// <summary>Well before the time limit, since a further step and the check were expected to take the rest.</summary>
    TimeForCheck,
    Cancelled,
    OutOfMemory,

    /// <summary>The branches have filled the room that they may take.</summary>
    TreeFull,

    /// <summary>A worker failed repeatedly on a branch, or sent nonsense.</summary>
    BranchFailed,
}
