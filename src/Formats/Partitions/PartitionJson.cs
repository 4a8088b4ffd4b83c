using System.Text.Json;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Partitions;

/// <summary>
/// Reads a partition from JSON: a result's <c>membership</c> or that of its edges, sides or layers, an object from names to
/// communities, a list of communities that each list their nodes (networkx), or a list of numbers (igraph).
/// </summary>
internal static class PartitionJson
{
    public static void Read(JsonElement root, StoredPartition partition)
    {
        if (root.Member("edgeMembership") is { ValueKind: JsonValueKind.Array } edges)
        {
            foreach (var edge in edges.EnumerateArray())
            {
                partition.AddEdge(Text(edge.Member("source")), Text(edge.Member("target")), Text(edge.Member(Labelling.Attribute)));
            }
        }
        else if (Array.Find([StateNames.Side, StateNames.Layer], part => root.Member($"{part}Membership").ValueKind == JsonValueKind.Array) is { } part)
        {
            foreach (var state in root.Member($"{part}Membership").EnumerateArray())
            {
                partition.AddState(part, Text(state.Member(part)), Text(state.Member(StateNames.Node)), Text(state.Member(Labelling.Attribute)));
            }
        }
        else
        {
            ReadMembership(root.Member("membership") is { ValueKind: JsonValueKind.Object or JsonValueKind.Array } inner ? inner : root);
        }

        void ReadMembership(JsonElement membership)
        {
            if (membership.ValueKind == JsonValueKind.Object)
            {
                foreach (var node in membership.EnumerateObject())
                {
                    partition.AddNode(node.Name, Text(node.Value));
                }

                return;
            }

            var isNested = membership.GetArrayLength() > 0 && membership[0].ValueKind == JsonValueKind.Array
                && JsonText.NonFinite(membership[0]) is null;
            foreach (var (index, item) in membership.EnumerateArray().Index())
            {
                if (!isNested)
                {
                    partition.AddPosition(Text(item));
                    continue;
                }

                foreach (var node in item.EnumerateArray())
                {
                    partition.AddNode(Text(node), Labelling.Text(index));
                }
            }
        }
    }

    /// <summary>
    /// Anything but a plain value throws InvalidOperationException, as the document's own methods do for a wrong kind.
    /// </summary>
    private static string Text(JsonElement element) => JsonText.NonFinite(element) == "NaN" ? ""
        : element.ValueKind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False ? element.GetRawText()
        : element.GetString() ?? "";
}
