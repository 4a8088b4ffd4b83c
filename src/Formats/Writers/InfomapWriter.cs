using System.Globalization;
using ModCsa.Formats.Attributes;
using ModCsa.Graphs;
using ModCsa.Objectives;

namespace ModCsa.Formats.Writers;

/// <summary>
/// Writes Infomap's .tree, a row of <c>path flow name node_id</c> for each node, and its .ftree, which adds the flow
/// between each module's children. Infomap counts from 1, and a path ends with the node's place in its module.
/// </summary>
internal sealed class InfomapWriter
{
    private const int Root = CommunityTree.Root;

    private readonly TextWriter _writer;
    private readonly Graph _graph;
    private readonly GraphAttributes _attributes;
    private readonly CommunityTree _tree;
    private readonly TreeFlows _flows;

    // The nodes of each module, most visited first, and each node's number among its module's children.
    private readonly ILookup<int, int> _members;
    private readonly ILookup<int, int> _submodules;
    private readonly int[] _places;

    // Each module's number within its parent, as the other formats give it.
    private readonly int[] _numbers;

    private InfomapWriter(TextWriter writer, Labelling result)
    {
        _writer = writer;
        _graph = result.Graph;
        _attributes = result.Attributes;
        _tree = result.Tree ?? CommunityTree.Of([result.Labels]);
        _flows = new TreeFlows(_graph, _tree.Parents, _tree.Leaves);
        _members = Enumerable.Range(0, _graph.NodeCount).OrderByDescending(node => _flows.Visits[node]).ToLookup(node => _tree.Leaves[node]);
        _submodules = Enumerable.Range(0, _tree.Parents.Length).ToLookup(module => _tree.Parents[module]);
        _numbers = result.Tree?.Steps ?? [.. _submodules[Root].Select(module => result.Labels[_members[module].First()])];
        _places = new int[_graph.NodeCount];
        foreach (var members in _members)
        {
            var first = _submodules[members.Key].Count() + 1;
            foreach (var (rank, node) in members.Index())
            {
                _places[node] = first + rank;
            }
        }
    }

    /// <exception cref="InputException">The format cannot hold such a result.</exception>
    public static void Check(Graph graph, bool perEdge)
    {
        var cause = perEdge ? "holds communities of nodes, and these are communities of edges"
            : graph.Kind == GraphKind.Layered ? "holds one path for each node, and a layered graph has one in each layer"
            : graph.IsSigned ? "holds the flow of a random walk, which cannot take a negative edge"
            : graph.Parts is not null && graph.Names.Distinct().Count() < graph.NodeCount ? "cannot tell apart two sides that share a name"
            : graph.NameNumbers is null && Array.Find(graph.Names, name => name.AsSpan().ContainsAny("\"\r\n")) is { } unfit
                ? $"cannot hold the quotation mark or line break in the name {Printable.Quote(unfit)}"
            : null;
        if (cause is not null)
        {
            throw new InputException($"Infomap's tree {cause}. Write another format, such as .tsv.");
        }
    }

    public static void Write(TextWriter writer, Labelling result, bool withLinks)
    {
        var tree = new InfomapWriter(writer, result);
        tree.WriteNodes();
        if (withLinks)
        {
            tree.WriteLinks();
        }
    }

    private string Direction => _graph.IsDirected ? "directed" : "undirected";

    private void WriteNodes()
    {
        // Infomap counts the nodes as a level.
        _writer.WriteLine($"# partitioned into {_tree.Depth + 1} levels with {_submodules[Root].Count()} top modules");
        if (_graph.EdgeCount > 0)
        {
            _writer.WriteLine($"# codelength {Labelling.Text(_flows.Length())} bits");
        }

        _writer.WriteLine($"# flow model {Direction}");
        foreach (var module in DepthFirst().Where(module => module != Root && _numbers[module] != PlaceOf(module) - 1))
        {
            _writer.WriteLine($"# module {PathOf(module)} is community {_numbers[module]}");
        }

        _writer.WriteLine("# path flow name node_id");
        var ids = Ids();
        foreach (var module in DepthFirst())
        {
            var path = PathOf(module);
            foreach (var node in _members[module])
            {
                _writer.WriteLine($"{path}:{_places[node]} {Share(_flows.Visits[node])} \"{_graph.NameOf(node)}\" {ids[node]}");
            }
        }
    }

    private void WriteLinks()
    {
        var links = Links().OrderBy(link => link.Key).ToLookup(link => link.Key.Module);
        _writer.WriteLine($"*Links {Direction}");
        _writer.WriteLine("#*Links path enterFlow exitFlow numEdges numChildren");
        foreach (var module in DepthFirst())
        {
            var (entry, exit) = module == Root ? (0, 0) : (_flows.Entries[module], _flows.Exits[module]);
            var children = _submodules[module].Count() + _members[module].Count();
            _writer.WriteLine($"*Links {PathOf(module)} {Share(entry)} {Share(exit)} {links[module].Count()} {children}");
            foreach (var ((_, from, to), flow) in links[module])
            {
                _writer.WriteLine($"{from} {to} {Share(flow)}");
            }
        }
    }

    /// <summary>Each edge's flow goes to the smallest module that holds both its ends. An undirected link holds both ways.</summary>
    private Dictionary<(int Module, int From, int To), double> Links()
    {
        Dictionary<(int, int, int), double> links = [];
        foreach (var (edge, source, target) in _graph.Edges().Where(edge => edge.Source != edge.Target))
        {
            var (module, first, second) = _tree.Fork(source, target);
            var from = first == Root ? _places[source] : PlaceOf(first);
            var to = second == Root ? _places[target] : PlaceOf(second);
            var key = _graph.IsDirected || from < to ? (module, from, to) : (module, to, from);
            links[key] = links.GetValueOrDefault(key) + ((_graph.IsDirected ? 1 : 2) * _flows.OfEdge(edge));
        }

        return links;
    }

    /// <summary>
    /// The ids that Infomap gives the nodes of the graph's file: a Pajek file's vertex numbers, or a link list's names if all
    /// are numbers. Otherwise they are the places in the file.
    /// </summary>
    private string[] Ids()
    {
        var vertexNumbers = _attributes.OfNodes.FirstOrDefault(column => column.Name == GraphAttributes.VertexNumber);
        string[] given = [.. Enumerable.Range(0, _graph.NodeCount).Select(node => vertexNumbers?[node] ?? "")];
        if (AreIds(given))
        {
            return given;
        }

        var names = _graph.Names;
        if (AreIds(names))
        {
            return names;
        }

        var ids = new string[names.Length];
        for (var position = 0; position < ids.Length; position++)
        {
            ids[_graph.FileOrder?[position] ?? position] = Labelling.Text(position + 1);
        }

        return ids;
    }

    private static bool AreIds(string[] texts) =>
        Array.TrueForAll(texts, text => uint.TryParse(text, CultureInfo.InvariantCulture, out var id) && $"{id}" == text)
        && texts.Distinct().Count() == texts.Length;

    private IEnumerable<int> DepthFirst()
    {
        var waiting = new Stack<int>([Root]);
        while (waiting.TryPop(out var module))
        {
            yield return module;
            foreach (var child in _submodules[module].Reverse())
            {
                waiting.Push(child);
            }
        }
    }

    /// <summary>Infomap's paths are positions, with no gaps. So a community's lasting number goes into a comment.</summary>
    private int PlaceOf(int module) => module - _submodules[_tree.Parents[module]].First() + 1;

    private string PathOf(int module) => module == Root ? "root"
        : _tree.Parents[module] == Root ? Labelling.Text(PlaceOf(module))
        : $"{PathOf(_tree.Parents[module])}:{PlaceOf(module)}";

    private string Share(double flow) => (flow == 0 ? 0 : flow / _flows.Total).ToString("g9", CultureInfo.InvariantCulture);
}
