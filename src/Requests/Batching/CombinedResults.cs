using System.Text.Json;
using ModCsa.Formats.Writers;

namespace ModCsa.Requests.Batching;

/// <summary>Collects a batch's results for one file: a table with a column for the graph, or JSON with the summary and each result.</summary>
/// <param name="graphColumn">What the table calls the column of the graphs' names.</param>
internal sealed class CombinedResults(ResultFormat format, string graphColumn = CombinedTable.UsualColumn)
{
    private readonly CombinedTable _table = new(graphColumn, format);
    private readonly List<byte[]> _objects = [];

    public static bool CanHold(ResultFormat format) => format is ResultFormat.Tsv or ResultFormat.Csv or ResultFormat.Json or ResultFormat.Parquet;

    public void Add(BatchResult result)
    {
        if (format != ResultFormat.Json)
        {
            _table.Add(result.Graph.Name, result.Partition);
            return;
        }

        using var text = new MemoryStream();
        ResultJson.WriteObject(text, json =>
        {
            json.WriteString("name", result.Graph.Name);
            result.Reply!.WriteKeys(json);
        });
        _objects.Add(text.ToArray());
    }

    /// <summary>Leaves the stream open.</summary>
    public void Write(Stream output, BatchReply reply)
    {
        if (format != ResultFormat.Json)
        {
            _table.Write(output);
            return;
        }

        ResultJson.WriteObject(output, json =>
        {
            reply.WriteKeys(json);
            json.WriteStartArray("results");
            foreach (var text in _objects)
            {
                using var parsed = JsonDocument.Parse(text);
                parsed.WriteTo(json);
                json.Flush();
            }

            json.WriteEndArray();
        });
    }
}
