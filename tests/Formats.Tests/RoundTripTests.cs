using System.Text;
using ModCsa.Formats.Partitions;
using ModCsa.Formats.Text;
using ModCsa.Formats.Writers;
using ModCsa.Graphs;
using nietras.SeparatedValues;
using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

public class RoundTripTests
{
    private static readonly string[] Pieces =
    [
        "a", "B", "7", "007", "1.5", " ", "\t", "\n", "\r", ",", ";", "|", "\"", "'", "\\", "#", "%", "=", "+", "-", "@", "<", "&", "&amp;", "&#65;", "]", "{'", "*",
        "é", "東", "😀", "\u00A0", "\u0085", "\uFEFF", "node", "community", "source", "target",
    ];

    [Theory]
    [InlineData("tsv")]
    [InlineData("csv")]
    [InlineData("clu")]
    [InlineData("graphml")]
    [InlineData("gexf")]
    [InlineData("gml")]
    [InlineData("parquet")]
    public void Whatever_is_written_reads_back(string extension)
    {
        var name = $"result.{extension}";
        var format = ResultWriter.FormatOf(name);
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var graph = RandomGraph(random, _ => AwkwardName(random), directed: seed % 2 == 0, weighted: seed % 3 > 0);
            var perEdge = seed % 5 == 0 && graph.EdgeCount > 0 && format != ResultFormat.Clu;
            int[] labels = [.. Enumerable.Range(0, perEdge ? graph.EdgeCount : graph.NodeCount).Select(_ => random.Next(3))];
            NodeColumn[] columns = seed % 4 == 0 ? [new("stability", [.. graph.Names.Select(_ => random.NextDouble())])] : [];
            var bytes = Write(format, new Labelling(graph, labels) { PerEdge = perEdge, Columns = columns });

            var stored = Partition(bytes, name, graph);
            var read = perEdge ? Alignment.OfEdges(stored, graph) : Alignment.OfNodes(stored, graph);
            Assert.Equal(labels.Select(label => Labelling.Text(format == ResultFormat.Clu ? label + 1 : label)), read.Labels.Select(label => read.Communities[label]));
            if (format is ResultFormat.GraphMl or ResultFormat.Gexf or ResultFormat.Gml)
            {
                Assert.Equal(GraphCodec.Encode(graph), GraphCodec.Encode(Read(bytes, name).Graph));
            }
        }
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("matrix")]
    [InlineData("net")]
    [InlineData("graph")]
    [InlineData("mtx")]
    [InlineData("sif")]
    [InlineData("adjlist")]
    public void Formats_that_are_only_read_give_back_a_random_graph(string extension)
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var graph = RandomGraph(random, node => $"{node + 1}", directed: false, weighted: seed % 2 == 0 && extension is not ("sif" or "adjlist"));
            Assert.Equal(Spell(graph), Spell(Read(string.Join('\n', Lines(graph, extension)) + '\n', $"g.{extension}", "diagonal=keep").Graph));
        }
    }

    [Fact]
    public void Another_csv_reader_finds_the_names_and_no_formula()
    {
        var random = new Random(1);
        var graph = Enumerable.Range(0, 2000).Aggregate(new GraphBuilder(), (builder, _) => builder.AddNode(AwkwardName(random))).Build();
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true })
            .FromText(Encoding.UTF8.GetString(Write(ResultFormat.Csv, new Labelling(graph, new int[graph.NodeCount]))));
        var cells = reader.Enumerate(row => row["node"].ToString()).ToList();
        Assert.Equal(graph.Names, cells.Select(Cells.Unguard));
        Assert.All(cells.Where(cell => !long.TryParse(cell, out _) || cell.Contains('+', StringComparison.Ordinal)), cell => Assert.DoesNotMatch(@"^([\t\r]|\s*[=+@-])", cell));
    }

    [Fact]
    public void A_name_that_xml_cannot_hold_is_refused_before_anything_is_written()
    {
        var graph = new GraphBuilder().AddEdge("a\u001b", "b").Build();
        Assert.Contains("'a\\u001b'", Assert.Throws<InputException>(() => ResultWriter.Check(ResultFormat.Gexf, graph)).Message);
        Assert.Equal(graph.Names, Read(Write(ResultFormat.Gml, new Labelling(graph, [0, 0]))).Graph.Names);
    }

    private static string AwkwardName(Random random) => string.Concat(random.GetItems(Pieces, 1 + random.Next(3)));

    private static Graph RandomGraph(Random random, Func<int, string> nameOf, bool directed, bool weighted)
    {
        string[] names = [.. Enumerable.Range(0, 2 + random.Next(10)).Select(nameOf)];
        var builder = names.Aggregate(new GraphBuilder(directed), (nodes, name) => nodes.AddNode(name));
        for (var edges = random.Next(20); edges > 0; edges--)
        {
            var ends = random.GetItems(names, 2);
            _ = weighted ? builder.AddEdge(ends[0], ends[1], random.NextDouble() * Math.Pow(10, random.Next(-20, 20))) : builder.AddEdge(ends[0], ends[1]);
        }

        return builder.Build();
    }

    private static IEnumerable<string> Lines(Graph graph, string extension)
    {
        var nodes = Enumerable.Range(0, graph.NodeCount).ToList();
        var edges = graph.Edges().Select(edge => $"{edge.Target + 1} {edge.Source + 1} {Weight(edge.Source, edge.Target)}");
        return extension switch
        {
            "csv" => ["source,target,weight", .. edges.Select(edge => edge.Replace(' ', ',')), .. graph.Names.Select(name => $"{name},{name},0")],
            "matrix" => [$",{string.Join(',', graph.Names)}", .. nodes.Select(row => $"{row + 1},{string.Join(',', nodes.Select(column => Weight(row, column)))}")],
            "net" => [$"*Vertices {nodes.Count}", "*Edges", .. edges],
            "mtx" => ["%%MatrixMarket matrix coordinate real symmetric", $"{nodes.Count} {nodes.Count} {graph.EdgeCount}", .. edges],
            "graph" => [$"{nodes.Count} {graph.EdgeCount} 1", .. nodes.Select(node => string.Join(' ', Neighbours(node).Select(other => $"{other + 1} {Weight(node, other)}")))],
            _ => nodes.Select(node => $"{node + 1} {(extension == "sif" && Neighbours(node).Any() ? "pp " : "")}{string.Join(' ', Neighbours(node).Select(other => other + 1))}"),
        };

        string Weight(int source, int target) => graph.FindEdge(source, target) is >= 0 and var edge ? Labelling.Text(graph.Weight(edge)) : "0";

        IEnumerable<int> Neighbours(int node) => nodes.Where(other => graph.FindEdge(node, other) >= 0);
    }
}
