using System.Text;
using ModCsa.Formats.Writers;

namespace ModCsa.Formats.Tests;

/// <summary>A batch's one table, which is written while its graphs go by.</summary>
public sealed class CombinedTableTests
{
    private const int Graphs = 5, Rows = 40_000;

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void Rows_are_written_before_the_last_graph_is_read_and_none_is_lost(string extension)
    {
        using var folder = new TempFolder();
        var path = folder[$"all.{extension}"];
        var writtenBeforeLast = 0L;
        using (var output = File.Create(path))
        {
            CombinedTable.Write(output, ResultWriter.FormatOf(path), "source", take =>
            {
                for (var graph = 0; graph < Graphs; graph++)
                {
                    writtenBeforeLast = output.Position;
                    take(new GraphRows($"g{graph}", [new("target", Enumerable.Range(graph * Rows, Rows).ToArray())]));
                }
            });
        }

        Assert.InRange(writtenBeforeLast, new FileInfo(path).Length / 4, long.MaxValue);
        var read = GraphReader.Read(path, new ReadOptions()).Graph;
        Assert.Equal((Graphs + (Graphs * Rows), Graphs * Rows), (read.NodeCount, read.EdgeCount));
    }

    [Fact]
    public void A_column_that_some_graphs_lack_or_spell_otherwise_is_still_one()
    {
        GraphRows[] graphs =
        [
            new("a", [new("node", (int[])[7])]),
            new("b", [new("node", (string[])["x"]), new("alternative1", (double[])[2]), new("level1", (int[])[3])]),
        ];
        using var output = new MemoryStream();

        CombinedTable.Write(output, ResultFormat.Csv, "day", take => Array.ForEach(graphs, take));

        Assert.Equal("day,node,alternative1,level1\na,7,,\nb,x,2,3\n", Encoding.UTF8.GetString(output.ToArray()));
    }
}
