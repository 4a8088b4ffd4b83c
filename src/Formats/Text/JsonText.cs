using System.Runtime.InteropServices;
using System.Text.Json;

namespace ModCsa.Formats.Text;

/// <summary>Opens a file's JSON, for graphs and partitions alike.</summary>
internal static class JsonText
{
    /// <param name="expected">Says what is wrong where <paramref name="read"/> meets a value of another kind than it asks for.</param>
    public static void Read(SourceText source, Action<JsonElement> read, Func<InputException> expected)
    {
        try
        {
            using var document = Parse(source.Bytes.AsMemory(source.Start, source.End - source.Start));
            read(document.RootElement);
        }
        catch (JsonException cause)
        {
            throw source.ErrorOnLine((int)(cause.LineNumber ?? 0) + 1, source.Extension is ".jsonl" or ".ndjson"
                ? "JSON Lines is not read. Write the records as a table, such as CSV or Parquet."
                : "the JSON is truncated, malformed or nested too deeply.");
        }
        catch (InvalidOperationException)
        {
            throw expected();
        }
    }

    /// <summary>NaN, Infinity or -Infinity if the file has that here, and otherwise null.</summary>
    public static string? NonFinite(JsonElement element) =>
        element.ValueKind == JsonValueKind.Array && JsonMarshal.GetRawUtf8Value(element) is var raw && !raw[1..^1].ContainsAnyExcept((byte)'\t')
            ? raw.Length switch { 3 => "NaN", 8 => "Infinity", 9 => "-Infinity", _ => null }
            : null;

    /// <summary>Undefined if there is no such member, or no object.</summary>
    public static JsonElement Member(this JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var member) ? member : default;

    /// <summary>Makes the element the place that errors blame.</summary>
    public static void Visit(this SourceText source, JsonElement element) =>
        source.Position = source.Bytes.AsSpan().Overlaps(JsonMarshal.GetRawUtf8Value(element), out var offset) ? offset : source.Position;

    private static JsonDocument Parse(Memory<byte> text)
    {
        var options = new JsonDocumentOptions { MaxDepth = ReadLimits.MaxNesting, CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
        try
        {
            return JsonDocument.Parse(text, options);
        }
        catch (JsonException)
        {
            MaskNonFinite(text.Span);
            return JsonDocument.Parse(text, options);
        }
    }

    /// <summary>
    /// Python writes NaN and Infinity, which JSON lacks. Each is overwritten with a list of the same length that holds only
    /// tabs, so that it parses, no offset moves, and <see cref="NonFinite"/> can tell what it was.
    /// </summary>
    private static void MaskNonFinite(Span<byte> text)
    {
        var isInString = false;
        for (var at = 0; at < text.Length; at++)
        {
            var rest = text[at..];
            isInString ^= rest[0] == '"';
            at += isInString && rest[0] == '\\' ? 1 : 0;
            var length = isInString ? 0 : rest.StartsWith("NaN"u8) ? 3 : rest.StartsWith("Infinity"u8) ? 8 : rest.StartsWith("-Infinity"u8) ? 9 : 0;
            if (length > 0)
            {
                rest[..length].Fill((byte)'\t');
                rest[0] = (byte)'[';
                rest[length - 1] = (byte)']';
            }
        }
    }
}
