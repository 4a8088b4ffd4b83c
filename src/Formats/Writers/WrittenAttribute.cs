using ModCsa.Formats.Partitions;
using ModCsa.Formats.Tables;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Writers;

/// <summary>An attribute of a result's nodes or edges, as GraphML, GEXF and GML all write it.</summary>
/// <param name="Value">An item's value, or null if it has none.</param>
internal sealed record WrittenAttribute(string Name, AttributeType Type, Func<int, string?> Value, bool IsInput = false)
{
    private const string InputPrefix = "input_";

    /// <summary>The result's own attributes, then the input's. One of those whose name is taken gets <c>input_</c> in front.</summary>
    /// <param name="spell">Brings a name into the form that the format allows.</param>
    public static List<WrittenAttribute> Of(Labelling result, bool ofEdges, Func<string, string> spell)
    {
        List<WrittenAttribute> attributes = [];
        if (!ofEdges && StateNames.ColumnOf(result.Graph) is { } part)
        {
            attributes.Add(new(StateNames.Node, AttributeType.Text, node => result.Graph.Names[node]));
            attributes.Add(new(part, AttributeType.Text, result.Graph.Parts!.NameOf));
        }

        if (result.PerEdge == ofEdges)
        {
            attributes.Add(new(Labelling.Attribute, AttributeType.Integer, item => Labelling.Text(result.Labels[item])));
        }

        if (!ofEdges && result.Texts is { } texts)
        {
            attributes.Add(new(Labelling.TextAttribute, AttributeType.Text, node => texts.GetValueOrDefault(result.Labels[node])));
        }

        attributes.AddRange((ofEdges ? [] : result.Levels).Select(level =>
            new WrittenAttribute(level.Name, AttributeType.Integer, node => Labelling.Text(level.Labels[node]))));
        attributes.AddRange((ofEdges ? [] : result.Columns).Select(column =>
            new WrittenAttribute(column.Name, AttributeType.Real, node => Labelling.Text(column.Values[node]))));
        string[] reserved = ofEdges ? ["source", "target", "weight", "directed"] : ["id", "label", Labelling.TextAttribute, StateNames.Node];
        var taken = new HashSet<string>([Labelling.Attribute, .. reserved, .. attributes.Select(own => own.Name)], StringComparer.OrdinalIgnoreCase);
        foreach (var column in ofEdges ? result.Attributes.OfEdges : result.Attributes.OfNodes)
        {
            // Beside no weights, a 'value' would be read back as one.
            var name = (ofEdges && !result.Graph.IsWeighted && ColumnWords.FindWeight([column.Name]) == 0 ? InputPrefix : "") + spell(column.Name);
            while (IsLevel(name) || !taken.Add(name))
            {
                name = InputPrefix + name;
            }

            attributes.Add(new(name, column.Type, item => column[item], IsInput: true));
        }

        return attributes;

        // An earlier result's levels would be read back as this one's.
        bool IsLevel(string name) => !ofEdges && result.Tree is not null && LevelColumns.NumberOf(name) >= 0;
    }
}
