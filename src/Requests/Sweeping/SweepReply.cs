using System.Globalization;
using System.Text.Json;
using ModCsa.Formats;
using ModCsa.Formats.Writers;
using ModCsa.Objectives;
using ModCsa.Options;
using ModCsa.Pictures;
using ModCsa.Pictures.Drawing;
using ModCsa.Pictures.Summaries;
using ModCsa.Pictures.Web;
using ModCsa.Requests.Replies;
using ModCsa.Requests.Searching;

namespace ModCsa.Requests.Sweeping;

/// <summary>A sweep's result: a table with a row for each resolution, or one JSON object that also holds the partitions.</summary>
/// <param name="Plateaus">By rising resolution.</param>
/// <param name="IsComplete">False if it was interrupted or failed.</param>
internal sealed record SweepReply(FindRequest Start, IReadOnlyList<Plateau> Plateaus, bool IsComplete) : IDrawable, IDrawing
{
    public static readonly string[] Columns =
        ["resolution", "score", "communities", "partition", "from", "to", "descriptionLength", "verdict", "recommended"];

    /// <summary>How many trials each search made, if the clock or an interruption had a say in that.</summary>
    public IReadOnlyList<long>? TrialsToRepeat { get; init; }

    /// <summary>Why a search failed, which ends the sweep.</summary>
    public string? Error { get; init; }

    public string? Finding => null;

    public IEnumerable<Labelling> Partitions => Plateaus.Select(LabellingOf);

    /// <summary>The cells under <see cref="Columns"/>: numbers, text or null.</summary>
    public IEnumerable<object?[]> Table => Rows.Select(object?[] (row) =>
    [
        row.Resolution,
        row.Plateau.ScoreAt(row.Resolution),
        row.Plateau.CommunityCount,
        row.Number,
        row.Plateau.From,
        row.Plateau.To,
        row.Plateau.DescriptionLength,
        SweepWording.NameOf(row.Plateau.Verdict),
        row.Plateau.IsRecommended ? "yes" : "no",
    ]);

    private double? OneCommunityBits => DescriptionLength.IsDefinedFor(Start.Graph) ? DescriptionLength.OfOneCommunity(Start.Graph) : null;

    private IEnumerable<(double Resolution, int Number, Plateau Plateau)> Rows =>
        Plateaus.SelectMany((plateau, index) => plateau.Resolutions.Select(resolution => (resolution, index + 1, plateau)));

    public static char SeparatorOf(ResultFormat format) => format == ResultFormat.Csv ? ',' : '\t';

    public IDrawing Draw(PictureOptions options) =>
        Plateaus.Count > 0 ? this : throw new InputException("The sweep ended before its first partition, so there is nothing to draw.");

    public Sheet Figure() => SweepChart.Of(Plateaus, Start.Options, OneCommunityBits);

    public void WriteReport(Stream output, string title, RepeatCommand? command = null) =>
        SweepReport.Write(output, Plateaus, IsComplete, Start.Options, OneCommunityBits, title, command);

    public void WriteResult(Stream output, ResultFormat format)
    {
        if (format == ResultFormat.Json)
        {
            this.WriteJson(output);
            return;
        }

        var separator = SeparatorOf(format);
        using var writer = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(string.Join(separator, Columns));
        foreach (var cells in Table)
        {
            writer.WriteLine(string.Join(separator, cells.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture))));
        }
    }

    public void WriteKeys(Utf8JsonWriter json, ArrayWriter? arrays = null)
    {
        json.WriteString("objective", OptionText.Of(Start.Settings.Objective));
        json.WriteString("method", OptionText.Of(Start.Settings.Method));
        json.WriteNumber("seed", Start.Settings.Seed);
        json.WriteBoolean("complete", IsComplete);
        var recommended = Plateaus.ToList().FindIndex(plateau => plateau.IsRecommended);
        ResultJson.WriteOptional(json, "recommended", recommended < 0 ? null : recommended + 1);
        ResultJson.WriteOptional(json, "oneCommunityLength", OneCommunityBits);
        json.WriteObjects("resolutions", Rows, row =>
        {
            json.WriteNumber("resolution", row.Resolution);
            ResultJson.WriteOptional(json, "score", row.Plateau.ScoreAt(row.Resolution));
            json.WriteNumber("communities", row.Plateau.CommunityCount);
            json.WriteNumber("partition", row.Number);
            ResultJson.WriteOptional(json, "descriptionLength", row.Plateau.DescriptionLength);
        });
        json.WriteObjects("partitions", Plateaus.Index(), entry =>
        {
            json.WriteNumber("partition", entry.Index + 1);
            json.WriteNumber("from", entry.Item.From);
            json.WriteNumber("to", entry.Item.To);
            json.WriteNumber("communities", entry.Item.CommunityCount);
            ResultJson.WriteOptional(json, "descriptionLength", entry.Item.DescriptionLength);
            json.WriteString("verdict", SweepWording.NameOf(entry.Item.Verdict));
            ResultJson.WriteLabels(json, LabellingOf(entry.Item), arrays);
        });
    }

    private Labelling LabellingOf(Plateau plateau) => Labelling.Of(Start.Graph, Start.Settings, plateau.Partition.Labels);
}
