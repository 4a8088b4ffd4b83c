using System.Drawing;
using System.Xml;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Writers;

/// <summary>Writes GraphML and GEXF. A node's name is its label, which Gephi shows, and with any side or layer its id, which networkx goes by.</summary>
internal sealed class XmlGraphWriter(XmlWriter xml, string xmlns)
{
    private const string Viz = "http://www.gexf.net/1.2draft/viz";

    public static bool CanHold(string name) => name.All(character => XmlConvert.IsXmlChar(character) || char.IsSurrogate(character));

    public static void WriteGraphMl(TextWriter writer, Labelling result)
    {
        using var xml = Create(writer);
        new XmlGraphWriter(xml, "http://graphml.graphdrawing.org/xmlns").GraphMl(result);
    }

    /// <summary>Version 1.2 is the newest that both Gephi and networkx read.</summary>
    public static void WriteGexf(TextWriter writer, Labelling result)
    {
        using var xml = Create(writer);
        new XmlGraphWriter(xml, "http://www.gexf.net/1.2draft").Gexf(result);
    }

    private static XmlWriter Create(TextWriter writer) =>
        XmlWriter.Create(writer, new XmlWriterSettings { Indent = true, NewLineChars = "\n", NewLineHandling = NewLineHandling.Entitize });

    private static string[] Ids(Graph graph) => [.. Enumerable.Range(0, graph.NodeCount).Select(node => StateNames.IdOf(graph, node))];

    private static string Direction(Graph graph) => graph.IsDirected ? "directed" : "undirected";

    /// <summary>An attribute is not worth a refusal, so what XML cannot hold is spelt out.</summary>
    private static string Holdable(string text) =>
        CanHold(text) ? text : string.Concat(text.Select(character => CanHold($"{character}") ? $"{character}" : $"\\u{(int)character:x4}"));

    private static string TypeOf(WrittenAttribute attribute, string integer) => attribute.Type switch
    {
        AttributeType.Boolean => "boolean",
        AttributeType.Integer => attribute.Name == Labelling.Attribute ? integer : "long",
        AttributeType.Real => "double",
        _ => "string",
    };

    /// <summary>An id is a token without spaces, and unique among those of both nodes and edges.</summary>
    private static List<(string Id, WrittenAttribute Attribute)> WithIds(Labelling result, bool ofEdges) =>
        [.. WrittenAttribute.Of(result, ofEdges, Holdable).Select((attribute, at) => (attribute.IsInput ? $"{(ofEdges ? 'e' : 'n')}{at}" : attribute.Name, attribute))];

    private static IEnumerable<(string Id, string Text)> Values(List<(string Id, WrittenAttribute Attribute)> attributes, int item)
    {
        foreach (var (id, attribute) in attributes)
        {
            if (attribute.Value(item) is { } text)
            {
                yield return (id, Holdable(text));
            }
        }
    }

    private void GraphMl(Labelling result)
    {
        var (graph, ids) = (result.Graph, Ids(result.Graph));
        var ofNodes = WithIds(result, ofEdges: false);
        var ofEdges = WithIds(result, ofEdges: true);
        if (graph.IsWeighted)
        {
            ofEdges.Add(("weight", new("weight", AttributeType.Real, edge => Labelling.Text(graph.Weight(edge)))));
        }

        Open("graphml");
        Empty("key", "id", "label", "for", "node", "attr.name", "label", "attr.type", "string");
        foreach (var (owner, attributes) in new[] { ("node", ofNodes), ("edge", ofEdges) })
        {
            attributes.ForEach(key => Empty("key", "id", key.Id, "for", owner, "attr.name", key.Attribute.Name, "attr.type", TypeOf(key.Attribute, "int")));
        }

        Open("graph", "edgedefault", Direction(graph));
        for (var node = 0; node < graph.NodeCount; node++)
        {
            Open("node", "id", ids[node]);
            CloseWithData(Values(ofNodes, node).Prepend(("label", graph.Names[node])));
        }

        foreach (var (edge, source, target) in graph.Edges())
        {
            Open("edge", "source", ids[source], "target", ids[target]);
            CloseWithData(Values(ofEdges, edge));
        }

        xml.WriteEndDocument();

        void CloseWithData(IEnumerable<(string Id, string Text)> values)
        {
            foreach (var (id, text) in values)
            {
                Open("data", "key", id);
                xml.WriteString(text);
                xml.WriteEndElement();
            }

            xml.WriteEndElement();
        }
    }

    private void Gexf(Labelling result)
    {
        var (graph, ids) = (result.Graph, Ids(result.Graph));
        var ofNodes = WithIds(result, ofEdges: false);
        var ofEdges = WithIds(result, ofEdges: true);
        Open("gexf", "version", "1.2");
        if (result.Appearance is not null)
        {
            xml.WriteAttributeString("xmlns", "viz", null, Viz);
        }

        Open("graph", "mode", "static", "defaultedgetype", Direction(graph));
        foreach (var (owner, attributes) in new[] { ("node", ofNodes), ("edge", ofEdges) }.Where(pair => pair.Item2.Count > 0))
        {
            Open("attributes", "class", owner, "mode", "static");
            attributes.ForEach(key => Empty("attribute", "id", key.Id, "title", key.Attribute.Name, "type", TypeOf(key.Attribute, "integer")));
            xml.WriteEndElement();
        }

        Open("nodes");
        for (var node = 0; node < graph.NodeCount; node++)
        {
            var look = result.Appearance?.Node(node);
            Open("node", "id", ids[node], "label", Holdable(look?.Label ?? graph.Names[node]));
            WriteValues([.. Values(ofNodes, node)]);
            if (look is var (_, x, y, size, colour, isSquare))
            {
                WriteColour(colour);
                WriteViz("position", "x", Labelling.Text(Math.Round(x, 1)), "y", Labelling.Text(Math.Round(y, 1)), "z", "0");
                WriteViz("size", "value", Labelling.Text(Math.Round(size, 1)));
                if (isSquare)
                {
                    WriteViz("shape", "value", "square");
                }
            }

            xml.WriteEndElement();
        }

        xml.WriteEndElement();
        Open("edges");
        foreach (var (edge, source, target) in graph.Edges())
        {
            Open("edge", "id", Labelling.Text(edge), "source", ids[source], "target", ids[target]);
            if (graph.IsWeighted)
            {
                xml.WriteAttributeString("weight", Labelling.Text(graph.Weight(edge)));
            }

            WriteValues([.. Values(ofEdges, edge)]);
            if (result.Appearance is { } appearance)
            {
                WriteColour(appearance.EdgeColour(edge, source, target));
            }

            xml.WriteEndElement();
        }

        xml.WriteEndDocument();

        void WriteValues(List<(string Id, string Text)> values)
        {
            if (values.Count > 0)
            {
                Open("attvalues");
                values.ForEach(value => Empty("attvalue", "for", value.Id, "value", value.Text));
                xml.WriteEndElement();
            }
        }

        void WriteColour(Color colour) => WriteViz("color", "r", Labelling.Text(colour.R), "g", Labelling.Text(colour.G), "b", Labelling.Text(colour.B));

        void WriteViz(string element, params ReadOnlySpan<string> namesAndValues)
        {
            OpenIn(Viz, element, namesAndValues);
            xml.WriteEndElement();
        }
    }

    private void Open(string element, params ReadOnlySpan<string> namesAndValues) => OpenIn(xmlns, element, namesAndValues);

    private void OpenIn(string space, string element, ReadOnlySpan<string> namesAndValues)
    {
        xml.WriteStartElement(element, space);
        for (var at = 0; at < namesAndValues.Length; at += 2)
        {
            xml.WriteAttributeString(namesAndValues[at], namesAndValues[at + 1]);
        }
    }

    private void Empty(string element, params ReadOnlySpan<string> namesAndValues)
    {
        Open(element, namesAndValues);
        xml.WriteEndElement();
    }
}
