using System.Text.Json;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Partitions;

/// <summary>
/// Reads a partition from JSON: a result's <c>membership</c> or that of its edges, sides or layers, an object from names to
/// communities, a list of communities that each list their nodes (networkx), or a list of numbers (igraph).
/// For a tree, it reads a result's <c>paths</c> too, or an object from names to paths.
/// </summary>
internal static class PartitionJson
{
    private static readonly string[] MembershipKeys = ["membership", "sideMembership", "layerMembership"];

    public static void Read(JsonElement root, StoredPartition partition)
    {
        // In a bare object from names to communities, a node may have the name of one of a result's keys.
        var isResult = Array.Exists(MembershipKeys, key => root.Member(key).ValueKind is JsonValueKind.Object or JsonValueKind.Array);
        partition.Handover.IsReplaceable = !isResult || root.Member("stopReason").ValueKind != JsonValueKind.Undefined
            || root.EnumerateObject().All(key => MembershipKeys.Contains(key.Name) || key.Name == Handover.LabelsKey);
        if (isResult)
        {
            partition.Handover.Read(root, partition.Error);
        }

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
                var path = PathOf(Text(state.Member(Labelling.Attribute)), state.Member("path"));
                partition.AddPath(part, Text(state.Member(part)), Text(state.Member(StateNames.Node)), path);
            }
        }
        else
        {
            var membership = root.Member("membership");
            var hasMembership = membership.ValueKind is JsonValueKind.Object or JsonValueKind.Array;
            var paths = root.Member("paths");
            ReadMembership(hasMembership ? membership : paths.ValueKind == JsonValueKind.Object && partition.WantsLevels ? paths : root);
            if (hasMembership && paths.ValueKind == JsonValueKind.Object && partition.WantsLevels)
            {
                foreach (var node in paths.EnumerateObject())
                {
                    partition.AddPath("", "", node.Name, PathOf(top: "", node.Value));
                }
            }
        }

        if (root.Member("leaves").ValueKind == JsonValueKind.Array && root.Member("depth") is { ValueKind: JsonValueKind.Number } depth)
        {
            partition.NoteDepth(depth.TryGetInt32(out var levels) ? levels : 0);
        }

        void ReadMembership(JsonElement membership)
        {
            if (membership.ValueKind == JsonValueKind.Object)
            {
                foreach (var node in membership.EnumerateObject())
                {
                    if (partition.WantsLevels && node.Value.ValueKind == JsonValueKind.Array && JsonText.NonFinite(node.Value) is null)
                    {
                        partition.AddPath("", "", node.Name, [.. node.Value.EnumerateArray().Select(Text)]);
                    }
                    else
                    {
                        partition.AddNode(node.Name, Text(node.Value));
                    }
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

    /// <summary>A result's path, if it has one, under the top level that its membership gives.</summary>
    private static string[] PathOf(string top, JsonElement path) =>
        path.ValueKind == JsonValueKind.Undefined ? [top] : [top, .. path.EnumerateArray().Skip(1).Select(Text)];

    /// <summary>
    /// Anything but a plain value throws InvalidOperationException, as the document's own methods do for a wrong kind.
    /// </summary>
    private static string Text(JsonElement element) => JsonText.NonFinite(element) == "NaN" ? ""
        : element.ValueKind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False ? element.GetRawText()
        : element.GetString() ?? "";
}
