namespace ModCsa.Formats;

/// <summary>How an input in memory lists its nodes and edges, so that its owner can be given a result in the same order.</summary>
/// <param name="Nodes">The graph's nodes by side or layer, and then as they first appear.</param>
/// <param name="Edges">The graph's edges as they first appear, each with its ends the way round that they were given. Null unless asked for.</param>
/// <param name="HasNumbers">Whether any of the names were given as numbers.</param>
/// <param name="Columns">The places from 0 of a table's columns of sources, of targets and of any layers; or of a matrix's row labels.</param>
internal sealed record InputOrder(int[] Nodes, (int Index, int Source, int Target)[]? Edges, bool HasNumbers, int[] Columns)
{
    /// <summary>Stands in <see cref="Columns"/> for a data frame's own labels of its rows.</summary>
    public const int RowLabels = -1;
}
