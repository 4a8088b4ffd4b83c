using System.Text.Json;
using ModCsa.Formats.Text;
using ModCsa.Formats.Writers;

namespace ModCsa.Native.Remote;

/// <summary>
/// Rewrites a service's result as the reply of a local call. The service gives each node's values by name, or as rows where
/// names recur. Both are in the graph's order, so they become arrays as they stand.
/// </summary>
internal sealed class ResultArrays(Utf8JsonWriter json, ArrayWriter arrays)
{
    public void WriteKeys(JsonElement result)
    {
        foreach (var property in result.EnumerateObject())
        {
            var (key, value) = (property.Name, property.Value);
            switch (key)
            {
                case "membership":
                    arrays("labels", Values(value, "community").Select(label => label.GetInt32()).ToArray());
                    break;
                case "layerMembership" or "sideMembership" or "edgeMembership":
                    WriteRows(result, value);
                    break;
                case "stability" or "participation" or "withinZ":
                    WriteReals(key, value, key);
                    break;
                case "nodes" when value.ValueKind != JsonValueKind.Number:
                    WriteReals(key, value, "robustness");
                    break;
                case "paths":
                    WriteTree(result, value);
                    break;
                case "roles" or "robustness" when value.ValueKind == JsonValueKind.Object:
                    json.WriteStartObject(key);
                    WriteKeys(value);
                    json.WriteEndObject();
                    break;
                case "alternatives" or "partitions":
                    json.WriteObjects(key, value.EnumerateArray(), WriteKeys);
                    break;
                case "leaves" or "nodeCommunities":
                    break;
                default:
                    property.WriteTo(json);
                    break;
            }
        }
    }

    private static IEnumerable<JsonElement> Values(JsonElement byNode, string keyInRows) => byNode.ValueKind == JsonValueKind.Object
        ? byNode.EnumerateObject().Select(node => node.Value)
        : byNode.EnumerateArray().Select(row => row.GetProperty(keyInRows));

    private static int[] Numbers(JsonElement list) => [.. list.EnumerateArray().Select(number => number.GetInt32())];

    private void WriteReals(string key, JsonElement byNode, string keyInRows) =>
        arrays(key, Values(byNode, keyInRows).Select(value => value.GetDouble()).ToArray());

    private void WriteRows(JsonElement result, JsonElement rows)
    {
        arrays("labels", Values(rows, "community").Select(label => label.GetInt32()).ToArray());
        if (result.TryGetProperty("stabilityPartitions", out _) && !result.TryGetProperty("stability", out _))
        {
            WriteReals("stability", rows, "stability");
        }

        if (result.TryGetProperty("leaves", out _))
        {
            WriteTree(result, rows);
        }
    }

    private void WriteTree(JsonElement result, JsonElement byNode)
    {
        var levelsByPath = result.Member("leaves").EnumerateArray()
            .ToDictionary(leaf => string.Join(':', Numbers(leaf.Member("path"))), leaf => Numbers(leaf.Member("levels")));
        var paths = Values(byNode, "path").Select(Numbers).ToList();
        var levels = paths.ConvertAll(path => levelsByPath[string.Join(':', path)]);
        var depths = Enumerable.Range(0, result.Member("depth").GetInt32()).ToList();
        arrays("steps", depths.SelectMany(depth => paths.Select(path => depth < path.Length ? path[depth] : -1)).ToArray());
        arrays("levels", depths.SelectMany(depth => levels.Select(numbers => numbers[depth])).ToArray());
    }
}
