namespace ModCsa.Actors.Checkpoints;

/// <summary>All that a run needs to carry on: which search it is, its state, its clock and its history.</summary>
/// <param name="State">From <c>Search.Save</c>.</param>
internal sealed record Checkpoint(SearchIdentity Identity, byte[] State, TimeSpan Elapsed, TimeSpan ElapsedToBest, IReadOnlyList<SearchProgress> History);
