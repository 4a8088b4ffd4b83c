using System.Text.Json;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>
/// Reads a graph from JSON: node-link (networkx, D3, vis.js, graphology, JSON Graph Format, VOSviewer), Cytoscape's elements,
/// networkx's adjacency, or a bare list of edges. They differ in the names of their lists, and in whether an item wraps its values.
/// </summary>
internal sealed class JsonGraphReader(GraphDraft draft)
{
    private readonly SourceText _source = draft.Source;
    private readonly DeclaredNodes _nodes = new(draft);
    private readonly ListedEdges _edges = new(draft);
    private readonly List<int> _byPosition = [];
    private readonly Dictionary<string, int> _byLabel = new(StringComparer.Ordinal);

    // networkx's Cytoscape JSON spells an id as Python would, but an edge's ends as the node's 'value' is spelt.
    private Dictionary<string, int>? _byValue;
    private bool _hasNumbers;
    private Dialect _dialect;

    private enum Dialect
    {
        Other,
        GraphFormat,
        Graphology,
        VosViewer,
    }

    public void Read() => JsonText.Read(_source, ReadGraph, () => _source.Error(
        "the JSON is not a graph. Expected 'nodes' with 'edges' or 'links', Cytoscape's 'elements', or a list of objects with 'source' and 'target'."));

    /// <summary>Whether JSON that is given as a partition is a graph, whose nodes hold the communities.</summary>
    public static bool Fits(JsonElement root) =>
        HasNodes(root) || HasNodes(root.Member("graph")) || IsVosViewer(root) || Several(root).Count > 0;

    private static bool Has(JsonElement element) => element.ValueKind is JsonValueKind.Array or JsonValueKind.Object;

    private static bool HasNodes(JsonElement graph) => Has(graph.Member("nodes")) || Has(graph.Member("elements"));

    private static bool IsVosViewer(JsonElement root) => Has(root.Member("network").Member("items"));

    private static List<JsonElement> Items(JsonElement list) => list.ValueKind == JsonValueKind.Undefined ? [] : [.. list.EnumerateArray()];

    /// <summary>JSON Graph Format's 'graphs', or a bare list of graphs.</summary>
    private static List<JsonElement> Several(JsonElement root) =>
        (root.ValueKind == JsonValueKind.Array || HasNodes(root) ? root : root.Member("graphs")) is { ValueKind: JsonValueKind.Array } list
            && list.EnumerateArray().All(HasNodes) ? Items(list) : [];

    private static bool? Flag(JsonElement item, string name) =>
        item.Member(name) is { ValueKind: JsonValueKind.True or JsonValueKind.False } flag ? flag.GetBoolean() : null;

    private void ReadGraph(JsonElement root)
    {
        var graph = Choose(root);
        var lists = Has(graph.Member("elements")) ? graph.Member("elements") : graph;
        var (nodes, adjacency) = (lists.Member(_dialect == Dialect.VosViewer ? "items" : "nodes"), lists.Member("adjacency"));
        JsonElement[] edges = [.. new[] { lists.Member("edges"), lists.Member("links") }.Where(Has)];
        var type = graph.Member("options").Member("type").ToString();
        _dialect = type is "mixed" or "directed" or "undirected" ? Dialect.Graphology : _dialect;
        _byValue = Has(graph.Member("elements")) && Flag(graph, "multigraph") is not null ? [] : null;

        // In JSON Graph Format and in graphology, edges are directed unless something says otherwise.
        var isDirected = graph.Member("directed").ValueKind is not JsonValueKind.Undefined ? graph.Member("directed").GetBoolean()
            : _dialect == Dialect.GraphFormat || type is "directed" or "mixed";
        if (lists.ValueKind == JsonValueKind.Array)
        {
            var isEdge = lists.EnumerateArray().ToLookup(item => !Has(item.Member("data")) || new JsonItem(item).HasEnds);
            ReadAll(isEdge[false], isEdge[true]);
        }
        else if (edges.Length + (Has(adjacency) ? 1 : 0) != 1 && !(edges.Length == 0 && Has(nodes) && Has(graph.Member("elements"))))
        {
            throw new InvalidOperationException();
        }
        else if (nodes.ValueKind == JsonValueKind.Object)
        {
            nodes.EnumerateObject().ToList().ForEach(node => ReadNode(node.Value, node.Name));
            ReadAll([], Items(edges.FirstOrDefault()));
        }
        else
        {
            ReadAll(Items(nodes), Items(edges.FirstOrDefault()));
            ReadAdjacency(adjacency, isDirected);
        }

        _nodes.Finish();
        _edges.Finish(isDirected, usualWeight: _dialect == Dialect.VosViewer ? "strength" : null);
    }

    /// <summary>The element that holds the graph's lists.</summary>
    private JsonElement Choose(JsonElement root)
    {
        var isWrapped = !HasNodes(root) && HasNodes(root.Member("graph"));
        var graphs = Several(root) is [_, ..] several ? several
            : IsVosViewer(root) ? [root.Member("network")]
            : [isWrapped ? root.Member("graph") : root];
        var graph = graphs[GraphChoice.Pick(draft, graphs.ConvertAll(each => each.Member("label").ToString()))];
        _dialect = IsVosViewer(root) ? Dialect.VosViewer
            : (isWrapped || (!HasNodes(root) && Has(root.Member("graphs")))) && Has(graph.Member("edges")) ? Dialect.GraphFormat
            : Dialect.Other;
        return graph;
    }

    private void ReadAll(IEnumerable<JsonElement> nodes, IEnumerable<JsonElement> edges)
    {
        foreach (var node in nodes)
        {
            ReadNode(node, null);
        }

        foreach (var edge in edges)
        {
            _source.Visit(edge);
            var item = new JsonItem(edge);
            var (source, target) = item.TakeEnds();
            var (flag, saysArc) = _dialect switch
            {
                Dialect.GraphFormat => ("directed", Flag(edge, "directed")),
                Dialect.Graphology => ("undirected", !Flag(edge, "undirected")),
                _ => ("", null),
            };
            _ = saysArc is null ? null : item.Take(flag);
            _edges.Add(End(source, "source"), End(target, "target"), item.Values, saysArc);
        }
    }

    private void ReadNode(JsonElement element, string? key)
    {
        _source.Visit(element);
        var isBare = element.ValueKind is JsonValueKind.String or JsonValueKind.Number;
        var item = isBare ? new JsonItem() : new JsonItem(element);
        var given = key is not null ? new("id", key, AttributeType.Text) : isBare ? JsonItem.ValueOf("id", element) : item.Take("id", "key");
        item.DropMissing();
        var (id, label) = (given?.Text, item.Find("label", "name")?.Text);
        _hasNumbers |= id is not null && Numbers.Whole(id) >= 0;
        draft.Attributes.DeclaredText |= given?.Type == AttributeType.Text && _byValue is null ? DeclaredText.Names : DeclaredText.None;

        // Without ids, labels may repeat.
        var node = _nodes.Declare(id ?? Labelling.Text(_byPosition.Count));
        _byPosition.Add(node);
        draft.Label(node, label);
        draft.Attributes.OfNodes.Add(node, item.Values);
        if (id is null && label is not null)
        {
            _byLabel[label] = _byLabel.ContainsKey(label) ? -1 : node;
        }

        if (_byValue is not null && item.Find("value") is { } own)
        {
            _byValue[own.Text] = _byValue.ContainsKey(own.Text) ? -1 : node;
        }
    }

    private int End(AttributeValue? end, string role)
    {
        if (end is not { } given)
        {
            return _nodes.Use(null, role);
        }

        if (_byValue?.GetValueOrDefault(given.Text, -1) is >= 0 and int valued)
        {
            return valued;
        }

        // D3 refers to a node by its position, unless the ids are numbers too.
        if (given.Type is null && !_hasNumbers && Numbers.Whole(given.Text) is >= 0 and var position && position < _byPosition.Count)
        {
            return _byPosition[(int)position];
        }

        return _byLabel.GetValueOrDefault(given.Text, -1) is >= 0 and var node ? node : _nodes.Use(given.Text, role);
    }

    /// <summary>Each node's neighbours, in the order of the nodes. An undirected edge is listed at both ends.</summary>
    private void ReadAdjacency(JsonElement adjacency, bool isDirected)
    {
        if (Has(adjacency) && adjacency.GetArrayLength() != _byPosition.Count)
        {
            throw _source.Error("'adjacency' does not have one list for each of the 'nodes'.");
        }

        HashSet<(int, int)> listed = [];
        foreach (var (neighbours, from) in Items(adjacency).Zip(_byPosition))
        {
            foreach (var neighbour in neighbours.EnumerateArray())
            {
                _source.Visit(neighbour);
                var item = new JsonItem(neighbour);
                var to = _nodes.Use(item.Take("id")?.Text, "id");
                if (isDirected || from == to || !listed.Contains((to, from)))
                {
                    listed.Add((from, to));
                    _edges.Add(from, to, item.Values);
                }
            }
        }
    }
}
