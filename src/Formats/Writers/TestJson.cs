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
        NodeValuesJson.Write(json, "nodes", "robustness", result.Search.Graph, test.Nodes, arrays);
    }
}
