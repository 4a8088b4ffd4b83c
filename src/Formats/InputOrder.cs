namespace ModCsa.Formats;

/// <summary>How an input in memory lists its nodes and edges, so that its owner can be given a result in the same order.</summary>
/// <param name="Nodes">The graph's nodes by side or layer, and then as they first appear.</param>
/// <param name="Edges">The graph's edges as they first appear, each with its ends the way round that they were given. Null unless asked for.</param>
/// <param name="NumberedSides">For the left side and the right, whether its names were given as numbers. One-mode graphs have both alike.</param>
/// <param name="LayerColumn">The place from 0 of the table's column that held the layers.</param>
internal sealed record InputOrder(int[] Nodes, (int Index, int Source, int Target)[]? Edges, bool[] NumberedSides, int? LayerColumn);
