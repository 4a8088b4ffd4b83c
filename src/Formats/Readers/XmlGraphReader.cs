using System.Text;
using System.Xml;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>
/// Walks the XML of GraphML and GEXF. Elements go by their local names, since every version and many writers have a
/// namespace of their own. A DTD is skipped unread, so no entity is expanded and nothing is fetched.
/// </summary>
internal abstract class XmlGraphReader(GraphDraft draft, string root)
{
    private readonly List<string?> _graphs = [];
    private XmlReader? _xml;

    protected GraphDraft Draft => draft;

    protected DeclaredNodes Nodes { get; } = new(draft);

    /// <summary>The names of the declared attributes, by id.</summary>
    protected Dictionary<string, Declaration> NodeAttributes { get; } = [];

    /// <inheritdoc cref="NodeAttributes"/>
    protected Dictionary<string, Declaration> EdgeAttributeIds { get; } = [];

    protected XmlReader Xml => _xml!;

    public static GraphFormat FormatOf(SourceText source) => Parse(source, xml => xml.LocalName switch
    {
        "graphml" => GraphFormat.GraphMl,
        "gexf" => GraphFormat.Gexf,
        var other => throw source.Error($"this is XML or HTML with the root {Printable.Quote(other)}, and neither GraphML nor GEXF."),
    });

    public void Read() => Parse(draft.Source, reader =>
    {
        _xml = reader.LocalName == root ? reader : throw draft.Source.Error($"expected <{root}>, but found {Printable.Quote(reader.LocalName)}.");
        foreach (var element in Children())
        {
            _graphs.AddRange(element == "graph" ? [Xml["id"]] : []);
            if (element != "graph" || _graphs.Count - 1 == GraphChoice.Wanted(draft))
            {
                ReadTopLevel(element);
            }
        }

        GraphChoice.Pick(draft, _graphs.Count > 0 ? _graphs : throw draft.Source.Error("there is no <graph>."));
        draft.Attributes.DeclaredText = DeclaredText.Names;
        while (reader.Read())
        {
        }

        Nodes.Finish();
        return _graphs;
    });

    protected abstract void ReadTopLevel(string element);

    /// <summary>Stops at each child of the current element. Whatever the caller leaves unread of it is skipped.</summary>
    protected IEnumerable<string> Children(bool atAnyDepth = false)
    {
        var depth = Xml.Depth;
        for (var isEmpty = Xml.IsEmptyElement; !isEmpty && Advance() && Xml.Depth > depth;)
        {
            if (Xml.NodeType == XmlNodeType.Element && (atAnyDepth || Xml.Depth == depth + 1))
            {
                yield return Xml.LocalName;
            }
        }
    }

    /// <summary>The current element's own text.</summary>
    protected string Content()
    {
        var (depth, text) = (Xml.Depth, new StringBuilder());
        for (var isEmpty = Xml.IsEmptyElement; !isEmpty && Advance() && Xml.Depth > depth;)
        {
            text.Append(Xml.Depth == depth + 1 ? Xml.Value : "");
        }

        return text.ToString();
    }

    /// <summary>
    /// The edge attribute that holds the weights, or null. networkx declares a name once for each type, and any may have the
    /// default.
    /// </summary>
    protected Declaration? ChooseWeight()
    {
        EdgeAttributes.CheckCount(draft.Source, EdgeAttributeIds.Count);
        var name = EdgeAttributes.Choose(draft, [.. EdgeAttributeIds.Values.Select(key => key.Name)], NumericEdgeAttributes());
        return EdgeAttributeIds.Values.Where(key => key.Name == name).OrderBy(key => key.Default is null).FirstOrDefault();
    }

    /// <summary>An item without a value of its own has the default.</summary>
    protected void KeepDefaults(Declaration? weight)
    {
        foreach (var (declarations, columns) in new[] { (NodeAttributes, draft.Attributes.OfNodes), (EdgeAttributeIds, draft.Attributes.OfEdges) })
        {
            foreach (var key in declarations.Values.Where(key => key.Default is not null))
            {
                if (declarations == NodeAttributes || key.Name != weight?.Name)
                {
                    columns.SetDefault(key.With(key.Default!));
                }
            }
        }
    }

    protected string[] NumericEdgeAttributes() =>
        [.. EdgeAttributeIds.Values.Where(key => key.Type is "int" or "integer" or "long" or "float" or "double" or "short" or "bigdecimal")
            .Select(key => key.Name).Distinct()];

    protected void CheckCount(string? declared, long found, string noun)
    {
        if (declared is not null && Numbers.Whole(declared) is >= 0 and var count && count != found)
        {
            throw draft.Source.Error($"the file declares {Printable.Count(count, noun)}, but has {Printable.Number(found)}.");
        }
    }

    private static T Parse<T>(SourceText source, Func<XmlReader, T> read)
    {
        // White space before the declaration is not XML, but pasted files have it.
        var start = source.Position = source.End - SourceText.SkipBlanks(source.Span).Length;
        using var text = new StreamReader(new MemoryStream(source.Bytes, start, source.End - start), Encoding.UTF8);
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
        };
        try
        {
            using var xml = XmlReader.Create(text, settings);
            source.XmlPosition = (IXmlLineInfo)xml;
            xml.MoveToContent();
            return read(xml);
        }
        catch (XmlException cause)
        {
            var reason = cause.Message.Split($" Line {cause.LineNumber},")[0];
            throw source.ErrorOnLine(
                source.LineAt(cause.LineNumber > 0 ? start : source.End) + Math.Max(cause.LineNumber - 1, 0),
                $"the XML is truncated or malformed. {Printable.Of(reason[..Math.Min(reason.Length, 200)])}");
        }
        finally
        {
            source.XmlPosition = null;
        }
    }

    private bool Advance() => Xml.Depth <= ReadLimits.MaxNesting
        ? Xml.Read()
        : throw draft.Source.Error($"elements are nested deeper than the limit of {ReadLimits.MaxNesting}.");

    protected sealed record Declaration(string Name, string? Type, string? Default)
    {
        public AttributeValue With(string text) => new(Name, text, AttributeValue.TypeNamed(Type));
    }
}
