using System.Text;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>Reads GML. It takes two passes, since any edge may bring the weight attribute, and <c>directed</c> may come last.</summary>
internal sealed class GmlReader
{
    private readonly GraphDraft _draft;
    private readonly SourceText _source;
    private readonly DeclaredNodes _nodes;
    private readonly SortedSet<string> _attributes = new(StringComparer.Ordinal);
    private readonly SortedSet<string> _numeric = new(StringComparer.Ordinal);
    private readonly List<Field> _fields = [];
    private GmlTokens _tokens;
    private string? _weight;

    private GmlReader(GraphDraft draft) => (_draft, _source, _nodes, _tokens) = (draft, draft.Source, new(draft), new(draft.Source));

    public static void Read(GraphDraft draft) => new GmlReader(draft).Read();

    private static bool Is(string key, string word) => key.Equals(word, StringComparison.OrdinalIgnoreCase);

    private static bool IsStructure(string key) => Is(key, "source") || Is(key, "target") || Is(key, "directed");

    private void Read()
    {
        var graphs = Walk(isSurvey: true);
        GraphChoice.Pick(_draft, new string?[graphs > 0 ? graphs : throw _source.ErrorAtEnd("there is no 'graph [ ... ]'.")]);
        _weight = EdgeAttributes.Choose(_draft, [.. _attributes], _numeric);
        if (_weight is null)
        {
            EdgeAttributes.NoteNoWeights(_draft, _numeric);
        }

        _tokens = new GmlTokens(_source);
        Walk(isSurvey: false);
        _nodes.Finish();
    }

    private int Walk(bool isSurvey)
    {
        var graphs = 0;
        while (NextKey(depth: 0) is { } key)
        {
            if (_tokens.Kind == GmlToken.Open && Is(key, "graph") && graphs++ == GraphChoice.Wanted(_draft))
            {
                ReadGraph(isSurvey);
            }
            else
            {
                SkipValue(depth: 0);
            }
        }

        return graphs;
    }

    private void ReadGraph(bool isSurvey)
    {
        while (NextKey(depth: 1) is { } key)
        {
            var isEdge = Is(key, "edge");
            if (_tokens.Kind != GmlToken.Open || !(isEdge || (Is(key, "node") && !isSurvey)))
            {
                _draft.DeclaresDirected = Is(key, "directed") ? IsTrue(_tokens.Text) : _draft.DeclaresDirected;
                SkipValue(depth: 1);
                continue;
            }

            ReadFields();
            if (isSurvey)
            {
                Survey();
            }
            else if (isEdge)
            {
                AddEdge();
            }
            else
            {
                var label = Value("label") ?? Value("name");
                var node = _nodes.Declare(Value("id") ?? label);
                _draft.Label(node, label);
                _draft.Attributes.OfNodes.Add(node, Attributes(key => !Is(key, "id")));
            }
        }
    }

    private void Survey()
    {
        foreach (var field in _fields)
        {
            if (!IsStructure(field.Key) && _attributes.Add(field.Key) && Numbers.IsNumber(field.Value))
            {
                _numeric.Add(field.Key);
            }
        }

        EdgeAttributes.CheckCount(_source, _attributes.Count);
    }

    private void AddEdge()
    {
        int from = _nodes.Use(Value("source"), "source"), to = _nodes.Use(Value("target"), "target");
        var direction = (Value("directed") is { } own ? IsTrue(own) : _draft.DeclaresDirected) ? Direction.Arc : Direction.Edge;
        var given = _weight is null ? null : _fields.Find(field => field.Key == _weight);
        _source.Position = given?.Offset ?? _source.Position;
        _draft.Add(from, to, _draft.Weight(given?.Value), direction);
        _draft.Attributes.AddEdge(from, to, direction, Attributes(key => key != _weight && !IsStructure(key)));
    }

    private List<AttributeValue> Attributes(Func<string, bool> isKept) =>
        [.. _fields.Where(field => isKept(field.Key)).Select(field => new AttributeValue(field.Key, field.Value, field.IsQuoted ? AttributeType.Text : null))];

    /// <summary>Beside 'id', an 'ID' is the user's own attribute.</summary>
    private string? Value(string key) => (_fields.Find(field => field.Key == key) ?? _fields.Find(field => Is(field.Key, key)))?.Value;

    private bool IsTrue(string value) => value.ToLowerInvariant() switch
    {
        "1" or "true" => true,
        "0" or "false" => false,
        _ => throw _source.Error($"'directed' must be 0 or 1, not {Printable.Quote(value)}."),
    };

    /// <summary>Collects the plain values of a node or an edge, and leaves the position at its start.</summary>
    private void ReadFields()
    {
        var start = _source.Position;
        _fields.Clear();
        while (NextKey(depth: 2) is { } key)
        {
            if (_tokens.Kind != GmlToken.Open)
            {
                _fields.Add(new Field(key, _tokens.Text, _tokens.Kind == GmlToken.Quoted, _source.Position));
            }

            SkipValue(depth: 2);
        }

        _source.Position = start;
    }

    /// <summary>Reads a key and the first token of its value. Null at the end of the list.</summary>
    private string? NextKey(int depth)
    {
        var kind = _tokens.Next();
        if (kind == (depth == 0 ? GmlToken.End : GmlToken.Close))
        {
            return null;
        }

        if (kind != GmlToken.Word || _tokens.Span[0] is (>= (byte)'0' and <= (byte)'9') or (byte)'-')
        {
            throw kind == GmlToken.End ? Truncated() : _source.Error($"expected a key, but found {Printable.Quote(_tokens.Span)}.");
        }

        var key = Encoding.UTF8.GetString(_tokens.Span);
        return _tokens.Next() switch
        {
            GmlToken.End => throw Truncated(),
            GmlToken.Close => throw _source.Error($"the key {Printable.Quote(key)} has no value."),
            _ => key,
        };
    }

    private void SkipValue(int depth)
    {
        for (var open = _tokens.Kind == GmlToken.Open ? 1 : 0; open > 0;)
        {
            if (depth + open > ReadLimits.MaxNesting)
            {
                throw _source.Error($"lists are nested deeper than the limit of {ReadLimits.MaxNesting}.");
            }

            open += _tokens.Next() switch
            {
                GmlToken.Open => 1,
                GmlToken.Close => -1,
                GmlToken.End => throw Truncated(),
                _ => 0,
            };
        }
    }

    private InputException Truncated() => _source.ErrorAtEnd("the file ends before its lists are closed. It is truncated.");

    private sealed record Field(string Key, string Value, bool IsQuoted, int Offset);
}
