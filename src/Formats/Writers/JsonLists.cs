using System.Text.Json;

namespace ModCsa.Formats.Writers;

/// <summary>Writes a key whose value is a list.</summary>
internal static class JsonLists
{
    public static void WriteObjects<T>(this Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> writeKeys)
    {
        json.WriteStartArray(key);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeKeys(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>On one line, where the writer would take one for each number.</summary>
    public static void WriteNumbers(this Utf8JsonWriter json, string key, IEnumerable<int> numbers)
    {
        json.WritePropertyName(key);
        json.WriteRawValue($"[{string.Join(", ", numbers)}]", skipInputValidation: true);
        ResultJson.FlushIfFull(json);
    }

    public static void WriteTexts(this Utf8JsonWriter json, string key, IEnumerable<string> texts)
    {
        json.WritePropertyName(key);
        json.WriteTexts(texts);
    }

    public static void WriteTexts(this Utf8JsonWriter json, IEnumerable<string> texts)
    {
        json.WriteStartArray();
        foreach (var text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }
}
