using System.Text.Json;
using ModCsa.Formats;

namespace ModCsa.Host.Running;

/// <summary>Writes a search's result in any output format.</summary>
internal static class ResultFile
{
    /// <summary>Refuses, before the search, a format that could not hold its result.</summary>
    public static void Check(ResultFormat format, Graph graph, SearchOptions options) => ResultWriter.Check(format, graph, IsPerEdge(options));

    /// <param name="columns">Further values for each node, for every format but JSON.</param>
    /// <param name="extraKeys">Further keys, for JSON.</param>
    public static void Write(
        Stream output, ResultFormat format, SearchResult result, IReadOnlyList<NodeColumn>? columns = null, Action<Utf8JsonWriter>? extraKeys = null)
    {
        if (format == ResultFormat.Json)
        {
            ResultJson.Write(output, result, extraKeys);
        }
        else
        {
            ResultWriter.Write(output, format, new Labelling(result.Graph, result.Labels) { PerEdge = IsPerEdge(result.Options), Columns = columns ?? [] });
        }
    }

    private static bool IsPerEdge(SearchOptions options) => options.Objective == Objective.PartitionDensity;
}
