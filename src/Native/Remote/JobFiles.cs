using ModCsa.Formats.Writers;
using ModCsa.Requests.Drawing;

namespace ModCsa.Native.Remote;

/// <summary>What the handle <c>reply</c> stands for after a search on a service, which makes the result's files.</summary>
/// <param name="Graph">Its name in a batch.</param>
/// <param name="Inputs">The files that the graph was read from.</param>
internal sealed record JobFiles(ServiceJob Job, string? Graph, IReadOnlyList<string> Inputs)
{
    /// <param name="path">Its extension picks a result's format.</param>
    public byte[] Fetch(Output output, string? path, string? label, string? annotate)
    {
        var format = output == Output.Result && path is not null ? ResultWriter.FormatOf(path).ToString().ToLowerInvariant() : null;
        (string Key, string? Value)[] query = [("format", format), ("label", label), ("annotate", annotate), ("graph", Graph)];
        var given = query.Where(pair => pair.Value is not null).Select(pair => $"{pair.Key}={Uri.EscapeDataString(pair.Value!)}");
        return Job.Get($"/{output.ToString().ToLowerInvariant()}?{string.Join('&', given)}");
    }
}
