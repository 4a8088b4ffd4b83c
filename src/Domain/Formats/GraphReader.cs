using System.Globalization;
using ModCsa.Graphs;

namespace ModCsa.Formats;

/// <summary>Reads an edge list.</summary>
internal static class GraphReader
{
    public static LoadedGraph Read(string path, ReadOptions options)
    {
        using var stream = File.Exists(path) ? File.OpenRead(path) : throw new InputException($"{Printable.Of(path)}: no such file.");
        return Read(stream, path, options);
    }

    public static LoadedGraph Read(Stream stream, string displayName, ReadOptions options, ReadLimits? limits = null)
    {
        var builder = new GraphBuilder(options.Directed == true);
        using var reader = new StreamReader(stream, leaveOpen: true);
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            _ = line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) switch
            {
                [] or [['#' or '%', ..], ..] => builder,
                [var source, var target, .. var rest] when rest.Length == 0 || options.Unweighted => builder.AddEdge(source, target),
                [var source, var target, var text] when double.TryParse(text, CultureInfo.InvariantCulture, out var weight) => builder.AddEdge(source, target, weight),
                _ => throw new InputException($"{Printable.Of(displayName)}, line {number}: expected two nodes and an optional weight."),
            };
        }

        var graph = builder.Build();
        return new LoadedGraph(graph, new ReadSummary
        {
            Name = displayName,
            Format = "edgelist",
            Directed = graph.IsDirected,
            WeightColumn = graph.IsWeighted ? "column 3" : null,
            Nodes = graph.NodeCount,
            Edges = graph.EdgeCount,
            SelfLoops = graph.SelfLoops(),
            Duplicates = 0,
            DuplicatesSummed = graph.IsWeighted,
            ZeroWeights = 0,
            IsolatedNodes = graph.IsolatedNodes(),
            Notes = [],
        });
    }
}
