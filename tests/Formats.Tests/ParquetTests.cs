using ModCsa.Formats.Attributes;
using ModCsa.Formats.Packing;
using ModCsa.Formats.Partitions;
using ModCsa.Formats.Writers;
using ParquetSharp;
using static ModCsa.Formats.Tests.Files;
using static ModCsa.Formats.Tests.PackedFileTests;

namespace ModCsa.Formats.Tests;

public class ParquetTests
{
    [Theory]
    [InlineData("types.parquet", "TRUE 2024-01-31 2024-01-31T12:30:15.25 12:30:15.25 4294967295 18446744073709551615 0.5 -2.25 -1.5 1000000000000000000000000000000 \"é\"", "")]
    [InlineData("spark-time.parquet", "2024-01-31T12:30:15.25")]
    [InlineData("range-index.parquet", "30 7", "20 7", "10 8")]
    public void Each_type_and_encoding_gives_its_values(string file, params string[] rows)
    {
        var text = System.Text.Encoding.UTF8.GetString(ParquetTable.Read(Sample(file), file, 100_000).Span);
        Assert.Equal(rows, text.Split('\n')[1..^1].Select(row => row.Replace('\t', ' ').Trim()));
    }

    [Fact]
    public void A_range_index_names_the_nodes()
    {
        var graph = Read("10 20\n20 30\n").Graph;
        Assert.Equal("8 7 7", string.Join(' ', Partition(Sample("range-index.parquet"), "p", graph).Over(graph).Communities));
    }

    [Theory]
    [InlineData("-1 2\n2 30\n", "Int64 Int32")]
    [InlineData("1 2\n2 007\n", "ByteArray Int32")]
    [InlineData("1 2\n2 99999999999999999999\n", "ByteArray Int32")]
    [InlineData("<graphml><graph><node id='1'/></graph></graphml>", "ByteArray Int32")]
    public void Whole_number_ids_are_written_as_numbers(string graph, string types) => Assert.Equal(types, TypesWritten(Read(graph)));

    [Fact]
    public void Ids_that_came_as_text_stay_text() =>
        Assert.Equal("ByteArray Int64 Int32", TypesWritten(Read(Sample("text-ids.parquet"), options: "layer-column=year")));

    private static string TypesWritten(LoadedGraph loaded)
    {
        var stored = GraphAttributes.Decode(loaded.Attributes.Encode());
        var bytes = Write(ResultFormat.Parquet, new Labelling(loaded.Graph, new int[loaded.Graph.NodeCount]) { Attributes = stored });
        Assert.Equal(loaded.Graph.NodeCount, Alignment.OfNodes(Partition(bytes, "r", loaded.Graph), loaded.Graph).Labels.Length);
        using var file = new ParquetFileReader(new MemoryStream(bytes));
        return string.Join(' ', Enumerable.Range(0, file.FileMetaData.NumColumns).Select(column => file.FileMetaData.Schema.Column(column).PhysicalType));
    }
}
