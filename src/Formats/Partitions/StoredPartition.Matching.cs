using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Partitions;

// Once the file is read: which node of a graph, or which name, is in which community.
internal sealed partial class StoredPartition
{
    /// <summary>
    /// The community of each of the graph's nodes, or null, and whatever is listed that the graph lacks. Positions follow the
    /// graph's file, or else its own order. A name without a layer stands for all its states.
    /// </summary>
    public (string?[] Communities, List<string> Unknown) Over(Graph graph)
    {
        var communities = new string?[graph.NodeCount];
        if (Positions.Count > 0)
        {
            if (Positions.Count != graph.NodeCount)
            {
                throw Error($"this partition has no names and {Printable.Count(Positions.Count, "line")}, "
                    + $"but the graph has {Printable.Count(graph.NodeCount, graph.NodeNoun)}.");
            }

            foreach (var (position, community) in Positions.Index())
            {
                communities[IsInGraphOrder ? position : graph.FileOrder?[position] ?? position] = community.Length > 0 ? community : null;
            }

            return (communities, []);
        }

        // To any other graph, a side or a layer is one more fact about a node.
        var hasStates = PartColumn is not null && PartColumn == StateNames.ColumnOf(graph);
        var byName = hasStates ? Nodes : ByName();
        if (graph.Parts is null && FitsExactly(byName))
        {
            return (communities, []);
        }

        var (usedNames, usedStates) = (new HashSet<string>(StringComparer.Ordinal), new HashSet<(string, string)>());
        for (var node = 0; node < communities.Length; node++)
        {
            var state = (Part: hasStates ? graph.Parts!.NameOf(node) : "", Name: graph.Names[node]);
            if (byName.TryGetValue(state.Name, out communities[node]) && !usedNames.Add(state.Name) && graph.Kind == GraphKind.TwoMode)
            {
                throw Error($"{Printable.Quote(state.Name)} names a node on each side of the graph. Add a column 'side', with left or right.");
            }

            if (hasStates && States.TryGetValue(state, out var own))
            {
                communities[node] = own;
                usedStates.Add(state);
            }
        }

        var strangers = States.Keys.Where(state => hasStates && !usedStates.Contains(state)).Select(state => StateNames.IdOf(state.Part, state.Node));
        return (communities, [.. byName.Keys.Where(name => !usedNames.Contains(name)), .. strangers]);

        // Where no name recurs, counts show that nothing is unknown, without a set of the names that were used.
        bool FitsExactly(Dictionary<string, string> listed) => listed.Count == graph.NodeCount
            && Enumerable.Range(0, graph.NodeCount).All(node => listed.TryGetValue(graph.NameOf(node), out communities[node]));
    }

    /// <summary>Each name's one community. Positions are named 1, 2 and so on. It must not be changed.</summary>
    public Dictionary<string, string> ByName()
    {
        if (IsOfEdges)
        {
            throw Error($"this is a partition of edges, where one of nodes is needed. Only {Mention.Of("objective", "partition-density")} scores it. "
                + "For layers, head the columns 'node', 'layer' and 'community'.");
        }

        if (Positions.Count + States.Count == 0)
        {
            return Nodes;
        }

        var byName = new Dictionary<string, string>(Nodes, StringComparer.Ordinal);
        foreach (var (position, community) in Positions.Index().Where(node => node.Item.Length > 0))
        {
            byName[Labelling.Text(position + 1)] = community;
        }

        foreach (var ((_, name), community) in States)
        {
            if (!byName.TryAdd(name, community) && byName[name] != community)
            {
                throw Error($"the node {Printable.Quote(name)} is in both {Printable.Quote(byName[name])} and {Printable.Quote(community)}, by its {PartColumn}. "
                    + $"That takes a graph that is read with {Mention.Of(PartColumn == StateNames.Side ? "bipartite" : "layer-column")}.");
            }
        }

        return byName;
    }
}
