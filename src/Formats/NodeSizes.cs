using System.Text;
using ModCsa.Formats.Attributes;
using ModCsa.Formats.Text;

namespace ModCsa.Formats;

/// <summary>Gives a graph the sizes that CPM counts, from an attribute of its nodes or a column of its node table.</summary>
internal static class NodeSizes
{
    public static LoadedGraph WithNodeSizes(this LoadedGraph loaded, ReadOptions options)
    {
        if (options.NodeSizes is not { } name)
        {
            return loaded;
        }

        var column = Find(loaded.Attributes.OfNodes, name);
        var sizes = new double[loaded.Graph.NodeCount];
        for (var node = 0; node < sizes.Length; node++)
        {
            var text = column[node] ?? throw Fault(node, "has no value. Every node needs a size");
            var spelt = options.DecimalComma == true ? text.Replace(',', '.') : text;
            if (!Numbers.TryParse(Encoding.UTF8.GetBytes(spelt.Trim()), out sizes[node]))
            {
                var advice = text.Contains(',') ? $". If the comma is a decimal mark, use {Mention.Of("decimal", "comma")}" : "";
                throw Fault(node, $"has {Printable.Quote(text)}, which is not a number{advice}");
            }
        }

        var note = $"Node sizes are from {Printable.Quote(column.Name)}.";
        return loaded with
        {
            Graph = loaded.Graph.WithNodeSizes(sizes),
            Summary = loaded.Summary with { Notes = [.. loaded.Summary.Notes, note] },
        };

        InputException Fault(int node, string fault) =>
            new($"{Mention.Of("node-sizes")}: in {Printable.Quote(column.Name)}, the node {Printable.Quote(loaded.Graph.NameOf(node))} {fault}.");
    }

    private static AttributeColumn Find(IReadOnlyList<AttributeColumn> columns, string name)
    {
        var column = columns.FirstOrDefault(other => other.Name == name)
            ?? columns.FirstOrDefault(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (column is not null)
        {
            return column;
        }

        var advice = columns.Count == 0
            ? $"Give a table of nodes with {Mention.Of("nodes")}."
            : $"They have {Printable.List([.. columns.Select(other => other.Name)])}.";
        throw new InputException($"{Mention.Of("node-sizes")}: the nodes have no column or attribute {Printable.Quote(name)}. {advice}");
    }
}
