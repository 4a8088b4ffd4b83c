namespace ModCsa.Pictures.Web;

/// <summary>
/// The nodes that a report holds, and their places in its lists. Those that it draws come first. The others follow, so
/// that they can be looked up.
/// </summary>
internal sealed class PageNodes
{
    private const int MainNodes = 4;

    private readonly Graph _graph;

    public PageNodes(Picture picture, int[] drawn, DigestLimits limits)
    {
        _graph = picture.Graph;
        Drawn = drawn;
        Places = new int[_graph.NodeCount];
        Array.Fill(Places, -1);
        Place(Drawn, first: 0);
        Undrawn = WithinLimits(picture, [.. Enumerable.Range(0, _graph.NodeCount).Where(node => Places[node] < 0)], limits);
        Place(Undrawn, first: Drawn.Length);
    }

    public int[] Drawn { get; }

    public int[] Undrawn { get; }

    /// <summary>By node of the graph; -1 for one that the page does not hold.</summary>
    public int[] Places { get; }

    public bool IsDrawn(int node) => Places[node] >= 0 && Places[node] < Drawn.Length;

    /// <summary>The places of a community's strongest members. A node with several states in it is named once.</summary>
    public int[] MainOf(PartitionedNetwork.Member[] members) =>
    [
        .. members.Select(member => member.Node)
            .Where(node => Places[node] >= 0)
            .DistinctBy(node => _graph.Kind == GraphKind.Layered ? _graph.Parts!.Numbers[node] : node)
            .Take(MainNodes)
            .Select(node => Places[node]),
    ];

    /// <summary>All of the nodes if a browser can hold them, and otherwise those of the highest degree.</summary>
    private static int[] WithinLimits(Picture picture, int[] nodes, DigestLimits limits)
    {
        if (nodes.Length <= limits.UndrawnNodes && nodes.Sum(Letters) <= limits.UndrawnLetters)
        {
            return nodes;
        }

        var letters = 0L;
        return [.. nodes.OrderByDescending(node => picture.Network.Degrees[node])
            .Take(limits.UndrawnNodes)
            .TakeWhile(node => (letters += Letters(node)) <= limits.UndrawnLetters)
            .Order()];

        long Letters(int node) => picture.Names[node].Length + (picture.IsLabelled ? picture.Graph.Names[node].Length : 0);
    }

    private void Place(int[] nodes, int first)
    {
        foreach (var (index, node) in nodes.Index())
        {
            Places[node] = first + index;
        }
    }
}
