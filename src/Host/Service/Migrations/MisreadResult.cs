using System.Text.Json;
using ModCsa.Formats;
using ModCsa.Formats.Writers;

namespace ModCsa.Host.Service.Migrations;

/// <summary>The tables of a job that release 0.1.0 misread. Its network cannot be read again, so they are made from its JSON result.</summary>
internal static class MisreadResult
{
    public static bool Has(ResultFormat format) => format is ResultFormat.Tsv or ResultFormat.Csv or ResultFormat.Parquet;

    public static void Write(Stream output, ResultFormat format, Stream json)
    {
        using var document = JsonDocument.Parse(json);
        var result = document.RootElement;
        ResultWriter.Write(output, format, Membership(result) is { } nodes ? OfNodes(nodes) : OfEdges(result));
    }

    /// <summary>Null for communities of edges.</summary>
    public static Dictionary<string, int>? Membership(JsonElement result) => result.TryGetProperty("membership", out var membership)
        ? membership.EnumerateObject().ToDictionary(node => node.Name, node => node.Value.GetInt32())
        : null;

    private static Labelling OfNodes(Dictionary<string, int> communities)
    {
        var graph = communities.Keys.Aggregate(new GraphBuilder(), (builder, name) => builder.AddNode(name)).Build();
        return new Labelling(graph, [.. graph.Nodes.Select(name => communities[name])]);
    }

    private static Labelling OfEdges(JsonElement result)
    {
        var communities = result.GetProperty("edgeMembership").EnumerateArray().ToDictionary(
            edge => (Source: edge.GetProperty("source").GetString()!, Target: edge.GetProperty("target").GetString()!),
            edge => edge.GetProperty("community").GetInt32());

        // Directed, so that each edge keeps its ends in the order that the result has.
        var graph = communities.Keys.Aggregate(new GraphBuilder(directed: true), (builder, edge) => builder.AddEdge(edge.Source, edge.Target)).Build();
        var (sources, targets) = graph.GetEdges();
        var labels = sources.Zip(targets, (source, target) => communities[(graph.Nodes[source], graph.Nodes[target])]);
        return new Labelling(graph, [.. labels]) { PerEdge = true };
    }
}
