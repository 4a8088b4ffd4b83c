using System.Text.Json;

namespace ModCsa.Formats.Writers;

/// <summary>A number for each node: by name, or where names recur as a list in the order of the membership.</summary>
internal static class NodeValuesJson
{
    /// <param name="keyInList">What the number is called in such a list's entries.</param>
    public static void Write(Utf8JsonWriter json, string key, string keyInList, Graph graph, IReadOnlyList<double> values, ArrayWriter? arrays)
    {
        if (arrays is not null)
        {
            arrays(key, values.ToArray());
        }
        else if (graph.Parts is { } parts)
        {
            json.WriteObjects(key, Enumerable.Range(0, values.Count), node =>
            {
                json.WriteString("node", graph.NameOf(node));
                json.WriteString(StateNames.ColumnOf(graph)!, parts.NameOf(node));
                json.WriteNumber(keyInList, values[node]);
                ResultJson.FlushIfFull(json);
            });
        }
        else
        {
            json.WriteStartObject(key);
            foreach (var (node, value) in values.Index())
            {
                json.WriteNumber(graph.NameOf(node), value);
                ResultJson.FlushIfFull(json);
            }

            json.WriteEndObject();
        }
    }
}
