using System.Text;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>Reads Graphviz's DOT. Subgraphs are flattened, an edge to one reaches each of its nodes, and ports are ignored.</summary>
internal sealed class DotReader(GraphDraft draft)
{
    // Defaults and subgraphs multiply what a file spells out, but only this far.
    private const int MostValuesPerByte = 4;
    private const int FreeValues = 1_000_000;

    private readonly DotTokens _tokens = new(draft.Source);
    private readonly ListedEdges _edges = new(draft);
    private readonly Dictionary<string, HashSet<int>> _subgraphs = new(StringComparer.Ordinal);
    private Dictionary<(int, int), int>? _strictEdges;
    private long _allowance = Math.Min(FreeValues + ((long)MostValuesPerByte * draft.Source.Span.Length), draft.Limits.MaxBytes);
    private bool _isDirected;

    /// <summary>Whether the text opens as a graph does: its keywords, perhaps a name, and a brace.</summary>
    public static bool Fits(SourceText source)
    {
        try
        {
            var tokens = new DotTokens(source);
            tokens.Skip("strict");
            return (tokens.Skip("graph") || tokens.Skip("digraph")) && (!tokens.IsName || tokens.TakeName() is not null) && tokens.Is("{");
        }
        catch (InputException)
        {
            return false;
        }
    }

    public void Read()
    {
        List<string?> graphs = [];
        do
        {
            var (isStrict, isDirected) = (_tokens.Skip("strict"), _tokens.Skip("digraph"));
            if (!isDirected && !_tokens.Skip("graph"))
            {
                throw _tokens.Unexpected(graphs.Count == 0 ? "'graph' or 'digraph'" : "the end of the file");
            }

            graphs.Add(_tokens.IsName ? _tokens.TakeName() : null);
            if (graphs.Count - 1 == GraphChoice.Wanted(draft))
            {
                _strictEdges = isStrict ? [] : null;
                _isDirected = isDirected;
                ReadBody(new Scope([], [], [], 0));
            }
            else
            {
                _tokens.SkipBody();
            }

            _tokens.Skip(";");
        }
        while (!_tokens.IsAtEnd);

        GraphChoice.Pick(draft, graphs);
        draft.DeclaresOrder = true;
        _edges.Finish(_isDirected);
    }

    private List<AttributeValue> Merged(IEnumerable<AttributeValue> own, IEnumerable<AttributeValue> defaults)
    {
        List<AttributeValue> values = [.. own.Concat(defaults).DistinctBy(value => value.Name)];
        Spend(values.Count);
        return values;
    }

    private void Spend(long values)
    {
        if ((_allowance -= values) < 0)
        {
            throw new InputException(draft.Source.Error("defaults and subgraphs expand to more than the limit for a file of this size.").Text) { IsPastLimit = true };
        }
    }

    private void ReadBody(Scope scope)
    {
        if (scope.Depth > ReadLimits.MaxNesting)
        {
            throw draft.Source.Error($"subgraphs are nested deeper than the limit of {ReadLimits.MaxNesting}.");
        }

        for (_tokens.Expect("{"); !_tokens.Skip("}");)
        {
            if (_tokens.Skip("node"))
            {
                scope = scope with { OfNodes = Merged(ReadAttributes(), scope.OfNodes) };
            }
            else if (_tokens.Skip("edge"))
            {
                scope = scope with { OfEdges = Merged(ReadAttributes(), scope.OfEdges) };
            }
            else if (_tokens.Skip("graph"))
            {
                ReadAttributes();
            }
            else if (!_tokens.Skip(";"))
            {
                ReadStatement(scope);
            }
        }
    }

    /// <summary>Nodes, a subgraph, or a chain of edges between such.</summary>
    private void ReadStatement(Scope scope)
    {
        var (start, isSubgraph) = (draft.Source.Position, _tokens.Is("subgraph") || _tokens.Is("{"));
        List<IReadOnlyCollection<int>> chain = [ReadEnd(scope)];
        while (_tokens.Is("--") || _tokens.Is("->"))
        {
            _tokens.Expect(_isDirected ? "->" : "--");
            chain.Add(ReadEnd(scope));
        }

        var own = ReadAttributes();
        var next = draft.Source.Position;
        draft.Source.Position = start;
        foreach (var node in chain.Count == 1 && !isSubgraph ? chain[0] : [])
        {
            Describe(node, Merged(own, []));
        }

        foreach (var (sources, targets) in chain.Zip(chain.Skip(1)))
        {
            var values = Merged(own, scope.OfEdges);
            Spend((long)sources.Count * targets.Count * (1 + values.Count));
            foreach (var (from, to) in sources.SelectMany(from => targets.Select(to => (from, to))))
            {
                AddEdge(from, to, own, values);
            }
        }

        draft.Source.Position = next;
    }

    /// <summary>In a strict graph, a pair that recurs is the same edge, and only gains attributes.</summary>
    private void AddEdge(int from, int to, List<AttributeValue> own, List<AttributeValue> values)
    {
        var pair = _isDirected || from <= to ? (from, to) : (to, from);
        if (_strictEdges?.TryAdd(pair, _edges.Count) == false)
        {
            _edges.Replace(_strictEdges[pair], Merged(own, _edges.ValuesOf(_strictEdges[pair])));
        }
        else
        {
            _edges.Add(from, to, values);
        }
    }

    /// <summary>No nodes, where this turns out to be the graph's own <c>name = value</c>.</summary>
    private IReadOnlyCollection<int> ReadEnd(Scope scope)
    {
        if (_tokens.Skip("subgraph") || _tokens.Is("{"))
        {
            var name = _tokens.IsName ? _tokens.TakeName() : null;
            var members = name is null ? [] : _subgraphs.GetValueOrDefault(name) ?? (_subgraphs[name] = []);
            ReadBody(scope with { Members = members, Depth = scope.Depth + 1 });
            Spend(members.Count);
            int[] all = [.. members];
            scope.Members.UnionWith(all);
            return all;
        }

        List<int> nodes = [];
        do
        {
            var (name, known) = (_tokens.TakeName(), draft.Ids.Count);
            if (nodes.Count == 0 && _tokens.Skip("="))
            {
                _tokens.TakeName();
                return nodes;
            }

            nodes.Add(draft.Node(Encoding.UTF8.GetBytes(name)));
            scope.Members.Add(nodes[^1]);
            if (nodes[^1] == known)
            {
                Describe(known, Merged([], scope.OfNodes));
            }

            while (_tokens.Skip(":"))
            {
                _tokens.TakeName();
            }
        }
        while (_tokens.Skip(","));

        return nodes;
    }

    private void Describe(int node, List<AttributeValue> values)
    {
        // The label \N stands for the node's own name.
        values.RemoveAll(value => value is { Name: "label", Text: "\\N" });
        draft.Label(node, values.Find(value => value.Name == "label").Text ?? values.Find(value => value.Name == "name").Text);
        draft.Attributes.OfNodes.Add(node, values, replaces: true);
    }

    /// <summary>Last first, since a later value replaces an earlier one. Quotes say nothing about a type.</summary>
    private List<AttributeValue> ReadAttributes()
    {
        List<AttributeValue> values = [];
        while (_tokens.Skip("["))
        {
            while (!_tokens.Skip("]"))
            {
                values.Add(new AttributeValue(_tokens.TakeName(), _tokens.Skip("=") ? _tokens.TakeName() : "true"));
                _ = _tokens.Skip(",") || _tokens.Skip(";");
            }
        }

        values.Reverse();
        return values;
    }

    /// <summary>A graph or subgraph: the defaults that hold in it, and its nodes.</summary>
    private sealed record Scope(List<AttributeValue> OfNodes, List<AttributeValue> OfEdges, HashSet<int> Members, int Depth);
}
