using System.Text;

namespace ModCsa.Formats;

/// <summary>Reads GML. It takes two passes, since any edge may bring the weight attribute, and <c>directed</c> may come last.</summary>
internal sealed class GmlReader
{
    private readonly GraphDraft draft;
    private readonly SourceText source;
    private readonly DeclaredNodes nodes;
    private readonly SortedSet<string> attributes = new(StringComparer.Ordinal);
    private readonly SortedSet<string> numeric = new(StringComparer.Ordinal);
    private readonly List<Field> fields = [];
    private GmlTokens tokens;
    private string? weight;

    private GmlReader(GraphDraft draft) => (this.draft, source, nodes, tokens) = (draft, draft.Source, new(draft), new(draft.Source));

    public static void Read(GraphDraft draft) => new GmlReader(draft).Read();

    private static bool Is(string key, string word) => key.Equals(word, StringComparison.OrdinalIgnoreCase);

    private void Read()
    {
        var graphs = Walk(isSurvey: true);
        if (graphs != 1)
        {
            source.Notes.Add(graphs > 1 ? $"Only the first of {graphs} graphs was read." : throw source.ErrorAtEnd("there is no 'graph [ ... ]'."));
        }

        weight = EdgeAttributes.Choose(draft, [.. attributes], numeric);
        if (weight is null)
        {
            EdgeAttributes.NoteNoWeights(draft, numeric);
        }

        tokens = new GmlTokens(source);
        Walk(isSurvey: false);
        nodes.Finish();
    }

    private int Walk(bool isSurvey)
    {
        var graphs = 0;
        while (NextKey(depth: 0) is { } key)
        {
            if (tokens.Kind == GmlToken.Open && Is(key, "graph") && graphs++ == 0)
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
            if (tokens.Kind != GmlToken.Open || !(isEdge || (Is(key, "node") && !isSurvey)))
            {
                draft.DeclaresDirected = Is(key, "directed") ? IsTrue(tokens.Text) : draft.DeclaresDirected;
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
                var node = nodes.Declare(Value("id") ?? label);
                draft.Label(node, label);
                draft.Communities?.AddNode(node, fields.Select(field => (field.Key, field.Value)));
            }
        }
    }

    private void Survey()
    {
        foreach (var field in fields)
        {
            if (!Is(field.Key, "source") && !Is(field.Key, "target") && !Is(field.Key, "directed")
                && attributes.Add(field.Key) && Numbers.IsNumber(field.Value))
            {
                numeric.Add(field.Key);
            }
        }

        EdgeAttributes.CheckCount(source, attributes.Count);
    }

    private void AddEdge()
    {
        int from = nodes.Use(Value("source"), "source"), to = nodes.Use(Value("target"), "target");
        var isArc = Value("directed") is { } own ? IsTrue(own) : draft.DeclaresDirected;
        var given = weight is null ? null : fields.Find(field => field.Key == weight);
        source.Position = given?.Offset ?? source.Position;
        draft.Add(from, to, draft.Weight(given?.Value), isArc ? Direction.Arc : Direction.Edge);
        draft.Communities?.AddEdge(from, to, fields.Select(field => (field.Key, field.Value)));
    }

    private string? Value(string key) => fields.Find(field => Is(field.Key, key))?.Value;

    private bool IsTrue(string value) => value.ToLowerInvariant() switch
    {
        "1" or "true" => true,
        "0" or "false" => false,
        _ => throw source.Error($"'directed' must be 0 or 1, not {Printable.Quote(value)}."),
    };

    /// <summary>Collects the plain values of a node or an edge, and leaves the position at its start.</summary>
    private void ReadFields()
    {
        var start = source.Position;
        fields.Clear();
        while (NextKey(depth: 2) is { } key)
        {
            if (tokens.Kind != GmlToken.Open)
            {
                fields.Add(new Field(key, tokens.Text, source.Position));
            }

            SkipValue(depth: 2);
        }

        source.Position = start;
    }

    /// <summary>Reads a key and the first token of its value. Null at the end of the list.</summary>
    private string? NextKey(int depth)
    {
        var kind = tokens.Next();
        if (kind == (depth == 0 ? GmlToken.End : GmlToken.Close))
        {
            return null;
        }

        if (kind != GmlToken.Word || tokens.Span[0] is (>= (byte)'0' and <= (byte)'9') or (byte)'-')
        {
            throw kind == GmlToken.End ? Truncated() : source.Error($"expected a key, but found {Printable.Quote(tokens.Span)}.");
        }

        var key = Encoding.UTF8.GetString(tokens.Span);
        return tokens.Next() switch
        {
            GmlToken.End => throw Truncated(),
            GmlToken.Close => throw source.Error($"the key {Printable.Quote(key)} has no value."),
            _ => key,
        };
    }

    private void SkipValue(int depth)
    {
        for (var open = tokens.Kind == GmlToken.Open ? 1 : 0; open > 0;)
        {
            if (depth + open > ReadLimits.MaxNesting)
            {
                throw source.Error($"lists are nested deeper than the limit of {ReadLimits.MaxNesting}.");
            }

            open += tokens.Next() switch
            {
                GmlToken.Open => 1,
                GmlToken.Close => -1,
                GmlToken.End => throw Truncated(),
                _ => 0,
            };
        }
    }

    private InputException Truncated() => source.ErrorAtEnd("the file ends before its lists are closed. It is truncated.");

    private sealed record Field(string Key, string Value, int Offset);
}
