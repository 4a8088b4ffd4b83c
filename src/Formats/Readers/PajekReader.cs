using System.Text;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>
/// Reads a Pajek network, or one of those in a project file. It is directed if it has an arc: an empty *Arcs section means
/// nothing. In Infomap's dialect the vertices need no count and may have any numbers, and *Links are edges.
/// </summary>
internal sealed class PajekReader(GraphDraft draft)
{
    private readonly SourceText _source = draft.Source;
    private readonly Rows _rows = new(draft.Source, ' ');
    private readonly Dictionary<string, int> _byLabel = new(StringComparer.Ordinal);
    private readonly HashSet<int> _described = [];
    private readonly HashSet<string> _relations = [];
    private readonly Dictionary<string, string> _relationNames = [];
    private int _nodes = -1;
    private long _firstMode;
    private int _firstNumber = 1;
    private bool _isUncounted;
    private string _relation = "";

    // Infomap gives the number of the second mode's first vertex, where Pajek gives the size of the first.
    private bool _startsSecondMode;

    /// <summary>Whether the first line is one of Infomap's headings, which need no *Vertices above them.</summary>
    public static bool OpensAsInfomap(ReadOnlySpan<byte> text) =>
        Encoding.UTF8.GetString(text[..Math.Min(text.Length, 20)]).Split(' ', '\t', '\r', '\n')[0].ToLowerInvariant()
            is "*links" or "*edges" or "*arcs" or "*nodes" or "*bipartite" or "*multilayer" or "*intra" or "*states";

    public void Read()
    {
        if (draft.Options is { IsLayered: true } and not { LayerColumn: "relation" or "layer", Window: null })
        {
            throw _source.Error($"a Pajek file's layers are its relations, or Infomap's layers. Read them with {Mention.Of("layer-column", "layer")} alone.");
        }

        var networks = Networks();
        _rows.MoveTo(networks[GraphChoice.Pick(draft, networks.ConvertAll(network => network.Name))].Start);
        ReadSections();
        KeepVertexNumbers();
        for (var node = 0; draft.Options.Bipartite && _firstMode > 0 && node < draft.NodeCount; node++)
        {
            draft.Sides.Declare(node, NumberOf(node) < _firstMode + (_startsSecondMode ? 0 : _firstNumber) ? 0 : 1);
        }

        if (_firstMode > 0 && !draft.Options.Bipartite)
        {
            _source.Notes.Add($"The file declares two modes, and was read as one. {Mention.Of("bipartite")} scores it as two-mode.");
        }

        if (_relations.Count > 1 && !draft.Options.IsLayered)
        {
            _source.Notes.Add($"The file's {_relations.Count} relations were merged. {Mention.Of("layer-column", "layer")} reads them as layers.");
        }
    }

    private long NumberOf(int node) => _isUncounted ? Numbers.Whole(draft.Ids[node]) : node + _firstNumber;

    /// <summary>
    /// Labels become the nodes' names, but Infomap goes by the vertex numbers. So those are kept as an attribute, unless a
    /// writer can tell them anyway: from names that are the same numbers, or from the places in the file beside other names.
    /// </summary>
    private void KeepVertexNumbers()
    {
        var labels = _byLabel.Where(label => label.Key.Length > 0 && label.Value >= 0).ToList();
        if (labels.TrueForAll(label => label.Key == $"{NumberOf(label.Value)}"))
        {
            return;
        }

        var nodes = Enumerable.Range(0, draft.NodeCount);
        if (labels.TrueForAll(label => Numbers.Whole(label.Key) >= 0) || nodes.Any(node => NumberOf(node) != node + 1))
        {
            foreach (var node in nodes)
            {
                draft.Attributes.OfNodes.Add(node, [new AttributeValue(GraphAttributes.VertexNumber, $"{NumberOf(node)}")]);
            }
        }
    }

    /// <summary>Each network starts with a *Network line, which the first may lack. A partition has a *Vertices line too.</summary>
    private List<(int Start, string? Name)> Networks()
    {
        List<(int Start, string? Name)> networks = [];
        var isFirstHeading = true;
        for (var at = _source.Start; _source.Bytes.AsSpan(at, _source.End - at).IndexOf((byte)'*') is >= 0 and var gap;)
        {
            var start = at + gap;
            at = _source.EndOfLine(start);
            if (_source.Span[..(start - _source.Start)].TrimEnd(" \t"u8) is not ([] or [.., (byte)'\n' or (byte)'\r']))
            {
                continue;
            }

            var words = Encoding.UTF8.GetString(_source.Bytes, start, at - start).Split([' ', '\t'], 2, StringSplitOptions.TrimEntries);
            var heading = words[0].ToLowerInvariant();
            if (heading == "*network" || (isFirstHeading && !EndsNetwork(heading)))
            {
                networks.Add((isFirstHeading ? _source.Start : start, heading == "*network" ? words.ElementAtOrDefault(1) : null));
            }

            isFirstHeading = false;
        }

        return networks.Count > 0 ? networks : [(_source.Start, null)];
    }

    private static bool EndsNetwork(string heading) =>
        heading is "*network" or "*partition" or "*vector" or "*permutation" or "*cluster" or "*hierarchy";

    private void ReadSections()
    {
        var section = "";
        draft.WeightColumn = "line values";
        while (_rows.Next())
        {
            var listed = draft.Listed;
            if (_rows[0] is not [(byte)'*', ..])
            {
                var relation = ReadLine(section);
                AddLayers(listed, relation);
                continue;
            }

            var next = _rows.Text(0).Split(':')[0].ToLowerInvariant();
            if (_nodes >= 0 && EndsNetwork(next))
            {
                return;
            }

            section = next switch { "*links" or "*bipartite" => "*edges", "*nodes" => "*vertices", "*multiplex" => "*multilayer", _ => next };
            (_firstMode, _startsSecondMode) = next == "*bipartite" ? (Numbers.Whole(_rows[1]), true) : (_firstMode, _startsSecondMode);
            _relation = OpenRelation();
            Open(section);
            AddLayers(listed, _relation);
        }

        if (_nodes < 0 || (section == "*vertices" && _described.Count > 0 && _described.Count < _nodes))
        {
            throw _source.ErrorAtEnd(_nodes < 0 ? "there is no *Vertices line." : $"the file ends after {_described.Count} of {_nodes} vertices.");
        }
    }

    /// <summary>The number in <c>*Arcs :2 "likes"</c>, or nothing.</summary>
    private string OpenRelation()
    {
        var cell = _rows[0].Contains((byte)':') ? 0 : 1;
        var number = _rows.Text(cell).Split(':') is [_, var digits] ? digits : "";
        if (number.Length > 0 && _rows.Count > cell + 1)
        {
            _relationNames[number] = _rows.Text(cell + 1);
        }

        return number;
    }

    /// <summary>Puts the edges past the first <paramref name="listed"/> in a relation.</summary>
    private void AddLayers(long listed, string relation)
    {
        for (; listed < draft.Listed; listed++)
        {
            _relations.Add(relation);
            draft.Layers?.Add(Encoding.UTF8.GetBytes(_relationNames.GetValueOrDefault(relation, relation)));
        }
    }

    private void Open(string section)
    {
        if (section is "*inter" or "*states" || (section is "*multilayer" or "*intra" && !draft.Options.IsLayered))
        {
            throw _source.Error(section is "*inter" or "*states" ? $"Infomap's {_rows.Text(0)} section is not read. Layers are joined by {Mention.Of("coupling")} alone."
                : $"this network has layers. Read it with {Mention.Of("layer-column", "layer")}.");
        }

        if (section is not ("*network" or "*vertices" or "*arcs" or "*edges" or "*arcslist" or "*edgeslist" or "*matrix" or "*intra" or "*multilayer"))
        {
            throw _source.Error($"{Printable.Quote(_rows[0])} is not a section of a Pajek network.");
        }

        if (_nodes < 0 && (section is "*edges" or "*arcs" or "*intra" or "*multilayer" || (section == "*vertices" && (_rows.Count == 1 || HasOwnNumbers()))))
        {
            (_nodes, _isUncounted, draft.DeclaresOrder) = (0, true, section == "*vertices");
            return;
        }

        if (section != "*network" && (section == "*vertices") != (_nodes < 0))
        {
            throw _source.Error("a network has one *Vertices line, before its edges.");
        }

        if (section == "*vertices")
        {
            _nodes = draft.NumberNodes(Numbers.Whole(_rows[1]) is >= 0 and var count
                ? count
                : throw _source.Error("expected the number of vertices after *Vertices."));
            _firstMode = Math.Max(Numbers.Whole(_rows[2]), 0);
        }
        else if (section == "*matrix")
        {
            ReadMatrix();
        }
    }

    /// <summary>Whether as many vertices follow as the line declares, with a number past that among them.</summary>
    private bool HasOwnNumbers()
    {
        long count = Numbers.Whole(_rows[1]), listed = 0, largest = 0;
        for (var rows = new Rows(_source, ' ', _rows.RowEnd) { IsLenient = true }; rows.Next() && rows[0] is not [(byte)'*', ..]; listed++)
        {
            largest = Math.Max(largest, Numbers.Whole(rows[0]));
        }

        _source.Position = _rows.RowStart;
        return listed == count && largest > count;
    }

    /// <summary>Returns the relation or layer of the line's edges.</summary>
    private string ReadLine(string section)
    {
        // In a network with several relations, a line may start with its relation's number and a colon.
        var first = _rows[0] is [_, .., (byte)':'] ? 1 : 0;
        var direction = section is "*arcs" or "*arcslist" ? Direction.Arc : Direction.Edge;
        switch (section)
        {
            case "*vertices":
                ReadVertex();
                break;
            case "*arcs" or "*edges":
                var hasValue = _rows.Count > first + 2 && !IsDrawingOption(first + 2);
                draft.Add(Node(first), Node(first + 1), hasValue ? draft.Weight(_rows[first + 2]) : null, direction);
                break;
            case "*arcslist" or "*edgeslist":
                for (int node = Node(first), cell = first + 1; cell < _rows.Count; cell++)
                {
                    draft.Add(node, Node(cell), null, direction);
                }

                break;
            case "*intra":
                draft.Add(Node(1), Node(2), _rows.Count > 3 ? draft.Weight(_rows[3]) : null, direction);
                return _rows.Text(0);
            case "*multilayer":
                draft.Add(Node(1), Node(3), _rows.Count > 4 ? draft.Weight(_rows[4]) : null, direction);
                return _rows[0].SequenceEqual(_rows[2]) ? _rows.Text(0) : throw _source.Error($"this link joins two layers, which only {Mention.Of("coupling")} can.");
            default:
                throw _source.Error(section == "*matrix"
                    ? "the matrix has more rows than there are vertices."
                    : "expected *Vertices and their number.");
        }

        return first == 1 ? _rows.Text(0)[..^1] : _relation;
    }

    private void ReadVertex()
    {
        if (!_isUncounted && _described.Count == 0 && Numbers.Whole(_rows[0]) == 0)
        {
            draft.NumberNodes(_nodes, _firstNumber = 0);
        }

        var node = Numbered(0);
        if (!_described.Add(node))
        {
            throw _source.Error($"vertex {_rows.Text(0)} is described twice. Is a line such as *Edges missing?");
        }

        // igraph writes quotes and other marks as character references.
        var label = GmlTokens.Unescape(_rows[1]);
        draft.Label(node, label);
        _byLabel[label] = _byLabel.ContainsKey(label) ? -1 : node;
    }

    private int Node(int cell) => cell >= _rows.Count ? throw _source.Error("expected two vertices.")
        : Numbers.Whole(_rows[cell]) < 0 && _byLabel.GetValueOrDefault(_rows.Text(cell), -1) is >= 0 and var node ? node
        : Numbered(cell);

    private int Numbered(int cell) => !_isUncounted ? draft.NumberedNode(_rows[cell])
        : Numbers.Whole(_rows[cell]) >= 0 ? draft.Node(_rows[cell])
        : throw _source.Error($"expected a vertex's number, but found {Printable.Quote(_rows[cell])}.");

    /// <summary>The value may be left out before an option such as <c>c Blue</c>, or a time interval.</summary>
    private bool IsDrawingOption(int cell) =>
        _rows[cell] is [(byte)'[', ..]
            || (cell + 1 < _rows.Count && _rows[cell].Length is > 0 and <= 4
                && char.IsAsciiLetter((char)_rows[cell][0]) && !Numbers.TryParse(_rows[cell], out _));

    /// <summary>A two-mode matrix has the first mode's vertices as rows and the others as columns.</summary>
    private void ReadMatrix()
    {
        var split = _isUncounted ? throw _source.Error("a *Matrix needs the number of vertices after *Vertices.") : _firstMode < _nodes ? (int)_firstMode : 0;
        var entries = new MatrixEntries(draft, _rows);
        for (var row = 0; row < (split > 0 ? split : _nodes); row++)
        {
            for (var column = split; column < _nodes; column++)
            {
                entries.AddNext(row, column, split > 0 ? Direction.Edge : Direction.Arc);
            }
        }

        entries.Finish(Direction.Arc);
    }
}
