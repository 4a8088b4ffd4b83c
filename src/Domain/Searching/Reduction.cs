using ModCsa.Kernel;
using ModCsa.Objectives;

namespace ModCsa.Searching;

/// <summary>Contracts what is settled before the search starts: each fixed group, and degree-one nodes into their neighbours.</summary>
internal sealed class Reduction
{
    private readonly Graph _graph;
    private readonly int[] _holders;

    // The item whose label speaks for each node of the level.
    private readonly int[] _leaders;

    public Reduction(Graph graph, Model model, SearchOptions options)
    {
        _graph = graph;
        var items = model.Items;
        _holders = new int[items.Count];
        Numbering.Singletons(_holders);
        if (options.Fixed is { } groups)
        {
            Pin(items, groups);
        }

        if (options.Tuning.MergeLeaves && model.LeavesFollowNeighbours)
        {
            MergeLeaves(items);
        }

        var leaders = (int[])_holders.Clone();
        var count = new Numbering(items.Count).Compact(_holders, items.Count);
        _leaders = new int[count];
        for (var item = 0; item < items.Count; item++)
        {
            _leaders[_holders[item]] = leaders[item];
        }

        Level = items;
        if (count < items.Count)
        {
            Level = new Level();
            new Contraction(new Links(count), new Effort()).Contract(items, _holders, count, Level);
        }
    }

    public Level Level { get; }

    public int[] Expand(int[] labels) => Array.ConvertAll(_holders, holder => labels[holder]);

    /// <summary>Labels for the level. Nodes that are not listed start alone, and names that the graph lacks are passed over.</summary>
    public int[] Reduce(IReadOnlyDictionary<string, int> membership)
    {
        var labels = new int[Level.Count];
        var firstNodes = new Dictionary<int, int>();
        var pinned = new HashSet<int>();
        for (var node = 0; node < labels.Length; node++)
        {
            var joins = membership.TryGetValue(_graph.Names[_leaders[node]], out var given) && (!Level.Pinned[node] || pinned.Add(given));
            labels[node] = !joins || firstNodes.TryAdd(given, node) ? node : firstNodes[given];
        }

        return membership.Count > 0 && !_graph.Names.Any(membership.ContainsKey)
            ? throw new InputException($"An initial partition names no node of the graph; it has '{membership.Keys.First()}', for example.")
            : labels;
    }

    private void Pin(Level items, IReadOnlyDictionary<string, int> groups)
    {
        var firstNodes = new Dictionary<int, int>();
        var found = 0;
        for (var node = 0; node < items.Count; node++)
        {
            if (groups.TryGetValue(_graph.Names[node], out var group))
            {
                _holders[node] = firstNodes.TryAdd(group, node) ? node : firstNodes[group];
                items.Pinned[node] = true;
                found++;
            }
        }

        if (found < groups.Count)
        {
            var unknown = groups.Keys.Except(_graph.Names).Order(StringComparer.Ordinal).Take(5);
            throw new InputException($"The fixed partition names {groups.Count - found} node(s) that the graph lacks: {string.Join(", ", unknown)}.");
        }
    }

    private void MergeLeaves(Level items)
    {
        for (var node = 0; node < items.Count; node++)
        {
            // Of two leaves joined to each other, the second already holds the first.
            if (items.ArcsOf(node) is [var arc] && items.Masses[node].Inner == 0 && !items.Pinned[node] && _holders[arc.Target] != node)
            {
                _holders[node] = _holders[arc.Target];
            }
        }
    }
}
