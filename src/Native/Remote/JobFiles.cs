using ModCsa.Formats.Writers;
using ModCsa.Pictures;
using ModCsa.Requests.Drawing;

namespace ModCsa.Native.Remote;

/// <summary>What the handle <c>reply</c> stands for after a search on a service, which makes the result's files.</summary>
/// <param name="Graph">Its name in a batch.</param>
/// <param name="Inputs">The files that the graph was read from.</param>
internal sealed record JobFiles(ServiceJob Job, string? Graph, IReadOnlyList<string> Inputs)
{
    /// <param name="path">Its extension picks a result's format.</param>
    public byte[] Fetch(Output output, string? path, PictureOptions pictured)
    {
        var format = output == Output.Result && path is not null ? ResultWriter.FormatOf(path).ToString().ToLowerInvariant() : null;
        (string Key, string? Value)[] query =
        [
            ("format", format),
            ("label", pictured.Label),
            ("annotate", pictured.Annotate),
            ("graph", Graph),
            ("countsFromOne", pictured.FirstNumber == 1 ? "true" : null),
        ];
        var given = query.Where(pair => pair.Value is not null).Select(pair => $"{pair.Key}={Uri.EscapeDataString(pair.Value!)}");
        return Job.Get($"/{output.ToString().ToLowerInvariant()}?{string.Join('&', given)}");
    }
}
