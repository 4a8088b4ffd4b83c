using System.Text.Json;
using ModCsa.Formats.Writers;
using ModCsa.Host.Shell;
using ModCsa.Requests.Replies;

namespace ModCsa.Host.Partitions;

/// <summary>Prints one JSON object.</summary>
internal static class JsonOutput
{
    public static void Print(IReply reply) => StandardOutput.Print(reply.WriteJson);

    public static void Print(Action<Utf8JsonWriter> writeKeys) => StandardOutput.Print(output => ResultJson.WriteObject(output, writeKeys));
}
