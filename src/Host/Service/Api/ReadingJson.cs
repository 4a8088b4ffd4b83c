using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using ModCsa.Formats.Text;
using ModCsa.Formats.Writers;
using ModCsa.Requests.Partitions;
using ModCsa.Requests.Replies;

namespace ModCsa.Host.Service.Api;

/// <summary>What <c>modcsa inspect --json</c> prints, with its sentences also in parts, for a client that spells options itself.</summary>
internal static class ReadingJson
{
    public static JsonObject Of(InspectRequest request) =>
        Of(json => request.Run(Message.AsKeys).WriteKeys(json), "summary", request.Graph.Summary.Lines().Select(line => Message.Of(line.Trim())));

    public static JsonObject Of(Question question) => Of(json => question.WriteKeys(json, Message.AsKeys), "questionParts", Message.Of(question.Reason).Parts);

    private static JsonObject Of<T>(Action<Utf8JsonWriter> writeKeys, string key, T value)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            writeKeys(json);
            json.WritePropertyName(key);
            JsonSerializer.Serialize(json, value, JsonSerializerOptions.Web);
            json.WriteEndObject();
        }

        return JsonNode.Parse(bytes.WrittenSpan)!.AsObject();
    }
}
