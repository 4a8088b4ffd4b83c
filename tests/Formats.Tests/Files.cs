using System.IO.Compression;
using System.Text;
using ModCsa.Formats.Partitions;
using ModCsa.Formats.Text;
using ModCsa.Formats.Writers;
using ModCsa.Graphs;

namespace ModCsa.Formats.Tests;

/// <summary>Reads files that exist only in memory, and spells graphs out so that a test can state the right one.</summary>
internal static class Files
{
    /// <summary>Options are written as <c>unweighted weight-column=w</c>.</summary>
    public static ReadOptions ParseOptions(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(option => (option + "=true").Split('=')).Aggregate(new ReadOptions(), (options, pair) => options.With(pair[0], pair[1]));

    public static LoadedGraph Read(string text, string name = "graph.txt", string options = "") => Read(Encoding.UTF8.GetBytes(text), name, options);

    public static LoadedGraph Read(byte[] bytes, string name = "graph.txt", string options = "", ReadLimits? limits = null) =>
        GraphReader.Read(new MemoryStream(bytes), name, ParseOptions(options), limits);

    public static string Refusal(string text, string name = "graph.txt", string options = "") => Flags.Of(Assert.Throws<InputException>(() => Read(text, name, options)));

    /// <summary>The options of each reading that a file's question offers, as <see cref="ParseOptions"/> takes them.</summary>
    public static string[] Answers(Action read) =>
    [
        .. Question.Of(Assert.Throws<InputException>(read))!.Readings
            .Select(reading => string.Join(' ', reading.Options.Select(option => $"{option.Key}={option.Value}"))),
    ];

    public static StoredPartition Partition(byte[] bytes, string name, Graph? graph = null, ReadOptions? options = null) =>
        PartitionReader.Load(new MemoryStream(bytes), name, ReadLimits.Default, graph, options ?? new ReadOptions());

    /// <summary>Edges as <c>a-b:2</c> or <c>a&gt;b</c>, and then the isolated nodes, all joined by semicolons.</summary>
    public static string Spell(Graph graph)
    {
        var edges = graph.Edges().ToList();
        var isolated = Enumerable.Range(0, graph.NodeCount).Except(edges.SelectMany(edge => new[] { edge.Source, edge.Target }));
        return string.Join("; ", edges
            .Select(edge => graph.Names[edge.Source] + (graph.IsDirected ? '>' : '-') + graph.Names[edge.Target] + (graph.IsWeighted ? ":" + Labelling.Text(graph.Weight(edge.Index)) : ""))
            .Concat(isolated.Select(node => graph.Names[node])));
    }

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Write(ResultFormat format, Labelling result)
    {
        using var stream = new MemoryStream();
        ResultWriter.Write(stream, format, result);
        return stream.ToArray();
    }
}
