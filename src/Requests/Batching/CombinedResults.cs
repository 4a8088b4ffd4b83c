using System.Text.Json;
using ModCsa.Formats.Writers;

namespace ModCsa.Requests.Batching;

/// <summary>A batch's results as one file: a table with a column for the graph, or JSON with the summary and each result.</summary>
/// <param name="graphColumn">What the table calls the column of the graphs' names.</param>
internal sealed class CombinedResults(ResultFormat format, string graphColumn = CombinedTable.UsualColumn)
{
    private readonly List<Part> _added = [];

    public static bool CanHold(ResultFormat format) => format is ResultFormat.Tsv or ResultFormat.Csv or ResultFormat.Json or ResultFormat.Parquet;

    public void Add(BatchResult result) => _added.Add(PartOf(result));

    /// <summary>Writes those that were added, and leaves the stream open.</summary>
    public void Write(Stream output, BatchReply reply) => WriteParts(output, reply, _added.ForEach);

    /// <summary>The same for results that can be had again, and so need not be held.</summary>
    public void Write(Stream output, BatchReply reply, Pieces<BatchResult> results) =>
        WriteParts(output, reply, take => results(result => take(PartOf(result))));

    private Part PartOf(BatchResult result)
    {
        if (format != ResultFormat.Json)
        {
            return new Part(GraphRows.Of(result.Graph.Name, result.Partition, format), Json: null);
        }

        using var text = new MemoryStream();
        ResultJson.WriteObject(text, json =>
        {
            json.WriteString("name", result.Graph.Name);
            result.Reply!.WriteKeys(json);
        });
        return new Part(Rows: null, text.ToArray());
    }

    private void WriteParts(Stream output, BatchReply reply, Pieces<Part> parts)
    {
        if (format != ResultFormat.Json)
        {
            CombinedTable.Write(output, format, graphColumn, take => parts(part => take(part.Rows!)));
            return;
        }

        ResultJson.WriteObject(output, json =>
        {
            reply.WriteKeys(json);
            json.WriteStartArray("results");
            parts(part =>
            {
                using var parsed = JsonDocument.Parse(part.Json);
                parsed.WriteTo(json);
                json.Flush();
            });
            json.WriteEndArray();
        });
    }

    /// <summary>What the file has of one result: its rows or its object.</summary>
    private sealed record Part(GraphRows? Rows, byte[]? Json);
}
