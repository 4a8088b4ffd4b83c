using System.Text.Json;
using ModCsa.Formats;
using ModCsa.Formats.Writers;
using ModCsa.Requests.Replies;

namespace ModCsa.Requests.Partitions;

/// <summary>Says how a graph was read and why, and gives its outline, without a search.</summary>
internal sealed record InspectRequest(LoadedGraph Graph)
{
    /// <param name="spell">Spells the options that its notes mention, as the front end takes them.</param>
    public InspectReply Run(Func<string, string> spell) => new(Inspection.Of(Graph), spell);
}

internal sealed record InspectReply(Inspection Inspection, Func<string, string> Spell) : IReply
{
    public IEnumerable<string> Lines() => Inspection.Lines().Select(Spell);

    public void WriteKeys(Utf8JsonWriter json, ArrayWriter? arrays = null) => Inspection.WriteKeys(json, Spell);
}
