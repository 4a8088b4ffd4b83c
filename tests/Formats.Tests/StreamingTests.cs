using System.Text;
using ModCsa.Formats.Packing;
using ModCsa.Graphs;
using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

/// <summary>With a tiny head and tiny blocks, short files take the paths of long ones, and must give what they give when held whole.</summary>
public class StreamingTests
{
    private const int Rows = 1500;

    private static readonly ReadLimits Streamed = new() { HeadBytes = 4096, BlockBytes = 256 };
    private static readonly ReadLimits InBlocks = new() { BlockBytes = 256 };

    [Theory]
    [InlineData("", "{0} {1}\n", "", "")]
    [InlineData("", "{0} {1}\r\n", "# a comment\r\n#7 8\r\n\r\n", "")]
    [InlineData("", "{0} {1}\r\r\n", "7 8 9 10\r\r\n", "")]
    [InlineData("", "{0} {1}\r", "7 x y\r", "")]
    [InlineData("", "{0} {1} {2}\n", "7 8\n7 9 0\n1e+02 5 1\n", "")]
    [InlineData("from,to,weight\r\n", "{0},{1},{2}.5\r\n", "007,8,.5\r\n7,8\r\n", "")]
    [InlineData("", "{0}\t{1}\t{2}\n", "7\t8\t\n", "")]
    [InlineData("", "{0} {1} {2}\n", "7 8 -1\n", "")]
    [InlineData("", "{0} {1} {2}\n", "7 8 -1\n", "signed directed")]
    [InlineData("", "{0} {1} {2}\n", "7 8 -inf\n", "signed")]
    [InlineData("", "{0} {1} {{'weight': {2}}}\n", "", "")]
    [InlineData("", "{2} {0} {1}\n", "", "layer-column=1")]
    [InlineData("", "{0} {1} {2}\n", "7 7 0\n", "bipartite")]
    [InlineData("\uFEFFsource,target,weight\n", "u{0},u{1},{2}\n", "source,target,weight\nsolo,,\n\"a \"\"b\"\"\",Zoë,2\nTotal,,5\n", "")]
    [InlineData("source,target,note\n", "u{0},u{1},\"two\nlines\"\n", "", "")]
    [InlineData("source,target\n", "u{0},u{1}\n", "a,\"never closed\n", "")]
    [InlineData("source;target;weight\n", "u{0};u{1};{2}\n", "a;b;0,5\n", "")]
    [InlineData("source\ttarget\tweight\n", "u{0}\tu{1}\t{2}\n", "a\tb\t1,234\n", "")]
    [InlineData("% sym unweighted\n% 1500 400 400\n", "{0} {1}\n", "", "")]
    [InlineData("% sym unweighted\n% 1600 400 400\n", "{0} {1}\n", "", "")]
    [InlineData("*Vertices 300\n*Edges\n", "{0} {1}\n", "", "")]
    [InlineData("", "{0} {1}\n", "7 \0\n", "")]
    public void A_long_table_gives_the_same_graph_notes_and_errors(string top, string row, string oddity, string options)
    {
        foreach (var place in new[] { Rows / 2, Rows })
        {
            var bytes = Encoding.UTF8.GetBytes(Table(top, row, oddity, place));
            var whole = Outcome(new MemoryStream(bytes), options, ReadLimits.Default);
            Assert.Equal(whole, Outcome(new MemoryStream(bytes), options, InBlocks));
            Assert.Equal(whole, Outcome(new MemoryStream(bytes), options, Streamed));
            Assert.Equal(whole, Outcome(Pipe(bytes), options, Streamed));
            Assert.Equal(whole, Outcome(Pipe(Gzip(bytes)), options, Streamed with { HeadBytes = 3000 }));
        }
    }

    [Fact]
    public void Text_that_turns_out_not_to_be_UTF8_is_asked_about_by_its_line()
    {
        var text = Table("", "u{0} u{1}\n", "Zoë u1\n", Rows / 2);
        var latin = Encoding.Latin1.GetBytes(text);
        Assert.Contains($"line {(Rows / 2) + 1}: this line is not UTF-8", Outcome(Pipe(latin), "", Streamed));
        Assert.Equal(Outcome(Pipe(Encoding.UTF8.GetBytes(text)), "", Streamed), Outcome(Pipe(latin), "encoding=latin1", Streamed));
    }

    [Fact]
    public void A_stream_that_is_cut_short_or_past_a_limit_is_refused()
    {
        var bytes = Encoding.UTF8.GetBytes(Table("", "{0} {1}\n", "", 0));
        Assert.Contains("truncated or damaged", Outcome(Pipe(Gzip(bytes)[..^200]), "", Streamed with { HeadBytes = 2000 }));
        Assert.Contains("limit of 9,000 bytes", Outcome(Pipe(bytes), "", Streamed with { MaxBytes = 9000 }));
        Assert.Contains("line 1001: the graph has more than the limit of 1,000 edges", Outcome(Pipe(bytes), "", Streamed with { MaxEdges = 1000 }));
    }

    [Fact]
    public void A_fault_is_met_before_the_rest_of_the_stream_is_read()
    {
        var text = new MemoryStream(Encoding.UTF8.GetBytes(Table("", "{0} {1}\n", "7 8 9 10\n", Rows) + string.Concat(Enumerable.Repeat("1 2\n", 50_000))));
        Assert.Contains($"line {Rows + 1}: this row has 4 cells", Outcome(new JoinedStream(Stream.Null, text), "", Streamed));
        Assert.InRange(text.Position, 0, text.Length / 4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_graph_that_is_sorted_on_all_cores_has_each_pair_with_its_summed_weight(bool directed)
    {
        var (random, builder, expected) = (new Random(1), new GraphBuilder(directed), new Dictionary<(int, int), double>());
        for (var edge = 0; edge < 320_000; edge++)
        {
            var (from, to, weight) = (random.Next(1500), random.Next(1500), random.Next(1, 9));
            var pair = directed || from < to ? (from, to) : (to, from);
            builder.AddEdge($"{from}", $"{to}", weight);
            expected[pair] = expected.GetValueOrDefault(pair) + weight;
        }

        var graph = builder.Build();
        Assert.True(expected.Select(pair => (pair.Key, pair.Value)).Order().SequenceEqual(graph.Edges().Select(edge => ((edge.Source, edge.Target), graph.Weight(edge.Index)))));
    }

    private static JoinedStream Pipe(byte[] bytes) => new(Stream.Null, new MemoryStream(bytes));

    private static string Table(string top, string row, string oddity, int place)
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, Rows).Select(_ => string.Format(null, row, random.Next(1, 301), random.Next(1, 301), random.Next(1, 5))).ToList();
        rows.Insert(place, oddity);
        return top + string.Concat(rows);
    }

    private static string Outcome(Stream stream, string options, ReadLimits limits)
    {
        try
        {
            var (graph, summary) = GraphReader.Read(stream, "graph.txt", ParseOptions(options), limits);
            return string.Join('\n', [.. summary.Lines(), Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(GraphCodec.Encode(graph)))]);
        }
        catch (InputException error)
        {
            return error.Text;
        }
    }
}
