namespace ModCsa.Formats.Grouping;

/// <summary>The rows of a table of edges that have one value in its group column.</summary>
/// <param name="Name">That value. It is empty for the rows that have none.</param>
/// <param name="FirstRow">The place of its first row among the table's, from 0.</param>
/// <param name="Read">Reads it as a graph. It throws an <see cref="InputException"/> for a fault in these rows.</param>
internal sealed record TableGroup(string Name, int FirstRow, Func<LoadedGraph> Read);
