namespace ModCsa;

/// <summary>How well a partition's communities come back when the search is repeated with a random tenth of the edges left out.</summary>
public sealed class Robustness
{
    internal Robustness(int repeats, int edgesLeftOut, double[] nodes, double[] communities)
    {
        Repeats = repeats;
        EdgesLeftOut = edgesLeftOut;
        Nodes = nodes;
        Communities = communities;
    }

    /// <summary>How many repeats there were. After an interruption they are fewer than the options asked for.</summary>
    public int Repeats { get; }

    /// <summary>How many edges each repeat left out.</summary>
    public int EdgesLeftOut { get; }

    /// <summary>
    /// From 0 to 1 for each of the graph's nodes: the Jaccard index of its fellow members in the result and in a repeat, averaged
    /// over the repeats. So it falls both when the node's community splits and when that merges with another.
    /// </summary>
    public IReadOnlyList<double> Nodes { get; }

    /// <summary>For each community, largest first, the mean over its nodes.</summary>
    public IReadOnlyList<double> Communities { get; }
}
