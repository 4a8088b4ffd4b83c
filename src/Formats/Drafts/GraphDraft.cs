using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Drafts;

/// <summary>What a file says about one edge's direction.</summary>
internal enum Direction
{
    /// <summary>Undirected, or not declared. It becomes two arcs in a file that also has arcs.</summary>
    Edge,

    Arc,

    /// <summary>One entry that stands for both halves of a symmetric matrix: two arcs in any directed reading.</summary>
    Symmetric,
}

/// <summary>
/// The graph as a reader finds it. The rules that all formats share are here: limits, labels as names,
/// direction and duplicates.
/// </summary>
internal sealed class GraphDraft(SourceText source, ReadOptions options, ReadLimits limits)
{
    private readonly EdgeBuffer _edges = new() { IsUsedOnce = true };
    private readonly Dictionary<int, string> _labels = [];

    // With sides or layers, the edges of weight 0 and their places among all, which the buffer does not keep.
    private readonly List<(int Place, int From, int To)>? _zeros = options.Bipartite || options.IsLayered ? [] : null;
    private NameTable _ids = new();
    private int _numbered;
    private int _firstNumber;
    private bool _hasArcs;
    private bool _hasEdges;
    private bool _isSymmetric;

    public SourceText Source => source;

    public ReadOptions Options => options;

    public ReadLimits Limits => limits;

    /// <summary>The ids given to <see cref="Node(ReadOnlySpan{byte})"/>.</summary>
    public NameTable Ids => _ids;

    /// <summary>It counts only with <see cref="ReadOptions.Bipartite"/>.</summary>
    public DraftSides Sides => field ??= new DraftSides(this);

    /// <summary>Null unless the graph is read as layered.</summary>
    public DraftLayers? Layers => field ??= options.IsLayered ? new DraftLayers(this) : null;

    public int NodeCount => Math.Max(_ids.Count, _numbered);

    /// <summary>Whether the file declares that repeats are separate edges, even without weights.</summary>
    public bool DeclaresRepeats { get; set; }

    /// <summary>Whether the edges are a table's rows, and nothing in the file says what kind of graph they make.</summary>
    public bool IsPlainTable { get; set; }

    /// <summary>Edges as listed, with repeats and zero weights.</summary>
    public long Listed => _edges.Count + _edges.ZeroWeights;

    /// <summary>What the file declares for the graph as a whole, which decides when it has no edges.</summary>
    public bool DeclaresDirected { get; set; }

    /// <summary>Whether the file has an order of nodes that a .clu file should follow.</summary>
    public bool DeclaresOrder { get; set; }

    /// <summary>Where weights come from, if any turn up.</summary>
    public string WeightColumn { get; set; } = "weight";

    public DraftAttributes Attributes { get; init; } = new();

    /// <summary>Only an input in memory has one.</summary>
    public DraftOrder? Order { get; init; }

    public int Node(ReadOnlySpan<byte> id)
    {
        CheckName(id);
        return Node(id, NameTable.KeyOf(id));
    }

    /// <summary>For an id that was checked, with its <see cref="NameTable.KeyOf"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Node(ReadOnlySpan<byte> id, int key) =>
        _ids.Intern(id, key) is var node && node < limits.MaxNodes ? node : throw PastLimit(limits.MaxNodes, "node");

    /// <summary>The node whose id is this number, as a file would spell it.</summary>
    public int Node(long id) => id is >= 0 and <= NameTable.LargestNumber ? Node([], (int)id) : NodeByDigits(id);

    public int Node(string id) => Node(Encoding.UTF8.GetBytes(id));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CheckName(ReadOnlySpan<byte> name)
    {
        if (name.Length is 0 or > ReadLimits.MaxNameBytes)
        {
            throw BadName(name.Length);
        }
    }

    /// <summary>Declares nodes 0 to count - 1, named by number. They cost nothing until the whole file has proved sound.</summary>
    public int NumberNodes(long count, int first = 1)
    {
        (DeclaresOrder, _firstNumber) = (true, first);
        return _numbered = ExpectNodes(count);
    }

    /// <summary>The node that a cell refers to, after <see cref="NumberNodes"/>.</summary>
    public int NumberedNode(ReadOnlySpan<byte> cell) => Numbers.Whole(cell) - _firstNumber is >= 0 and var node && node < _numbered
        ? (int)node
        : throw source.Error(
            $"expected a node's number from {_firstNumber} to {_numbered + _firstNumber - 1}, as the header declares, but found {Printable.Quote(cell)}.");

    public int ExpectNodes(long count) => count <= limits.MaxNodes ? (int)count : throw PastLimit(limits.MaxNodes, "node");

    public int ExpectEdges(long count) => count <= limits.MaxEdges ? (int)count : throw PastLimit(limits.MaxEdges, "edge");

    public void Label(int node, string? label)
    {
        if (!string.IsNullOrEmpty(label))
        {
            _labels[node] = Encoding.UTF8.GetByteCount(label) <= ReadLimits.MaxNameBytes ? label : throw BadName(label.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int from, int to, double? weight, Direction direction)
    {
        if (_edges.Count >= limits.MaxEdges)
        {
            throw PastLimit(limits.MaxEdges, "edge");
        }

        if (_zeros is not null && weight == 0 && !options.Unweighted)
        {
            _zeros.Add(((int)Listed, from, to));
        }

        _hasArcs |= direction == Direction.Arc;
        _hasEdges |= direction != Direction.Arc;
        _isSymmetric |= direction == Direction.Symmetric;
        _edges.Add(from, to, options.Unweighted ? null : weight, twoWay: direction != Direction.Arc);
    }

    /// <summary>Gives each node a new id. Nodes that get the same one become one.</summary>
    public void Rename(Func<string, string> rename)
    {
        var renamed = new NameTable();
        int[] nodes = [.. Enumerable.Range(0, _ids.Count).Select(node => renamed.Intern(Encoding.UTF8.GetBytes(rename(_ids.Text(node)))))];
        _ids = renamed;
        Sides.Renumber(nodes);
        MapEdges((_, from, to) => (nodes[from], nodes[to]));
    }

    /// <summary>Gives each edge new ends, from its place in the file's order and its old ends.</summary>
    public void MapEdges(Func<int, int, int, (int From, int To)> map)
    {
        var (place, zero) = (0, 0);
        foreach (var block in _edges.Blocks)
        {
            for (var edge = 0; edge < block.Count; edge++)
            {
                MapZeros();
                (block.Sources[edge], var to) = map(place++, block.Sources[edge], block.TargetOf(edge));
                block.Targets[edge] = block.Targets[edge] < 0 ? ~to : to;
            }
        }

        MapZeros();

        void MapZeros()
        {
            for (; zero < _zeros?.Count && _zeros[zero].Place == place; zero++, place++)
            {
                var (from, to) = map(place, _zeros[zero].From, _zeros[zero].To);
                _zeros[zero] = (place, from, to);
            }
        }
    }

    /// <summary>The ends of the edges so far, as listed.</summary>
    public IEnumerable<(int From, int To)> Pairs() => _edges.Edges().Select(edge => (edge.Source, edge.Target));

    public LoadedGraph Finish(GraphFormat format)
    {
        // A matrix whose nodes count from 0 needs no table of names.
        var isUnnamed = _numbered > 0 && _firstNumber == 0 && _ids.Count + _labels.Count == 0 && Attributes.IsEmpty && _zeros is null;
        var names = isUnnamed ? _ids : Names();
        var listedNodes = NodeCount;
        Attributes.Name(this, names);
        var directed = options.Directed ?? (!options.Bipartite && (_hasArcs || (DeclaresDirected && !_hasEdges)));
        if (options.Signed && !_edges.IsWeighted)
        {
            source.Notes.Add($"No weights were read, so {Mention.Of("signed")} changes nothing.");
        }

        var sum = options.SumDuplicates ?? (_edges.IsWeighted || (DeclaresRepeats && !options.Unweighted));
        if (directed && _hasArcs && _hasEdges)
        {
            source.Notes.Add($"The file mixes arcs and edges; each edge was read as two arcs. {Mention.Of("undirected")} reads all as edges.");
        }

        if (_edges.IsWeighted && _edges.Weighted < Listed)
        {
            source.Notes.Add($"A weight of 1 was taken for {Printable.Count(Listed - _edges.Weighted, "edge")} without one.");
        }

        var states = options.Bipartite ? Sides.Finish(names) : Layers?.Finish(names);
        if (states is null && (Sides.SuggestByAttribute(names) ?? DraftSides.Suggest(this, _edges)) is { } suggestion)
        {
            source.Notes.Add(suggestion);
        }

        if ((format == GraphFormat.EdgeList || options.KeepDiagonal == false) && !options.Bipartite)
        {
            MatrixDiagonal.Settle(this, _edges, states?.Count ?? listedNodes);
        }

        var mayBeDirected = IsPlainTable && _edges.IsWeighted && options is { Directed: null, Bipartite: false };
        var reversed = mayBeDirected ? new ReversedPairs(_edges) : null;
        Order?.KeepEdges(this);
        var assembly = Assemble(isUnnamed ? null : names, states, directed, sum);
        var (graph, duplicates, rank) = assembly;
        if (graph.EdgeCount < _edges.Count)
        {
            reversed?.Check(this, assembly);
        }

        if (!names.HasOnlyNumbers && Lookalikes.Find(graph.Names) is { } note)
        {
            source.Notes.Add(note);
        }

        if (DeclaresOrder && graph.Kind != GraphKind.Layered)
        {
            graph.FileOrder = rank;
        }

        var summary = ReadSummary.Of(graph, source.Name, ReadOptions.NameOf(format)) with
        {
            WeightColumn = _edges.IsWeighted ? WeightColumn : null,
            CountsRepeats = graph.IsWeighted && !_edges.IsWeighted,
            Duplicates = duplicates,
            DuplicatesSummed = sum,
            ZeroWeights = _edges.ZeroWeights,
            Notes = source.Notes,
        };
        return new LoadedGraph(graph, summary)
        {
            Order = Order?.Finish(graph, rank, names, options.Bipartite && Sides.AreSeparate),
            HasDeclaredLayerOrder = Layers is { HasDeclaredOrder: true },
        };
    }

    /// <param name="names">Null if each node is named by its number.</param>
    private GraphAssembly Assemble(NameTable? names, StateTable? states, bool directed, bool sum)
    {
        var mirror = _hasArcs || _isSymmetric;
        try
        {
            if (states is not null)
            {
                return GraphAssembly.Assemble(states, _edges, directed, mirror, sum, options.Signed);
            }

            return names is null
                ? GraphAssembly.Assemble([.. Enumerable.Range(0, _numbered)], spell: () => null, parts: null, _edges, directed, mirror, sum, options.Signed)
                : GraphAssembly.Assemble(names, _edges, directed, mirror, sum, options.Signed);
        }
        catch (InputException cause)
        {
            throw new InputException($"{Printable.Of(source.Name)}: {char.ToLowerInvariant(cause.Text[0])}{cause.Text[1..]}", cause);
        }
    }

    private int NodeByDigits(long id)
    {
        Span<byte> digits = stackalloc byte[24];
        id.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
        return Node(digits[..length]);
    }

    private NameTable Names()
    {
        for (var node = 0; node < _numbered; node++)
        {
            _ids.InternNumber(node + _firstNumber);
        }

        if (_ids.Count == 0 && Order is null)
        {
            throw source.ErrorAtEnd("the file holds no nodes and no edges.");
        }

        if (_labels.Count == 0)
        {
            return _ids;
        }

        var names = new NameTable();
        for (var node = 0; node < _ids.Count; node++)
        {
            var name = _labels.TryGetValue(node, out var label) ? Encoding.UTF8.GetBytes(label) : _ids[node];
            if (names.Intern(name) != node)
            {
                source.Notes.Add($"Nodes are named by id, because the label {Printable.Quote(name)} is not unique.");
                return _ids;
            }
        }

        return names;
    }

    private InputException BadName(int length) =>
        source.Error(length == 0
            ? "a node's name is missing."
            : $"a name is longer than the limit of {Printable.Count(ReadLimits.MaxNameBytes, "byte")}.");

    private InputException PastLimit(int limit, string noun) =>
        new(source.Error($"the graph has more than the limit of {Printable.Count(limit, noun)}.").Text) { IsPastLimit = true };
}
