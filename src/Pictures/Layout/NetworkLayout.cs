using System.Drawing;

namespace ModCsa.Pictures.Layout;

/// <summary>
/// The one place and colour of each node and community. It depends on the graph, the partition and the names alone.
/// </summary>
internal sealed class NetworkLayout
{
    public const int MostWholeNodes = 1500;

    private const int MostWholeEdges = 30_000, MostFrames = 20, MostFramedStates = 5000, MostCompared = 50;

    private readonly PartitionedNetwork _network;
    private readonly Lazy<Circle[][]> _members;
    private readonly Lazy<Circle[]> _nodes;

    /// <param name="lastingNumbers">By community, if it keeps its number from one result to the next.</param>
    public NetworkLayout(PartitionedNetwork network, string[] names, int[]? lastingNumbers = null)
    {
        _network = network;
        var graph = network.Graph;
        if (graph is { NodeCount: <= MostFramedStates, EdgeCount: <= MostWholeEdges }
            && graph.Parts is { Kind: GraphKind.Layered, Count: > 0 and <= MostFrames } layers
            && layers.Numbers.Distinct().Count() <= MostWholeNodes)
        {
            (var states, Frames) = LayerLayout.Place(network);
            _nodes = new(states);
        }
        else if (graph is { NodeCount: <= MostWholeNodes, EdgeCount: <= MostWholeEdges })
        {
            Whole = new WholeLayout(network, names);
            _nodes = new(Whole.Nodes);
        }
        else
        {
            var radii = Array.ConvertAll(network.Members, members => CommunityLayout.Spacing * Math.Sqrt(members.Length));
            Discs = CommunityLayout.Place(radii, network.Ties, looseness: 0.38);
            _nodes = new(FindHomePlaces);
        }

        _members = new(() => Discs is null
            ? Array.ConvertAll(network.Members, members => Array.ConvertAll(members, member => Nodes[member.Node]))
            : MemberLayout.Place(network, Discs));
        Colours = graph.Kind == GraphKind.Layered && Discs is null ? ColourByLayers(lastingNumbers) : ColourByPlace(lastingNumbers);
    }

    /// <summary>Set when the network is small enough to be drawn node by node, and has no frames.</summary>
    public WholeLayout? Whole { get; }

    /// <summary>By community, when the network is drawn as a map of them.</summary>
    public Circle[]? Discs { get; }

    /// <summary>By layer, when each is drawn on its own.</summary>
    public Box[] Frames { get; } = [];

    /// <summary>By community.</summary>
    public Color[] Colours { get; }

    /// <summary>On a map, these are worked out only when first read.</summary>
    public Circle[] Nodes => _nodes.Value;

    /// <summary>
    /// By community, in the order of its members. On a map, a node has a place in each community that it belongs to.
    /// </summary>
    public Circle[][] Members => _members.Value;

    private Color[] ColourByPlace(int[]? numbers)
    {
        var places = Discs ?? Array.ConvertAll(Members, Around);
        return Palette.Assign(places.Length, CommunityLayout.MostSimulated, (community, other) =>
            places[community].DistanceTo(places[other]) - places[other].R, numbers);

        static Circle Around(Circle[] marks)
        {
            var box = Box.Around(marks.Select(mark => mark.Box));
            return new Circle(box.X, box.Y, (box.Width + box.Height) / 4);
        }
    }

    /// <summary>
    /// Communities are close when they share nodes, which a ribbon then joins, and less so when they share layers.
    /// </summary>
    private Color[] ColourByLayers(int[]? numbers)
    {
        var layers = _network.Graph.Parts!;
        var spans = _network.Members.Take(MostCompared).Select(members => (
            Nodes: members.Select(member => layers.Numbers[member.Node]).ToHashSet(),
            Layers: members.Select(member => layers.PartOf(member.Node)).ToHashSet())).ToArray();
        return Palette.Assign(_network.Members.Length, MostCompared, (community, other) =>
            -spans[community].Nodes.Count(spans[other].Nodes.Contains)
            - (3.0 * spans[community].Layers.Count(spans[other].Layers.Contains)), numbers);
    }

    private Circle[] FindHomePlaces()
    {
        var nodes = new Circle[_network.Graph.NodeCount];
        foreach (var (members, places) in _network.Members.Zip(Members))
        {
            for (var rank = 0; rank < members.Length; rank++)
            {
                if (_network.Homes[members[rank].Node] == members[rank].Community)
                {
                    nodes[members[rank].Node] = places[rank];
                }
            }
        }

        return nodes;
    }
}
