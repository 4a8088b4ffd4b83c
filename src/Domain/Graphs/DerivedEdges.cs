namespace ModCsa.Graphs;

/// <summary>Other edges for a graph's nodes, and no more than it has. They must be distinct, and an undirected one begins at its lower node.</summary>
internal sealed class DerivedEdges(Graph original)
{
    private readonly int[] _sources = new int[original.EdgeCount];
    private readonly int[] _targets = new int[original.EdgeCount];
    private readonly double[]? _weights = original.IsWeighted ? new double[original.EdgeCount] : null;
    private int _count;

    public void Add(int source, int target, double weight)
    {
        _sources[_count] = source;
        _targets[_count] = target;
        _weights?[_count] = weight;
        _count++;
    }

    /// <summary>A graph of the same kind, whose nodes have the same places, sizes, sides and layers, and no names.</summary>
    public Graph ToGraph()
    {
        var offsets = new int[original.NodeCount + 1];
        foreach (var source in _sources.AsSpan(0, _count))
        {
            offsets[source + 1]++;
        }

        for (var node = 0; node < original.NodeCount; node++)
        {
            offsets[node + 1] += offsets[node];
        }

        var next = offsets[..^1];
        var targets = new int[_count];
        var weights = _weights is null ? null : new double[_count];
        for (var edge = 0; edge < _count; edge++)
        {
            var place = next[_sources[edge]]++;
            targets[place] = _targets[edge];
            weights?[place] = _weights![edge];
        }

        for (var node = 0; node < original.NodeCount; node++)
        {
            Array.Sort(targets, weights, offsets[node], offsets[node + 1] - offsets[node]);
        }

        return new Graph(names: null, offsets, targets, weights, original.IsDirected)
        {
            IsSigned = original.IsSigned,
            Parts = original.Parts,
            Sizes = original.Sizes,
        };
    }
}
