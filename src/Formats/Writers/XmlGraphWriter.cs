using System.Drawing;
using System.Xml;
using ModCsa.Formats.Text;
using ModCsa.Graphs;

namespace ModCsa.Formats.Writers;

/// <summary>Writes GraphML and GEXF. A node's name is its label, which Gephi shows, and with any side or layer its id, which networkx goes by.</summary>
internal sealed class XmlGraphWriter(XmlElements xml)
{
    public static bool CanHold(string name) => !name.AsSpan().ContainsAnyExceptInRange(' ', '\uFFFD')
        || name.All(character => XmlConvert.IsXmlChar(character) || char.IsSurrogate(character));

    public static void WriteGraphMl(TextWriter writer, Labelling result) => new XmlGraphWriter(new XmlElements(writer)).GraphMl(result);

    /// <summary>Version 1.2 is the newest that both Gephi and networkx read.</summary>
    public static void WriteGexf(TextWriter writer, Labelling result) => new XmlGraphWriter(new XmlElements(writer)).Gexf(result);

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

    private void GraphMl(Labelling result)
    {
        var (graph, ids) = (result.Graph, Ids(result.Graph));
        var ofNodes = WithIds(result, ofEdges: false);
        var ofEdges = WithIds(result, ofEdges: true);
        ofNodes.Insert(0, ("label", new("label", AttributeType.Text, graph.NameOf)));
        if (graph.IsWeighted)
        {
            ofEdges.Add(("weight", new("weight", AttributeType.Real, edge => Labelling.Text(graph.Weight(edge)))));
        }

        xml.Open("graphml", "xmlns", "http://graphml.graphdrawing.org/xmlns");
        foreach (var (owner, attributes) in new[] { ("node", ofNodes), ("edge", ofEdges) })
        {
            attributes.ForEach(key => xml.Empty("key", "id", key.Id, "for", owner, "attr.name", key.Attribute.Name, "attr.type", TypeOf(key.Attribute, "int")));
        }

        xml.Open("graph", "edgedefault", Direction(graph));
        for (var node = 0; node < graph.NodeCount; node++)
        {
            xml.Open("node", "id", ids[node]);
            CloseWithData(ofNodes, node);
        }

        foreach (var (edge, source, target) in graph.Edges())
        {
            xml.Open("edge");
            WriteEnds(graph, ids, source, target);
            CloseWithData(ofEdges, edge);
        }

        xml.CloseAll();

        void CloseWithData(List<(string Id, WrittenAttribute Attribute)> attributes, int item)
        {
            foreach (var (id, attribute) in attributes)
            {
                if (attribute.Value(item) is { } text)
                {
                    xml.Open("data", "key", id);
                    xml.CloseWith(Holdable(text));
                }
            }

            xml.Close();
        }
    }

    private void Gexf(Labelling result)
    {
        var (graph, ids) = (result.Graph, Ids(result.Graph));
        var ofNodes = WithIds(result, ofEdges: false);
        var ofEdges = WithIds(result, ofEdges: true);
        xml.Open("gexf", "version", "1.2");
        if (result.Appearance is not null)
        {
            xml.Attribute("xmlns:viz", "http://www.gexf.net/1.2draft/viz");
        }

        xml.Attribute("xmlns", "http://www.gexf.net/1.2draft");
        xml.Open("graph", "mode", "static", "defaultedgetype", Direction(graph));
        foreach (var (owner, attributes) in new[] { ("node", ofNodes), ("edge", ofEdges) }.Where(pair => pair.Item2.Count > 0))
        {
            xml.Open("attributes", "class", owner, "mode", "static");
            attributes.ForEach(key => xml.Empty("attribute", "id", key.Id, "title", key.Attribute.Name, "type", TypeOf(key.Attribute, "integer")));
            xml.Close();
        }

        xml.Open("nodes");
        for (var node = 0; node < graph.NodeCount; node++)
        {
            var look = result.Appearance?.Node(node);
            xml.Open("node", "id", ids[node], "label", Holdable(look?.Label ?? graph.NameOf(node)));
            WriteValues(ofNodes, node);
            if (look is var (_, x, y, size, colour, isSquare))
            {
                WriteColour(colour);
                xml.Open("viz:position");
                xml.AttributeInTenths("x", x);
                xml.AttributeInTenths("y", y);
                xml.Attribute("z", 0);
                xml.Close();
                xml.Open("viz:size");
                xml.AttributeInTenths("value", size);
                xml.Close();
                if (isSquare)
                {
                    xml.Empty("viz:shape", "value", "square");
                }
            }

            xml.Close();
        }

        xml.Close();
        xml.Open("edges");
        foreach (var (edge, source, target) in graph.Edges())
        {
            xml.Open("edge");
            xml.Attribute("id", edge);
            WriteEnds(graph, ids, source, target);
            if (graph.IsWeighted)
            {
                xml.Attribute("weight", Labelling.Text(graph.Weight(edge)));
            }

            WriteValues(ofEdges, edge);
            if (result.Appearance is { } appearance)
            {
                WriteColour(appearance.EdgeColour(edge, source, target));
            }

            xml.Close();
        }

        xml.CloseAll();

        void WriteValues(List<(string Id, WrittenAttribute Attribute)> attributes, int item)
        {
            var isOpen = false;
            foreach (var (id, attribute) in attributes)
            {
                if (attribute.Value(item) is not { } text)
                {
                    continue;
                }

                if (!isOpen)
                {
                    xml.Open("attvalues");
                    isOpen = true;
                }

                xml.Empty("attvalue", "for", id, "value", Holdable(text));
            }

            if (isOpen)
            {
                xml.Close();
            }
        }
    }

    private void WriteEnds(Graph graph, string[] ids, int source, int target)
    {
        // Spelling a number again is quicker than fetching its text from wherever that lies in memory.
        if (graph is { NameNumbers: { } numbers, Parts: null })
        {
            xml.Attribute("source", numbers[source]);
            xml.Attribute("target", numbers[target]);
        }
        else
        {
            xml.Attribute("source", ids[source]);
            xml.Attribute("target", ids[target]);
        }
    }

    private void WriteColour(Color colour)
    {
        xml.Open("viz:color");
        xml.Attribute("r", colour.R);
        xml.Attribute("g", colour.G);
        xml.Attribute("b", colour.B);
        xml.Close();
    }
}
