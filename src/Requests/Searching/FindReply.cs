using System.Text.Json;
using ModCsa.Formats;
using ModCsa.Formats.Writers;
using ModCsa.Pictures;
using ModCsa.Requests.Replies;

namespace ModCsa.Requests.Searching;

/// <summary>What a search has found. In a table or a graph file, its stability and alternatives become columns or attributes.</summary>
internal sealed record FindReply(RunResult Run) : IDrawable
{
    public const string AlternativeStem = "alternative";

    /// <summary>False when they are written to files of their own. JSON holds them in any case.</summary>
    public bool WithAlternatives { get; init; } = true;

    /// <summary>With the columns that its tables have.</summary>
    public Labelling Partition => Run.Best with { Columns = [.. Columns()] };

    /// <summary>Refuses, before the search, a format that could not hold its result.</summary>
    public static void Check(ResultFormat format, FindRequest request) =>
        ResultWriter.Check(format, request.Graph, request.Settings.Definition.GroupsEdges);

    public IDrawing Draw(PictureOptions options) =>
        new PartitionDrawing(this, () => Partition, () => Picture.Of(Run, options), Run, options.FirstNumber);

    public void WriteKeys(Utf8JsonWriter json, ArrayWriter? arrays = null) => ResultJson.WriteKeys(json, Run, arrays);

    private IEnumerable<NodeColumn> Columns()
    {
        if (Run.Search.Stability is { } stability)
        {
            yield return new NodeColumn("stability", [.. stability]);
        }

        if (Run.Search.Roles is { } roles)
        {
            yield return new NodeColumn("participation", [.. roles.Participation]);
            yield return new NodeColumn("within_z", [.. roles.WithinZ]);
        }

        if (Run.Search.Robustness is { } robustness)
        {
            yield return new NodeColumn("robustness", [.. robustness.Nodes]);
            yield return new NodeColumn("community_robustness", Array.ConvertAll(Run.Search.Labels, label => robustness.Communities[label]));
        }

        foreach (var (index, alternative) in Run.Search.Alternatives.Index().Where(_ => WithAlternatives))
        {
            yield return new NodeColumn($"{AlternativeStem}{index + 1}", [.. alternative.Labels.Select(label => (double)label)], HoldsCommunities: true);
        }
    }
}
