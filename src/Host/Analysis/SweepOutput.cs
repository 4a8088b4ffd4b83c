using System.Text.Json;
using ModCsa.Analysis;
using ModCsa.Formats;
using ModCsa.Host.Running;
using ModCsa.Options;
using ModCsa.Pictures.Summaries;

namespace ModCsa.Host.Analysis;

/// <summary>A sweep's result as a table with a row for each resolution, or as one JSON object that also holds the partitions.</summary>
internal sealed class SweepOutput(Graph graph, SearchOptions options, IReadOnlyList<Plateau> plateaus, bool complete)
{
    private static readonly string[] Columns = ["resolution", "score", "communities", "partition", "from", "to"];

    public IEnumerable<Labelling> Partitions => plateaus.Select(LabellingOf);

    private IEnumerable<(double Resolution, int Number, Plateau Plateau)> Rows =>
        plateaus.SelectMany((plateau, index) => plateau.Resolutions.Select(resolution => (resolution, index + 1, plateau)));

    /// <summary>The numbers of the partitions in an earlier sweep's table. There are none if the file is not one.</summary>
    public static List<int> PartitionsListedIn(string path)
    {
        var separator = SeparatorOf(ResultWriter.FormatOf(path));
        var rows = NumberedFiles.ReadIndex(path, string.Join(separator, Columns), separator) ?? [];
        var column = Array.IndexOf(Columns, "partition");
        return [.. rows.Select(row => int.TryParse(row.ElementAtOrDefault(column), out var number) ? number : 0)];
    }

    public void Write(Stream output, ResultFormat format)
    {
        if (format == ResultFormat.Json)
        {
            ResultJson.WriteObject(output, WriteKeys);
            return;
        }

        var separator = SeparatorOf(format);
        using var writer = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(string.Join(separator, Columns));
        foreach (var (resolution, number, plateau) in Rows)
        {
            writer.WriteLine(string.Join(separator, resolution, plateau.ScoreAt(resolution), plateau.CommunityCount, number, plateau.From, plateau.To));
        }
    }

    /// <summary>One line for each partition that stays best over several resolutions.</summary>
    public IEnumerable<string> Summary() => plateaus.Index().Where(entry => entry.Item.Resolutions.Count > 1)
        .Select(entry => $"Partition {entry.Index + 1} ({Wording.Communities(entry.Item.Partition.Communities)}) stays best from {entry.Item.From} "
            + $"to {entry.Item.To}, over {entry.Item.Resolutions.Count} of the resolutions.")
        .DefaultIfEmpty("No partition stays best from one resolution to the next.");

    private static char SeparatorOf(ResultFormat format) => format == ResultFormat.Csv ? ',' : '\t';

    private Labelling LabellingOf(Plateau plateau) => Labelling.Of(graph, options, plateau.Partition.Labels);

    private void WriteKeys(Utf8JsonWriter json)
    {
        json.WriteString("objective", OptionText.Of(options.Objective));
        json.WriteString("method", OptionText.Of(options.Method));
        json.WriteNumber("seed", options.Seed);
        json.WriteBoolean("complete", complete);
        json.WriteStartArray("resolutions");
        foreach (var (resolution, number, plateau) in Rows)
        {
            json.WriteStartObject();
            json.WriteNumber("resolution", resolution);
            ResultJson.WriteOptional(json, "score", plateau.Partition.ScoreAt(resolution));
            json.WriteNumber("communities", plateau.Partition.Communities);
            json.WriteNumber("partition", number);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("partitions");
        foreach (var (index, plateau) in plateaus.Index())
        {
            json.WriteStartObject();
            json.WriteNumber("partition", index + 1);
            json.WriteNumber("from", plateau.From);
            json.WriteNumber("to", plateau.To);
            json.WriteNumber("communities", plateau.Partition.Communities);
            ResultJson.WriteLabels(json, LabellingOf(plateau));
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
