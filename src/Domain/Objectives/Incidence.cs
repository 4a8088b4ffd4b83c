using ModCsa.Kernel;

namespace ModCsa.Objectives;

/// <summary>
/// Which of the graph's vertices each node of a level touches, where a node is a set of edges. A vertex that
/// several nodes touch is a junction, and is listed; the others are only counted.
/// </summary>
internal sealed class Incidence
{
    private readonly Groups _placesOfNode = new();
    private int[] _starts = [];
    private int[] _nodes = [];
    private int[] _junctionOfPlace = [];
    private int[] _own = [];
    private int[] _lastJunction = [];

    // What this was derived from. Levels are refilled in place, so only their contents can tell that it still holds.
    private int[] _holders = [];
    private (Incidence? Finer, long Version) _source;
    private long _version;
    private int _count;

    public int Junctions { get; private set; }

    /// <summary>The incidence of single edges, from the edges at each vertex.</summary>
    public static Incidence OfEdges(IncidentEdges edges, int edgeCount)
    {
        var incidence = new Incidence();
        var same = new int[edgeCount];
        Numbering.Singletons(same);
        incidence.Begin(edgeCount, edges.VertexCount, 2 * edgeCount);
        for (var vertex = 0; vertex < edges.VertexCount; vertex++)
        {
            incidence.AddVertex(vertex, edges.At(vertex), same);
        }

        incidence.End();
        return incidence;
    }

    /// <summary>The vertices that no other node touches.</summary>
    public int OwnVertices(int node) => _own.At(node);

    /// <summary>One place for each junction that the node touches.</summary>
    public ReadOnlySpan<int> PlacesOf(int node) => _placesOfNode[node];

    public int JunctionAt(int place) => _junctionOfPlace.At(place);

    public ReadOnlySpan<int> NodesAt(int junction) => _nodes.AsSpan(_starts[junction], _starts[junction + 1] - _starts[junction]);

    /// <summary>Becomes the incidence of <paramref name="level"/>, given that of the level which it contracts.</summary>
    public void Follow(Level level, Incidence finer)
    {
        var holders = level.Holders.AsSpan(0, finer._count);
        if (_source == (finer, finer._version) && holders.SequenceEqual(_holders.AsSpan(0, holders.Length)))
        {
            return;
        }

        holders.CopyTo(Scratch.Reserve(ref _holders, holders.Length));
        _source = (finer, finer._version);
        Begin(level.Count, finer.Junctions, finer._starts[finer.Junctions]);
        for (var node = 0; node < holders.Length; node++)
        {
            _own[holders[node]] += finer._own[node];
        }

        for (var junction = 0; junction < finer.Junctions; junction++)
        {
            AddVertex(junction, finer.NodesAt(junction), _holders);
        }

        End();
    }

    private void Begin(int count, int junctions, int places)
    {
        (_count, Junctions) = (count, 0);
        _version++;
        Scratch.Reserve(ref _starts, junctions + 1);
        Scratch.Reserve(ref _nodes, places);
        Scratch.Reserve(ref _junctionOfPlace, places);
        Array.Clear(Scratch.Reserve(ref _own, count), 0, count);
        Scratch.Reserve(ref _lastJunction, count).AsSpan(0, count).Fill(-1);
    }

    private void AddVertex(int vertex, ReadOnlySpan<int> finerNodes, int[] holders)
    {
        var start = _starts[Junctions];
        var end = start;
        foreach (var finerNode in finerNodes)
        {
            var node = holders[finerNode];
            (_nodes[end], _junctionOfPlace[end]) = (node, Junctions);
            end += Unchecked.Bit(_lastJunction[node] != vertex);
            _lastJunction[node] = vertex;
        }

        if (end > start + 1)
        {
            _starts[++Junctions] = end;
        }
        else if (end > start)
        {
            _own[_nodes[start]]++;
        }
    }

    private void End() => _placesOfNode.Load(_nodes.AsSpan(0, _starts[Junctions]), _count);
}
