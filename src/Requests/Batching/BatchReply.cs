using System.Text.Json;
using ModCsa.Formats.Writers;
using ModCsa.Requests.Replies;

namespace ModCsa.Requests.Batching;

/// <summary>A batch's summary. It holds no times, so that the same batch always gives the same file.</summary>
/// <param name="Rows">One for each graph that was searched or that failed, in order.</param>
/// <param name="IsComplete">False if it was interrupted or failed as a whole, so that some graphs have no row.</param>
internal sealed record BatchReply(IReadOnlyList<BatchRow> Rows, bool IsComplete) : IReply
{
    /// <summary>Why the batch failed as a whole.</summary>
    public string? Error { get; init; }

    /// <summary>Spells the options that the rows' errors mention.</summary>
    public Func<string, string> Spell { get; init; } = Message.AsKeys;

    public int Failed => Rows.Count(row => row.Fault is not null);

    /// <exception cref="InputException">The extension is of no format that a summary has.</exception>
    public static ResultFormat FormatOf(string path) => Path.GetExtension(path).ToLowerInvariant() is ".tsv" or ".txt" or "" or ".csv" or ".json"
        ? ResultWriter.FormatOf(path)
        : throw new InputException($"Cannot write a summary to {Printable.Of(path)}: the extension picks the format, and must be .tsv, .csv or .json.");

    /// <summary>Leaves the stream open.</summary>
    public void WriteSummary(Stream output, ResultFormat format)
    {
        if (format == ResultFormat.Json)
        {
            this.WriteJson(output);
            return;
        }

        List<ResultColumn> table =
        [
            Texts(CombinedTable.UsualColumn, row => row.Name),
            Numbers("nodes", row => row.NodeCount),
            Numbers("edges", row => row.EdgeCount),
            Numbers("score", row => row.Score),
            Numbers("communities", row => row.CommunityCount),
            Numbers("trials", row => row.Trials),
            Texts("stop_reason", StopReasonOf),
        ];
        table.AddRange(Rows.Any(row => row.UpperBound is not null) ? [Numbers("upper_bound", row => row.UpperBound)] : []);
        table.AddRange(Rows.Any(row => row.ResultFile is not null) ? [Texts("file", row => row.ResultFile)] : []);
        ResultWriter.WriteTable(output, format, [.. table, Texts("error", ErrorOf)]);

        ResultColumn Texts(string name, Func<BatchRow, string?> text) => new(name, Rows.Select(row => text(row) ?? "").ToArray());

        ResultColumn Numbers(string name, Func<BatchRow, double?> number) => new(name, Rows.Select(row => number(row) ?? double.NaN).ToArray());
    }

    public void WriteKeys(Utf8JsonWriter json, ArrayWriter? arrays = null)
    {
        json.WriteBoolean("complete", IsComplete);
        json.WriteNumber("failed", Failed);
        json.WriteObjects("graphs", Rows, row =>
        {
            json.WriteString("name", row.Name);
            ResultJson.WriteOptional(json, "nodes", row.NodeCount);
            ResultJson.WriteOptional(json, "edges", row.EdgeCount);
            ResultJson.WriteOptional(json, "score", row.Score);
            ResultJson.WriteOptional(json, "communities", row.CommunityCount);
            ResultJson.WriteOptional(json, "trials", row.Trials);
            json.WriteString("stopReason", StopReasonOf(row));
            ResultJson.WriteOptional(json, "upperBound", row.UpperBound);
            json.WriteString("file", row.ResultFile);
            json.WriteString("error", ErrorOf(row));
        });
    }

    private static string? StopReasonOf(BatchRow row) => row.StopReason is { } reason ? ResultJson.NameOf(reason) : null;

    private string? ErrorOf(BatchRow row) => row.Fault is null ? null : Spell(row.Fault);
}
