using ModCsa.Formats.Attributes;
using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>Reads GEXF of any version. Hierarchies are flattened, and a dynamic graph is read as the union of its times.</summary>
internal sealed class GexfReader(GraphDraft draft) : XmlGraphReader(draft, "gexf")
{
    private Direction _defaultDirection;
    private bool _isWeighted;
    private bool _hasEdgeList;
    private Declaration? _weightAttribute;

    protected override void ReadTopLevel(string element)
    {
        if (element != "graph")
        {
            return;
        }

        _defaultDirection = DirectionOf("defaultedgetype") ?? Direction.Edge;
        Draft.DeclaresDirected = _defaultDirection == Direction.Arc;
        if (Xml["mode"] == "dynamic")
        {
            Draft.Source.Notes.Add("The graph is dynamic, and was read with all its nodes and edges at once.");
        }

        foreach (var child in Children())
        {
            ReadPart(child);
        }

        KeepDefaults(_weightAttribute);
        if (!_isWeighted)
        {
            EdgeAttributes.NoteNoWeights(Draft, NumericEdgeAttributes());
        }
    }

    private void ReadPart(string element)
    {
        switch (element)
        {
            case "attributes":
                ReadAttributes();
                break;
            case "nodes":
                ReadList("node", ReadNode);
                break;
            case "edges":
                (_weightAttribute, _hasEdgeList) = (_hasEdgeList ? _weightAttribute : ChooseWeight(), true);
                ReadList("edge", ReadEdge);
                break;
        }
    }

    private void ReadList(string item, Action read)
    {
        var declared = Xml["count"];
        long count = 0;
        foreach (var _ in Children().Where(element => element == item))
        {
            count++;
            read();
        }

        CheckCount(declared, count, item);
    }

    private void ReadAttributes()
    {
        var declarations = Xml["class"] == "edge" ? EdgeAttributeIds : NodeAttributes;
        foreach (var _ in Children().Where(element => element == "attribute"))
        {
            var id = Xml["id"] ?? "";
            declarations[id] = new Declaration(Xml["title"] ?? id, Xml["type"], null);
            foreach (var child in Children())
            {
                declarations[id] = child == "default" ? declarations[id] with { Default = Content() } : declarations[id];
            }
        }
    }

    private void ReadNode()
    {
        var node = Nodes.Declare(Xml["id"]);
        Draft.Label(node, Xml["label"]);
        Draft.Attributes.OfNodes.Add(node, ReadValues(NodeAttributes));
    }

    /// <summary>The edge's own weight comes first, unless another attribute was asked for.</summary>
    private void ReadEdge()
    {
        int from = Nodes.Use(Xml["source"], "source"), to = Nodes.Use(Xml["target"], "target");
        var direction = DirectionOf("type") ?? _defaultDirection;
        var weight = Draft.Options.WeightColumn?.ToLowerInvariant() is null or "weight" ? Draft.Weight(Xml["weight"]) : null;
        Draft.WeightColumn = weight is null ? Draft.WeightColumn : "weight";
        var unused = weight is null ? Xml["weight"] : null;
        var values = ReadValues(EdgeAttributeIds);
        if (weight is null && _weightAttribute is not null)
        {
            weight = values.FindAll(value => value.Name == _weightAttribute.Name) switch
            {
                [] => Draft.Weight(_weightAttribute.Default),
                [var only] => Draft.Weight(only.Text),
                _ => throw Draft.Source.Error($"this edge's weight changes over time. Export one time slice, or use {Mention.Of("unweighted")}."),
            };
        }

        _isWeighted |= weight is not null;
        Draft.Add(from, to, weight, direction);
        values.RemoveAll(value => value.Name == _weightAttribute?.Name && value.Name == Draft.WeightColumn);
        Draft.Attributes.AddEdge(from, to, direction, unused is null ? values : [.. values, new("weight", unused, AttributeType.Real)]);
    }

    private List<AttributeValue> ReadValues(Dictionary<string, Declaration> declarations)
    {
        List<AttributeValue> values = Xml["label"] is { } label ? [new("label", label, AttributeType.Text)] : [];
        foreach (var element in Children())
        {
            if (element != "attvalues")
            {
                ReadPart(element);
                continue;
            }

            foreach (var _ in Children())
            {
                if ((Xml["for"] ?? Xml["id"]) is { } id && Xml["value"] is { } value)
                {
                    values.Add((declarations.GetValueOrDefault(id) ?? new(id, null, null)).With(value));
                }
            }
        }

        return values;
    }

    private Direction? DirectionOf(string attribute) => Xml[attribute]?.ToLowerInvariant() switch
    {
        null or "mixed" => null,
        "directed" or "dir" => Direction.Arc,
        "undirected" or "sim" => Direction.Edge,
        "mutual" or "dou" => Direction.Symmetric,
        var text => throw Draft.Source.Error($"{attribute} must be directed, undirected or mutual, not {Printable.Quote(text)}."),
    };
}
