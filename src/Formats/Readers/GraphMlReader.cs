using ModCsa.Formats.Attributes;
using ModCsa.Formats.Drafts;

namespace ModCsa.Formats.Readers;

/// <summary>Reads GraphML. Nested graphs are flattened, and ports are ignored.</summary>
internal sealed class GraphMlReader(GraphDraft draft) : XmlGraphReader(draft, "graphml")
{
    private Declaration? _weight;

    protected override void ReadTopLevel(string element)
    {
        if (element == "key")
        {
            ReadKey();
        }
        else if (element == "graph")
        {
            _weight = ChooseWeight();
            if (_weight is null)
            {
                EdgeAttributes.NoteNoWeights(Draft, NumericEdgeAttributes());
            }

            Draft.DeclaresDirected = ReadGraph(isDirected: false);
            KeepDefaults(_weight);
        }
    }

    private void ReadKey()
    {
        string id = Xml["id"] ?? "", owner = Xml["for"] ?? "all";
        var key = new Declaration(Xml["attr.name"] ?? Xml["yfiles.type"] ?? id, Xml["attr.type"], null);
        foreach (var child in Children())
        {
            key = child == "default" ? key with { Default = Content() } : key;
        }

        if (owner is "node" or "all")
        {
            NodeAttributes[id] = key;
        }

        if (owner is "edge" or "all")
        {
            EdgeAttributeIds[id] = key;
        }
    }

    private bool ReadGraph(bool isDirected)
    {
        isDirected = Flag("edgedefault", "directed", "undirected") ?? isDirected;
        string? declaredNodes = Xml["parse.nodes"], declaredEdges = Xml["parse.edges"];
        long nodes = 0, edges = 0;
        foreach (var element in Children())
        {
            switch (element)
            {
                case "node":
                    nodes++;
                    ReadNode(isDirected);
                    break;
                case "edge":
                    edges++;
                    ReadEdge(isDirected);
                    break;
                case "hyperedge":
                    throw Draft.Source.Error("hyperedges are not supported. Replace each with edges.");
            }
        }

        CheckCount(declaredNodes, nodes, "node");
        CheckCount(declaredEdges, edges, "edge");
        return isDirected;
    }

    private void ReadNode(bool isDirected)
    {
        var node = Nodes.Declare(Xml["id"]);
        List<AttributeValue> values = [];
        string? drawn = null;
        foreach (var element in Children())
        {
            var key = element == "data" ? KeyOf(NodeAttributes) : null;
            if (key?.Name == "nodegraphics")
            {
                // yEd keeps the label in its drawing.
                foreach (var part in Children(atAnyDepth: true))
                {
                    drawn ??= part == "NodeLabel" ? Content().Trim() : null;
                }
            }
            else if (key is not null)
            {
                values.Add(key.With(Content()));
            }
            else if (element == "graph")
            {
                ReadGraph(isDirected);
            }
        }

        Draft.Label(node, Value("label") ?? Value("name") ?? drawn);
        Draft.Attributes.OfNodes.Add(node, values);

        string? Value(string name) => values.Find(value => value.Name.Equals(name, StringComparison.OrdinalIgnoreCase) && value.Text.Length > 0).Text;
    }

    private void ReadEdge(bool isDirected)
    {
        int from = Nodes.Use(Xml["source"], "source"), to = Nodes.Use(Xml["target"], "target");
        isDirected = Flag("directed", "true", "false") ?? isDirected;
        double? value = null;
        List<AttributeValue> values = [];
        foreach (var element in Children())
        {
            var key = element == "data" ? KeyOf(EdgeAttributeIds) : null;

            // Hand-written files use a weight that they never declare.
            if (key?.Name == (_weight?.Name ?? "weight") && !Draft.Options.Unweighted)
            {
                value = Draft.Weight(Content());
            }
            else if (key is { Name: not "edgegraphics" })
            {
                values.Add(key.With(Content()));
            }
        }

        var direction = isDirected ? Direction.Arc : Direction.Edge;
        Draft.Add(from, to, value ?? Draft.Weight(_weight?.Default), direction);
        Draft.Attributes.AddEdge(from, to, direction, values);
    }

    private Declaration? KeyOf(Dictionary<string, Declaration> keys) => Xml["key"] is { } id ? keys.GetValueOrDefault(id) ?? new(id, null, null) : null;

    private bool? Flag(string attribute, string yes, string no) => Xml[attribute]?.ToLowerInvariant() switch
    {
        null => null,
        var text when text == yes || text == "1" => true,
        var text when text == no || text == "0" => false,
        var text => throw Draft.Source.Error($"{attribute} must be {yes} or {no}, not {Printable.Quote(text)}."),
    };
}
