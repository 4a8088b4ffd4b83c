using System.Text.Json;

namespace ModCsa.Formats.Writers;

/// <summary>The keys <c>significance</c> and <c>robustness</c>. Each is there if it was asked for, and null if the test has no result.</summary>
internal static class TestJson
{
    public static void Write(Utf8JsonWriter json, RunResult result, ArrayWriter? arrays)
    {
        var search = result.Search;
        if (search.Options.Significance > 0)
        {
            WriteObject(json, "significance", search.Significance, test => WriteKeys(json, test));
        }

        if (search.Options.Robustness > 0)
        {
            WriteObject(json, "robustness", search.Robustness, test => WriteKeys(json, test, result, arrays));
        }
    }

    private static void WriteObject<T>(Utf8JsonWriter json, string key, T? test, Action<T> writeKeys)
    {
        if (test is null)
        {
            json.WriteNull(key);
            return;
        }

        json.WriteStartObject(key);
        writeKeys(test);
        json.WriteEndObject();
    }

    private static void WriteKeys(Utf8JsonWriter json, Significance test)
    {
        json.WriteNumber("nulls", test.Nulls);
        json.WriteNumber("mean", test.Mean);
        ResultJson.WriteOptional(json, "deviation", test.Deviation);
        ResultJson.WriteOptional(json, "z", test.Z);
        json.WriteNumber("p", test.P);
        json.WriteNumber("score", test.Score);
        json.WriteStartArray("nullScores");
        foreach (var score in test.NullScores)
        {
            json.WriteNumberValue(score);
        }

        json.WriteEndArray();
    }

    private static void WriteKeys(Utf8JsonWriter json, Robustness test, RunResult result, ArrayWriter? arrays)
    {
        json.WriteNumber("repeats", test.Repeats);
        json.WriteNumber("edgesLeftOut", test.EdgesLeftOut);
        json.WriteStartObject("communities");
        foreach (var (community, number) in result.Search.Labels.Zip(result.Best.Labels).Distinct().Order())
        {
            json.WriteNumber(Labelling.Text(number), test.Communities[community]);
        }

        json.WriteEndObject();
        if (arrays is not null)
        {
            arrays("nodes", test.Nodes.ToArray());
        }
        else
        {
            WriteNodes(json, result.Search.Graph, test.Nodes);
        }
    }

    /// <summary>By name, or where names recur as a list in the order of the membership.</summary>
    private static void WriteNodes(Utf8JsonWriter json, Graph graph, IReadOnlyList<double> values)
    {
        if (graph.Parts is { } parts)
        {
            json.WriteObjects("nodes", Enumerable.Range(0, values.Count), node =>
            {
                json.WriteString("node", graph.NameOf(node));
                json.WriteString(StateNames.ColumnOf(graph)!, parts.NameOf(node));
                json.WriteNumber("robustness", values[node]);
                ResultJson.FlushIfFull(json);
            });
            return;
        }

        json.WriteStartObject("nodes");
        foreach (var (node, value) in values.Index())
        {
            json.WriteNumber(graph.NameOf(node), value);
            ResultJson.FlushIfFull(json);
        }

        json.WriteEndObject();
    }
}
